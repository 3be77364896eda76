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

/**
 * Whether the server denied or does not support a lookup. Any other error may be transient, so it proves
 * nothing.
 */
function isDenial(error: unknown): error is HttpError {
  return error instanceof HttpError && [400, 403, 404, 405, 501].includes(error.status)
}

/** The result of a lookup, or `undefined` if the server denies it. */
async function unlessDenied<Value>(lookup: Promise<Value>): Promise<Value | undefined> {
  try {
    return await lookup
  } catch (error) {
    if (isDenial(error)) return undefined
    throw error
  }
}

/** Caches a lookup for each client and bucket. Errors and `undefined` are not cached. */
function cachedLookup<Value>(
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

/** Whether the DBRP mapping for a bucket's name, in the bucket's own org, points to a different bucket. */
async function mapsToOtherBucket(directory: BucketDirectory, bucket: Bucket): Promise<boolean> {
  const ids = await unlessDenied(directory.mappedIn(bucket.orgID, bucket.name))
  return ids?.some((id) => id !== bucket.id) ?? false
}

/**
 * Chooses the language on a server with the API of InfluxDB 2. Returns `undefined` if the bucket does not
 * exist yet.
 */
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
    if (bucket && (await directory.resolveV1Name(name))?.id === bucket.id) return 'influxql'
  } catch (error) {
    if (!isDenial(error)) throw error
    isAbsent = error.status === 404 && /^(bucket|organization)/.test(error.reason)
  }
  if (await connection.offers('flux', call)) return isAbsent ? undefined : 'flux'
  // On a server that lists no buckets, a write to "db/autogen" goes to a database of that whole name, but
  // InfluxQL reads "db".
  if (bucket ? await mapsToOtherBucket(directory, bucket) : /\/(autogen|default)$/.test(name)) {
    throw new UnsupportedError(
      `InfluxQL would read another bucket than "${name}", and this server has no Flux. Give the client a database in place of a bucket, so that writes go there too.`,
    )
  }
  return 'influxql'
}

const chooseLanguage = cachedLookup(async (connection, name, call): Promise<ReadLanguage | undefined> => {
  const { org, database } = connection.settings
  // The 1.x write route follows the same mappings as InfluxQL does.
  const readsMatchWrites = database !== undefined || !org
  const generation = await (readsMatchWrites ? connection.tryGeneration(call) : connection.generation(call))
  if (generation === 3) return (await connection.offers('sql', call)) ? 'sql' : 'influxql'
  return readsMatchWrites || generation !== 2 ? 'influxql' : languageOfBucket(connection, name, call)
})

/**
 * The language to read a bucket in: SQL on InfluxDB 3, otherwise InfluxQL, or Flux if InfluxQL could read a
 * different bucket.
 */
export async function languageFor(
  connection: Connection,
  bucket: string,
  options: ReadOptions,
): Promise<ReadLanguage> {
  // For a missing bucket use Flux, which looks it up by org and name, and so reports the right error.
  return (await chooseLanguage(connection, bucket, options)) ?? 'flux'
}

const findShardDuration = cachedLookup(async (connection, name, call) => {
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

/** The InfluxDB 2 bucket that a client's `database` maps to. Throws if that is uncertain. */
export async function bucketOfDatabase(
  connection: Connection,
  name: string,
  call: CallOptions,
): Promise<Bucket> {
  const bucket = await withRetries(connection.retryPolicy(), call.signal, () =>
    unlessDenied(new BucketDirectory(connection, call).resolveV1Name(name)),
  )
  if (bucket) return bucket
  throw new UnsupportedError(
    `Cannot tell which bucket the database "${name}" is mapped to. Use a client with an org and a bucket, or a token that can read the DBRP mappings of one org only.`,
  )
}

const findDatabaseBucket = cachedLookup(bucketOfDatabase)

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

/** Whether InfluxQL is known to read a different bucket than the one with this name. */
export async function influxQlReadsOtherBucket(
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
    const resolved = await unlessDenied(directory.resolveV1Name(name))
    return resolved ? resolved.id !== bucket.id : mapsToOtherBucket(directory, bucket)
  })
}
