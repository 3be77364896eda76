import type { Dispatcher } from 'undici'
import { isRecord } from '../util/checks.js'
import { AbortError, ConnectionError, type InfluxError } from '../errors.js'
import { MAX_DELAY } from '../time/duration.js'
import { onAbort } from './abort.js'
import { connectionFailure, type ResponseHeaders } from './failures.js'

/** The socket is paused while this many bytes are unread. */
const HIGH_WATER_MARK = 128 * 1024

/** A timeout, and the name of the option that sets it. */
export interface Timeout {
  readonly name: string
  readonly milliseconds: number
}

export interface ExchangeOptions {
  /** The server's URL, for messages. */
  readonly url: string
  readonly connect: Timeout
  /** Applies to the start of the response, and then to each further chunk of its body. */
  readonly response: Timeout
  readonly signal: AbortSignal | undefined
  readonly onEnd: (exchange: Exchange) => void
}

/**
 * One request and its response, read chunk by chunk. It uses its own timers, because undici's have a
 * resolution of one second and cannot set a connect timeout for a single call.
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
  #unsubscribe: (() => void) | undefined

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly request: Dispatcher.DispatchOptions,
    private readonly options: ExchangeOptions,
  ) {}

  /** Sends the request, and waits for the status and headers. */
  async start(): Promise<void> {
    this.#unsubscribe = onAbort(this.options.signal, (reason) => this.fail(new AbortError(reason)))
    this.#dispatch()
    if (!this.#controller && !this.#ended) this.#startTimer(this.options.connect)
    if (this.status === 0 && !this.#ended) await this.#nextChange()
    if (this.status === 0) throw this.#error!
  }

  /**
   * The next chunk of the body, or `undefined` at its end. Chunks that arrived before an error are returned
   * first.
   */
  async read(): Promise<Buffer | undefined> {
    while (this.#chunks.length === 0 && !this.#ended) {
      const changed = this.#nextChange()
      // The timer runs only while the reader waits, so a slow reader never times out.
      this.#startTimer(this.options.response)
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

  /** Discards the rest of the response. */
  cancel(): void {
    if (!this.#ended) this.fail(new AbortError('the reader stopped'))
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller
    if (this.#error) controller.abort(this.#error)
    else this.#startTimer(this.options.response)
  }

  onResponseStart(_controller: unknown, status: number, headers: ResponseHeaders): void {
    if (status < 200) return
    this.status = status
    this.headers = headers
    this.#notify()
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (chunk.length === 0) return
    this.#chunks.push(chunk)
    this.#unread += chunk.length
    if (this.#unread >= HIGH_WATER_MARK) controller.pause()
    this.#notify()
  }

  onResponseEnd(_controller: unknown, trailers: ResponseHeaders): void {
    this.trailers = trailers
    this.#end()
  }

  onResponseError(_controller: unknown, cause: unknown): void {
    // The pool's connect timeout expired, but this call has its own, so connect again.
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

  #startTimer({ name, milliseconds }: Timeout): void {
    clearTimeout(this.#timer)
    if (milliseconds === 0 || milliseconds > MAX_DELAY) return
    this.#timer = setTimeout(() => {
      const waited = this.#controller ? 'sent nothing for' : 'did not accept a connection within'
      const message = `InfluxDB at ${this.options.url} ${waited} ${milliseconds} ms. Check the server, or raise timeout.${name}.`
      this.fail(new ConnectionError('timeout', message))
    }, milliseconds)
  }

  #nextChange(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve))
  }

  #notify(): void {
    clearTimeout(this.#timer)
    this.#wake?.()
    this.#wake = undefined
  }

  #end(): void {
    this.#ended = true
    this.#unsubscribe?.()
    this.options.onEnd(this)
    this.#notify()
  }
}
