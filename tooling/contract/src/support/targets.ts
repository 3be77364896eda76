import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { FakeInflux } from '@influx-orm/testing'
import { afterAll, onTestFinished } from 'vitest'
import { realServers, scratchBucket, type RealServer } from './real-servers.js'

/** A server that the contract suite runs on: the fake, or a real one. */
export interface Target extends RealServer {
  readonly isFake: boolean
  /** The options of a client of this bucket: the 1.x routes on InfluxDB 1, and otherwise the v2 ones. */
  options(bucket: string): ClientOptions
  /** A client of a new, empty bucket. Both are gone when the calling test ends. */
  connect(options?: Partial<ClientOptions>): Promise<InfluxClient>
}

function toTarget(server: RealServer, isFake: boolean): Target {
  const { url, token, org, generation } = server
  const options = (bucket: string): ClientOptions =>
    generation === 1
      ? { url, database: bucket }
      : { url, bucket, ...(token && { token }), ...(org && { org }) }
  return {
    ...server,
    isFake,
    options,
    async connect(overrides) {
      const bucket = await scratchBucket(server)
      const client = new InfluxClient({ ...options(bucket.name), ...overrides })
      onTestFinished(async () => {
        await client.close()
        await bucket.drop()
      })
      return client
    },
  }
}

/** The fake and every real server. Await it at the top of a test file, for `describe.each`. */
export async function targets(): Promise<Target[]> {
  const fake = await FakeInflux.start()
  afterAll(() => fake.close())
  const { url, token, org } = fake
  const asServer: RealServer = { name: 'the fake', version: '2.9.1', generation: 2, url, token, org }
  return [toTarget(asServer, true), ...(await realServers()).map((server) => toTarget(server, false))]
}
