import {
  HttpError,
  InfluxError,
  UnsupportedError,
  type CallOptions,
  type Generation,
  type InfluxClient,
} from '@influx-orm/core'
import { internalsOf, type Connection } from '@influx-orm/core/internal/client'
import { withRetries } from '@influx-orm/core/internal/http'
import { checkKeys, excerpt, invalid } from '@influx-orm/core/internal/util'
import { callRoute } from './api/call.js'
import { createApi } from './api/create-api.js'
import type { Api, Route, RouteArguments } from './api/types.js'

export const CALL_OPTIONS = ['signal', 'timeout'] as const

/** Whether text has the form of an InfluxDB id. */
export function isId(text: string): boolean {
  return /^(?!0{16})[\da-f]{16}$/.test(text)
}

/** What all resources of one admin share: the server, the org, and the credentials. */
export class Context {
  /** The operations exposed as `admin.api`, which can be sent to any server. */
  readonly publicApi: Api = createApi((route, args) => this.#sendToAnyVersion(route, args))
  /** The operations that the resource classes use, which require InfluxDB 2. */
  readonly api: Api = createApi((route, args) => this.call(route, args))
  // Private fields keep the token and the cookie out of console.log.
  readonly #connection: Connection
  readonly #cookie: string | undefined

  constructor(
    readonly client: InfluxClient,
    readonly org: string | undefined,
    cookie?: string,
  ) {
    this.#connection = internalsOf(client, 'InfluxAdmin').connection
    this.#cookie = cookie
  }

  get connection(): Connection {
    return this.#connection
  }

  forOrg(org: string): Context {
    return new Context(this.client, org, this.#cookie)
  }

  async generation(options: CallOptions): Promise<Generation> {
    checkKeys(options, CALL_OPTIONS, 'the options of this call')
    const connection = this.#connection
    return withRetries(connection.retryPolicy(), options.signal, () => connection.generation(options))
  }

  async requireV2({ signal, timeout }: CallOptions): Promise<void> {
    const generation = await this.generation({ signal, timeout })
    if (generation === 2) return
    throw new UnsupportedError(
      `This call needs InfluxDB 2.x, and ${this.client.url} is InfluxDB ${generation}. ` +
        'On that version, buckets.ensure, find, list and delete manage databases.',
    )
  }

  /** Sends a request to a server of any major version. */
  send(route: Route, args: RouteArguments): Promise<unknown> {
    const credentials = this.#cookie === undefined ? {} : { authorization: undefined, cookie: this.#cookie }
    return callRoute(this.#connection, credentials, route, args)
  }

  /** Sends a request that requires InfluxDB 2. */
  async call<Result>(route: Route, args: RouteArguments): Promise<Result> {
    await this.requireV2(args)
    return (await this.send(route, args)) as Result
  }

  /** The org as a query filter. Unlike looking up its id, this needs no permission to read the org. */
  async scope(
    options: CallOptions,
  ): Promise<{ org: string; orgID?: never } | { orgID: string; org?: never }> {
    await this.requireV2(options)
    const { org } = this
    if (!org) throw invalid('org', 'is not set. Give the client an org, or use admin.forOrg(name).')
    return isId(org) ? { orgID: org } : { org }
  }

  /** The org's id. It is not cached, since an org can be deleted and recreated. */
  async orgID(options: CallOptions): Promise<string> {
    const query = await this.scope(options)
    if (query.orgID !== undefined) return query.orgID
    const { orgs } = await this.api.getOrgs({ ...options, query })
    if (orgs[0]) return orgs[0].id
    // A token that cannot read the org can still get its id from any bucket that it can read.
    const { buckets } = await this.api.getBuckets({ ...options, query: { ...query, limit: 100 } })
    if (buckets[0]) return buckets[0].orgID
    throw new InfluxError(
      'forbidden',
      `The token may not read the org ${excerpt(query.org)}. Give it that permission, or use the org's id.`,
    )
  }

  async #sendToAnyVersion(route: Route, args: RouteArguments): Promise<unknown> {
    try {
      return await this.send(route, args)
    } catch (error) {
      // InfluxDB 1.8 and 3 have a few of these routes, so the version is checked only when the route is missing.
      const isMissing = error instanceof HttpError && /^(404 page )?not found$/i.test(error.reason.trim())
      if (isMissing) await this.requireV2(args)
      throw error
    }
  }
}
