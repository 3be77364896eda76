import { ApiError } from '../api-error.js'
import type { Authorization, Bucket, Permission, Resource } from './state.js'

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
  const path = [resource.orgID && `orgs/${resource.orgID}`, resource.type, resource.id].filter(Boolean)
  throw new ApiError('unauthorized', `${action}:${path.join('/')} is unauthorized`)
}

export function bucketResource(bucket: Bucket): Resource {
  return { type: 'buckets', id: bucket.id, orgID: bucket.orgID }
}

/** Whether a token sees a bucket. Whoever may read an org sees its system buckets. */
export function seesBucket(auth: Authorization, bucket: Bucket): boolean {
  const resource = bucket.type === 'system' ? { type: 'orgs', id: bucket.orgID } : bucketResource(bucket)
  return allows(auth, 'read', resource)
}
