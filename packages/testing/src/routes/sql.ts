import { ApiError } from '../api-error.js'
import type { GuardedRoute } from '../http/route.js'

function query(): never {
  throw new ApiError('not found', 'The fake runs no SQL. Give this query its rows with fake.answer().')
}

/** InfluxDB 2 has no such route. It is here for the canned responses, which take the place of its handler. */
export const sqlRoutes: readonly GuardedRoute[] = [
  { method: 'POST', path: '/api/v3/query_sql', kind: 'sql', handle: query },
]
