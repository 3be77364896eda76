import { formatRfc3339 } from '@influx-orm/core/internal'
import { type ApiRequest, type GuardedRoute, json, type Reply } from '../server/route.js'
import { orgById, orgByName } from '../storage/catalog.js'
import { allows } from '../storage/permissions.js'
import type { Org } from '../storage/state.js'
import { page } from './paging.js'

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
  const named = orgFilter(request)
  const orgs = named ? [named] : page(request, [...request.instance.state.orgs.values()]).items
  const visible = orgs.filter(({ id }) => allows(request.auth, 'read', { type: 'orgs', id }))
  return json(200, { links: { self: '/api/v2/orgs' }, orgs: visible.map(orgJson) })
}

export const orgRoutes: readonly GuardedRoute[] = [{ method: 'GET', path: '/api/v2/orgs', handle: list }]
