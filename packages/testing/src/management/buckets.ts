import { formatRfc3339, isRecord } from '@influx-orm/core/internal'
import { ApiError } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../server/route.js'
import { bucketById, bucketByName, createBucket, deleteBucket } from '../storage/catalog.js'
import { authorize, bucketResource, seesBucket } from '../storage/permissions.js'
import type { Bucket } from '../storage/state.js'
import { orgFilter } from './orgs.js'
import { page } from './paging.js'

export function bucketJson(bucket: Bucket): object {
  const { id, orgID, type, name } = bucket
  const self = `/api/v2/buckets/${id}`
  return {
    id,
    orgID,
    type,
    description: bucket.description || undefined,
    name,
    retentionRules: [
      {
        type: 'expire',
        everySeconds: bucket.retentionSeconds,
        shardGroupDurationSeconds: bucket.shardSeconds,
      },
    ],
    createdAt: formatRfc3339(bucket.createdAt),
    updatedAt: formatRfc3339(bucket.updatedAt),
    links: {
      labels: `${self}/labels`,
      members: `${self}/members`,
      org: `/api/v2/orgs/${orgID}`,
      owners: `${self}/owners`,
      self,
      write: `/api/v2/write?org=${orgID}&bucket=${id}`,
    },
    labels: [],
  }
}

function matching(request: ApiRequest): Bucket[] {
  const { instance, query } = request
  const [id, name] = [query.get('id'), query.get('name')]
  if (id) return [bucketById(instance, id)]
  const org = orgFilter(request)
  if (org && name) return [bucketByName(instance, org.id, name)]
  const all = [...instance.state.buckets.values()]
  return all.filter((bucket) => (!org || bucket.orgID === org.id) && (!name || bucket.name === name))
}

function list(request: ApiRequest): Reply {
  const filter = Object.entries({ id: 'id', name: 'bucket', orgID: 'orgID', org: 'org' })
    .map(([given, linked]) => [linked, request.query.get(given) ?? ''] as const)
    .filter(([, value]) => value !== '')
  const visible = matching(request).filter((bucket) => seesBucket(request.auth, bucket))
  const { items, links } = page(request, visible, Object.fromEntries(filter))
  return json(200, { links, buckets: items.map(bucketJson) })
}

function create(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const orgID = property(body, 'orgID', 'string')
  if (!orgID) throw new ApiError('invalid', 'organization id must be provided')
  const first: unknown = Array.isArray(body.retentionRules) ? body.retentionRules[0] : undefined
  const rule = isRecord(first) ? first : {}
  authorize(request.auth, 'write', { type: 'buckets', orgID })
  const bucket = createBucket(request.instance, {
    orgID,
    name: property(body, 'name', 'string') ?? '',
    description: property(body, 'description', 'string'),
    retentionSeconds: property(rule, 'everySeconds', 'number'),
    shardSeconds: property(rule, 'shardGroupDurationSeconds', 'number'),
  })
  return json(201, bucketJson(bucket))
}

function remove({ instance, auth, params }: ApiRequest): Reply {
  const bucket = bucketById(instance, params.id!)
  authorize(auth, 'write', bucketResource(bucket))
  if (bucket.type === 'system') throw new ApiError('invalid', 'system buckets cannot be deleted')
  deleteBucket(instance, bucket)
  return NO_CONTENT
}

export const bucketRoutes: readonly GuardedRoute[] = [
  { method: 'GET', path: '/api/v2/buckets', handle: list },
  { method: 'POST', path: '/api/v2/buckets', handle: create },
  { method: 'DELETE', path: '/api/v2/buckets/:id', handle: remove },
]
