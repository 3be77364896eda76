import * as oss from '../generated/oss.js'
import * as scripts from '../generated/scripts.js'
import type { Api, Route, RouteArguments } from './types.js'

/** Creates one method for each operation in the contracts. Each delegates to `call`. */
export function createApi(call: (route: Route, args: RouteArguments) => Promise<unknown>): Api {
  const methods = Object.entries<Route>({ ...oss.routes, ...scripts.routes }).map(([id, route]) => [
    id.charAt(0).toLowerCase() + id.slice(1),
    (args: RouteArguments = {}) => call(route, args),
  ])
  return Object.fromEntries(methods) as Api
}
