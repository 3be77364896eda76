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
import { checkId, userById } from '../storage/catalog.js'
import type { Instance } from '../storage/instance.js'
import { allows, authorize } from '../storage/permissions.js'
import type { Role } from '../storage/state.js'
import type { Locate } from './resource.js'
import { userJson } from './users.js'

export function dropRoles({ state }: Instance, resourceID: string): void {
  state.roles = state.roles.filter((role) => role.resourceID !== resourceID)
}

function holderJson(instance: Instance, { role, type, userID }: Role): object {
  const user = userJson(userById(instance, userID))
  const isTenant = type === 'orgs' || type === 'buckets'
  return {
    role,
    ...user,
    links: { ...user.links, logs: isTenant ? undefined : `/api/v2/users/${userID}/logs` },
  }
}

function routesOf(name: string, role: Role['role'], locate: Locate): GuardedRoute[] {
  function list(request: ApiRequest): Reply {
    const { instance, auth, path } = request
    const resource = locate(request)
    const roles = instance.state.roles.filter(
      (other) => other.resourceID === resource.id && other.role === role,
    )
    const visible = allows(auth, 'read', resource) ? roles : []
    for (const { userID } of visible) authorize(auth, 'read', { type: 'users', id: userID })
    return json(200, { links: { self: path }, users: visible.map((held) => holderJson(instance, held)) })
  }

  function add(request: ApiRequest): Reply {
    const { instance, auth } = request
    const resource = locate(request)
    const userID = userById(instance, property(jsonBody(request), 'id', 'string') ?? '').id
    authorize(auth, 'read', { type: 'users', id: userID })
    authorize(auth, 'write', resource)
    const added = { role, type: resource.type, resourceID: resource.id!, userID }
    if (instance.state.roles.some((other) => other.resourceID === resource.id && other.userID === userID)) {
      const reason = `mapping for user ${userID} already exists`
      throw new ApiError('internal error', `Unexpected error when assigning user to a resource: ${reason}`)
    }
    instance.state.roles.push(added)
    return json(201, holderJson(instance, added))
  }

  /** Takes away the user's role, whichever it is. */
  function remove(request: ApiRequest): Reply {
    const { state } = request.instance
    const [resource, userID] = [locate(request), checkId(request.params.userID!)]
    const held = state.roles.find((other) => other.resourceID === resource.id && other.userID === userID)
    if (held) authorize(request.auth, 'write', resource)
    state.roles = state.roles.filter((other) => other !== held)
    return NO_CONTENT
  }

  const path = `/api/v2/${name}/:id/${role}s`
  return [
    { method: 'GET', path, handle: list },
    { method: 'POST', path, handle: add },
    { method: 'DELETE', path: `${path}/:userID`, handle: remove },
  ]
}

/** The routes for the members and the owners of one kind of resource. */
export function roleRoutes(name: string, locate: Locate): GuardedRoute[] {
  return [...routesOf(name, 'member', locate), ...routesOf(name, 'owner', locate)]
}
