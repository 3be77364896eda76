import { checkKeys, describe, invalid, isPlainObject, nonEmptyText } from '../util/checks.js'
import type { CallOptions } from '../config/options.js'
import { bucketOf, splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { QueryError, UnsupportedError } from '../errors.js'
import { sleep, withRetries } from '../http/retry.js'
import { queryInfluxQl } from '../influxql/query.js'
import { influxql } from '../influxql/template.js'
import { escapeName, tagValueProblem } from '../line-protocol/names.js'
import { bucketOfDatabase } from '../schema/routing.js'
import { checkSigned, toRangeBound } from '../time/duration.js'
import { formatRfc3339, MAX_TIME, MIN_TIME, now, type Time } from '../time/instant.js'

const MAX_ATTEMPTS = 5

/** Which points to delete. Every condition must hold. */
export interface DeleteOptions extends CallOptions {
  /** Inclusive: a time, or a duration from now such as `'-1h'`. */
  start: Time
  /** Exclusive, as in a query. */
  stop: Time
  /** Default: every measurement. */
  measurement?: string
  /** Tags, and the values that they must have. */
  tags?: Readonly<Record<string, string>>
  bucket?: string
}

/** A checked delete. Both times are inclusive, as the servers expect. */
interface Deletion {
  readonly bucket: string
  readonly first: bigint
  readonly last: bigint
  readonly measurement: string | undefined
  readonly tags: readonly (readonly [string, string])[]
}

function toDeletion(connection: Connection, options: DeleteOptions): Deletion {
  checkKeys(
    options,
    ['start', 'stop', 'measurement', 'tags', 'bucket', 'signal', 'timeout'],
    'the options of delete',
  )
  for (const name of ['measurement', 'tags', 'bucket'] as const) {
    if (name in options && options[name] === undefined) {
      throw invalid(
        name,
        'is undefined, which would change what is deleted. Give it a value, or leave it out.',
      )
    }
  }
  checkSigned(options.start, 'start')
  checkSigned(options.stop, 'stop')
  const present = now()
  const start = toRangeBound(options.start, 'start', present)
  const stop = toRangeBound(options.stop, 'stop', present)
  if (start > stop) throw invalid('start', 'is after stop.')

  const { tags = {} } = options
  if (!isPlainObject(tags)) throw invalid('tags', `must be a plain object, got ${describe(tags)}.`)
  for (const [name, value] of Object.entries(tags)) {
    escapeName('tag', name)
    const problem = tagValueProblem(nonEmptyText(value, `tags.${name}`))
    if (problem) throw invalid(`tags.${name}`, `${problem}.`)
  }
  if (options.measurement !== undefined) escapeName('measurement', options.measurement)
  return {
    bucket: bucketOf(connection.settings, options.bucket),
    first: start < MIN_TIME ? MIN_TIME : start,
    last: stop > MAX_TIME ? MAX_TIME : stop - 1n,
    measurement: options.measurement,
    tags: Object.entries(tags),
  }
}

async function deleteByPredicate(
  connection: Connection,
  deletion: Deletion,
  call: CallOptions,
): Promise<void> {
  const { bucket, first, last, measurement, tags } = deletion
  const quoted = (text: string): string => influxql.id(text).toString()
  const conditions = tags.map(([name, value]) => `${quoted(name)}=${quoted(value)}`)
  if (measurement !== undefined) conditions.unshift(`_measurement=${quoted(measurement)}`)
  // A client with a database writes and reads through a DBRP mapping, which this route would not follow.
  const mapped =
    connection.settings.database === undefined ? undefined : await bucketOfDatabase(connection, bucket, call)
  await connection.transport.json({
    ...call,
    method: 'POST',
    path: '/api/v2/delete',
    query: mapped ? { orgID: mapped.orgID, bucketID: mapped.id } : { org: connection.settings.org, bucket },
    json: { start: formatRfc3339(first), stop: formatRfc3339(last), predicate: conditions.join(' AND ') },
  })
}

async function deleteByInfluxQl(
  connection: Connection,
  deletion: Deletion,
  call: CallOptions,
): Promise<void> {
  const { bucket, first, last, measurement, tags } = deletion
  const [special] = tags.find(([name]) => name === '_name' || name.toLowerCase() === 'time') ?? []
  if (special !== undefined) {
    throw new UnsupportedError(
      `InfluxDB 1 cannot delete by the tag "${special}": it takes that name for the measurement or the time.`,
    )
  }
  const { db } = splitBucket(bucket)
  const options = { ...call, bucket: db }
  const policies = await queryInfluxQl(connection, 'SHOW RETENTION POLICIES', options).toArray()
  const { rp = policies[0]?.name } = splitBucket(bucket)
  if (policies.length > 1 || policies[0]?.name !== rp) {
    throw new UnsupportedError(
      `InfluxDB 1 deletes from every retention policy of "${db}" at once, which is more than "${bucket}". Send a DELETE with client.influxql if you mean that.`,
    )
  }
  const from = measurement === undefined ? influxql`` : influxql` FROM ${influxql.id(measurement)}`
  const conditions = [
    influxql`time >= ${first} AND time <= ${last}`,
    ...tags.map(([name, value]) => influxql`${influxql.id(name)} = ${value}`),
  ]
  const statement = influxql`DELETE${from} WHERE ${influxql.join(conditions, ' AND ')}`
  for (let attempt = 1; ; attempt++) {
    try {
      await queryInfluxQl(connection, statement, options).toArray()
      return
    } catch (error) {
      // InfluxDB 1.6 can fail this way while other databases are created or dropped. A delete is safe to
      // retry.
      const isTransient = error instanceof QueryError && error.message.endsWith('engine is closed')
      if (!isTransient || attempt === MAX_ATTEMPTS) throw error
      await sleep(50 * attempt, call.signal)
    }
  }
}

/** Deletes points by the method that the server's major version supports. */
export async function deletePoints(connection: Connection, options: DeleteOptions): Promise<void> {
  const deletion = toDeletion(connection, options)
  const call = { signal: options.signal, timeout: options.timeout }
  const generation = await withRetries(connection.retryPolicy(), call.signal, () =>
    connection.generation(call),
  )
  if (generation === 3) {
    throw new UnsupportedError(
      'InfluxDB 3 cannot delete points. Use a retention period, or delete the whole table.',
    )
  }
  if (deletion.first > deletion.last) return
  await (generation === 1 ? deleteByInfluxQl : deleteByPredicate)(connection, deletion, call)
}
