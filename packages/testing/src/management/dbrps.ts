import { ApiError } from '../api-error.js'
import { type ApiRequest, type GuardedRoute, json, type Reply } from '../server/route.js'
import { findDbrps, seesDbrp } from '../storage/dbrps.js'
import type { Dbrp } from '../storage/state.js'
import { orgFilter } from './orgs.js'

export function dbrpJson({ retentionPolicy, ...rest }: Dbrp): object {
  return { ...rest, retention_policy: retentionPolicy }
}

function list(request: ApiRequest): Reply {
  const org = orgFilter(request)
  if (!org) throw new ApiError('invalid', "either 'org' or 'orgID' must be provided")
  const given = (name: string): string | undefined => request.query.get(name) || undefined
  const dbrps = findDbrps(request.instance, {
    orgID: org.id,
    id: given('id'),
    bucketID: given('bucketID'),
    database: given('db'),
    retentionPolicy: given('rp'),
    default: given('default') === undefined ? undefined : given('default') === 'true',
  })
  return json(200, { content: dbrps.filter((dbrp) => seesDbrp(request.auth, dbrp)).map(dbrpJson) })
}

export const dbrpRoutes: readonly GuardedRoute[] = [{ method: 'GET', path: '/api/v2/dbrps', handle: list }]
