import { invalid, nonEmptyText } from '../util/checks.js'
import type { Settings } from './settings.js'

/** The bucket for a call: the one it names, or the client's default. A 1.x database is `database/policy`. */
export function bucketOf(settings: Settings, bucket: string | undefined): string {
  if (bucket !== undefined) return nonEmptyText(bucket, 'bucket')
  const name = defaultBucket(settings)
  if (name !== undefined) return name
  throw invalid(
    'bucket',
    'is not set. Give the client a bucket or a database, or pass a bucket to this call.',
  )
}

/** The client's default bucket, if it has one. */
export function defaultBucket({
  bucket,
  database,
  retentionPolicy,
}: Pick<Settings, 'bucket' | 'database' | 'retentionPolicy'>): string | undefined {
  return bucket ?? (database && retentionPolicy ? `${database}/${retentionPolicy}` : database)
}

/** Splits a bucket name into the `db` and `rp` parameters of the 1.x routes. */
export function splitBucket(bucket: string): { db: string; rp: string | undefined } {
  const slash = bucket.indexOf('/')
  if (slash < 0) return { db: bucket, rp: undefined }
  return { db: bucket.slice(0, slash), rp: bucket.slice(slash + 1) || undefined }
}

/**
 * The database that InfluxDB 3 writes a bucket's points to. The v2 write route uses the name unchanged. The
 * 1.x route drops a default retention policy, and lowercases any other.
 */
export function databaseOf(settings: Settings, bucket: string): string {
  if (settings.database === undefined) return bucket
  const { db, rp } = splitBucket(bucket)
  const policy = rp?.toLowerCase() ?? 'default'
  return policy === 'autogen' || policy === 'default' ? db : `${db}/${policy}`
}
