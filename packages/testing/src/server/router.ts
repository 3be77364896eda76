import { ApiError, NotSupported } from '../api-error.js'
import type { Instance } from '../storage/instance.js'
import { authenticate, authenticateV1 } from '../http/authenticate.js'
import { errorReply, type OpenRequest, type Reply, type Route } from '../http/route.js'
import { CLOCK_HOOKS, ROUTES } from './routes.js'

/** The first parts of the paths that InfluxDB 2.9 serves. Any other path is 404 there too. */
const REAL_PATHS = new RegExp(
  '^/(?:health|ready|ping|query|metrics|debug|private|api/v2private|api/v2/?$|api/v2/(?:annotations|authorizations|backup|buckets|checks|' +
    'config|dashboards|dbrps|documents|flags|labels|me|notificationEndpoints|notificationRules|orgs|query|remotes|' +
    'replications|resources|restore|scrapers|setup|signin|signout|sources|stacks|swagger.json|tasks|telegraf|' +
    'telegrafs|templates|users|variables))(?:/|$)',
)

export interface Match {
  readonly route: Route
  readonly params: Record<string, string>
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    return part
  }
}

function matchPath(pattern: string, parts: readonly string[]): Record<string, string> | undefined {
  const expected = pattern.split('/')
  if (expected.length !== parts.length) return undefined
  const params: Record<string, string> = {}
  for (const [index, part] of expected.entries()) {
    if (part.startsWith(':')) params[part.slice(1)] = decode(parts[index]!)
    else if (part !== parts[index]) return undefined
  }
  return params
}

export function findRoute(method: string, path: string): Match | undefined {
  const parts = path.replace(/(?<=.)\/$/, '').split('/')
  for (const route of ROUTES) {
    const params = route.method === method && matchPath(route.path, parts)
    if (params) return { route, params }
  }
  return undefined
}

export function runClockHooks(instance: Instance): void {
  for (const hook of CLOCK_HOOKS) hook(instance)
}

function unrouted(request: OpenRequest): ApiError {
  const { method, path } = request
  if (REAL_PATHS.test(path)) return new NotSupported(`the route ${method} ${path}`)
  if (path.startsWith('/api/v2/')) authenticate(request)
  if (/^(?:\/api\/v2)?\/(?:write|delete)$/.test(path))
    return new ApiError('method not allowed', 'allow: OPTIONS, POST')
  return new ApiError('not found', 'path not found')
}

/** Handles a request. `unreadable` is an error from reading its body, which is reported only after authentication. */
export async function dispatch(request: OpenRequest, route?: Route, unreadable?: ApiError): Promise<Reply> {
  try {
    if (!route) throw unrouted(request)
    runClockHooks(request.instance)
    if (route.auth === 'none') return unreadable ? errorReply(unreadable) : await route.handle(request)
    const auth = route.auth === 'v1' ? authenticateV1(request) : authenticate(request)
    return unreadable ? errorReply(unreadable) : await route.handle({ ...request, auth })
  } catch (error) {
    if (error instanceof ApiError) return errorReply(error)
    // Not 500, which a client would retry and a test could mistake for the real server's response.
    return errorReply(
      new ApiError('not implemented', `The fake InfluxDB has a bug, please report it: ${String(error)}`),
    )
  }
}
