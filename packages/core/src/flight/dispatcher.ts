import { constants, type ClientHttp2Session, type OutgoingHttpHeaders } from 'node:http2'
import type { Socket } from 'node:net'
import type { Dispatcher } from 'undici'
import type { Settings } from '../config/settings.js'
import { ConnectionError } from '../errors.js'
import type { ResponseHeaders } from '../http/failures.js'
import { connect, NoHttp2 } from './connect.js'

/** Routers and load balancers silently drop idle connections, most of them after a minute or more. */
const MAX_IDLE = 30_000
const HTTP_1_ONLY = /^(connection|keep-alive|proxy-connection|transfer-encoding|upgrade|http2-settings)$/

function http2Headers({ method, path, headers }: Dispatcher.DispatchOptions): OutgoingHttpHeaders {
  const all: OutgoingHttpHeaders = { ':method': method, ':path': path }
  for (const [name, value] of Object.entries(headers as ResponseHeaders)) {
    if (!HTTP_1_ONLY.test(name)) all[name === 'host' ? ':authority' : name] = value
  }
  return all
}

function withoutPseudoHeaders(headers: ResponseHeaders): ResponseHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !name.startsWith(':')))
}

/** One HTTP/2 connection. It keeps the process alive only while a request uses it. */
class Channel {
  /** False once the connection must not be used for new requests. */
  isUsable = true
  readonly #socket: Socket
  readonly #opening: Promise<ClientHttp2Session>
  #session: ClientHttp2Session | undefined
  #requests = 0
  #idle: NodeJS.Timeout | undefined

  constructor(settings: Settings, onClose: () => void) {
    const { socket, session } = connect(settings)
    this.#socket = socket.once('close', onClose)
    this.#opening = session
    const retire = (): void => this.#retire()
    session.then((opened) => (this.#session = opened.once('goaway', retire).once('close', retire)), retire)
  }

  async send(request: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): Promise<void> {
    this.#requests++
    clearTimeout(this.#idle)
    this.#socket.ref()
    try {
      await this.#exchange(this.#session ?? (await this.#opening), request, handler)
    } finally {
      if (--this.#requests === 0) this.#becomeIdle()
    }
  }

  destroy(): void {
    this.isUsable = false
    clearTimeout(this.#idle)
    if (this.#session) this.#session.destroy()
    this.#socket.destroy()
  }

  #retire(): void {
    this.isUsable = false
    if (this.#requests === 0) this.destroy()
  }

  #becomeIdle(): void {
    if (!this.isUsable) return this.destroy()
    this.#socket.unref()
    this.#idle = setTimeout(() => this.destroy(), MAX_IDLE).unref()
  }

  /** Resolves when the response has ended or was aborted. */
  #exchange(
    session: ClientHttp2Session,
    request: Dispatcher.DispatchOptions,
    handler: Dispatcher.DispatchHandler,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      if (session.closed || session.destroyed) this.isUsable = false
      const stream = session.request(http2Headers(request))
      let trailers: ResponseHeaders | undefined
      let hasStarted = false
      let isAborted = false
      const controller = {
        pause: () => {
          if (!trailers) stream.pause()
        },
        resume: () => void stream.resume(),
        abort: (reason: Error) => {
          isAborted = true
          // The connection may be dead, in which case a retry on it would only time out again.
          if (reason instanceof ConnectionError) this.isUsable = false
          stream.resume().close(constants.NGHTTP2_CANCEL)
          resolve()
        },
      } as Dispatcher.DispatchController

      stream.on('response', (headers) => {
        hasStarted = true
        if (!isAborted)
          handler.onResponseStart?.(controller, headers[':status']!, withoutPseudoHeaders(headers))
      })
      stream.on('data', (chunk: Buffer) => {
        if (!isAborted) handler.onResponseData?.(controller, chunk)
      })
      stream.on('trailers', (received: ResponseHeaders) => {
        trailers = received
        // Unread data would be lost if the connection closed now. The flow-control window limits its size.
        stream.resume()
      })
      stream.on('error', (error: Error) =>
        reject(stream.rstCode === constants.NGHTTP2_HTTP_1_1_REQUIRED ? new NoHttp2(true) : error),
      )
      stream.on('close', () => {
        const isComplete = hasStarted && stream.readableEnded && (trailers !== undefined || !stream.rstCode)
        if (!isComplete) return reject(new Error('the response was cut short'))
        if (!isAborted) handler.onResponseEnd?.(controller, trailers ?? {})
        resolve()
      })
      handler.onRequestStart?.(controller, undefined)
      if (!stream.closed) stream.end(request.body as Uint8Array)
    })
  }
}

/**
 * Sends requests over one HTTP/2 connection. It implements undici's dispatcher interface, so that Flight gets
 * the same timeouts, aborts, logs and traces as other requests. undici's own dispatchers speak HTTP/2 only
 * over TLS.
 */
export class Http2Dispatcher {
  readonly #channels = new Set<Channel>()
  #current: Channel | undefined

  constructor(private readonly settings: Settings) {}

  dispatch(request: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    if (!this.#current?.isUsable) {
      const channel: Channel = new Channel(this.settings, () => this.#channels.delete(channel))
      this.#channels.add((this.#current = channel))
    }
    this.#current
      .send(request, handler)
      .catch((error: unknown) => handler.onResponseError?.(undefined as never, error as Error))
    return true
  }

  destroy(): void {
    for (const channel of this.#channels) channel.destroy()
  }
}
