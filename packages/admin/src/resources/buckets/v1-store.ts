import {
  influxql,
  InfluxError,
  QueryError,
  type CallOptions,
  type InfluxClient,
  type InfluxQlFragment,
} from '@influx-orm/core'
import { splitBucket } from '@influx-orm/core/internal/client'
import { excerpt } from '@influx-orm/core/internal/util'
import { toSeconds } from '../common/durations.js'
import { databaseAsBucket, type Bucket, type BucketSettings, type BucketStore } from './bucket.js'

interface Policy {
  name: string
  duration: string
  shardGroupDuration: string
  default: boolean
}

function toBucket(name: string, { duration, shardGroupDuration }: Policy): Bucket {
  return databaseAsBucket(name, toSeconds(duration, 'duration'), toSeconds(shardGroupDuration, 'shards'))
}

function clause(words: string, seconds: number | undefined): InfluxQlFragment {
  return influxql.raw(seconds === undefined ? '' : `${words} ${seconds}s`)
}

/** InfluxDB 1: `db` is a database with its default retention policy, and `db/rp` is one policy. */
export function v1Store(client: InfluxClient): BucketStore {
  const id = (name: string): InfluxQlFragment => influxql.id(name)

  function run<Row>(statement: InfluxQlFragment, options: CallOptions): Promise<Row[]> {
    return client.influxql<Row>(statement, options).toArray()
  }

  async function policiesOf(db: string, options: CallOptions): Promise<Policy[]> {
    try {
      return await run<Policy>(influxql`SHOW RETENTION POLICIES ON ${id(db)}`, options)
    } catch (error) {
      if (error instanceof QueryError && error.message.includes('database not found')) return []
      throw error
    }
  }

  async function policyOf(name: string, options: CallOptions): Promise<Policy | undefined> {
    const { db, rp } = splitBucket(name)
    return (await policiesOf(db, options)).find((policy) => (rp ? policy.name === rp : policy.default))
  }

  async function existing(name: string, options: CallOptions): Promise<Policy> {
    const policy = await policyOf(name, options)
    if (policy) return policy
    throw new InfluxError('not_found', `The database ${excerpt(name)} was dropped during this call.`)
  }

  async function named(name: string, options: CallOptions): Promise<Bucket | undefined> {
    const policy = await policyOf(name, options)
    return policy && toBucket(name, policy)
  }

  function creation(name: string, { retention = 0, shard }: BucketSettings): InfluxQlFragment {
    const { db, rp } = splitBucket(name)
    const durations = influxql`${clause('DURATION', retention)} REPLICATION 1 ${clause('SHARD DURATION', shard)}`
    return rp
      ? influxql`CREATE DATABASE ${id(db)}; CREATE RETENTION POLICY ${id(rp)} ON ${id(db)} ${durations}`
      : influxql`CREATE DATABASE ${id(db)} WITH ${durations} NAME autogen`
  }

  return {
    ignores: ['description', 'labels'],
    named,
    byId: named,
    async all(options) {
      const buckets: Bucket[] = []
      for (const { name: db } of await run<{ name: string }>(influxql`SHOW DATABASES`, options)) {
        for (const policy of await policiesOf(db, options)) {
          buckets.push(toBucket(policy.default ? db : `${db}/${policy.name}`, policy))
        }
      }
      return buckets
    },
    async create(name, settings, options) {
      // A new database always has an `autogen` policy, so `db/autogen` is created by creating the database.
      const { db, rp } = splitBucket(name)
      const isFirst = rp === 'autogen' && (await policiesOf(db, options)).length === 0
      try {
        await run(creation(isFirst ? db : name, settings), options)
      } catch (cause) {
        if (!(cause instanceof QueryError && /already exists|conflicts with/.test(cause.message))) throw cause
        throw new InfluxError('conflict', cause.message, { cause })
      }
      return toBucket(name, await existing(name, options))
    },
    async update({ name }, { retention, shard }, options) {
      const policy = influxql`${id((await existing(name, options)).name)} ON ${id(splitBucket(name).db)}`
      const durations = influxql`${clause('DURATION', retention)} ${clause('SHARD DURATION', shard)}`
      await run(influxql`ALTER RETENTION POLICY ${policy} ${durations}`, options)
      return toBucket(name, await existing(name, options))
    },
    remove({ name }, options) {
      const { db, rp } = splitBucket(name)
      const target = rp ? influxql`RETENTION POLICY ${id(rp)} ON ${id(db)}` : influxql`DATABASE ${id(db)}`
      return run(influxql`DROP ${target}`, options)
    },
  }
}
