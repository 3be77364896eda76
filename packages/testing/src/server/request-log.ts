import type { OpenRequest, RouteKind } from '../http/route.js'

/** A request that the fake has received. Credentials are left out. */
export interface LoggedRequest {
  readonly route: RouteKind
  readonly method: string
  readonly path: string
  /** The parameters in the URL. */
  readonly params: Readonly<Record<string, string>>
  readonly headers: Readonly<Record<string, string>>
  /** Decompressed. */
  readonly body: string
  /** The Flux, InfluxQL or SQL text, on those routes. */
  readonly query: string | undefined
  /** Undefined until the response starts, and stays so if the connection was reset. */
  readonly status: number | undefined
}

const MAX_ENTRIES = 10_000
const MAX_BODY_CHARACTERS = 64 * 1024 * 1024
const HIDDEN = '[hidden]'
const SECRET_BODIES = /\/(?:setup|password|secrets|authorizations|notificationEndpoints(?:\/\w+)?)\/?$/

function shown(entries: Iterable<[string, unknown]>, secrets: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    [...entries].map(([key, value]) => [key, secrets.includes(key) ? HIDDEN : String(value)]),
  )
}

/** The latest requests, within limits that keep a long-running fake small. */
export class RequestLog {
  private entries: LoggedRequest[] = []
  private characters = 0

  /** Returns the entry, for its status to be filled in. */
  add(request: OpenRequest, route: RouteKind, query: string | undefined): { status: number | undefined } {
    const { method, path } = request
    const body = SECRET_BODIES.test(path) && request.body !== '' ? HIDDEN : request.body
    const params = shown(request.query, ['p', 'token'])
    const headers = shown(Object.entries(request.headers), ['authorization', 'proxy-authorization', 'cookie'])
    const entry = { route, method, path, params, headers, body, query, status: undefined }
    this.entries.push(entry)
    this.characters += body.length
    while (this.entries.length > (this.characters > MAX_BODY_CHARACTERS ? 1 : MAX_ENTRIES)) {
      this.characters -= this.entries.shift()!.body.length
    }
    return entry
  }

  list(): LoggedRequest[] {
    return [...this.entries]
  }

  clear(): void {
    this.entries = []
    this.characters = 0
  }
}
