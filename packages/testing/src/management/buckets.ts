import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { ApiError, NotSupported } from '../api-error.js'
import { compareStrings } from '../go/strings.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import {
  bucketById,
  bucketByName,
  checkBucketName,
  checkRetention,
  createBucket,
  deleteBucket,
  findBucket,
  shardSecondsFor,
} from '../storage/catalog.js'
import { authorize, bucketResource, seesBucket } from '../storage/permissions.js'
import type { Bucket } from '../storage/state.js'
import { labelingRoutes, labelsOn } from './labels.js'
import { orgFilter } from './orgs.js'
import { page } from './paging.js'
import { type Locate, records, resourceRoutes } from './resource.js'
import { dropRoles, roleRoutes } from './roles.js'

export function bucketJson(bucket: Bucket, labels: object[] = []): object {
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
    labels,
  }
}

function matching(request: ApiRequest): Bucket[] {
  const { instance, query } = request
  const [id, name] = [query.get('id'), query.get('name')]
  if (id) return [bucketById(instance, id)]
  const org = orgFilter(request)
  if (org && name) return [bucketByName(instance, org.id, name)]
  const all = [...instance.state.buckets.values()]
  if (!org) return all.filter((bucket) => !name || bucket.name === name)
  return all.filter(({ orgID }) => orgID === org.id).sort((a, b) => compareStrings(a.name, b.name))
}

function list(request: ApiRequest): Reply {
  const filter = Object.entries({ id: 'id', name: 'bucket', orgID: 'orgID', org: 'org' })
    .map(([given, linked]) => [linked, request.query.get(given) ?? ''] as const)
    .filter(([, value]) => value !== '')
  const isVisible = (bucket: Bucket): boolean => seesBucket(request.auth, bucket)
  const { items, links } = page(request, matching(request), isVisible, Object.fromEntries(filter))
  return json(200, {
    links,
    buckets: items.map((bucket) => bucketJson(bucket, labelsOn(request, bucket.id))),
  })
}

function retentionRule(body: Record<string, unknown>): { retentionSeconds?: number; shardSeconds?: number } {
  const [rule = {}, ...more] = records(body, 'retentionRules')
  const retentionSeconds = property(rule, 'everySeconds', 'integer')
  const shardSeconds = property(rule, 'shardGroupDurationSeconds', 'integer')
  const problem =
    (more.length > 0 && 'buckets cannot have more than one retention rule at this time') ||
    ((retentionSeconds ?? 0) < 0 && 'expiration seconds cannot be negative') ||
    ((shardSeconds ?? 0) < 0 && 'shard-group duration seconds cannot be negative')
  if (problem) throw new ApiError('unprocessable entity', problem)
  return { retentionSeconds, shardSeconds }
}

function create(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const orgID = property(body, 'orgID', 'string')
  if (!orgID) throw new ApiError('invalid', 'organization id must be provided')
  const rule = retentionRule(body)
  authorize(request.auth, 'write', { type: 'buckets', orgID })
  const bucket = createBucket(request.instance, {
    orgID,
    name: property(body, 'name', 'string') ?? '',
    description: property(body, 'description', 'string'),
    ...rule,
  })
  return json(201, bucketJson(bucket))
}

function read(request: ApiRequest): Reply {
  const bucket = bucketById(request.instance, request.params.id!)
  if (!seesBucket(request.auth, bucket)) authorize(request.auth, 'read', bucketResource(bucket))
  return json(200, bucketJson(bucket, labelsOn(request, bucket.id)))
}

function writable({ instance, auth, params }: ApiRequest): Bucket {
  const bucket = bucketById(instance, params.id!)
  authorize(auth, 'write', bucketResource(bucket))
  return bucket
}

function update(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const rule = retentionRule(body)
  const bucket = writable(request)
  const name = property(body, 'name', 'string') ?? bucket.name
  const description = property(body, 'description', 'string') ?? bucket.description
  const { retentionSeconds = bucket.retentionSeconds, shardSeconds = bucket.shardSeconds } = rule
  if (shardSeconds === 0) throw new NotSupported('changing a shard duration to 0, which InfluxDB misreports')
  checkRetention(retentionSeconds, 0)
  if (retentionSeconds > 0 && retentionSeconds < shardSeconds) {
    const message = 'shard-group duration must also be updated to be smaller than new retention duration'
    throw new ApiError('unprocessable entity', message)
  }
  if (name !== bucket.name) {
    if (bucket.type === 'system') throw new ApiError('invalid', 'system buckets cannot be renamed')
    if (findBucket(request.instance, bucket.orgID, name))
      throw new ApiError('conflict', 'bucket name is not unique')
    checkBucketName(request.instance, bucket.orgID, name)
  }
  Object.assign(bucket, { name, description, retentionSeconds, updatedAt: request.instance.now() })
  bucket.shardSeconds = shardSecondsFor(retentionSeconds, shardSeconds)
  return json(200, bucketJson(bucket))
}

function remove(request: ApiRequest): Reply {
  const bucket = writable(request)
  if (bucket.type === 'system') throw new ApiError('invalid', 'system buckets cannot be deleted')
  deleteBucket(request.instance, bucket)
  dropRoles(request.instance, bucket.id)
  return NO_CONTENT
}

const locate: Locate = ({ instance, params }) => bucketResource(bucketById(instance, params.id!))

export const bucketRoutes: readonly GuardedRoute[] = [
  ...resourceRoutes('buckets', { list, create, read, update, remove }),
  ...labelingRoutes('buckets', locate),
  ...roleRoutes('buckets', locate),
]
