import type { CallOptions } from '@influx-orm/core'
import type * as oss from '../generated/oss.js'
import type * as scripts from '../generated/scripts.js'

/** How to send an operation's request and read its response. */
export interface Route {
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** The path from the server's root, with `{name}` for each path parameter. */
  readonly path: string
  /** Whether it takes a JSON body. */
  readonly json?: boolean
  /** The media type of a body that is given as text or bytes, if it takes one. */
  readonly raw?: string
  readonly responseType: 'none' | 'json' | 'text' | 'bytes' | 'json-or-text'
}

/** The arguments of any operation. */
export interface RouteArguments extends CallOptions {
  path?: Readonly<Record<string, unknown>>
  query?: Readonly<Record<string, unknown>>
  body?: unknown
  headers?: Readonly<Record<string, string>>
}

type Operations = oss.operations & scripts.operations
type Routes = typeof oss.routes & typeof scripts.routes

/** The contract's schemas by name, such as `Schemas['Dashboard']`. */
export type Schemas = oss.components['schemas'] & Omit<scripts.components['schemas'], 'Error'>

type JsonOf<Content> = Content[Extract<keyof Content, `application/json${string}`>]

type Body<Request, R> = Request extends { content: infer Content }
  ? JsonOf<Content> | (R extends { raw: string } ? string | Uint8Array : never)
  : never

type BodyArgument<Operation, R> = Operation extends { requestBody: infer Request }
  ? { body: Body<Request, R> }
  : Operation extends { requestBody?: infer Request }
    ? { body?: Body<Request, R> }
    : never

type JsonResponse<Response> = Response extends { content: infer Content } ? JsonOf<Content> : undefined
type Success<Responses> = JsonResponse<Responses[Extract<keyof Responses, 200 | 201 | 204>]>

/** The arguments of an operation, by its id in the contract. */
export type ApiArguments<Id extends keyof Routes> = Pick<Operations[Id]['parameters'], 'path' | 'query'> &
  BodyArgument<Operations[Id], Routes[Id]> &
  Pick<RouteArguments, 'headers' | 'signal' | 'timeout'>

/** The response of an operation, by its id in the contract. */
export type ApiAnswer<Id extends keyof Routes> = {
  none: undefined
  json: Success<Operations[Id]['responses']>
  text: string
  bytes: AsyncIterable<Uint8Array>
  'json-or-text': Success<Operations[Id]['responses']> | string
}[Routes[Id]['responseType']]

/** Every operation of InfluxDB's HTTP API, named by its id in the contract: `GetBuckets` is `getBuckets`. */
export type Api = {
  readonly [Id in keyof Routes as Uncapitalize<Id>]: Record<string, never> extends ApiArguments<Id>
    ? (args?: ApiArguments<Id>) => Promise<ApiAnswer<Id>>
    : (args: ApiArguments<Id>) => Promise<ApiAnswer<Id>>
}
