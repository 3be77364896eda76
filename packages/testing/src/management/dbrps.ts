import { ApiError, NotSupported } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import { bucketById, checkId, orgByName } from '../storage/catalog.js'
import { findDbrps, seesDbrp, virtualDbrp } from '../storage/dbrps.js'
import type { Instance } from '../storage/instance.js'
import { authorize } from '../storage/permissions.js'
import type { Dbrp, Org, Permission } from '../storage/state.js'
import { orgFilter } from './orgs.js'
import { resourceRoutes } from './resource.js'

function dbrpJson({ retentionPolicy, ...rest }: Dbrp): object {
  return { ...rest, retention_policy: retentionPolicy }
}

function requiredOrg(request: ApiRequest): Org {
  const org = orgFilter(request)
  if (!org) throw new ApiError('invalid', "either 'org' or 'orgID' must be provided")
  return org
}

function list(request: ApiRequest): Reply {
  const org = requiredOrg(request)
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

/** The other stored mappings of the same database. */
function siblings({ state }: Instance, { id, orgID, database }: Dbrp): Dbrp[] {
  return [...state.dbrps.values()].filter(
    (other) => other.id !== id && other.orgID === orgID && other.database === database,
  )
}

/** Stores a mapping, and ensures that its database has exactly one default. */
function store(instance: Instance, dbrp: Dbrp): void {
  for (const [what, name] of Object.entries({
    database: dbrp.database,
    retentionPolicy: dbrp.retentionPolicy,
  })) {
    if (/^\.{0,2}$|[/\\\p{C}]/u.test(name)) {
      throw new ApiError(
        'invalid',
        `DBRP provided is invalid: ${what} must contain at least one character and only be letters, numbers, '_', '-', and '.'`,
      )
    }
  }
  const others = siblings(instance, dbrp)
  if (others.some((other) => other.retentionPolicy === dbrp.retentionPolicy)) {
    throw new ApiError('conflict', 'another DBRP mapping with same orgID, db, and rp exists')
  }
  if (dbrp.default) for (const other of others) other.default = false
  else if (!others.some((other) => other.default)) (others[0] ?? dbrp).default = true
  instance.state.dbrps.set(dbrp.id, dbrp)
}

function authorizeOn({ auth }: ApiRequest, action: Permission['action'], dbrp: Dbrp): Dbrp {
  authorize(auth, action, { type: 'buckets', id: dbrp.bucketID, orgID: dbrp.orgID })
  return dbrp
}

function create(request: ApiRequest): Reply {
  const { instance } = request
  const body = jsonBody(request, 'invalid json structure')
  const text = (name: string): string => property(body, name, 'string') ?? ''
  if (!text('orgID') && !text('org'))
    throw new ApiError('invalid', "either 'org' or 'orgID' must be provided")
  const dbrp = authorizeOn(request, 'write', {
    id: instance.newId(),
    orgID: text('orgID') ? checkId(text('orgID')) : orgByName(instance, text('org')).id,
    bucketID: bucketById(instance, text('bucketID')).id,
    database: text('database'),
    retentionPolicy: text('retention_policy'),
    default: property(body, 'default', 'boolean') ?? false,
    virtual: false,
  })
  store(instance, dbrp)
  return json(201, dbrpJson(dbrp))
}

function find(request: ApiRequest): Dbrp | undefined {
  const { dbrps, buckets } = request.instance.state
  const id = checkId(request.params.id!)
  const [stored, bucket, org] = [dbrps.get(id), buckets.get(id), requiredOrg(request)]
  return stored?.orgID === org.id ? stored : bucket && virtualDbrp(bucket)
}

function existing(request: ApiRequest, action: Permission['action']): Dbrp {
  const dbrp = find(request)
  if (!dbrp) throw new ApiError('not found', 'unable to find DBRP')
  return authorizeOn(request, action, dbrp)
}

function update(request: ApiRequest): Reply {
  const current = existing(request, 'write')
  if (current.virtual) throw new NotSupported('changing a virtual DBRP mapping')
  const body = jsonBody(request, 'invalid json structure')
  const dbrp = {
    ...current,
    retentionPolicy: property(body, 'retention_policy', 'string') ?? current.retentionPolicy,
    default: property(body, 'default', 'boolean') ?? current.default,
  }
  store(request.instance, { ...dbrp })
  return json(200, { content: dbrpJson(dbrp) })
}

function remove(request: ApiRequest): Reply {
  const dbrp = find(request)
  if (dbrp && request.instance.state.dbrps.delete(authorizeOn(request, 'write', dbrp).id) && dbrp.default) {
    const [heir] = siblings(request.instance, dbrp)
    if (heir) heir.default = true
  }
  return NO_CONTENT
}

const read = (request: ApiRequest): Reply => json(200, { content: dbrpJson(existing(request, 'read')) })

export const dbrpRoutes: readonly GuardedRoute[] = resourceRoutes('dbrps', {
  list,
  create,
  read,
  update,
  remove,
})
