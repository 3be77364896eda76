import { ApiError } from '../api-error.js'
import { findAuthorization } from '../storage/catalog.js'
import type { Authorization } from '../storage/state.js'
import type { OpenRequest } from './route.js'

/** The token of a request to `/api/v2`. */
export function authenticate({ instance, headers }: OpenRequest): Authorization {
  const token = /^(?:token|bearer) (.+)$/i.exec(headers.authorization ?? '')?.[1]
  const auth = token === undefined ? undefined : findAuthorization(instance, token)
  if (!auth) throw new ApiError('unauthorized', 'unauthorized access')
  const user = instance.state.users.get(auth.userID)
  if (user?.status !== 'active') throw new ApiError('forbidden', 'User is inactive')
  return auth
}

/** On the 1.x routes a token takes the place of the password, beside any user name. */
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
