import { type ClientOptions, InfluxClient } from '@influx-orm/core'
import { checkKeys } from '@influx-orm/core/internal/util'
import { type Model, Repository, type RepositoryOptions } from '@influx-orm/mapping'
import { FakeServer } from '../server/server.js'
import type { Instance } from '../storage/instance.js'

/** Overrides the bucket or measurement in which a model's entities are stored. */
export type Placement = Pick<RepositoryOptions, 'bucket' | 'measurement'>

/** Runs `use` with a repository on a second server for the same instance, which bypasses faults and the request log. */
export async function withRepository<T extends object, Result>(
  instance: Instance,
  options: ClientOptions,
  model: Model<T>,
  placement: Placement,
  use: (repository: Repository<T>) => Promise<Result>,
): Promise<Result> {
  checkKeys(placement, ['bucket', 'measurement'], 'the options of seed')
  const server = new FakeServer(instance)
  const url = await server.listen(0)
  let client: InfluxClient | undefined
  try {
    client = new InfluxClient({ ...options, url })
    return await use(new Repository(client, model, placement))
  } finally {
    await client?.close()
    await server.close()
  }
}
