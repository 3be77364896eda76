import { ApiError } from '../api-error.js'
import { type ApiRequest, type GuardedRoute, NO_CONTENT, type Reply } from '../http/route.js'
import { bucketById, bucketByName, orgOfQuery } from '../storage/catalog.js'
import { findDbrps } from '../storage/dbrps.js'
import { parsePoints } from '../storage/parse-points.js'
import { allows, bucketResource } from '../storage/permissions.js'
import type { Bucket } from '../storage/state.js'
import { writePoints } from '../storage/write.js'

const UNITS = new Map([
  ['ns', 1n],
  ['us', 1_000n],
  ['ms', 1_000_000n],
  ['s', 1_000_000_000n],
])

function store({ instance, auth, body }: ApiRequest, bucket: Bucket, unit: bigint): Reply {
  if (!allows(auth, 'write', bucketResource(bucket))) {
    throw new ApiError('forbidden', 'insufficient permissions for write')
  }
  const now = instance.now()
  const failure = writePoints(bucket, parsePoints(body, unit, now), now)
  if (failure) throw new ApiError('unprocessable entity', `failure writing points to database: ${failure}`)
  return NO_CONTENT
}

function write(request: ApiRequest): Reply {
  const { instance, query } = request
  const unit = UNITS.get(query.get('precision') || 'ns')
  if (!unit) throw new ApiError('invalid', 'invalid precision; valid precision units are ns, us, ms, and s')
  const name = query.get('bucket')
  if (!name) throw new ApiError('not found', 'bucket not found')
  const org = orgOfQuery(instance, query)
  return store(request, instance.state.buckets.get(name) ?? bucketByName(instance, org.id, name), unit)
}

function writeV1(request: ApiRequest): Reply {
  const { instance, query, auth } = request
  const [database, retentionPolicy] = [query.get('db'), query.get('rp')]
  if (!database) throw new ApiError('invalid', 'missing db')
  const policy = retentionPolicy ? { retentionPolicy } : { default: true }
  const bucket = findDbrps(instance, { orgID: auth.orgID, database, ...policy })
    .map((dbrp) => bucketById(instance, dbrp.bucketID))
    .find((found) =>
      (['read', 'write'] as const).some((action) => allows(auth, action, bucketResource(found))),
    )
  if (!bucket) throw new ApiError('not found', 'no dbrp mapping found')
  // This route treats any unknown precision as nanoseconds, including 1.x's `u`, `m` and `h`.
  return store(request, bucket, UNITS.get(query.get('precision') ?? '') ?? 1n)
}

export const writeRoutes: readonly GuardedRoute[] = [
  { method: 'POST', path: '/api/v2/write', kind: 'write', handle: write },
  { method: 'POST', path: '/write', kind: 'write', auth: 'v1', handle: writeV1 },
]
