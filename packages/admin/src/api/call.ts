import { ValidationError } from '@influx-orm/core'
import type { Connection } from '@influx-orm/core/internal/client'
import {
  checkHeaders,
  withRetries,
  type HttpRequest,
  type HttpResponse,
} from '@influx-orm/core/internal/http'
import { checkKeys, describe, invalid, isRecord, messageOf } from '@influx-orm/core/internal/util'
import type { Route, RouteArguments } from './types.js'

type Headers = Record<string, string | undefined>

const ARGUMENTS = ['path', 'query', 'body', 'headers', 'signal', 'timeout']

function fillPath(pattern: string, values: RouteArguments['path'] = {}): string {
  return pattern.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name]
    const text = typeof value === 'string' || typeof value === 'number' ? String(value) : ''
    // An empty segment, `.` or `..` would send the request to another route.
    if (!/^\.{0,2}$/.test(text) && text.isWellFormed()) return encodeURIComponent(text)
    throw invalid(`path.${name}`, `must be an id or a name, got ${describe(value)}.`)
  })
}

function checkQuery(query: unknown): HttpRequest['query'] {
  if (query === undefined) return undefined
  if (!isRecord(query)) throw invalid('query', `must be an object, got ${describe(query)}.`)
  for (const [name, value] of Object.entries(query)) {
    const items: unknown[] = value === undefined ? [] : [value].flat()
    if (items.every((item) => ['string', 'number', 'boolean'].includes(typeof item))) continue
    throw invalid(`query.${name}`, `must be a string, a number or a boolean, got ${describe(value)}.`)
  }
  return query as HttpRequest['query']
}

function encodeBody(route: Route, body: unknown): { body?: string | Uint8Array; type?: string } {
  if (body === undefined) return {}
  const isRaw = typeof body === 'string' || ArrayBuffer.isView(body)
  if (isRaw && route.raw) return { body: body as string | Uint8Array, type: route.raw }
  if (isRaw || !route.json) {
    const wanted = route.json ? 'an object' : route.raw ? 'a string or bytes' : 'left out'
    throw invalid('body', `must be ${wanted} for ${route.method} ${route.path}.`)
  }
  try {
    return { body: JSON.stringify(body), type: 'application/json' }
  } catch (cause) {
    throw new ValidationError(`The body cannot be serialized as JSON: ${messageOf(cause)}`, [], { cause })
  }
}

async function readResponse({ responseType }: Route, response: HttpResponse): Promise<unknown> {
  if (responseType === 'bytes') return response.chunks()
  const type = String(response.headers['content-type'])
  if (responseType === 'text' || (responseType === 'json-or-text' && !type.includes('json')))
    return response.text()
  if (responseType === 'none' || response.status === 204) {
    const text = await response.text()
    // A proxy's sign-in page must not be mistaken for a successful deletion.
    if (text !== '' && type.includes('html')) throw response.unexpected(text)
    return undefined
  }
  const value = await response.json()
  if (typeof value === 'object' && value !== null) return value
  throw response.unexpected(value === undefined ? 'nothing' : JSON.stringify(value))
}

/** Sends one operation and reads its response. `credentials` replace the client's. Only reads are retried. */
export async function callRoute(
  connection: Connection,
  credentials: Headers,
  route: Route,
  args: RouteArguments,
): Promise<unknown> {
  const { method } = route
  checkKeys(args, ARGUMENTS, `the options of ${method} ${route.path}`)
  checkHeaders(args.headers ?? {}, 'headers')
  const { body, type } = encodeBody(route, args.body)
  const headers: Headers = { ...credentials, ...(type && { 'content-type': type }) }
  if (route.responseType === 'json-or-text') headers.accept = 'application/json'
  for (const [name, value] of Object.entries(args.headers ?? {})) headers[name.toLowerCase()] = value

  const { signal, timeout } = args
  const target = { path: fillPath(route.path, args.path), query: checkQuery(args.query) }
  const attempt = async (): Promise<unknown> =>
    readResponse(
      route,
      await connection.transport.send({ method, ...target, headers, body, signal, timeout }),
    )
  return method === 'GET' || method === 'HEAD'
    ? withRetries(connection.retryPolicy(), signal, attempt)
    : attempt()
}
