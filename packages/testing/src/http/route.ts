import type { IncomingHttpHeaders } from 'node:http'
import { isRecord } from '@influx-orm/core/internal/util'
import { ApiError } from '../api-error.js'
import type { Instance } from '../storage/instance.js'
import type { Authorization } from '../storage/state.js'

/** What a route does, as faults and the request log name it. */
export type RouteKind = 'write' | 'flux' | 'influxql' | 'sql' | 'delete' | 'health' | 'management'

export interface OpenRequest {
  readonly instance: Instance
  readonly method: string
  readonly path: string
  /** The values of the `:name` parts of the route's path. */
  readonly params: Readonly<Record<string, string>>
  readonly query: URLSearchParams
  readonly headers: IncomingHttpHeaders
  /** Decompressed. */
  readonly body: string
}

export interface ApiRequest extends OpenRequest {
  /** A known token that may be inactive. Check it with `allows`. */
  readonly auth: Authorization
}

export interface Reply {
  readonly status: number
  readonly headers?: Readonly<Record<string, string>>
  /** An iterable is streamed as the client reads it. If it throws, the connection is cut. */
  readonly body?: string | Iterable<string>
}

interface RouteBase {
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** Such as `/api/v2/buckets/:id`. */
  readonly path: string
  /** Default: `management`. */
  readonly kind?: RouteKind
}

/** A route that needs credentials: a token, or with `auth: 'v1'` any of the forms that the 1.x routes take. */
export interface GuardedRoute extends RouteBase {
  readonly auth?: 'v1'
  handle(request: ApiRequest): Reply | Promise<Reply>
}

export interface OpenRoute extends RouteBase {
  readonly auth: 'none'
  handle(request: OpenRequest): Reply | Promise<Reply>
}

export type Route = GuardedRoute | OpenRoute

export const NO_CONTENT: Reply = { status: 204 }

export function json(status: number, value: unknown): Reply {
  return {
    status,
    headers: { 'content-type': 'application/json; charset=utf-8' },
    body: `${JSON.stringify(value)}\n`,
  }
}

export function errorReply({ status, code, message }: ApiError): Reply {
  const reply = json(status, { code, message })
  return { ...reply, headers: { ...reply.headers, 'x-platform-error-code': code } }
}

/** The body as a JSON object. Otherwise throws a 400 whose message starts with `errorPrefix`. */
export function jsonBody(
  request: OpenRequest,
  errorPrefix = 'failed to unmarshal json',
): Record<string, unknown> {
  let value: unknown
  try {
    value = JSON.parse(request.body)
  } catch (error) {
    throw new ApiError('invalid', `${errorPrefix}: ${request.body === '' ? 'EOF' : (error as Error).message}`)
  }
  if (isRecord(value)) return value
  throw new ApiError('invalid', `${errorPrefix}: expected an object`)
}

interface JsonTypes {
  string: string
  number: number
  integer: number
  boolean: boolean
}

function isInt64(value: unknown): boolean {
  return Number.isInteger(value) && Math.abs(value as number) < 2 ** 63
}

/** A property of a JSON body, or `undefined` if it is absent or null. Another type is a 400. */
export function property<T extends keyof JsonTypes>(
  body: Record<string, unknown>,
  name: string,
  type: T,
): JsonTypes[T] | undefined {
  const value = body[name] ?? undefined
  if (value === undefined || (type === 'integer' ? isInt64(value) : typeof value === type))
    return value as JsonTypes[T] | undefined
  throw new ApiError('invalid', `failed to unmarshal json: ${name} must be of type ${type}`)
}

/** The media type of the request's body, without its parameters. */
export function mediaType({ headers }: Pick<OpenRequest, 'headers'>): string {
  return (headers['content-type'] ?? '').split(';')[0]!.trim().toLowerCase()
}
