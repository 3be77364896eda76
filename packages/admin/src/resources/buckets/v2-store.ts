import type { Schemas } from '../../api/types.js'
import type { Context } from '../../context.js'
import { allPages, unlessMissing } from '../common.js'
import { formatSeconds, toSeconds } from '../durations.js'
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
  return {
    ignores: [],
    async all(options) {
      const scope = await context.scope(options)
      return allPages(async (page) => {
        const { buckets } = await api.getBuckets({ ...options, query: { ...scope, ...page } })
        return buckets.map(toBucket)
      })
    },
    async named(name, options) {
      const query = { ...(await context.scope(options)), name }
      const answer = await unlessMissing(api.getBuckets({ ...options, query }))
      return answer?.buckets.map(toBucket)[0]
    },
    byId: async (bucketID, options) => toBucket(await api.getBucketsID({ ...options, path: { bucketID } })),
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
    async update({ id, retention }, settings, options) {
      const current = retention === 'forever' ? 0 : toSeconds(retention, 'retention')
      const { name, description } = settings
      const body = { name, description, retentionRules: retentionRules(settings, current) }
      return toBucket(await api.patchBucketsID({ ...options, path: { bucketID: id }, body }))
    },
    remove: ({ id }, options) => api.deleteBucketsID({ ...options, path: { bucketID: id } }),
  }
}
