import type { CallOptions } from '@influx-orm/core'
import { databaseOf } from '@influx-orm/core/internal/client'
import type { Context } from '../../context.js'
import { databaseAsBucket, type Bucket, type BucketSettings, type BucketStore } from './bucket.js'

const DATABASES = '/api/v3/configure/database'
// The route above lists names only.
const QUERY = 'SELECT database_name, retention_period_ns FROM system.databases WHERE NOT deleted'

interface DatabaseRow {
  database_name: string
  retention_period_ns?: number | null
}

/**
 * The databases of InfluxDB 3. A bucket name maps to the database that the client would write to, whose name is
 * the id.
 */
export function v3Store(context: Context): BucketStore {
  const idOf = (name: string): string => databaseOf(context.connection.settings, name)

  async function all(options: CallOptions): Promise<Bucket[]> {
    const rows = await context.send(
      { method: 'GET', path: '/api/v3/query_sql', responseType: 'json' },
      { ...options, query: { db: '_internal', q: QUERY, format: 'json' } },
    )
    return (rows as DatabaseRow[]).map((row) =>
      databaseAsBucket(row.database_name, Math.round((row.retention_period_ns ?? 0) / 1e9)),
    )
  }

  async function byId(id: string, options: CallOptions): Promise<Bucket | undefined> {
    return (await all(options)).find((bucket) => bucket.id === id)
  }

  async function configure(
    method: 'POST' | 'PUT',
    { id: db, name }: Pick<Bucket, 'id' | 'name'>,
    { retention = 0 }: BucketSettings,
    options: CallOptions,
  ): Promise<Bucket> {
    // Without a period points are kept forever. A period of zero would expire them all.
    const body = { db, retention_period: retention === 0 ? undefined : `${retention}s` }
    await context.send({ method, path: DATABASES, json: true, responseType: 'none' }, { ...options, body })
    return { ...databaseAsBucket(db, retention), name }
  }

  return {
    ignores: ['description', 'labels', 'shardDuration'],
    all,
    byId,
    async named(name, options) {
      const bucket = await byId(idOf(name), options)
      return bucket && { ...bucket, name }
    },
    create: (name, settings, options) => configure('POST', { id: idOf(name), name }, settings, options),
    update: (bucket, settings, options) => configure('PUT', bucket, settings, options),
    remove: ({ id }, options) =>
      context.send(
        { method: 'DELETE', path: DATABASES, responseType: 'none' },
        { ...options, query: { db: id } },
      ),
  }
}
