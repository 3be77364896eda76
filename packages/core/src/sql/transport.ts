import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { HttpError, UnsupportedError } from '../errors.js'
import type { FlightClient, FlightUnavailable } from '../flight/flight-client.js'
import { usesProxy } from '../http/dispatcher.js'
import { isTransient } from '../http/retry.js'
import type { Planner } from '../result/plan.js'

/** One query, in the forms that the two transports need. */
export interface SqlRequest<Row> {
  readonly ticket: string
  readonly columns: readonly string[] | undefined
  readonly mayWrite: boolean
  readonly planner: Planner<Row>
  readonly overHttp: () => Promise<AsyncIterable<Row[]>>
}

/** InfluxDB accepts a gRPC message of up to 4 MiB, but an HTTP request of up to 10 MiB. */
const MAX_TICKET_BYTES = 4 * 1024 * 1024 - 8

const transports = new WeakMap<Connection, SqlTransport>()

/** Whether the error could also come from a server that does support Flight. */
function mayHaveFlight({ error, isCertain }: FlightUnavailable): boolean {
  return (
    !isCertain && (isTransient(error) || (error instanceof HttpError && [401, 403].includes(error.status)))
  )
}

function noFlight(reason: string, cause?: unknown): UnsupportedError {
  const message = `sqlTransport is "flight", but ${reason} Flight needs InfluxDB 3, and HTTP/2 all the way to it. Set sqlTransport to "auto" or "http".`
  return new UnsupportedError(message, cause ? { cause } : undefined)
}

/** Chooses between Flight and HTTP for one client's SQL queries, and remembers the choice. */
export class SqlTransport {
  /** `undefined` until one of the two has been seen to work. */
  #chosen: 'flight' | 'http' | undefined
  #flight: Promise<FlightClient> | undefined
  readonly #usesProxy: boolean

  private constructor(private readonly connection: Connection) {
    const { sqlTransport = 'auto', dispatcher, generation = 3 } = connection.settings
    this.#usesProxy = sqlTransport !== 'http' && !dispatcher && usesProxy(connection.settings)
    if (sqlTransport !== 'auto') this.#chosen = sqlTransport
    else if (dispatcher || this.#usesProxy || generation === 1) this.#chosen = 'http'
  }

  static of(connection: Connection): SqlTransport {
    if (!transports.has(connection)) transports.set(connection, new SqlTransport(connection))
    return transports.get(connection)!
  }

  /** Sends a query, and resolves when the response starts. */
  async open<Row>(request: SqlRequest<Row>, call: CallOptions): Promise<AsyncIterable<Row[]>> {
    const isTooLong = Buffer.byteLength(request.ticket) > MAX_TICKET_BYTES
    if (this.#chosen === 'http' || (isTooLong && this.connection.settings.sqlTransport !== 'flight'))
      return request.overHttp()
    if (this.#usesProxy)
      throw noFlight('HTTP_PROXY or HTTPS_PROXY sends requests for this server to a proxy.')
    // Imported lazily, so that a program without SQL loads neither HTTP/2 nor Arrow.
    this.#flight ??= import('../flight/flight-client.js').then(
      ({ FlightClient }) => new FlightClient(this.connection),
    )
    const result = await (await this.#flight).doGet(request.ticket, request.planner, request.columns, call)
    if (!(Symbol.asyncIterator in result)) return this.#fallBack(request, result)
    this.#chosen ??= 'flight'
    return result
  }

  async #fallBack<Row>(
    request: SqlRequest<Row>,
    unavailable: FlightUnavailable,
  ): Promise<AsyncIterable<Row[]>> {
    const { error, isCertain } = unavailable
    const isInconclusive = mayHaveFlight(unavailable)
    if (this.connection.settings.sqlTransport === 'flight')
      throw isInconclusive ? error : noFlight(`no Flight service responded. ${error.message}`, error)
    // A gateway's error does not say whether the query ran.
    const mayHaveRun = request.mayWrite && error instanceof HttpError && isTransient(error)
    if (mayHaveRun || (isInconclusive && this.#chosen === 'flight')) throw error
    if (isCertain) this.#chosen = 'http'
    try {
      const rows = await request.overHttp()
      this.#chosen = 'http'
      return rows
    } catch (overHttp) {
      // If the server supports SQL only through Flight, the Flight error is the useful one.
      const isFirstBetter =
        isInconclusive && error instanceof HttpError && overHttp instanceof UnsupportedError
      throw isFirstBetter ? error : overHttp
    }
  }
}
