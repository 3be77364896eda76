import { randomUUID } from 'node:crypto'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { Child } from './child.js'
import { samples, SHAPES } from './shapes.js'
import type { Load, Server } from './servers.js'

const readOnly = (): never => {
  throw new Error('This server is only read.')
}

/** A server that replays one Flight response. */
export async function flightServer({ shape, points }: Load): Promise<Server> {
  const child = new Child('./replay/flight-server.js', { shape, points })
  const url = await child.ask<string>()
  return {
    url,
    token: 'bench',
    org: '',
    read: (run) => run('bench'),
    write: readOnly,
    close: () => child.stop(),
  }
}

/** The InfluxDB 3 of the environment. Its database is made for the purpose, and deleted again. */
export async function influxDb3Server({ shape, points }: Load): Promise<Server> {
  const { INFLUX3_URL: url = '', INFLUX3_TOKEN: token = 'bench' } = process.env
  const bucket = `bench_${randomUUID()}`
  await using client = new InfluxClient({ url, token, bucket })
  await new Repository<object>(client, SHAPES[shape].model).save(samples(SHAPES[shape], points))
  return {
    url: client.url,
    token,
    org: '',
    read: (run) => run(bucket),
    write: readOnly,
    async close() {
      const path = `/api/v3/configure/database?db=${bucket}&hard_delete_at=now`
      const response = await fetch(client.url + path, {
        method: 'DELETE',
        headers: { authorization: `Bearer ${token}` },
      })
      if (!response.ok) throw new Error(`Could not delete the database ${bucket}: ${await response.text()}`)
    },
  }
}
