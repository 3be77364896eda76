import { formatRfc3339, MAX_TIME, MIN_TIME, parseRfc3339 } from '@influx-orm/core/internal/time'
import { ApiError, NotSupported } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import { bucketById, bucketByName, isId, orgOfQuery } from '../storage/catalog.js'
import { deletePoints } from '../storage/delete.js'
import { allows, bucketResource } from '../storage/permissions.js'
import { tagValue } from '../storage/read.js'
import type { Bucket, Tags } from '../storage/state.js'
import { parsePredicate, type TagRule } from './delete-predicate.js'

const ERROR_PREFIX = 'error decoding json body'
const ENDS = {
  start: { example: '2009-01-02T23:00:00Z', limit: `before ${formatRfc3339(MIN_TIME)}` },
  stop: { example: '2009-01-01T23:00:00Z', limit: `after ${formatRfc3339(MAX_TIME)}` },
}

function timeOf(body: Record<string, unknown>, end: keyof typeof ENDS): bigint {
  const text = property(body, end, 'string') ?? ''
  const time = /[ tz]/.test(text) ? undefined : parseRfc3339(text.replace(/(?<=\.\d{9})\d+/, ''))
  if (time !== undefined && time >= MIN_TIME && time <= MAX_TIME) return time
  const problem =
    time === undefined
      ? `RFC3339Nano for field ${end}, please format your time with RFC3339Nano format, example: ${ENDS[end].example}`
      : `${end} time, ${end} time must not be ${ENDS[end].limit}`
  throw new ApiError('invalid', `${ERROR_PREFIX}: invalid ${problem}`)
}

function bucketOf({ instance, query }: ApiRequest): Bucket {
  const org = orgOfQuery(instance, query)
  const [id, name] = [query.get('bucketID'), query.get('bucket')]
  if (id) return bucketById(instance, id)
  if (!name) throw new ApiError('invalid', 'Please provide either bucketID or bucket')
  return isId(name) ? bucketById(instance, name) : bucketByName(instance, org.id, name)
}

/** A series that lacks the tag passes neither `=` nor `!=`. */
function holds({ key, value, equal }: TagRule, measurement: string, tags: Tags): boolean {
  const actual = key === '_measurement' ? measurement : tagValue(tags, key)
  return actual !== undefined && (actual === value) === equal
}

function remove(request: ApiRequest): Reply {
  const body = jsonBody(request, ERROR_PREFIX)
  const [first, last] = [timeOf(body, 'start'), timeOf(body, 'stop')]
  const rules = parsePredicate(property(body, 'predicate', 'string') ?? '')
  if (rules.some(({ key, equal }) => key === '_field' && equal))
    throw new ApiError('not implemented', 'delete by field is not supported')
  // With these the real server skips shards and measurements that the predicate matches.
  const erratic = rules.find(({ key, equal }) => !equal && (key === '_measurement' || key === '_field'))
  if (erratic) throw new NotSupported(`${erratic.key} != in a delete predicate`)
  const bucket = bucketOf(request)
  if (!allows(request.auth, 'write', bucketResource(bucket))) {
    throw new ApiError('forbidden', 'insufficient permissions to delete')
  }
  deletePoints(bucket, first, last, (measurement, tags) =>
    rules.every((rule) => holds(rule, measurement, tags)),
  )
  return NO_CONTENT
}

export const deleteRoutes: readonly GuardedRoute[] = [
  { method: 'POST', path: '/api/v2/delete', kind: 'delete', handle: remove },
]
