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

/** The right to read or write one resource, or all of a type. */
export interface Permission {
  readonly action: 'read' | 'write'
  readonly type: ResourceType | (string & {})
  /** Absent where it is for all resources of the type. */
  readonly id?: string
  /** The resource's name, if it has one and still exists. */
  readonly name?: string
  /** Absent where it is not limited to one org. */
  readonly orgID?: string
}

/** What a token may do, all within the admin's org. */
export interface Grants {
  /** The buckets that it may query, or `'all'`. */
  read?: readonly Ref[] | 'all'
  /** The buckets that it may write to, or `'all'`. */
  write?: readonly Ref[] | 'all'
  /** Rights on other resources: on one by its `id`, or on all of a type. */
  permissions?: readonly { action: 'read' | 'write'; type: ResourceType; id?: string }[]
  /** Every right within the org, as an all-access token of InfluxDB's UI has. */
  allAccess?: boolean
}

export const GRANTS = ['read', 'write', 'permissions', 'allAccess'] as const

/** Turns names into ids. `holder` is the token's org and user. */
export async function toPermissions(
  context: Context,
  grants: Grants,
  holder: { orgID: string; userID: () => Promise<string> },
  options: CallOptions,
): Promise<Permission[]> {
  const { orgID } = holder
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
    // The org itself is only read: to write it is to be able to delete it.
    const types = RESOURCE_TYPES.filter((type) => action === 'read' || type !== 'orgs')
    wanted.push(...types.map((type) => ({ action, type, id: undefined })))
  }

  const permissions: Permission[] = []
  for (const { action, type, id } of wanted) {
    // Orgs and users belong to no org, so without an id the right would be for the whole server.
    if (type === 'orgs') permissions.push({ action, type, id: id ?? orgID })
    else if (type === 'users') permissions.push({ action, type, id: id ?? (await holder.userID()) })
    else permissions.push({ action, type, id, orgID })
  }
  return permissions
}
