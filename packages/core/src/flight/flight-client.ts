import type { Dispatcher } from 'undici'
import type { CallOptions } from '../config/options.js'
import { resolveTimeouts } from '../config/settings.js'
import type { Connection } from '../connection.js'
import { ConnectionError, HttpError } from '../errors.js'
import { connectionFailure, header } from '../http/failures.js'
import { readText, type HttpResponse } from '../http/response.js'
import type { Planner } from '../result/plan.js'
import { asQueryError } from '../result/query-error.js'
import { NoHttp2 } from './connect.js'
import { Http2Dispatcher } from './dispatcher.js'
import { encodeTicket } from './messages.js'
import { readRows } from './rows.js'
import { hasStatus, statusError } from './status.js'

const DO_GET = '/arrow.flight.protocol.FlightService/DoGet'

/** The result of a call that did not reach a Flight service. */
export interface FlightUnavailable {
  readonly error: Error
  /** Whether the server certainly lacks HTTP/2. Otherwise the error may be transient, or have another cause. */
  readonly isCertain: boolean
}

/** Arrow Flight's DoGet, on one server. */
export class FlightClient {
  readonly #connection: Connection
  readonly #dispatcher: Http2Dispatcher
  readonly #headers: Record<string, string>

  constructor(connection: Connection) {
    const { settings, transport } = connection
    this.#connection = connection
    this.#dispatcher = new Http2Dispatcher(settings)
    transport.onClose(() => this.#dispatcher.destroy())
    const hasOwn = Object.keys(settings.headers ?? {}).some((name) => name.toLowerCase() === 'authorization')
    this.#headers = {
      'content-type': 'application/grpc',
      te: 'trailers',
      // Every edition documents the Bearer scheme for Flight.
      ...(settings.token && !hasOwn && { authorization: `Bearer ${settings.token}` }),
    }
  }

  /** Sends a ticket, and resolves when the response starts. The caller must then read the rows. */
  async doGet<Row>(
    ticket: string,
    planner: Planner<Row>,
    known: readonly string[] | undefined,
    { signal, timeout }: CallOptions,
  ): Promise<AsyncIterable<Row[]> | FlightUnavailable> {
    let response: HttpResponse
    try {
      response = await this.#connection.transport.send({
        signal,
        timeout,
        method: 'POST',
        path: DO_GET,
        headers: this.#headers,
        body: encodeTicket(ticket),
        loggedBody: ticket,
        gzip: false,
        dispatcher: this.#dispatcher as unknown as Dispatcher,
      })
    } catch (error) {
      if (error instanceof ConnectionError && error.cause instanceof NoHttp2)
        return { error, isCertain: error.cause.isCertain }
      // gRPC always responds with 200, so this is not Flight, unless the status only means "try again later".
      if (error instanceof HttpError && ![408, 429, 503, 504].includes(error.status))
        return { error, isCertain: false }
      throw error
    }
    if (!header(response.headers, 'content-type')?.startsWith('application/grpc'))
      return { error: response.unexpected(await readText(response.chunks(), 1024)), isCertain: false }
    const error =
      hasStatus(response.headers) && statusError(response.route, response.headers, response.redact)
    if (!error) return readRows(this.#chunks(response), planner, known, this.#rowTimeout(timeout))
    await readText(response.chunks(), 1024).catch(() => '')
    if (error.status === 501) return { error, isCertain: false }
    throw asQueryError(error)
  }

  /**
   * Applies the read timeout to rows. The server's empty keep-alive batches would otherwise reset it forever.
   */
  #rowTimeout(timeout: CallOptions['timeout']): (waited: number) => void {
    const { url, timeouts } = this.#connection.settings
    const { read } = resolveTimeouts(timeout, timeouts)
    return (waited) => {
      if (read === 0 || waited < read) return
      const message = `InfluxDB at ${url} sent no rows for ${read} ms. Check the server, or raise timeout.read.`
      throw new ConnectionError('timeout', message)
    }
  }

  /**
   * Yields the body, then throws if the gRPC status is an error. Without a status, the rows may be
   * incomplete.
   */
  async *#chunks(response: HttpResponse): AsyncGenerator<Buffer, void> {
    yield* response.chunks()
    const ending = hasStatus(response.headers) ? response.headers : response.trailers
    if (!hasStatus(ending)) {
      const cause = new Error('the Flight response ended without its status')
      throw connectionFailure(this.#connection.settings.url, cause, true)
    }
    const error = statusError(response.route, ending, response.redact)
    if (error) throw asQueryError(error)
  }
}
