import type { CallOptions } from '@influx-orm/core'
import { checkKeys, oneOf } from '@influx-orm/core/internal/util'
import type { Context } from '../../context.js'
import { Buckets } from '../buckets/buckets.js'
import { flag, listOf, optionalName } from '../common/input.js'
import type { Ref } from '../common/resource.js'

/** The kinds of resource that a permission can name on InfluxDB OSS. */
const RESOURCE_TYPES = [
  'annotations',
  'authorizations',
  'buckets',
  'checks',
  'dashboards',
  'dbrp',
  'documents',
  'labels',
  'notebooks',
  'notificationEndpoints',
  'notificationRules',
  'orgs',
  'remotes',
  'replications',
  'scrapers',
  'secrets',
  'sources',
  'tasks',
  'telegrafs',
  'users',
  'variables',
  'views',
] as const

const ACTIONS = ['read', 'write'] as const

export type ResourceType = (typeof RESOURCE_TYPES)[number]

/** Permission to read or write one resource, or all resources of a type. */
export interface Permission {
  readonly action: 'read' | 'write'
  readonly type: ResourceType | (string & {})
  /** Absent if the permission covers all resources of the type. */
  readonly id?: string
  /** The resource's name, if it has one and still exists. */
  readonly name?: string
  /** Absent if the permission is not limited to one org. */
  readonly orgID?: string
}

/** What a token may do, all within the admin's org. */
export interface Grants {
  /** The buckets that it may query, or `'all'`. */
  read?: readonly Ref[] | 'all'
  /** The buckets that it may write to, or `'all'`. */
  write?: readonly Ref[] | 'all'
  /** Permissions on other resources: on one by its `id`, or on all of a type. */
  permissions?: readonly { action: 'read' | 'write'; type: ResourceType; id?: string }[]
  /** Every permission within the org, like an all-access token in InfluxDB's UI. */
  allAccess?: boolean
}

export const GRANTS = ['read', 'write', 'permissions', 'allAccess'] as const

/** Converts grants to permissions, resolving names to ids. `owner` is the token's org and user. */
export async function toPermissions(
  context: Context,
  grants: Grants,
  owner: { orgID: string; userID: () => Promise<string> },
  options: CallOptions,
): Promise<Permission[]> {
  const { orgID } = owner
  const wanted = listOf(grants.permissions, 'permissions').map((permission, index) => {
    const path = `permissions[${index}]`
    checkKeys(permission, ['action', 'type', 'id'], path)
    return {
      action: oneOf(permission.action, ACTIONS, `${path}.action`),
      type: oneOf(permission.type, RESOURCE_TYPES, `${path}.type`),
      id: optionalName(permission.id, `${path}.id`),
    }
  })
  const buckets = new Buckets(context)
  for (const action of ACTIONS) {
    const refs = grants[action]
    if (refs === 'all') wanted.push({ action, type: 'buckets', id: undefined })
    for (const ref of refs === 'all' ? [] : listOf(refs, action)) {
      wanted.push({ action, type: 'buckets', id: (await buckets.get(ref, options)).id })
    }
    if (!flag(grants.allAccess, 'allAccess')) continue
    // The org itself is read-only, because write permission would allow deleting it.
    const types = RESOURCE_TYPES.filter((type) => action === 'read' || type !== 'orgs')
    wanted.push(...types.map((type) => ({ action, type, id: undefined })))
  }

  const permissions: Permission[] = []
  for (const { action, type, id } of wanted) {
    // Orgs and users belong to no org, so without an id the permission would cover the whole server.
    if (type === 'orgs') permissions.push({ action, type, id: id ?? orgID })
    else if (type === 'users') permissions.push({ action, type, id: id ?? (await owner.userID()) })
    else permissions.push({ action, type, id, orgID })
  }
  return permissions
}
