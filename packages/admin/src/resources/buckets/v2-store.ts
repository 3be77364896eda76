import type { CallOptions } from '@influx-orm/core'
import type { Schemas } from '../../api/types.js'
import type { Context } from '../../context.js'
import { formatSeconds, toSeconds } from '../common/durations.js'
import { ignoring, unlessMissing } from '../common/errors.js'
import { allPages } from '../common/listing.js'
import { toLabel } from '../labels.js'
import { formatRetention, type Bucket, type BucketSettings, type BucketStore } from './bucket.js'

export function toBucket(bucket: Schemas['Bucket']): Bucket {
  const [rule] = bucket.retentionRules
  const shard = rule?.shardGroupDurationSeconds
  return {
    id: bucket.id,
    name: bucket.name,
    retention: formatRetention(rule?.everySeconds ?? 0),
    shardDuration: shard ? formatSeconds(shard) : undefined,
    description: bucket.description ?? '',
    labels: (bucket.labels ?? []).map(toLabel),
    isSystem: bucket.type === 'system',
    orgID: bucket.orgID,
    createdAt: new Date(bucket.createdAt),
  }
}

function retentionRules(
  { retention, shard }: BucketSettings,
  current = 0,
): Schemas['RetentionRule'][] | undefined {
  if (retention === undefined && shard === undefined) return undefined
  return [{ type: 'expire', everySeconds: retention ?? current, shardGroupDurationSeconds: shard }]
}

/** The buckets of one org on InfluxDB 2. */
export function v2Store(context: Context): BucketStore {
  const { api } = context
  const byId = async (bucketID: string, options: CallOptions): Promise<Bucket> =>
    toBucket(await api.getBucketsID({ ...options, path: { bucketID } }))
  return {
    ignores: [],
    async all(options) {
      const scope = await context.scope(options)
      const listed = await allPages(async (page) => {
        const { buckets } = await api.getBuckets({ ...options, query: { ...scope, ...page } })
        return buckets.map(toBucket)
      })
      // A token limited to a few buckets can get an empty page before the page with its buckets. DBRP mappings are
      // not paged, so they reveal any bucket that was missed.
      const mappings = await api
        .getDBRPs({ ...options, query: scope })
        .catch(ignoring('unauthorized', 'forbidden', 'not_found'))
      const missed = new Set(mappings?.content.map(({ bucketID }) => bucketID))
      for (const { id } of listed) missed.delete(id)
      for (const id of missed) {
        const bucket = await unlessMissing(byId(id, options))
        if (bucket) listed.push(bucket)
      }
      return listed
    },
    async named(name, options) {
      const query = { ...(await context.scope(options)), name }
      const response = await unlessMissing(api.getBuckets({ ...options, query }))
      return response?.buckets.map(toBucket)[0]
    },
    byId,
    async create(name, settings, options) {
      const orgID = await context.orgID(options)
      const body = {
        orgID,
        name,
        description: settings.description,
        retentionRules: retentionRules(settings),
      }
      return toBucket(await api.postBuckets({ ...options, body }))
    },
    async update({ id, retention, labels }, settings, options) {
      const current = retention === 'forever' ? 0 : toSeconds(retention, 'retention')
      const { name, description } = settings
      const body = { name, description, retentionRules: retentionRules(settings, current) }
      // This response omits the labels.
      return { ...toBucket(await api.patchBucketsID({ ...options, path: { bucketID: id }, body })), labels }
    },
    remove: ({ id }, options) => api.deleteBucketsID({ ...options, path: { bucketID: id } }),
  }
}
