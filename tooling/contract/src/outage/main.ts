// Writes a million points while the server and the writing process are killed and restarted, and reads them back.

import { join, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { InfluxClient } from '@influx-orm/core'
import { toMilliseconds } from '@influx-orm/core/internal/time'
import { messageOf } from '@influx-orm/core/internal/util'
import { Influxd } from './influxd.js'
import { countIntact, POINTS } from './points.js'
import { Producer } from './producer.js'

const USAGE =
  'Usage: pnpm --filter @influx-orm/contract outage [path of influxd or influxdb3] [--downtime 3s] [--memory]'

/** What is ended when this share of the points is delivered. With both, the client dies while the server is down. */
const DISRUPTIONS: readonly { share: number; server?: NodeJS.Signals; client?: true }[] = [
  { share: 0.1, client: true },
  { share: 0.25, server: 'SIGKILL', client: true },
  { share: 0.45, server: 'SIGKILL' },
  { share: 0.65, server: 'SIGTERM' },
  { share: 0.85, client: true },
]

const count = (value: number): string => value.toLocaleString('en-US')

async function disrupt(
  server: Influxd,
  producer: Producer,
  downtime: number,
  hasSpool: boolean,
): Promise<void> {
  const tell = (event: string): void =>
    console.log(
      `${event} at ${count(producer.delivered)} delivered and ${count(producer.latest.buffered)} buffered points`,
    )
  for (const { share, server: signal, client } of DISRUPTIONS) {
    while (producer.delivered < POINTS * share) await delay(5)
    if (signal) {
      tell(`${signal} to the server`)
      await server.stop(signal)
      await delay(downtime)
    }
    if (client && hasSpool) {
      tell('SIGKILL to the client')
      await producer.kill()
      await producer.start()
    }
    if (signal) await server.start()
  }
}

async function main(): Promise<boolean> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { downtime: { type: 'string', default: '3s' }, memory: { type: 'boolean' } },
  })
  const downtime = toMilliseconds(values.downtime, '--downtime')
  const hasSpool = !values.memory
  const [binary = 'influxd'] = positionals
  // pnpm runs a script in its package, and names the user's folder in INIT_CWD.
  const server = await Influxd.prepare(
    /[\\/]/.test(binary) ? resolve(process.env.INIT_CWD ?? '', binary) : binary,
  )
  process.on('exit', () => server.discard())
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

  await server.start()
  const options = await server.setUp()
  const client = new InfluxClient({ ...options, proxy: false })
  console.log(`Writing ${count(POINTS)} points to InfluxDB ${(await client.ping()).version}`)
  const started = performance.now()
  const producer = new Producer({
    client: options,
    directory: hasSpool ? join(server.folder, 'spool') : undefined,
  })
  await producer.start()
  await disrupt(server, producer, downtime, hasSpool)
  await producer.finish()
  const [retried, dropped, recovered] = [
    producer.total('retried'),
    producer.total('dropped'),
    producer.total('recovered'),
  ]
  const seconds = ((performance.now() - started) / 1000).toFixed(1)
  console.log(
    `${count(recovered)} found in the spool, ${count(retried)} sent again, ${dropped} dropped, in ${seconds} s`,
  )

  const intact = await countIntact(client)
  console.log(`${count(intact)} of ${count(POINTS)} points read back intact`)
  const wasDisrupted = retried > 0 && (recovered > 0 || !hasSpool)
  if (!wasDisrupted) console.log('The writer never met an outage or a backlog, so this run proves nothing.')
  return intact === POINTS && wasDisrupted
}

try {
  process.exit((await main()) ? 0 : 1)
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`)
  process.exit(1)
}
