import { getOrCreate } from '../util/collections.js'
import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { HttpError, UnsupportedError } from '../errors.js'
import { unlessAborted } from '../http/abort.js'
import { withRetries } from '../http/retry.js'
import type { ReadOptions } from '../result/statement.js'
import { BucketDirectory, type Bucket } from './directory.js'

/** A language in which a bucket can be read. */
export type ReadLanguage = 'influxql' | 'flux' | 'sql'

/** Whether a server said that it will not tell. Any other failure may be transient, and decides nothing. */
function isDenial(error: unknown): error is HttpError {
  return error instanceof HttpError && [400, 403, 404, 405, 501].includes(error.status)
}

/** What a lookup gives, or `undefined` if the server denies it. */
async function unlessDenied<Value>(lookup: Promise<Value>): Promise<Value | undefined> {
  try {
    return await lookup
  } catch (error) {
    if (isDenial(error)) return undefined
    throw error
  }
}

/** Makes a lookup run once for each client and bucket. A failure and `undefined` are not remembered. */
function remembered<Value>(
  lookUp: (connection: Connection, name: string, call: CallOptions) => Promise<Value>,
): (connection: Connection, name: string, options: ReadOptions) => Promise<Value> {
  const byConnection = new WeakMap<Connection, Map<string, Promise<Value>>>()
  return (connection, name, { signal, timeout, retry }) => {
    const known = getOrCreate(byConnection, connection, () => new Map())
    const result = getOrCreate(known, name, () => {
      // Other calls share the result, so one call's signal must not end it.
      const pending = withRetries(connection.retryPolicy(retry), undefined, () =>
        lookUp(connection, name, { timeout }),
      )
      const forget = (): boolean => known.delete(name)
      pending.then((value) => value ?? forget(), forget)
      return pending
    })
    return unlessAborted(result, signal)
  }
}

/** Whether the name's DBRP mapping in the bucket's own org leads to another bucket. */
async function isMappedAway(directory: BucketDirectory, bucket: Bucket): Promise<boolean> {
  const ids = await unlessDenied(directory.mappedIn(bucket.orgID, bucket.name))
  return ids?.some((id) => id !== bucket.id) ?? false
}

/** On a server with the API of InfluxDB 2. `undefined` means that there is no such bucket, yet. */
async function languageOfBucket(
  connection: Connection,
  name: string,
  call: CallOptions,
): Promise<ReadLanguage | undefined> {
  const directory = new BucketDirectory(connection, call)
  let bucket: Bucket | undefined
  let isAbsent: boolean
  try {
    bucket = await directory.named(name)
    isAbsent = !bucket
    if (bucket && (await directory.reachedBy(name))?.id === bucket.id) return 'influxql'
  } catch (error) {
    if (!isDenial(error)) throw error
    isAbsent = error.status === 404 && /^(bucket|organization)/.test(error.reason)
  }
  if (await connection.offers('flux', call)) return isAbsent ? undefined : 'flux'
  // Without a list of buckets, "db/autogen" is a database of that whole name to a write, and "db" to InfluxQL.
  if (bucket ? await isMappedAway(directory, bucket) : /\/(autogen|default)$/.test(name)) {
    throw new UnsupportedError(
      `InfluxQL would read another bucket than "${name}", and this server has no Flux. Give the client a database in place of a bucket, so that writes go there too.`,
    )
  }
  return 'influxql'
}

const chooseLanguage = remembered(async (connection, name, call): Promise<ReadLanguage | undefined> => {
  const { org, database } = connection.settings
  // The 1.x write route follows the same mappings as InfluxQL does.
  const isReachSure = database !== undefined || !org
  const generation = await (isReachSure ? connection.generationIfTold(call) : connection.generation(call))
  if (generation === 3) return (await connection.offers('sql', call)) ? 'sql' : 'influxql'
  return isReachSure || generation !== 2 ? 'influxql' : languageOfBucket(connection, name, call)
})

/** SQL on InfluxDB 3. Otherwise InfluxQL, unless that could read another bucket than the one that is written. */
export async function languageFor(
  connection: Connection,
  bucket: string,
  options: ReadOptions,
): Promise<ReadLanguage> {
  // Flux finds a bucket by its org and name, so its error is the one that names a missing bucket rightly.
  return (await chooseLanguage(connection, bucket, options)) ?? 'flux'
}

const findShardDuration = remembered(async (connection, name, call) => {
  const bucket = await unlessDenied(new BucketDirectory(connection, call).named(name))
  return { seconds: bucket?.retentionRules?.[0]?.shardGroupDurationSeconds }
})

/** The length of a bucket's shards in nanoseconds, or `undefined` if the server does not say. */
export async function shardDurationOf(
  connection: Connection,
  bucket: string,
  options: ReadOptions,
): Promise<bigint | undefined> {
  const { seconds } = await findShardDuration(connection, bucket, options)
  return seconds ? BigInt(seconds) * 1_000_000_000n : undefined
}

/** The bucket of InfluxDB 2 that a client's `database` leads to. It throws where that is not sure. */
export async function bucketOfDatabase(
  connection: Connection,
  name: string,
  call: CallOptions,
): Promise<Bucket> {
  const bucket = await withRetries(connection.retryPolicy(), call.signal, () =>
    unlessDenied(new BucketDirectory(connection, call).reachedBy(name)),
  )
  if (bucket) return bucket
  throw new UnsupportedError(
    `Cannot tell which bucket the database "${name}" is mapped to. Use a client with an org and a bucket, or a token that can read the DBRP mappings of one org only.`,
  )
}

const findDatabaseBucket = remembered(bucketOfDatabase)

/** The name by which Flux finds the bucket that the client writes to. */
export async function fluxBucketOf(
  connection: Connection,
  name: string,
  options: ReadOptions,
): Promise<string> {
  if (connection.settings.database === undefined) return name
  const generation = await withRetries(connection.retryPolicy(options.retry), options.signal, () =>
    connection.generation(options),
  )
  return generation === 2 ? (await findDatabaseBucket(connection, name, options)).name : name
}

/** Whether InfluxQL is known to read another bucket than the one of this name. */
export async function influxQlReadsElsewhere(
  connection: Connection,
  name: string,
  call: CallOptions,
): Promise<boolean> {
  if (connection.settings.database !== undefined) return false
  return withRetries(connection.retryPolicy(), call.signal, async () => {
    if ((await connection.generation(call)) !== 2) return false
    const directory = new BucketDirectory(connection, call)
    const bucket = await unlessDenied(directory.named(name))
    if (!bucket) return false
    const reached = await unlessDenied(directory.reachedBy(name))
    return reached ? reached.id !== bucket.id : isMappedAway(directory, bucket)
  })
}
