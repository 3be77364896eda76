import { tracingChannel } from 'node:diagnostics_channel'
import { setTimeout as delay } from 'node:timers/promises'
import { inspect } from 'node:util'
import { gzipSync } from 'node:zlib'
import { Agent } from 'undici'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { ConnectionError, HttpError, type LogLevel } from '../index.js'
import { connect, deadUrl, reply, serve, type Handler } from '../test-support/server.js'
import { failure, line, point, times } from '../test-support/values.js'

const TOKEN = 'very-secret-token=='
const CSV = '#datatype,string,long,long\r\n,result,table,n\r\n'
const NO_RETRY = { retry: { maxRetries: 0 } }

const influx =
  (version: string): Handler =>
  ({ path }, response) => {
    const headers = { 'x-influxdb-version': version }
    if (path.endsWith('/health')) return reply(response, 200, { status: 'pass', message: 'fine' })
    if (path.endsWith('/ready')) return reply(response, 200, { status: 'ready' })
    if (path.endsWith('/query') && !path.includes('v2')) return reply(response, 200, { results: [{}] })
    return reply(response, path.includes('query') ? 200 : 204, '', headers)
  }

describe('requests', () => {
  it.each(['/a/influx', '/a/influx/'])('keep the prefix %s on every route', async (prefix) => {
    const server = await serve(influx('2.9.1'))
    const url = server.url + prefix
    const client = server.client({ url })
    await client.write(point(1))
    await server.client({ url, database: 'db' }).write(point(1))
    await client.flux('q').toArray()
    await client.influxql('q').toArray()
    await server.client({ url, generation: 3 }).sql('q').toArray()
    await client.delete({ start: 0n, stop: 1n })
    expect(await client.health()).toEqual({ status: 'pass', message: 'fine' })
    expect(await client.ready()).toBe(true)
    const routes = [
      '/api/v2/write',
      '/write',
      '/api/v2/query',
      '/query',
      '/api/v3/query_sql',
      '/ping',
      '/api/v2/delete',
      '/health',
      '/ready',
    ]
    expect(server.requests.map((request) => request.path)).toEqual(routes.map((route) => `/a/influx${route}`))
  })

  it('carry extra headers and the User-Agent suffix', async () => {
    const server = await serve()
    await server.client({ headers: { 'X-Tenant': 'a' }, userAgent: 'sensors/1.2' }).write(point(1))
    expect(server.requests[0]!.headers).toMatchObject({
      'x-tenant': 'a',
      'user-agent': expect.stringMatching(/^influx-orm\/\S+ sensors\/1\.2$/),
    })
  })

  it('are not retried for a header that HTTP forbids', async () => {
    const onRetry = vi.fn()
    const client = (await serve()).client({ headers: { 'transfer-encoding': 'x' } })
    expect((await failure(client.write(point(1), { onRetry }))).message).toContain('transfer-encoding')
    expect(onRetry).not.toHaveBeenCalled()
  })

  it('share at most poolSize connections, which are kept alive', async () => {
    const server = await serve()
    const connections = vi.fn()
    server.server.on('connection', connections)
    const client = server.client({ poolSize: 2 })
    await Promise.all(times(12, (n) => client.write(point(n))))
    expect(connections).toHaveBeenCalledTimes(2)
  })

  it("go through the user's dispatcher, which close leaves open", async () => {
    const server = await serve()
    const dispatcher = new Agent()
    onTestFinished(() => dispatcher.destroy())
    const dispatch = vi.spyOn(dispatcher, 'dispatch')
    for (const client of times(2, () => server.client({ dispatcher }))) {
      await client.write(point(1))
      await client.close()
    }
    expect(dispatch).toHaveBeenCalledTimes(2)
  })

  it('are gzipped both ways when asked, and not otherwise', async () => {
    const server = await serve(({ path, headers }, response) => {
      if (path.endsWith('write') || !headers['accept-encoding']) return reply(response, 204)
      return response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(`${CSV},,0,7\r\n`))
    })
    const client = server.client({ gzip: true })
    await client.write(point(1))
    await client.write(point(2), { gzip: false })
    expect(await client.flux('q').toArray()).toMatchObject([{ n: 7 }])
    expect(await client.flux('q', { gzip: false }).toArray()).toEqual([])
    expect(
      server.requests.slice(0, 2).map(({ headers, lines }) => [headers['content-encoding'], lines]),
    ).toEqual([
      ['gzip', [line(1)]],
      [undefined, [line(2)]],
    ])
  })

  it('are published on diagnostics_channel', async () => {
    const server = await serve((_, response, index) => reply(response, index === 0 ? 401 : 204))
    const ended: unknown[] = []
    const nothing = () => {}
    const handlers = {
      start: nothing,
      end: nothing,
      asyncStart: nothing,
      error: nothing,
      asyncEnd: (trace: object) => ended.push(trace),
    }
    const channel = tracingChannel('influx-orm:request')
    channel.subscribe(handlers)
    onTestFinished(() => channel.unsubscribe(handlers))
    const client = server.client({ token: TOKEN })
    await failure(client.write(point(1)))
    await client.write(point(1))
    const request = { method: 'POST', url: `${server.url}/api/v2/write?org=acme&bucket=plant&precision=ns` }
    expect(ended).toMatchObject([
      { ...request, status: 401, error: expect.any(HttpError) },
      { ...request, status: 204 },
    ])
    expect(inspect(ended, { depth: 9 })).not.toContain(TOKEN)
  })
})

describe('failures', () => {
  it('name a server that is down', async () => {
    const url = await deadUrl()
    const error = await failure(connect({ url }).ping())
    expect(error).toBeInstanceOf(ConnectionError)
    expect(error.message).toBe(
      `Cannot reach InfluxDB at ${url}: the connection was refused. Check the url, and that the server is running.`,
    )
  })

  it("name a redirect's target, and send nothing there", async () => {
    const elsewhere = await serve()
    const server = await serve((_, response) =>
      reply(response, 307, '', { location: `${elsewhere.url}/login?t=${TOKEN}` }),
    )
    const error = await failure(server.client({ token: TOKEN }).write(point(1)))
    expect(error).toMatchObject({
      code: 'redirected',
      message: expect.stringContaining(`to ${elsewhere.url}/login. `),
    })
    expect(elsewhere.requests).toEqual([])
  })

  it('are results of health and ready where the status is 503, and unsupported where it is 404', async () => {
    let status = 503
    const client = (await serve((_, response) => reply(response, status, { message: 'starting' }))).client()
    expect(await client.health()).toEqual({ status: 'fail', message: 'starting' })
    expect(await client.ready()).toBe(false)
    status = 404
    for (const call of [() => client.health(), () => client.ready()])
      expect((await failure(call())).code).toBe('unsupported')
  })

  it('ask for the generation option where /ping names no version, and accept it', async () => {
    const server = await serve()
    expect((await failure(server.client().ping())).message).toContain('set the generation option')
    expect(await server.client({ generation: 2 }).ping()).toMatchObject({ generation: 2, version: 'unknown' })
  })

  it('end a read that is under way when the client closes', async () => {
    const server = await serve(() => {})
    const client = server.client()
    const reading = failure(client.flux('q').toArray())
    await vi.waitFor(() => expect(server.requests).toHaveLength(1))
    await client.close()
    expect((await reading).code).toBe('closed')
  })
})

describe('timeouts', () => {
  it('limit a write and a read, for the client or one call', async () => {
    const server = await serve(() => {})
    const client = server.client({ timeout: { write: 20, read: '1h' }, ...NO_RETRY })
    expect(await failure(client.write(point(1)))).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('timeout.write'),
    })
    const error = await failure(client.flux('q', { timeout: { read: '20ms' } }).toArray())
    expect(error).toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('20 ms. Check the server, or raise timeout.read'),
    })
  })

  it('limit the wait for a connection', async () => {
    const server = await serve(() => {})
    const client = server.client({ poolSize: 1 })
    void failure(client.ping())
    await vi.waitFor(() => expect(server.requests).toHaveLength(1))
    expect((await failure(client.ping({ timeout: { connect: 20 } }))).message).toContain('timeout.connect')
  })

  it('limit a silence in the middle of a response', async () => {
    const server = await serve((_, response) => response.write(`${CSV},,0,1\r\n`))
    expect(
      (
        await failure(
          server
            .client(NO_RETRY)
            .flux('q', { timeout: { read: 100 } })
            .toArray(),
        )
      ).code,
    ).toBe('timeout')
  })

  it('cut off neither a long healthy stream nor a slow reader', async () => {
    const server = await serve(async (_, response) => {
      response.write(CSV)
      for (let n = 0; n < 60; n++) await delay(20, response.write(`,,0,${n}\r\n`))
      response.end()
    })
    const client = server.client({ timeout: { read: 600 }, ...NO_RETRY })
    const slowly = async () => {
      let count = 0
      for await (const row of client.flux('q')) count += await delay(row.n === 0 ? 900 : 0, 1)
      return count
    }
    expect(
      await Promise.all([
        client
          .flux('q')
          .toArray()
          .then((rows) => rows.length),
        slowly(),
      ]),
    ).toEqual([60, 60])
  })
})

describe('logging', () => {
  async function logOf(logLevel: LogLevel) {
    const messages: string[] = []
    const logger = {
      info: (text: string) => messages.push(text),
      warn: (text: string) => messages.push(`warn ${text}`),
    }
    const server = await serve((_, response, index) =>
      index === 0 ? reply(response, 503, 'busy') : reply(response, 204),
    )
    await server
      .client({ token: TOKEN, headers: { 'x-api-key': 'gateway-key' }, logLevel, logger })
      .write(point(1))
    return messages.join('\n')
  }

  const PARTS = [
    'warn Sending 1 point again',
    '--> POST',
    '<-- 503 POST',
    'authorization: [redacted]',
    line(1),
    '<-- busy',
  ]

  it.each([
    ['none', 1],
    ['basic', 3],
    ['headers', 4],
    ['body', 6],
  ] as const)('shows at level %s just what belongs to it', async (level, count) => {
    const log = await logOf(level)
    expect([...PARTS, TOKEN, 'gateway-key'].filter((part) => log.includes(part))).toEqual(
      PARTS.slice(0, count),
    )
  })

  it.each([{ token: TOKEN }, { username: 'admin', password: TOKEN }])(
    'shows no secret anywhere, even if a gateway echoes it: %o',
    async (credentials) => {
      const server = await serve(({ headers }, response, index) =>
        reply(response, index % 2 ? 200 : 401, `<html>${headers.authorization} ${TOKEN}`, {
          'content-type': 'text/html',
        }),
      )
      const seen: unknown[] = []
      const log = (text: string) => seen.push(text)
      const client = server.client({ ...credentials, logLevel: 'body', logger: { info: log, warn: log } })
      const result = client.influxql(`CREATE USER a WITH PASSWORD 'other-secret'`)
      seen.push(client, client.writer(), result, JSON.stringify(client))
      for (const call of [
        () => result.toArray(),
        () => result.toArray(),
        () => client.write(point(1)),
        () => client.write(point(1)),
      ]) {
        seen.push(await failure(call()))
      }
      const shown = inspect(seen, { depth: 20, showHidden: true, maxArrayLength: null })
      expect(shown).toContain('[redacted]')
      for (const secret of [TOKEN, 'other-secret', server.requests[0]!.headers.authorization!])
        expect(shown).not.toContain(secret)
    },
  )
})
