import { tracingChannel } from 'node:diagnostics_channel'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import type { Dispatcher } from 'undici'
import type { CallOptions, Logger } from '../config/options.js'
import { resolveTimeouts, type Settings } from '../config/settings.js'
import { closedError } from '../errors.js'
import { createDispatcher } from './dispatcher.js'
import { Exchange } from './exchange.js'
import { httpFailure } from './failures.js'
import { commonHeaders } from './headers.js'
import { encodeParameters, type Parameters } from './parameters.js'
import { loggerOf, redactor, RequestLog } from './request-log.js'
import { HttpResponse, readText } from './response.js'

export interface HttpRequest extends CallOptions {
  readonly method: 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE'
  /** From the server's root, such as `/api/v2/write`, already percent-encoded. */
  readonly path: string
  readonly query?: Parameters
  /** By lower-case name. They override the client's headers, and `undefined` removes one. */
  readonly headers?: Readonly<Record<string, string | undefined>>
  readonly body?: string | Uint8Array
  /** A write has its own timeout, and `gzip` compresses its request body instead of the response. */
  readonly isWrite?: boolean
  readonly gzip?: boolean
  /** What the log shows in place of a binary body. The response's body is then not logged. */
  readonly loggedBody?: string
  /** Sends the request instead of the client's pool. */
  readonly dispatcher?: Dispatcher
}

/** The message on the tracing channel `influx-orm:request`. The trace ends when the response headers arrive. */
export interface RequestTrace {
  readonly method: string
  readonly url: string
  /** Set once the response headers arrive. */
  status?: number
  /** Set if the request fails. */
  error?: unknown
}

/** The error for a rejected batch can quote every line, and the writer needs them all. */
const MAX_ERROR_BYTES = 16 * 1024 * 1024

const requests = tracingChannel<unknown, RequestTrace>('influx-orm:request')
const compress = promisify(gzip)

/** Sends requests to one server. It never retries and never follows a redirect. */
export class Transport {
  readonly logger: Logger | undefined
  readonly #settings: Settings
  readonly #headers: Record<string, string>
  readonly #redact: (text: string) => string
  readonly #open = new Set<Exchange>()
  readonly #closers: (() => void)[] = []
  #dispatcher: Dispatcher | undefined
  #ownDispatcher: Promise<Dispatcher> | undefined
  #closed = false

  constructor(settings: Settings) {
    this.#settings = settings
    this.#headers = commonHeaders(settings)
    this.#redact = redactor(settings, this.#headers.authorization)
    this.#dispatcher = settings.dispatcher as Dispatcher | undefined
    this.logger = loggerOf(settings)
  }

  /**
   * Resolves when a successful response starts. The caller must read its body. Any other status is an
   * `HttpError`.
   */
  send(request: HttpRequest): Promise<HttpResponse> {
    const query = request.query ? encodeParameters(request.query) : ''
    const target = query === '' ? request.path : `${request.path}?${query}`
    return requests.hasSubscribers ? this.#sendTraced(request, target) : this.#send(request, target)
  }

  /** Sends a request and parses its JSON response. A `json` value becomes the request body. */
  async json({ json, ...request }: HttpRequest & { json?: unknown }): Promise<unknown> {
    const withBody = json !== undefined && {
      body: JSON.stringify(json),
      headers: { 'content-type': 'application/json', ...request.headers },
    }
    return (await this.send({ ...request, ...withBody })).json()
  }

  /** Registers a callback for `close`, for connections outside the pool. */
  onClose(close: () => void): void {
    this.#closers.push(close)
  }

  /** Aborts the running requests, and closes the connections. */
  async close(): Promise<void> {
    this.#closed = true
    for (const exchange of this.#open) exchange.fail(closedError('client'))
    for (const close of this.#closers) close()
    const own = await this.#ownDispatcher?.catch(() => undefined)
    await own?.destroy()
  }

  /**
   * The traced function must not return the response: subscribers would receive it, and could reach the token
   * through it.
   */
  async #sendTraced(request: HttpRequest, target: string): Promise<HttpResponse> {
    const trace: RequestTrace = { method: request.method, url: this.#settings.url + target }
    let response: HttpResponse | undefined
    await requests.tracePromise(async () => {
      response = await this.#send(request, target, trace)
    }, trace)
    return response!
  }

  async #send(request: HttpRequest, target: string, trace?: RequestTrace): Promise<HttpResponse> {
    const { url, origin, prefix, logLevel = 'none' } = this.#settings
    // On Node 20, adding properties to a spread copy takes microseconds, which is noticeable on a small
    // request.
    const headers = Object.assign({}, this.#headers, request.headers)
    let { body } = request
    if (request.gzip ?? this.#settings.gzip) {
      headers[request.isWrite ? 'content-encoding' : 'accept-encoding'] = 'gzip'
      // Level 1 gets most of the saving on line protocol, in a third of the time.
      if (request.isWrite && body) body = await compress(body, { level: 1 })
    }
    if (!this.#closed && !request.dispatcher)
      this.#dispatcher ??= await (this.#ownDispatcher ??= createDispatcher(this.#settings))
    if (this.#closed) throw closedError('client')

    const { method } = request
    const exchange = this.#exchange(request, { origin, path: prefix + target, method, headers, body })
    const log =
      logLevel === 'none'
        ? undefined
        : new RequestLog(this.logger!, logLevel, `${method} ${url}${target}`, this.#redact)
    log?.request(headers, request.loggedBody ?? request.body)
    this.#open.add(exchange)
    try {
      await exchange.start()
    } catch (error) {
      this.#open.delete(exchange)
      log?.failure(error as Error)
      throw error
    }

    const { status } = exchange
    if (trace) trace.status = status
    log?.response(status, exchange.headers)
    const route = `${method} ${url}${request.path}`
    const observe = request.loggedBody === undefined ? log?.observe.bind(log) : undefined
    const response = new HttpResponse(exchange, route, this.#redact, observe)
    if (status < 300) return response
    // The status says enough if the body cannot be read.
    const text = await readText(response.chunks(), MAX_ERROR_BYTES).catch(() => '')
    throw httpFailure(route, status, exchange.headers, this.#redact(text))
  }

  #exchange(request: HttpRequest, dispatch: Dispatcher.DispatchOptions): Exchange {
    const limits = resolveTimeouts(request.timeout, this.#settings.timeouts)
    const wait = request.isWrite ? 'write' : 'read'
    dispatch.headersTimeout = dispatch.bodyTimeout = 0
    return new Exchange(request.dispatcher ?? this.#dispatcher!, dispatch, {
      url: this.#settings.url,
      connect: { name: 'connect', milliseconds: limits.connect },
      response: { name: wait, milliseconds: limits[wait] },
      signal: request.signal,
      onEnd: (exchange) => this.#open.delete(exchange),
    })
  }
}
