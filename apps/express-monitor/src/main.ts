import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { InfluxClient, type WriterOptions } from '@influx-orm/core'
import { FakeInflux } from '@influx-orm/testing'
import { createApp } from './app.js'
import { startSampler } from './collect/sampler.js'
import { gracefulStop } from './graceful-stop.js'

// The logger gets the writers' retries and drops.
const OPTIONS = { logger: console }

const SPOOL = process.env.SPOOL_DIR

/** Each writer needs a directory of its own. */
function writerOptions(name: string): WriterOptions {
  return SPOOL ? { spool: { directory: join(SPOOL, name) } } : {}
}

async function run(client: InfluxClient): Promise<void> {
  const app = createApp(client, writerOptions('requests'))
  const stopSampler = startSampler(client, 1000, writerOptions('samples'))
  const server = app.listen(Number(process.env.PORT ?? 3001), '127.0.0.1')
  const stopServer = gracefulStop(server)
  await once(server, 'listening').catch((error: unknown) => {
    stopSampler()
    throw error
  })

  const signal = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve))
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`)
  await signal

  // First stop the sources of points, then wait for the database to acknowledge them.
  stopSampler()
  await stopServer()
  await client.close({ signal: AbortSignal.timeout(10_000) })
  console.log(SPOOL ? 'Everything is stored, or in the spool.' : 'Everything is stored.')
}

const fake = process.env.INFLUX_URL ? undefined : await FakeInflux.start()
try {
  const client = fake?.client(OPTIONS) ?? InfluxClient.fromEnv(process.env, OPTIONS)
  console.log(
    fake
      ? 'Using the embedded fake. Set INFLUX_URL for a real server.'
      : `Using the InfluxDB at ${client.url}.`,
  )
  await run(client)
} catch (error) {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 1
} finally {
  await fake?.close()
}
