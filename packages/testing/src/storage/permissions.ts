import { ApiError } from '../api-error.js'
import type { Authorization, Bucket, Permission, Resource, Role, State } from './state.js'

/** Every kind of resource that a permission can name, but `instance`, which stands for all of them. */
export const RESOURCE_TYPES = (
  'authorizations buckets dashboards orgs sources tasks telegrafs users variables scrapers secrets labels ' +
  'views documents notificationRules notificationEndpoints checks dbrp notebooks annotations remotes replications'
).split(' ')

export function operatorPermissions(): Permission[] {
  return RESOURCE_TYPES.flatMap((type) => [
    { action: 'read', resource: { type } },
    { action: 'write', resource: { type } },
  ])
}

function rolePermissions({ role, type, resourceID: id }: Role): Permission[] {
  const actions = role === 'owner' ? (['read', 'write'] as const) : (['read'] as const)
  if (type === 'instance') return actions.map((action) => ({ action, resource: { type } }))
  // Below an org, only a bucket's member gains anything. Its owner does not.
  if (type !== 'orgs')
    return type === 'buckets' && role === 'member' ? [{ action: 'read', resource: { type, id } }] : []
  const resources = RESOURCE_TYPES.map((type) => (type === 'orgs' ? { type, id } : { type, orgID: id }))
  return resources.flatMap((resource) => actions.map((action) => ({ action, resource })))
}

/** The permissions that a user's roles give, as a token that is stored nowhere. Sessions and tasks act with them. */
export function actingAs({ roles }: State, userID: string, orgID = ''): Authorization {
  const self = { type: 'users', id: userID }
  const permissions: Permission[] = [
    ...roles.filter((role) => role.userID === userID).flatMap(rolePermissions),
    { action: 'read', resource: self },
    { action: 'write', resource: self },
  ]
  const blank = { id: '', token: '', description: '', createdAt: 0n, updatedAt: 0n }
  return { ...blank, orgID, userID, permissions, status: 'active' }
}

function covers(granted: Resource, wanted: Resource): boolean {
  if (granted.type === 'instance') return true
  if (granted.type !== wanted.type) return false
  if (granted.id !== undefined) return granted.id === wanted.id
  return granted.orgID === undefined || granted.orgID === wanted.orgID
}

/** Whether a token may do something. An inactive token may do nothing. */
export function allows(auth: Authorization, action: Permission['action'], resource: Resource): boolean {
  return (
    auth.status === 'active' &&
    auth.permissions.some((granted) => granted.action === action && covers(granted.resource, resource))
  )
}

/** Throws the 401 of the management routes unless the token may do it. */
export function authorize(auth: Authorization, action: Permission['action'], resource: Resource): void {
  if (allows(auth, action, resource)) return
  throw new ApiError('unauthorized', `${formatPermission({ action, resource })} is unauthorized`)
}

export function formatPermission({ action, resource: { orgID, type, id } }: Permission): string {
  return `${action}:${[orgID && `orgs/${orgID}`, type, id].filter(Boolean).join('/')}`
}

export function bucketResource(bucket: Bucket): Resource {
  return { type: 'buckets', id: bucket.id, orgID: bucket.orgID }
}

/** Whether a token sees a bucket. Whoever may read an org sees its system buckets. */
export function seesBucket(auth: Authorization, bucket: Bucket): boolean {
  const resource = bucket.type === 'system' ? { type: 'orgs', id: bucket.orgID } : bucketResource(bucket)
  return allows(auth, 'read', resource)
}
