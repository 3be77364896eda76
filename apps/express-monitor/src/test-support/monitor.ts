import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { FakeInflux } from '@influx-orm/testing'
import { onTestFinished } from 'vitest'
import { createApp } from '../app.js'
import { gracefulStop } from '../graceful-stop.js'

/** The app on a fake of its own, without the sampler, for the length of one test. */
export async function startMonitor() {
  const fake = await FakeInflux.start()
  const client = fake.client({ retry: { interval: 1, maxRetries: 3 } })
  const server = createApp(client).listen(0, '127.0.0.1')
  const stopServer = gracefulStop(server, 0)
  await once(server, 'listening')
  onTestFinished(async () => {
    await stopServer()
    await fake.close()
  })
  /** Stops as `main.ts` does, after which the fake has every point. */
  const stop = () => stopServer().then(() => client.close())
  return { fake, client, server, stop, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }
}
