import { ApiError } from '../api-error.js'
import { findAuthorization } from '../storage/catalog.js'
import { actingAs } from '../storage/permissions.js'
import type { Authorization } from '../storage/state.js'
import type { OpenRequest } from './route.js'

export const SESSION_COOKIE = 'influxdb-oss-session'
/** Each use keeps a session alive for at least this long. */
const RENEWAL = 300_000_000_000n

export function sessionKey({ headers }: OpenRequest): string {
  const cookie = headers.cookie?.split(/;\s*/).find((pair) => pair.startsWith(`${SESSION_COOKIE}=`))
  return cookie?.slice(SESSION_COOKIE.length + 1) ?? ''
}

/** A session has the permissions of its user's roles, and of all that user's tokens. */
function sessionAuthorization(request: OpenRequest): Authorization | undefined {
  const { state } = request.instance
  const [session, now] = [state.sessions.get(sessionKey(request)), request.instance.now()]
  if (!session || session.expiresAt <= now) return undefined
  if (session.expiresAt < now + RENEWAL) session.expiresAt = now + RENEWAL
  const auth = actingAs(state, session.userID)
  const tokens = [...state.authorizations.values()].filter(({ userID }) => userID === session.userID)
  return { ...auth, permissions: [auth, ...tokens].flatMap(({ permissions }) => permissions) }
}

/** The token or session of a request to `/api/v2`. */
export function authenticate(request: OpenRequest): Authorization {
  const { instance, headers } = request
  const token = /^(?:token|bearer) (.+)$/i.exec(headers.authorization ?? '')?.[1]
  const auth = token === undefined ? sessionAuthorization(request) : findAuthorization(instance, token)
  if (!auth) throw new ApiError('unauthorized', 'unauthorized access')
  const user = instance.state.users.get(auth.userID)
  if (user?.status !== 'active') throw new ApiError('forbidden', 'User is inactive')
  return auth
}

/** On the 1.x routes a token is sent as the password, with any user name. */
function passwordOf({ query, headers }: OpenRequest): string | undefined {
  if (query.get('u') && query.get('p')) return query.get('p')!
  const [, token, basic] = /^(?:Token ([^ ]+)|[Bb]asic (.+))$/.exec(headers.authorization ?? '') ?? []
  const credentials = basic === undefined ? token : Buffer.from(basic, 'base64').toString()
  return credentials?.slice(credentials.indexOf(':') + 1)
}

/** The token of a request to `/write` or `/query`. */
export function authenticateV1(request: OpenRequest): Authorization {
  const password = passwordOf(request)
  if (password === undefined) throw new ApiError('unauthorized', 'unauthorized access')
  const auth = findAuthorization(request.instance, password)
  const user = auth && request.instance.state.users.get(auth.userID)
  if (auth?.status !== 'active' || user?.status !== 'active')
    throw new ApiError('unauthorized', 'Unauthorized')
  return auth
}
