import type { Dispatcher } from 'undici'
import { isRecord } from '../util/checks.js'
import { AbortError, ConnectionError, type InfluxError } from '../errors.js'
import { MAX_DELAY } from '../time/duration.js'
import { onAbort } from './abort.js'
import { connectionFailure, type ResponseHeaders } from './failures.js'

/** The socket waits while this much is unread. */
const HIGH_WATER_MARK = 128 * 1024

/** One wait's limit, and the option that sets it. */
export interface Limit {
  readonly name: string
  readonly milliseconds: number
}

export interface ExchangeOptions {
  /** The server's URL, for messages. */
  readonly url: string
  readonly connect: Limit
  /** For the answer's start, and then for each silence in its body. */
  readonly answer: Limit
  readonly signal: AbortSignal | undefined
  readonly onEnd: (exchange: Exchange) => void
}

/**
 * One request and its answer, pulled chunk by chunk. It keeps its own timers, because undici's have a
 * resolution of a second and cannot limit one call's wait for a connection.
 */
export class Exchange implements Dispatcher.DispatchHandler {
  status = 0
  headers: ResponseHeaders = {}
  trailers: ResponseHeaders = {}

  readonly #chunks: Buffer[] = []
  #unread = 0
  #ended = false
  #error: InfluxError | undefined
  #controller: Dispatcher.DispatchController | undefined
  #timer: NodeJS.Timeout | undefined
  #wake: (() => void) | undefined
  #forgetSignal: (() => void) | undefined

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly request: Dispatcher.DispatchOptions,
    private readonly options: ExchangeOptions,
  ) {}

  /** Sends the request, and waits for the status and headers. */
  async start(): Promise<void> {
    this.#forgetSignal = onAbort(this.options.signal, (reason) => this.fail(new AbortError(reason)))
    this.#dispatch()
    if (!this.#controller && !this.#ended) this.#limit(this.options.connect)
    if (this.status === 0 && !this.#ended) await this.#change()
    if (this.status === 0) throw this.#error!
  }

  /** The next chunk of the body, or `undefined` at its end. What came before a failure is still read. */
  async read(): Promise<Buffer | undefined> {
    while (this.#chunks.length === 0 && !this.#ended) {
      const changed = this.#change()
      // The timer runs only while the reader waits, so a slow reader never times out.
      this.#limit(this.options.answer)
      this.#controller?.resume()
      await changed
    }
    const chunk = this.#chunks.shift()
    if (this.#error && (chunk === undefined || this.#error.code === 'aborted')) throw this.#error
    this.#unread -= chunk?.length ?? 0
    return chunk
  }

  /** Ends the exchange early. Does nothing once it is over. */
  fail(error: InfluxError): void {
    if (this.#ended) return
    this.#error = error
    this.#end()
    this.#controller?.abort(error)
  }

  /** Gives up the rest of the answer. */
  cancel(): void {
    if (!this.#ended) this.fail(new AbortError('the reader left'))
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller
    if (this.#error) controller.abort(this.#error)
    else this.#limit(this.options.answer)
  }

  onResponseStart(_controller: unknown, status: number, headers: ResponseHeaders): void {
    if (status < 200) return
    this.status = status
    this.headers = headers
    this.#changed()
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (chunk.length === 0) return
    this.#chunks.push(chunk)
    this.#unread += chunk.length
    if (this.#unread >= HIGH_WATER_MARK) controller.pause()
    this.#changed()
  }

  onResponseEnd(_controller: unknown, trailers: ResponseHeaders): void {
    this.trailers = trailers
    this.#end()
  }

  onResponseError(_controller: unknown, cause: unknown): void {
    // The pool's own limit on connecting has passed; this call's limit decides.
    if (isRecord(cause) && cause.code === 'UND_ERR_CONNECT_TIMEOUT') return this.#dispatch()
    if (this.#ended) return
    this.#error = connectionFailure(this.options.url, cause, this.#controller !== undefined)
    this.#end()
  }

  #dispatch(): void {
    try {
      if (!this.#ended) this.dispatcher.dispatch(this.request, this)
    } catch (cause) {
      this.onResponseError(undefined, cause)
    }
  }

  #limit({ name, milliseconds }: Limit): void {
    clearTimeout(this.#timer)
    if (milliseconds === 0 || milliseconds > MAX_DELAY) return
    this.#timer = setTimeout(() => {
      const waited = this.#controller ? 'sent nothing for' : 'gave no connection in'
      const message = `InfluxDB at ${this.options.url} ${waited} ${milliseconds} ms. Check the server, or raise timeout.${name}.`
      this.fail(new ConnectionError('timeout', message))
    }, milliseconds)
  }

  #change(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve))
  }

  #changed(): void {
    clearTimeout(this.#timer)
    this.#wake?.()
    this.#wake = undefined
  }

  #end(): void {
    this.#ended = true
    this.#forgetSignal?.()
    this.options.onEnd(this)
    this.#changed()
  }
}
