import { once } from 'node:events'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'

/** A request as a proxy sees it. */
export interface Sent {
  readonly method: string
  /** With its query string. */
  readonly path: string
  readonly body: string
}

export interface Received {
  readonly status: number
  readonly headers: Readonly<Record<string, string>>
  readonly body: string
  /** Breaks the connection after this many bytes of the body, or with -1 before the headers. */
  readonly cutAfter?: number
}

/** Decides the response to a request. `forward` sends it on to a server. */
export type Handler = (
  sent: Sent,
  forward: (url: string) => Promise<Received>,
) => Received | Promise<Received>

const KEPT_HEADERS = ['content-type', 'x-influxdb-version', 'x-influxdb-build']

function respond(response: ServerResponse, { status, headers, body, cutAfter }: Received): void {
  if (cutAfter === -1) return void response.destroy()
  response.writeHead(status, headers)
  if (cutAfter === undefined) return void response.end(body)
  response.flushHeaders()
  response.write(Buffer.from(body).subarray(0, cutAfter), () => response.destroy())
}

/** A server on loopback that stands between a client and InfluxDB, or in its place. */
export async function startProxy(handle: Handler): Promise<{ url: string; close: () => void }> {
  const server = createServer((request, response) => {
    const serve = async (): Promise<void> => {
      const sent = { method: request.method!, path: request.url!, body: await text(request) }
      const forward = async (url: string): Promise<Received> => {
        const { authorization, accept, 'content-type': type } = request.headers
        const headers = Object.entries({ authorization, accept, 'content-type': type }).filter(
          (entry): entry is [string, string] => entry[1] !== undefined,
        )
        const real = await fetch(url + sent.path, {
          method: sent.method,
          headers,
          body: sent.body || undefined,
        })
        const kept = [...real.headers].filter(([name]) => KEPT_HEADERS.includes(name))
        return { status: real.status, headers: Object.fromEntries(kept), body: await real.text() }
      }
      respond(response, await handle(sent, forward))
    }
    // A status that no client retries, so that the test fails at once with this reason.
    serve().catch((error: unknown) => response.writeHead(418).end(String(error)))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const close = (): void => server.close().closeAllConnections()
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close }
}

/** The text of the InfluxQL, SQL or Flux query in a request, or `''`. */
export function queryIn({ path, body }: Sent): string {
  if (path === '/query') return new URLSearchParams(body).get('q') ?? ''
  const { q, query } = (/^\/api\/v\d\/query/.test(path) ? JSON.parse(body) : {}) as Record<
    string,
    string | undefined
  >
  return q ?? query ?? ''
}
