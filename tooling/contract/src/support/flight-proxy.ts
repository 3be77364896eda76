import { once } from 'node:events'
import {
  connect as connectHttp2,
  createServer,
  type IncomingHttpHeaders,
  type ServerHttp2Stream,
} from 'node:http2'
import {
  connect,
  createServer as createTcpServer,
  type AddressInfo,
  type Server,
  type Socket,
} from 'node:net'
import { buffer } from 'node:stream/consumers'

/** What a DoGet asks for. */
export interface Ticket {
  readonly database: string
  readonly sql_query: string
}

export interface FlightResponse {
  readonly body: Buffer
  /** The gRPC status, and its message. */
  readonly status: number
  readonly message?: string
  /** Breaks the TCP connection after this many bytes of the body, or with -1 before the headers. */
  readonly cutAfter?: number
}

/** Decides the response to a DoGet. `forward` sends it on to a server. */
export type FlightHandler = (
  ticket: Ticket,
  forward: (url: string) => Promise<FlightResponse>,
) => FlightResponse | Promise<FlightResponse>

const GRPC = { ':status': 200, 'content-type': 'application/grpc' }

async function forward(url: string, headers: IncomingHttpHeaders, request: Buffer): Promise<FlightResponse> {
  const session = connectHttp2(url).on('error', () => {})
  try {
    let ending: IncomingHttpHeaders = {}
    const note = (received: IncomingHttpHeaders): void => void (ending = received)
    const stream = session.request(headers).on('response', note).on('trailers', note)
    const body = await buffer(stream.end(request))
    const message = decodeURIComponent(String(ending['grpc-message'] ?? ''))
    return { body, status: Number(ending['grpc-status']), ...(message && { message }) }
  } finally {
    session.close()
  }
}

function respond(stream: ServerHttp2Stream, { body, status, message = '', cutAfter }: FlightResponse): void {
  if (stream.destroyed) return
  const ending = { 'grpc-status': status, 'grpc-message': encodeURIComponent(message) }
  if (cutAfter === undefined && body.length === 0)
    return stream.respond({ ...GRPC, ...ending }, { endStream: true })
  stream.respond(GRPC, { waitForTrailers: true })
  stream.on('wantTrailers', () => stream.sendTrailers(ending))
  if (cutAfter === undefined) stream.end(body)
  else stream.write(body.subarray(0, cutAfter))
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return (server.address() as AddressInfo).port
}

/** A server on loopback that, as InfluxDB 3 does, has Flight and HTTP on one port. HTTP goes on to `httpUrl`. */
export async function startFlightProxy(
  httpUrl: string,
  handle: FlightHandler,
): Promise<{ url: string; close: () => void }> {
  /** The clients' sockets, by the port from which each is passed on. */
  const clients = new Map<number | undefined, Socket>()
  const sockets = new Set<Socket>()
  const flight = createServer().on('stream', (stream, headers) => {
    const client = clients.get(stream.session?.socket.remotePort)
    const serve = async (): Promise<void> => {
      const request = await buffer(stream.iterator({ destroyOnReturn: false }))
      // The JSON follows a prefix of 5 bytes, a field's key, and a length whose last byte is under 128.
      const start = request.findIndex((byte, at) => at > 5 && byte < 0x80) + 1
      const ticket = JSON.parse(request.toString('utf8', start)) as Ticket
      const response = await handle(ticket, (url) => forward(url, headers, request))
      if (response.cutAfter === -1) return void client?.resetAndDestroy()
      respond(stream, response)
      // The wait lets the first bytes through.
      if (response.cutAfter !== undefined) setTimeout(() => client?.destroy(), 5)
    }
    stream.on('error', () => {})
    // A status that no client retries, so that the test fails at once with this reason.
    serve().catch((error: unknown) =>
      respond(stream, { body: Buffer.alloc(0), status: 7, message: String(error) }),
    )
  })
  const flightPort = await listen(flight)
  const front = createTcpServer({ noDelay: true }, (client) => {
    sockets.add(client.on('error', () => {}))
    client.once('data', (first: Buffer) => {
      const port = first.toString('latin1', 0, 4) === 'PRI ' ? flightPort : Number(new URL(httpUrl).port)
      const onward = connect({ port, host: '127.0.0.1', noDelay: true }, () =>
        clients.set(onward.localPort, client),
      )
      onward.on('error', () => client.destroy()).write(first)
      client.on('close', () => onward.destroy())
      client.pipe(onward).pipe(client)
    })
  })
  const url = `http://127.0.0.1:${await listen(front)}`
  const close = (): void => {
    for (const socket of sockets) socket.destroy()
    front.close()
    flight.close()
  }
  return { url, close }
}
