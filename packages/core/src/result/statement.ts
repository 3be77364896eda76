import { oneOf } from '../util/checks.js'
import type { CallOptions, RetryOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { AbortError, HttpError, ResponseError } from '../errors.js'
import { eitherSignal } from '../http/abort.js'
import { header } from '../http/failures.js'
import { readText, type HttpResponse } from '../http/response.js'
import { Attempts } from '../http/retry.js'
import type { HttpRequest } from '../http/transport.js'
import { parseChunks } from './parse-chunks.js'
import type { Parser, Planner } from './plan.js'
import { asQueryError } from './query-error.js'

/** The options that every query takes. */
export interface ReadOptions extends CallOptions {
  /** Asks for a compressed response. */
  gzip?: boolean
  /** Applies to errors before the first row. A query that may write is never retried. */
  retry?: RetryOptions
}

export const READ_OPTIONS = ['signal', 'timeout', 'gzip', 'retry'] as const

/** The parts of running a query that differ between query languages. */
export interface Language {
  readonly mayWrite: boolean
  request(call: CallOptions): HttpRequest | Promise<HttpRequest>
  parser<Row>(planner: Planner<Row>, response: HttpResponse): Parser<Row>
  /** Sends the query over another transport, if the language has one. `overHttp` falls back to `request`. */
  open?<Row>(
    planner: Planner<Row>,
    call: CallOptions,
    overHttp: () => Promise<AsyncIterable<Row[]>>,
  ): Promise<AsyncIterable<Row[]>>
  /** Throws a clearer error where the server lacks the language. */
  explain?(error: HttpError | ResponseError, call: CallOptions): Promise<void>
}

/** A query that is ready to be sent, any number of times. */
export class Statement {
  readonly #connection: Connection
  readonly #language: Language
  readonly #options: ReadOptions

  constructor(connection: Connection, language: Language, options: ReadOptions) {
    this.#connection = connection
    this.#language = language
    this.#options = options
    if (options.gzip !== undefined) oneOf(options.gzip, [true, false], 'gzip')
  }

  /** Sends the query and yields its rows. `createPlanner` is called for each attempt. */
  read<Row>(createPlanner: () => Planner<Row>, signal: AbortSignal | undefined): AsyncGenerator<Row[], void> {
    return this.#run((call) => {
      const planner = createPlanner()
      const overHttp = async (): Promise<AsyncIterable<Row[]>> => {
        const response = await this.#send(call)
        return parseChunks(
          response.chunks(),
          this.#connection.keepWarm(this.#language.parser(planner, response)),
        )
      }
      return this.#language.open?.(planner, call, overHttp) ?? overHttp()
    }, signal)
  }

  /** Sends the query and yields the raw response body. */
  bytes(): AsyncGenerator<Buffer, void> {
    return this.#run(async (call) => (await this.#send(call)).chunks(), undefined)
  }

  async *#run<T>(
    open: (call: CallOptions) => Promise<AsyncIterable<T>>,
    consumerSignal: AbortSignal | undefined,
  ): AsyncGenerator<T, void> {
    const { signal, unsubscribe } = eitherSignal(this.#options.signal, consumerSignal)
    const attempts = new Attempts(this.#connection.retryPolicy(this.#options.retry), signal)
    try {
      for (let hasYielded = false; ;) {
        try {
          for await (const item of await open({ signal, timeout: this.#options.timeout })) {
            hasYielded = true
            yield item
            // The rest of the response may already be buffered, and aborting the request would not stop that.
            if (signal?.aborted) throw new AbortError(signal.reason)
          }
          return
        } catch (error) {
          if (hasYielded || this.#language.mayWrite) throw error
          await attempts.failed(error)
        }
      }
    } finally {
      unsubscribe?.()
    }
  }

  async #send(call: CallOptions): Promise<HttpResponse> {
    const request = await this.#language.request(call)
    try {
      const response = await this.#connection.transport.send({
        signal: call.signal,
        timeout: call.timeout,
        gzip: this.#options.gzip,
        ...request,
      })
      if (!header(response.headers, 'content-type')?.includes('html')) return response
      throw response.unexpected(await readText(response.chunks(), 1024))
    } catch (error) {
      if (error instanceof HttpError || error instanceof ResponseError)
        await this.#language.explain?.(error, call)
      throw asQueryError(error)
    }
  }
}
