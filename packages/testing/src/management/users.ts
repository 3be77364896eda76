import { randomBytes } from 'node:crypto'
import { toDate } from '@influx-orm/core/internal/time'
import { ApiError } from '../api-error.js'
import { SESSION_COOKIE, sessionKey } from '../http/authenticate.js'
import {
  type ApiRequest,
  json,
  jsonBody,
  NO_CONTENT,
  type OpenRequest,
  property,
  type Reply,
  type Route,
} from '../http/route.js'
import { checkId, checkPassword, checkUserName, createUser, findUser, userById } from '../storage/catalog.js'
import { allows, authorize } from '../storage/permissions.js'
import type { Permission, User } from '../storage/state.js'
import { page } from './paging.js'
import { resourceRoutes, statusOf } from './resource.js'

const SESSION_LENGTH = 3_600_000_000_000n

export function userJson({ id, name, status }: User): { links: object } & Omit<User, 'password'> {
  return { links: { self: `/api/v2/users/${id}` }, id, name, status }
}

/** The user of the path, or on the routes below `/me` the caller. */
function permitted({ instance, auth, params }: ApiRequest, action: Permission['action']): User {
  const id = checkId(params.id ?? auth.userID)
  authorize(auth, action, { type: 'users', id })
  return userById(instance, id)
}

function matching({ instance, query }: ApiRequest): User[] {
  const [id, name] = [query.get('id'), query.get('name')]
  if (id) return [userById(instance, id)]
  if (!name) return [...instance.state.users.values()]
  const user = findUser(instance, name)
  if (!user) throw new ApiError('not found', 'user not found')
  return [user]
}

function list(request: ApiRequest): Reply {
  const { items } = page(request, matching(request), ({ id }) =>
    allows(request.auth, 'read', { type: 'users', id }),
  )
  return json(200, { links: { self: '/api/v2/users' }, users: items.map(userJson) })
}

function create(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const status = statusOf(body) ?? 'active'
  authorize(request.auth, 'write', { type: 'users' })
  const user = createUser(request.instance, property(body, 'name', 'string') ?? '')
  return json(201, userJson(Object.assign(user, { status })))
}

function update(request: ApiRequest): Reply {
  const body = jsonBody(request)
  const user = permitted(request, 'write')
  const [name, status] = [property(body, 'name', 'string') ?? user.name, statusOf(body)]
  if (name !== user.name) checkUserName(request.instance, name)
  return json(200, userJson(Object.assign(user, { name, status: status ?? user.status })))
}

function remove(request: ApiRequest): Reply {
  const { state } = request.instance
  const { id } = permitted(request, 'write')
  state.users.delete(id)
  state.roles = state.roles.filter(({ userID }) => userID !== id)
  return NO_CONTENT
}

function setPassword(request: ApiRequest): Reply {
  const password = property(jsonBody(request), 'password', 'string') ?? ''
  permitted(request, 'write').password = checkPassword(password)
  return NO_CONTENT
}

function basicCredentials({ headers }: OpenRequest): { name: string; password: string } | undefined {
  const encoded = /^basic (.+)$/i.exec(headers.authorization ?? '')?.[1] ?? ''
  const [, name, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded, 'base64').toString()) ?? []
  return name === undefined ? undefined : { name, password: password! }
}

/** The old password comes as basic credentials, so only a session can get here with them. */
function changePassword(request: ApiRequest): Reply {
  const old = basicCredentials(request)
  if (!old) throw new ApiError('internal error', 'error decoding password reset request: invalid basic auth')
  if (permitted(request, 'write').password === old.password) return setPassword(request)
  throw new ApiError('forbidden', 'your username or password is incorrect')
}

function signIn(request: OpenRequest): Reply {
  const { instance } = request
  const credentials = basicCredentials(request)
  const user = credentials && findUser(instance, credentials.name)
  if (!user || user.password !== credentials.password)
    throw new ApiError('unauthorized', 'unauthorized access')
  const key = `${randomBytes(64).toString('base64url')}==`
  const expiresAt = instance.now() + SESSION_LENGTH
  instance.state.sessions.set(key, { userID: user.id, expiresAt })
  const attributes = `Path=/api/; Expires=${toDate(expiresAt).toUTCString()}; HttpOnly; SameSite=Strict`
  return { ...NO_CONTENT, headers: { 'set-cookie': `${SESSION_COOKIE}=${key}; ${attributes}` } }
}

function signOut(request: OpenRequest): Reply {
  if (request.instance.state.sessions.delete(sessionKey(request))) return NO_CONTENT
  throw new ApiError('unauthorized', 'unauthorized access')
}

const read = (request: ApiRequest): Reply => json(200, userJson(permitted(request, 'read')))

export const userRoutes: readonly Route[] = [
  ...resourceRoutes('users', { list, create, read, update, remove }),
  { method: 'POST', path: '/api/v2/users/:id/password', handle: setPassword },
  { method: 'PUT', path: '/api/v2/users/:id/password', handle: changePassword },
  { method: 'GET', path: '/api/v2/me', handle: read },
  { method: 'PUT', path: '/api/v2/me/password', handle: changePassword },
  { method: 'POST', path: '/api/v2/signin', auth: 'none', handle: signIn },
  { method: 'POST', path: '/api/v2/signout', auth: 'none', handle: signOut },
]
