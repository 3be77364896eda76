import { isRecord } from '@influx-orm/core/internal/util'
import { mediaType, type OpenRequest, type RouteKind } from './route.js'

/** The values of a form, in the body or else in the URL, as the 1.x routes read them. */
export function formValues(request: OpenRequest): (name: string) => string {
  const isForm = mediaType(request) === 'application/x-www-form-urlencoded'
  const form = new URLSearchParams(isForm ? request.body : '')
  return (name) => form.get(name) ?? request.query.get(name) ?? ''
}

export function influxqlText(request: OpenRequest): string {
  return (
    formValues(request)('q').trim() || (mediaType(request) === 'application/vnd.influxql' ? request.body : '')
  )
}

/** The query in a request, for the log and for canned responses. */
export function queryText(request: OpenRequest, kind: RouteKind): string | undefined {
  if (kind === 'influxql') return influxqlText(request)
  if (kind !== 'flux' && kind !== 'sql') return undefined
  if (mediaType(request) === 'application/vnd.flux') return request.body
  try {
    const body: unknown = JSON.parse(request.body)
    const text = isRecord(body) ? body[kind === 'sql' ? 'q' : 'query'] : undefined
    return typeof text === 'string' ? text : undefined
  } catch {
    return undefined
  }
}
