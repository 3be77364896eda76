// Writes a million points through a writer with default settings while the server is killed and restarted.

import { resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { InfluxClient, type Point, type Writer } from '@influx-orm/core'
import { messageOf, toMilliseconds } from '@influx-orm/core/internal'
import { Influxd } from './influxd.js'

const USAGE = 'Usage: pnpm --filter @influx-orm/contract outage [path of influxd] [--downtime 3s]'
const POINTS = 1_000_000
const SERIES = 100
const START = Date.UTC(2024, 2, 12)
/** The server is killed when this share of the points is acknowledged. */
const KILLS = [0.25, 0.6]

const count = (value: number): string => value.toLocaleString('en-US')

function* points(): Generator<Point> {
  for (let n = 0; n < POINTS; n++) {
    yield { measurement: 'm', tags: { sensor: String(n % SERIES) }, fields: { n }, time: new Date(START + n) }
  }
}

async function disrupt(server: Influxd, writer: Writer, downtime: number): Promise<void> {
  for (const share of KILLS) {
    while (writer.stats.acknowledged + writer.stats.dropped < POINTS * share) await delay(5)
    await server.kill()
    const { acknowledged, buffered } = writer.stats
    console.log(`SIGKILL at ${count(acknowledged)} acknowledged and ${count(buffered)} buffered points`)
    await delay(downtime)
    await server.start()
  }
}

/** Reads every point back, and counts those that have their own value, series and time. */
async function countIntact(client: InfluxClient): Promise<number> {
  const isIntact = new Uint8Array(POINTS)
  const result = client.influxql<{ n: number; sensor: string; time: Date }>('SELECT n FROM m GROUP BY sensor')
  for await (const rows of result.batches()) {
    for (const { n, sensor, time } of rows) {
      if (sensor === String(n % SERIES) && time.getTime() === START + n) isIntact[n] = 1
    }
  }
  return isIntact.reduce((sum, flag) => sum + flag, 0)
}

async function main(): Promise<boolean> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { downtime: { type: 'string', default: '3s' } },
  })
  const downtime = toMilliseconds(values.downtime, '--downtime')
  const [binary = 'influxd'] = positionals
  // pnpm runs a script in its package, and names the user's folder in INIT_CWD.
  const server = await Influxd.prepare(
    /[\\/]/.test(binary) ? resolve(process.env.INIT_CWD ?? '', binary) : binary,
  )
  process.on('exit', () => server.discard())
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

  await server.start()
  const client = new InfluxClient({ ...(await server.setUp()), proxy: false })
  console.log(`Writing ${count(POINTS)} points to InfluxDB ${(await client.ping()).version}`)
  const started = performance.now()
  const writer = client.writer()
  await Promise.all([writer.write(points()).then(() => writer.close()), disrupt(server, writer, downtime)])
  const { acknowledged, retried, dropped } = writer.stats
  const seconds = ((performance.now() - started) / 1000).toFixed(1)
  console.log(
    `${count(acknowledged)} acknowledged, ${count(retried)} sent again, ${dropped} dropped, in ${seconds} s`,
  )

  const intact = await countIntact(client)
  console.log(`${count(intact)} of ${count(POINTS)} points read back intact`)
  if (retried === 0) console.log('The writer never met the outage, so this run proves nothing.')
  return intact === POINTS && retried > 0
}

try {
  process.exit((await main()) ? 0 : 1)
} catch (error) {
  console.error(`${messageOf(error)}\n${USAGE}`)
  process.exit(1)
}
