import {
  constants,
  createSecureServer,
  createServer,
  type IncomingHttpHeaders,
  type ServerHttp2Session,
  type ServerHttp2Stream,
} from 'node:http2'
import { createServer as createHttpsServer } from 'node:https'
import { connect as connectTcp, createServer as createTcpServer, type Socket } from 'node:net'
import { setTimeout as delay } from 'node:timers/promises'
import { Agent } from 'undici'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { InfluxClient, sql, type ClientOptions } from '../index.js'
import { issue } from '../test-support/certificates.js'
import { runScript } from '../test-support/child.js'
import { messagesOf, STORED } from '../test-support/flight.js'
import { connect, deadUrl, listen, QUICK_RETRY, reply, serve } from '../test-support/server.js'

// These servers are mocks, which send a recorded body.

const GRPC = { ':status': 200, 'content-type': 'application/grpc' }
/** The batch has one row. */
const [SCHEMA, BATCH] = messagesOf(STORED.flight) as [Buffer, Buffer]
const QUERY = 'SELECT * FROM m'
const authority = issue('authority')
const identity = issue('localhost', authority)

type Handler = (stream: ServerHttp2Stream, index: number) => unknown

function send(
  stream: ServerHttp2Stream,
  body: Buffer = STORED.flight,
  trailers: object = { 'grpc-status': 0 },
) {
  stream.respond(GRPC, { waitForTrailers: true })
  stream.on('wantTrailers', () => stream.sendTrailers({ ...trailers })).end(body)
}

function fail(stream: ServerHttp2Stream, status: number, message = 'no') {
  stream.respond(
    { ...GRPC, 'grpc-status': status, 'grpc-message': encodeURIComponent(message) },
    { endStream: true },
  )
}

function start(stream: ServerHttp2Stream, body: Buffer) {
  stream.respond(GRPC)
  stream.write(body)
}

async function serveFlight(handle: Handler = (stream) => send(stream), server = createServer()) {
  const calls: { headers: IncomingHttpHeaders; body: Buffer; stream: ServerHttp2Stream }[] = []
  const sessions: ServerHttp2Session[] = []
  server.on('session', (session) => sessions.push(session))
  server.on('stream', (stream, headers) => {
    const chunks: Buffer[] = []
    stream.on('error', () => {}).on('data', (chunk: Buffer) => chunks.push(chunk))
    stream.on('end', () => handle(stream, calls.push({ headers, body: Buffer.concat(chunks), stream }) - 1))
  })
  const port = await listen(server)
  const url = `http://127.0.0.1:${port}`
  const client = (options: Partial<ClientOptions> = {}) =>
    connect({ url, bucket: 'plant', retry: QUICK_RETRY, ...options })
  return { port, url, calls, sessions, client }
}

const count = async (client: InfluxClient, options = {}) =>
  (await client.sql(QUERY, options).toArray()).length

describe('a call', () => {
  test('carries the ticket, the token and the headers, on one connection', async () => {
    const { client, calls, sessions, url } = await serveFlight()
    const headers = { 'X-Key': 'k', Connection: 'keep-alive', Host: 'influx.example' }
    const influx = client({ url: `${url}/influx`, token: 'secret', headers })
    await Promise.all([count(influx), count(influx)])
    await influx.sql(sql`SELECT ${2n ** 63n}`).toArray()
    expect(sessions).toHaveLength(1)
    expect(calls[2]!.headers).toMatchObject({
      ':path': '/influx/arrow.flight.protocol.FlightService/DoGet',
      ':authority': 'influx.example',
      authorization: 'Bearer secret',
      'x-key': 'k',
    })
    expect(calls[2]!.body.toString('utf8', 7)).toBe(
      '{"database":"plant","sql_query":"SELECT $p0","query_type":"sql","params":{"p0":9223372036854775808}}',
    )
  })

  test('is logged with its ticket, and without its token', async () => {
    const { client } = await serveFlight((stream) => fail(stream, 16, 'bad token very-secret'))
    const lines: string[] = []
    const logger = { info: (line: string) => lines.push(line), warn() {} }
    const error = await count(client({ token: 'very-secret', logLevel: 'body', logger })).catch(String)
    expect(lines[1]).toBe(`--> {"database":"plant","sql_query":"${QUERY}","query_type":"sql"}`)
    expect(lines[2]).toMatch(/^<-- 200 .*grpc-status: 16/s)
    expect(lines.join() + error).not.toContain('very-secret')
  })

  test.each([
    [3, 'bad é', { name: 'QueryError', code: 'query_failed', message: 'The query failed: bad é' }, 1],
    [5, "Database 'plant' not found", { name: 'HttpError', code: 'not_found', status: 404 }, 1],
    [7, 'no', { name: 'HttpError', code: 'forbidden' }, 1],
    [8, 'Resources exhausted: memory', { name: 'QueryError' }, 1],
    [8, 'too many requests', { name: 'HttpError', code: 'rate_limited' }, 3],
    [14, 'no', { name: 'HttpError', status: 503 }, 3],
    [16, 'no', { name: 'HttpError', code: 'unauthorized' }, 1],
  ])('fails on the status %i with "%s" as HTTP would', async (status, message, expected, attempts) => {
    const trailers = { 'grpc-status': status, 'grpc-message': encodeURIComponent(message) }
    for (const handle of [(s) => fail(s, status, message), (s) => send(s, SCHEMA, trailers)] as Handler[]) {
      const { client, calls } = await serveFlight(handle)
      await expect(count(client(), { retry: { maxRetries: 2 } })).rejects.toMatchObject(expected)
      expect(calls).toHaveLength(attempts)
    }
  })

  const breaks: Record<string, (stream: ServerHttp2Stream) => void> = {
    'ends without its status': (stream) => stream.end(),
    'is reset without an error': (stream) => stream.close(constants.NGHTTP2_NO_ERROR),
    'is reset': (stream) => stream.close(constants.NGHTTP2_INTERNAL_ERROR),
    'loses its connection': (stream) => stream.session!.destroy(),
  }

  test.each(Object.entries(breaks))(
    'that %s is retried before its first row, and fails after it',
    async (_, end) => {
      const { client, calls } = await serveFlight((stream, index) => {
        stream.respond(GRPC)
        stream.write(index === 0 ? SCHEMA : STORED.flight, () => setTimeout(end, 20, stream))
      })
      const rows: unknown[] = []
      const reading = (async () => {
        for await (const row of client().sql(QUERY)) rows.push(row)
      })()
      await expect(reading).rejects.toMatchObject({ name: 'ConnectionError', code: 'connection_failed' })
      expect([calls.length, rows.length]).toEqual([2, 3])
    },
  )

  test('that may write is not retried', async () => {
    const { client, calls } = await serveFlight((stream) => fail(stream, 14))
    await expect(client().sql('DROP TABLE m').toArray()).rejects.toMatchObject({ status: 503 })
    expect(calls).toHaveLength(1)
  })

  test('times out on silence, and is retried on a new connection', async () => {
    const { client, sessions } = await serveFlight((stream, index) =>
      index < 2 ? start(stream, SCHEMA) : send(stream),
    )
    const influx = client({ timeout: { read: 200 } })
    await expect(count(influx, { retry: { maxRetries: 0 } })).rejects.toThrow(/sent nothing for 200 ms/)
    expect(await count(influx)).toBe(3)
    expect(sessions).toHaveLength(3)
  })

  test('times out on a server that only keeps the connection open', async () => {
    const { client } = await serveFlight((stream) => {
      start(stream, SCHEMA)
      // A message with nothing but an empty app_metadata.
      const beat = setInterval(() => stream.write(Buffer.of(0, 0, 0, 0, 2, 0x1a, 0)), 20)
      stream.on('close', () => clearInterval(beat))
    })
    const options = { timeout: { read: 300 }, retry: { maxRetries: 0 } }
    await expect(count(client(), options)).rejects.toMatchObject({ code: 'timeout' })
  })

  test('is cancelled on the server by an abort, by breaking out of the loop, and by close', async () => {
    const { client, calls, sessions } = await serveFlight((stream) => start(stream, STORED.flight))
    const influx = client()
    const controller = new AbortController()
    const aborted = influx.sql(QUERY, { signal: controller.signal }).batches()
    await aborted.next()
    controller.abort()
    await expect(aborted.next()).rejects.toMatchObject({ code: 'aborted' })
    await influx.sql(QUERY).first()
    await vi.waitFor(() => expect(calls.map(({ stream }) => stream.rstCode)).toEqual([8, 8]))
    const closed = count(influx).catch((error: unknown) => error)
    await vi.waitFor(() => expect(calls).toHaveLength(3))
    await influx.close()
    expect(await closed).toMatchObject({ code: 'closed' })
    await expect(count(influx)).rejects.toMatchObject({ code: 'closed' })
    await vi.waitFor(() => expect(sessions.map((session) => session.destroyed)).toEqual([true]))
  })

  test('applies backpressure while its reader waits, without blocking other calls', async () => {
    const many = Buffer.concat(Array.from({ length: 50 }, () => BATCH))
    let sent = 0
    const { client } = await serveFlight(async (stream, index) => {
      if (index > 0) {
        send(stream)
        return
      }
      start(stream, SCHEMA)
      for (; !stream.destroyed; sent += many.length)
        await new Promise((resolve) => stream.write(many, resolve))
    })
    const influx = client()
    const rows = influx.sql(QUERY)[Symbol.asyncIterator]()
    await rows.next()
    await delay(300)
    expect(await count(influx)).toBe(3)
    expect(sent).toBeLessThan(4 * 2 ** 20)
    await rows.return!()
  })

  test('is complete although the server goes away before a slow reader is done', async () => {
    const body = Buffer.concat([SCHEMA, ...Array.from({ length: 900 }, () => BATCH)])
    const { client, sessions } = await serveFlight((stream) => {
      send(stream, body)
      stream.session!.close()
    })
    const influx = client()
    let total = 0
    for await (const rows of influx.sql(QUERY).batches()) {
      if (total === 0) await delay(200)
      total += rows.length
    }
    expect(total).toBe(900)
    expect(await count(influx, { retry: { maxRetries: 0 } })).toBe(900)
    expect(sessions).toHaveLength(2)
  })

  test('keeps the process alive, and an idle connection does not', async () => {
    const { url } = await serveFlight((stream) => setTimeout(send, 50, stream))
    const { stdout } = await runScript(`
      const loaded = () => process.moduleLoadList.includes('NativeModule http2')
      const client = new core.InfluxClient({ url: '${url}', bucket: 'plant', proxy: false })
      console.log(loaded())
      for (const _ of [1, 2]) console.log((await client.sql('SELECT 1').toArray()).length)
      console.log(loaded(), process.getActiveResourcesInfo().filter((name) => /TCP|Timeout/.test(name)))`)
    expect(stdout).toBe('false\n3\n3\ntrue []\n')
  }, 60_000)

  test('takes the TLS options', async () => {
    const { client, port } = await serveFlight(
      undefined,
      createSecureServer({ ...identity, ca: authority.cert, requestCert: true }),
    )
    const { cert, key } = issue('client', authority)
    const over = (tls: ClientOptions['tls']) => count(client({ url: `https://127.0.0.1:${port}`, tls }))
    expect(await over({ ca: authority.cert, servername: 'localhost', cert, key })).toBe(3)
    expect(await over({ verify: false, cert, key })).toBe(3)
    await expect(over({ servername: 'localhost', cert, key })).rejects.toThrow(/Check the tls option/)
    await expect(over({ ca: authority.cert, cert, key })).rejects.toThrow(/Check the tls option/)
    await expect(over({ verify: false })).rejects.toMatchObject({ name: 'ConnectionError' })
  })

  test('names a server that cannot be reached', async () => {
    const client = connect({ url: await deadUrl(), bucket: 'plant', retry: QUICK_RETRY })
    await expect(count(client)).rejects.toThrow(/Cannot reach InfluxDB .* refused/)
  })
})

describe('sqlTransport', () => {
  const NO_RETRY = { retry: { maxRetries: 0 } }

  /** A server of JSON lines, behind a port that leaves connections for HTTP/2 to `onHttp2`. */
  async function serveBoth(onHttp2: (socket: Socket, pass: (port: number) => void) => void) {
    const http = await serve((_, response) => reply(response, 200, STORED.jsonl))
    const tried = { http2: 0 }
    const front = createTcpServer((socket) => {
      socket.on('error', () => {})
      socket.once('data', (first: Buffer) => {
        const pass = (port: number) => {
          const onward = connectTcp(port, '127.0.0.1').on('error', () => {})
          onward.write(first)
          socket.pipe(onward).pipe(socket)
        }
        if (!first.toString().startsWith('PRI ')) return pass(Number(new URL(http.url).port))
        tried.http2++
        onHttp2(socket, pass)
      })
    })
    const url = `http://127.0.0.1:${await listen(front)}`
    return { http, tried, client: (options = {}) => http.client({ url, ...NO_RETRY, ...options }) }
  }

  test.each<[string, (socket: Socket) => void]>([
    ['responds in HTTP/1.1', (socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n')],
    ['hangs up', (socket) => socket.end()],
    ['resets', (socket) => socket.resetAndDestroy()],
    ['keeps silent', () => {}],
  ])('auto falls back once, and with no retry, where the server %s', async (_, onHttp2) => {
    const { client, tried, http } = await serveBoth(onHttp2)
    const influx = client({ timeout: { connect: 1000 } })
    expect(await Promise.all([count(influx), count(influx)])).toEqual([3, 3])
    expect(await count(influx)).toBe(3)
    expect([tried.http2, http.requests.length]).toEqual([1, 3])
  })

  test.each<[string, Handler]>([
    ['404', (stream) => stream.respond({ ':status': 404 }, { endStream: true })],
    ['403', (stream) => stream.respond({ ':status': 403 }, { endStream: true })],
    ['502', (stream) => stream.respond({ ':status': 502 }, { endStream: true })],
    [
      'a page',
      (stream) => stream.respond({ ':status': 200, 'content-type': 'text/html' }, { endStream: true }),
    ],
    ['UNIMPLEMENTED', (stream) => fail(stream, 12)],
    ['HTTP_1_1_REQUIRED', (stream) => stream.close(constants.NGHTTP2_HTTP_1_1_REQUIRED)],
  ])('auto falls back once where a gateway has HTTP/2, but gives gRPC %s', async (_, handle) => {
    const gateway = await serveFlight(handle)
    const influx = (await serveBoth((_, pass) => pass(gateway.port))).client()
    expect([await count(influx), await count(influx), gateway.calls.length]).toEqual([3, 3, 1])
  })

  test('auto stays with Flight through an outage', async () => {
    const flight = await serveFlight()
    let isDown = false
    const { client, http } = await serveBoth((socket, pass) =>
      isDown ? socket.destroy() : pass(flight.port),
    )
    const influx = client()
    await count(influx)
    isDown = true
    flight.sessions[0]!.destroy()
    for (let tries = 0; tries < 2; tries++)
      await expect(count(influx)).rejects.toMatchObject({ name: 'ConnectionError' })
    isDown = false
    expect([await count(influx), http.requests.length]).toEqual([3, 0])
  })

  test('auto falls back where TLS offers no HTTP/2', async () => {
    const server = createHttpsServer(identity, (_, response) => response.end(STORED.jsonl))
    const url = `https://127.0.0.1:${await listen(server)}`
    expect(await count(connect({ url, bucket: 'plant', tls: { verify: false }, ...NO_RETRY }))).toBe(3)
  })

  test('http, a dispatcher, text() and bytes() never try Flight', async () => {
    const { client, tried } = await serveBoth((socket) => socket.destroy())
    const dispatcher = new Agent()
    onTestFinished(() => dispatcher.destroy())
    expect([await count(client({ sqlTransport: 'http' })), await count(client({ dispatcher }))]).toEqual([
      3, 3,
    ])
    expect(await client().sql(QUERY).text()).toBe(STORED.jsonl)
    expect(tried.http2).toBe(0)
  })

  test('a proxy is never bypassed, unless NO_PROXY says so', async () => {
    const proxy = await serve((_, response) => reply(response, 200, '{"a":1}\n'))
    const { client, calls, port } = await serveFlight()
    onTestFinished(() => void vi.unstubAllEnvs())
    expect(await count(client({ proxy: proxy.url }))).toBe(1)
    vi.stubEnv('http_proxy', proxy.url)
    for (const exempt of ['', 'example.com', '127.0.0.1:1', '27.0.0.1']) {
      vi.stubEnv('no_proxy', exempt)
      expect(await count(client({ proxy: undefined }))).toBe(1)
    }
    await expect(count(client({ proxy: undefined, sqlTransport: 'flight' }))).rejects.toThrow(/HTTP_PROXY/)
    expect(calls).toHaveLength(0)
    for (const exempt of ['*', 'example.com, 127.0.0.1', `127.0.0.1:${port}`]) {
      vi.stubEnv('no_proxy', exempt)
      expect(await count(client({ proxy: undefined }))).toBe(3)
    }
  })

  test('flight says why it cannot be used, and does not fall back', async () => {
    const http = await serve()
    await expect(count(http.client({ sqlTransport: 'flight' }))).rejects.toMatchObject({
      name: 'UnsupportedError',
      message: expect.stringMatching(/does not speak HTTP\/2.*Set sqlTransport to "auto" or "http"/),
    })
    expect(http.requests).toEqual([])
    expect(() => http.client({ sqlTransport: 'flight', proxy: http.url })).toThrow(
      /cannot go through a proxy/,
    )
    expect(() => InfluxClient.fromUrl(`${http.url}?sqlTransport=grpc`)).toThrow(/sqlTransport.*flight/)
  })
})
