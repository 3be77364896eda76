import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { during } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import { checkId, checkOrgName, createOrg, deleteBucket, orgById, orgByName } from '../storage/catalog.js'
import { allows, authorize } from '../storage/permissions.js'
import type { Org, Permission } from '../storage/state.js'
import { page } from './paging.js'
import { resourceRoutes } from './resource.js'
import { dropRoles, roleRoutes } from './roles.js'
import { tasksOf } from './tasks/state.js'

export function orgJson({ id, name, description, createdAt, updatedAt }: Org): object {
  const self = `/api/v2/orgs/${id}`
  const owned = ['buckets', 'dashboards', 'tasks'].map(
    (kind) => [kind, `/api/v2/${kind}?org=${name}`] as const,
  )
  const parts = ['labels', 'logs', 'members', 'owners', 'secrets'].map(
    (part) => [part, `${self}/${part}`] as const,
  )
  const links = { ...Object.fromEntries([...owned, ...parts]), self }
  return {
    links,
    id,
    name,
    description,
    createdAt: formatRfc3339(createdAt),
    updatedAt: formatRfc3339(updatedAt),
  }
}

/** The org that a list is filtered by, if any. */
export function orgFilter({ instance, query }: ApiRequest): Org | undefined {
  const [id, name] = [query.get('orgID'), query.get('org')]
  if (id) return orgById(instance, id)
  return name ? orgByName(instance, name) : undefined
}

function list(request: ApiRequest): Reply {
  const { instance, auth, query } = request
  const named = orgFilter(request)
  // A token that cannot read all orgs sees those in which its user has a role.
  const userID = query.get('userID') || (allows(auth, 'read', { type: 'orgs' }) ? undefined : auth.userID)
  const isListed = ({ id }: Org): boolean =>
    !userID || instance.state.roles.some((role) => role.userID === userID && role.resourceID === id)
  const all = named ? [named] : [...instance.state.orgs.values()].filter(isListed)
  const { items } = page(request, all, ({ id }) => allows(auth, 'read', { type: 'orgs', id }))
  return json(200, { links: { self: '/api/v2/orgs' }, orgs: items.map(orgJson) })
}

function create(request: ApiRequest): Reply {
  const { instance, auth } = request
  const body = jsonBody(request)
  authorize(auth, 'write', { type: 'orgs' })
  const org = createOrg(
    instance,
    property(body, 'name', 'string') ?? '',
    property(body, 'description', 'string'),
  )
  instance.state.roles.push({ role: 'owner', type: 'orgs', resourceID: org.id, userID: auth.userID })
  return json(201, orgJson(org))
}

function permitted({ instance, auth, params }: ApiRequest, action: Permission['action']): Org {
  authorize(auth, action, { type: 'orgs', id: checkId(params.id!) })
  return orgById(instance, params.id!)
}

function update(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const org = permitted(request, 'write')
  const name = property(body, 'name', 'string') ?? org.name
  const description = property(body, 'description', 'string') ?? org.description
  if (name !== org.name) checkOrgName(request.instance, name)
  return json(200, orgJson(Object.assign(org, { name, description, updatedAt: request.instance.now() })))
}

/** Buckets and tasks are deleted with their org. Its tokens, labels and checks stay, as on the real server. */
function remove(request: ApiRequest): Reply {
  const { instance } = request
  const id = checkId(request.params.id!)
  authorize(request.auth, 'write', { type: 'orgs', id })
  during(`error deleting organization id: ${id}`, () => orgById(instance, id))
  for (const bucket of instance.state.buckets.values())
    if (bucket.orgID === id) deleteBucket(instance, bucket)
  for (const task of tasksOf(instance).values()) if (task.orgID === id) tasksOf(instance).delete(task.id)
  instance.state.orgs.delete(id)
  dropRoles(instance, id)
  return NO_CONTENT
}

const read = (request: ApiRequest): Reply => json(200, orgJson(permitted(request, 'read')))

export const orgRoutes: readonly GuardedRoute[] = [
  ...resourceRoutes('orgs', { list, create, read, update, remove }),
  ...roleRoutes('orgs', ({ instance, params }) => {
    const { id } = orgById(instance, params.id!)
    return { type: 'orgs', id, orgID: id }
  }),
]
