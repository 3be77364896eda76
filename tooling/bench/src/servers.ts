import { randomUUID } from 'node:crypto'
import { InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import type { Job } from './cases/job.js'
import { Child } from './child.js'
import { Digest } from './digest.js'
import { samples, SHAPES } from './shapes.js'

export type Load = Pick<Job, 'shape' | 'points' | 'repeats'>

/** The server of one comparison. */
export interface Server extends Pick<Job, 'url' | 'token' | 'org'> {
  /** Gives `run` a bucket to read. */
  read(run: (bucket: string) => Promise<void>): Promise<void>
  /** Gives `run` an empty bucket. With `check`, returns the digest of what it wrote. */
  write(run: (bucket: string) => Promise<void>, check: boolean): Promise<string | undefined>
  close(): Promise<void>
}

/** A server that replays responses and discards writes. With `streams`, one response holds all the repeats. */
export async function replayServer({ shape, points, repeats }: Load, streams = false): Promise<Server> {
  const child = new Child('./replay/server.js')
  const url = `${await child.ask<string>()}/${shape}/${points}/${streams ? repeats : 1}`
  const digest = async (method: string): Promise<string> => (await fetch(`${url}/digest`, { method })).text()
  return {
    url,
    token: 'bench',
    org: 'bench',
    read: (run) => run('bench'),
    async write(run, check) {
      if (check) await digest('PUT')
      await run('bench')
      return check ? digest('GET') : undefined
    },
    close: () => child.stop(),
  }
}

/** The InfluxDB 2 of the environment. Every bucket is made for the purpose, and deleted again. */
export function realServer({ shape, points }: Load): Server {
  const client = InfluxClient.fromEnv()
  const { buckets } = new InfluxAdmin(client)
  const repository = (bucket: string): Repository<object> =>
    new Repository<object>(client, SHAPES[shape].model, { bucket })
  const create = async (): Promise<string> => (await buckets.ensure({ name: `bench_${randomUUID()}` })).name
  let filled: string | undefined
  return {
    url: client.url,
    token: process.env.INFLUX_TOKEN ?? '',
    org: client.org ?? '',
    async read(run) {
      if (!filled) await repository((filled = await create())).save(samples(SHAPES[shape], points))
      await run(filled)
    },
    async write(run, check) {
      const bucket = await create()
      try {
        await run(bucket)
        return check ? String(new Digest(SHAPES[shape]).add(await repository(bucket).find())) : undefined
      } finally {
        await buckets.delete(bucket)
      }
    },
    async close() {
      if (filled) await buckets.delete(filled)
      await client.close()
    },
  }
}
