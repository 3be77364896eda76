import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http'
import type { AddressInfo, Server, Socket } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { onTestFinished } from 'vitest'
import { InfluxClient, type ClientOptions } from '../index.js'

export interface Received {
  method: string
  path: string
  query: Record<string, string>
  headers: IncomingHttpHeaders
  /** Unzipped. */
  body: string
  lines: string[]
  at: number
}

export type Handler = (request: Received, response: ServerResponse, index: number) => unknown

/** Retries that take no time worth waiting for. */
export const QUICK_RETRY = { interval: 1, maxDelay: 4 }

export function reply(response: ServerResponse, status: number, body: string | object = '', headers = {}) {
  return response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body))
}

/** Listens on loopback until the test ends, and returns the port. */
export async function listen(server: Server) {
  const sockets = new Set<Socket>()
  server.on('connection', (socket) => sockets.add(socket))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy()
    server.close()
  })
  return (server.address() as AddressInfo).port
}

/** A client that is closed when the test ends, whatever it still holds. */
export function connect(options: ClientOptions) {
  const client = new InfluxClient({ proxy: options.dispatcher ? undefined : false, ...options })
  onTestFinished(() => client.close({ signal: AbortSignal.abort() }).catch(() => {}))
  return client
}

/** A server that records each request. By default it responds with 204. */
export async function serve(handler: Handler = (_, response) => reply(response, 204)) {
  const requests: Received[] = []
  const server = createServer((incoming, response) => {
    const handle = (bytes: Buffer) => {
      const { method = '', headers } = incoming
      const url = new URL(incoming.url!, 'http://localhost')
      const body = (headers['content-encoding'] === 'gzip' ? gunzipSync(bytes) : bytes).toString()
      const query = Object.fromEntries(url.searchParams)
      const lines = body.split('\n').filter(Boolean)
      const request = { method, path: url.pathname, query, headers, body, lines, at: performance.now() }
      return handler(request, response, requests.push(request) - 1)
    }
    void buffer(incoming).then(handle, () => {})
  })
  const url = `http://127.0.0.1:${await listen(server)}`
  return {
    url,
    server,
    requests,
    lines: () => requests.flatMap((request) => request.lines),
    client: (options: Partial<ClientOptions> = {}) =>
      connect({
        url,
        org: 'acme',
        ...(!options.database && { bucket: 'plant' }),
        retry: QUICK_RETRY,
        ...options,
      }),
  }
}

/** The URL of a port that was just free, so that connecting is refused. */
export async function deadUrl() {
  const server = createServer()
  const port = await listen(server)
  await once(server.close(), 'close')
  return `http://127.0.0.1:${port}`
}

/** A server that stores lines while its `status` is 204, and otherwise fails with that status. */
export async function serveStore(status = 204) {
  const state = { status, stored: [] as string[] }
  const server = await serve(({ lines }, response) => {
    if (state.status === 204) for (const line of lines) state.stored.push(line)
    reply(response, state.status)
  })
  return Object.assign(state, server)
}
