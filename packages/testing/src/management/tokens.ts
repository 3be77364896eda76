import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { isRecord } from '@influx-orm/core/internal/util'
import { ApiError } from '../api-error.js'
import {
  type ApiRequest,
  type GuardedRoute,
  json,
  jsonBody,
  NO_CONTENT,
  property,
  type Reply,
} from '../http/route.js'
import { checkId, createAuthorization, findUser } from '../storage/catalog.js'
import type { Instance } from '../storage/instance.js'
import { allows, authorize, formatPermission, RESOURCE_TYPES } from '../storage/permissions.js'
import type { Authorization, Permission, Resource } from '../storage/state.js'
import { orgFilter } from './orgs.js'
import { type Body, records, resourceRoutes, statusOf } from './resource.js'

function namedResource({ state }: Instance, resource: Resource): object {
  const { type, id = '', orgID = '' } = resource
  const holders = { buckets: state.buckets, orgs: state.orgs, users: state.users }[type]
  return { ...resource, name: holders?.get(id)?.name, org: state.orgs.get(orgID)?.name }
}

/** The secret is shown only when the token is made. */
function tokenJson(instance: Instance, auth: Authorization, token = ''): object {
  const { id, status, description, orgID, userID } = auth
  return {
    id,
    token,
    status,
    description,
    orgID,
    userID,
    org: instance.state.orgs.get(orgID)?.name,
    user: instance.state.users.get(userID)?.name,
    permissions: auth.permissions.map(({ action, resource }) => ({
      action,
      resource: namedResource(instance, resource),
    })),
    links: { self: `/api/v2/authorizations/${id}`, user: `/api/v2/users/${userID}` },
    createdAt: formatRfc3339(auth.createdAt),
    updatedAt: formatRfc3339(auth.updatedAt),
  }
}

/** Managing a token requires permission on both the token and its user. */
function guards({
  id,
  orgID,
  userID,
}: Pick<Authorization, 'orgID' | 'userID'> & { id?: string }): Resource[] {
  return [
    { type: 'authorizations', id, orgID },
    { type: 'users', id: userID },
  ]
}

function permitted({ instance, auth, params }: ApiRequest, action: Permission['action']): Authorization {
  const token = instance.state.authorizations.get(checkId(params.id!))
  if (!token) throw new ApiError('not found', 'authorization not found')
  for (const resource of guards(token)) authorize(auth, action, resource)
  return token
}

function list(request: ApiRequest): Reply {
  const { instance, auth, query } = request
  const { orgs, users, authorizations } = instance.state
  const userName = query.get('user')
  const userID = userName ? (findUser(instance, userName)?.id ?? '') : (query.get('userID') ?? undefined)
  const filter = { userID, orgID: orgFilter(request)?.id, token: query.get('token') ?? undefined }
  const tokens = [...authorizations.values()].filter(
    (token) =>
      Object.entries(filter).every(
        ([key, value]) => value === undefined || token[key as 'token'] === value,
      ) &&
      orgs.has(token.orgID) &&
      users.has(token.userID) &&
      guards(token).every((resource) => allows(auth, 'read', resource)),
  )
  const links = { self: '/api/v2/authorizations' }
  return json(200, { links, authorizations: tokens.map((token) => tokenJson(instance, token)) })
}

function toPermission(permission: Body): Permission {
  const resource = isRecord(permission.resource) ? permission.resource : {}
  const [action, type = ''] = [property(permission, 'action', 'string'), property(resource, 'type', 'string')]
  if (!RESOURCE_TYPES.includes(type))
    throw new ApiError(
      'invalid',
      'invalid resource type for permission: unknown resource type for permission',
    )
  if (action !== 'read' && action !== 'write')
    throw new ApiError('invalid', 'invalid action type for permission: unknown action for permission')
  const [id, orgID] = ['id', 'orgID'].map((key) => property(resource, key, 'string'))
  return { action, resource: { type, id: id && checkId(id), orgID: orgID && checkId(orgID) } }
}

function create(request: ApiRequest): Reply {
  const { instance, auth } = request
  const body = jsonBody(request, 'invalid json structure')
  const permissions = records(body, 'permissions').map(toPermission)
  if (permissions.length === 0) throw new ApiError('invalid', 'authorization must include permissions')
  const orgID = property(body, 'orgID', 'string')
  if (!orgID) throw new ApiError('invalid', 'org id required: invalid ID')
  const holder = { orgID: checkId(orgID), userID: checkId(property(body, 'userID', 'string') ?? auth.userID) }
  const settings = {
    status: statusOf(body),
    description: property(body, 'description', 'string'),
  }

  const cannotCreate = new ApiError('invalid', 'unable to create token')
  if (!allows(auth, 'read', { type: 'users', id: auth.userID })) throw cannotCreate
  for (const resource of guards(holder)) authorize(auth, 'write', resource)
  const excess = permissions.find(({ action, resource }) => !allows(auth, action, resource))
  if (excess) {
    const text = formatPermission(excess)
    throw new ApiError('forbidden', `permission ${text} is not allowed: ${text} is unauthorized`)
  }
  if (!instance.state.orgs.has(holder.orgID) || !instance.state.users.has(holder.userID)) throw cannotCreate
  const token = createAuthorization(instance, { ...holder, ...settings, permissions })
  return json(201, tokenJson(instance, token, token.token))
}

function update(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const token = permitted(request, 'write')
  Object.assign(token, {
    status: statusOf(body) ?? token.status,
    description: property(body, 'description', 'string') ?? token.description,
    updatedAt: request.instance.now(),
  })
  return json(200, tokenJson(request.instance, token))
}

function remove(request: ApiRequest): Reply {
  request.instance.state.authorizations.delete(permitted(request, 'write').id)
  return NO_CONTENT
}

const read = (request: ApiRequest): Reply =>
  json(200, tokenJson(request.instance, permitted(request, 'read')))

export const tokenRoutes: readonly GuardedRoute[] = resourceRoutes('authorizations', {
  list,
  create,
  read,
  update,
  remove,
})
