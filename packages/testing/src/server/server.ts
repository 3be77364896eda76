import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo, Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { ConnectionError } from '@influx-orm/core'
import { CannedResponses } from '../faults/canned.js'
import { type ActiveFault, FaultQueue } from '../faults/faults.js'
import { statusReply, withLateError } from '../faults/replies.js'
import type { Instance } from '../storage/instance.js'
import { queryText } from '../http/query-text.js'
import { readBody } from './read-body.js'
import { RequestLog } from './request-log.js'
import type { OpenRequest, Reply } from '../http/route.js'
import { dispatch, findRoute } from './router.js'
import { send, sendCutShort } from './send.js'

const LOOPBACK = '127.0.0.1'
/** As Go's HTTP server, for long queries in a URL. */
const MAX_HEADER_BYTES = 1024 * 1024

/** Waits out a fault's delay. Rejects at once if the connection closes, so that no timer is left behind. */
async function delay(fault: ActiveFault, response: ServerResponse): Promise<void> {
  const closed = new AbortController()
  response.once('close', () => closed.abort())
  await sleep(fault.delay, undefined, { signal: closed.signal })
}

/** Serves an instance on loopback, with the faults and canned responses that a test asks for. */
export class FakeServer {
  readonly faults = new FaultQueue()
  readonly canned = new CannedResponses()
  readonly log = new RequestLog()
  /** Until this reading of `performance.now()`, every connection is reset. */
  private downUntil = 0
  private readonly sockets = new Set<Socket>()
  private readonly http = createServer({ maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: 180_000 })

  constructor(private readonly instance: Instance) {
    this.http.on('connection', (socket) => {
      this.sockets.add(socket)
      socket.once('close', () => this.sockets.delete(socket))
    })
    this.http.on('request', (incoming, response) => {
      // Only a connection error, or a body that throws after its status was sent, can reach this handler.
      this.serve(incoming, response).catch(() => response.destroy())
    })
  }

  /** Returns the URL. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.http.listen(port, LOOPBACK), 'listening')
    } catch (cause) {
      const isTaken = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE'
      const reason = isTaken ? 'it is in use. Choose another, or 0 for any free one.' : String(cause)
      throw new ConnectionError('connection_failed', `The fake cannot listen on port ${port}: ${reason}`, {
        cause,
      })
    }
    return `http://${LOOPBACK}:${(this.http.address() as AddressInfo).port}`
  }

  /** Starts an outage, or with 0 ends one. The port stays taken, so that no other program can get it meanwhile. */
  goDownFor(milliseconds: number): void {
    this.downUntil = performance.now() + milliseconds
    if (milliseconds > 0) for (const socket of this.sockets) socket.resetAndDestroy()
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.http.close(resolve))
    this.http.closeAllConnections()
    await closed
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const outgoing = performance.now() < this.downUntil ? undefined : await this.handle(incoming, response)
    if (!outgoing) incoming.socket.resetAndDestroy()
    else if (outgoing.cutAfter === undefined) await send(response, outgoing.reply, outgoing.gzip)
    else sendCutShort(response, outgoing.reply, outgoing.cutAfter)
  }

  /** What to send and how, or `undefined` if a fault resets the connection. */
  private async handle(
    incoming: IncomingMessage,
    response: ServerResponse,
  ): Promise<{ reply: Reply; gzip: boolean; cutAfter: number | undefined } | undefined> {
    const { instance } = this
    const { method = 'GET', url = '/', headers } = incoming
    const [path = '/'] = url.split('?', 1)
    const { route, params = {} } = findRoute(method, path) ?? {}
    const read = await readBody(incoming, instance.limits.bodyBytes)
    const [body, unreadable] = typeof read === 'string' ? [read] : ['', read]
    const query = new URLSearchParams(url.slice(path.length))
    const request: OpenRequest = { instance, method, path, params, query, headers, body }

    const kind = route?.kind ?? 'management'
    const text = queryText(request, kind)
    const entry = this.log.add(request, kind, text)
    const fault = this.faults.take(kind)
    if (fault?.delay) await delay(fault, response)
    if (fault?.reset === true) return undefined

    const canned = text === undefined ? undefined : this.canned.find(kind, text)
    let reply = fault?.status
      ? statusReply(fault.status, fault)
      : await dispatch(request, route && canned ? { ...route, handle: () => canned } : route, unreadable)
    if (fault?.reset) return undefined
    if (fault?.lateError) reply = withLateError(reply, kind, fault.lateError)
    entry.status = reply.status
    const gzip =
      text !== undefined && reply.status === 200 && /\bgzip\b/.test(headers['accept-encoding'] ?? '')
    return { reply, gzip, cutAfter: fault?.cutAfter }
  }
}
