import { type ClientOptions, InfluxClient } from '@influx-orm/core'
import { checkKeys } from '@influx-orm/core/internal/util'
import { type Model, Repository, type RepositoryOptions } from '@influx-orm/mapping'
import { FakeServer } from '../server/server.js'
import type { Instance } from '../storage/instance.js'

/** Where a model's entities are, if not where the model and the fake's bucket put them. */
export type Placement = Pick<RepositoryOptions, 'bucket' | 'measurement'>

/** Lends a repository on a second server of the same instance, which has none of the test's faults and its own log. */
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
