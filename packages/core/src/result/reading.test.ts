import { once } from 'node:events'
import { createServer } from 'node:net'
import { Readable } from 'node:stream'
import { setTimeout as delay } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { firstValueFrom, from, toArray } from 'rxjs'
import { describe, expect, it, vi } from 'vitest'
import { QueryError, ResponseError, ValidationError, type InfluxClient } from '../index.js'
import { connect, listen, reply, serve } from '../test-support/server.js'
import { failure, times } from '../test-support/values.js'

const HEAD =
  '#datatype,string,long,long\r\n#group,false,false,false\r\n#default,_result,,\r\n,result,table,n\r\n'
const csv = (...values: unknown[]) => `${HEAD}${values.map((n) => `,,0,${n}\r\n`).join('')}\r\n`
const series = (values: string, rest = '') =>
  `{"results":[{"series":[{"name":"m","columns":["n"],"values":[${values}]}]${rest}}]}`

const clientWithBody = async (body: string) =>
  (await serve((_, response) => reply(response, 200, body))).client({ generation: 3 })

async function readUntilFailure(rows: AsyncIterable<any>) {
  const values: unknown[] = []
  const read = async () => {
    for await (const row of rows) values.push(row.n)
  }
  return { values, error: await failure(read()) }
}

const LANGUAGES = [
  { name: 'flux', body: csv(1, 2, 3), start: `${HEAD},,0,1\r\n`, more: ',,0,1\r\n' },
  {
    name: 'influxql',
    body: series('[1],[2],[3]'),
    start: series('[1]', ',"partial":true'),
    more: series('[1]', ',"partial":true'),
  },
  { name: 'sql', body: '{"n":1}\n{"n":2}\n{"n":3}\n', start: '{"n":1}\n', more: '{"n":1}\n' },
] as const

describe.each(LANGUAGES)('a result of $name', ({ name, body, start, more }) => {
  const query = (client: InfluxClient, options = {}) => client[name]('q', options)
  const values = (rows: any[]) => rows.map((row) => row.n)

  async function serveUnfinishedResponse() {
    const closed = vi.fn()
    const server = await serve((_, response) => response.on('close', closed).write(start))
    return {
      client: server.client({ generation: 3 }),
      wasAborted: () => vi.waitFor(() => expect(closed).toHaveBeenCalled()),
    }
  }

  it('is lazy, and can be read in every form', async () => {
    const server = await serve((_, response) => reply(response, 200, body))
    const result = query(server.client({ generation: 3 }))
    expect(server.requests).toEqual([])
    expect(values(await result.toArray())).toEqual([1, 2, 3])
    expect(await result.first()).toMatchObject({ n: 1 })
    expect(values((await Readable.from(result.batches()).toArray()).flat())).toEqual([1, 2, 3])
    expect(values(await Readable.from(result).toArray())).toEqual([1, 2, 3])
    expect(values(await firstValueFrom(from(result).pipe(toArray())))).toEqual([1, 2, 3])
    expect((await result.columns()).n).toEqual(Float64Array.of(1, 2, 3))
    expect(await result.text()).toBe(body)
    expect(Buffer.concat(await Readable.from(result.bytes()).toArray()).toString()).toBe(body)
    expect(server.requests).toHaveLength(8)
  })

  it('never rounds an integer', async () => {
    const client = await clientWithBody(body.replace('3', '1700000000000000001'))
    expect(values(await query(client).toArray())).toEqual([1, 2, 1700000000000000001n])
    expect(values(await query(client, { integers: 'bigint' }).toArray())).toEqual([
      1n,
      2n,
      1700000000000000001n,
    ])
    expect((await query(client).columns()).n).toEqual(BigInt64Array.of(1n, 2n, 1700000000000000001n))
  })

  it.each<[string, (result: AsyncIterable<unknown> & { first(): unknown }) => unknown]>([
    [
      'break',
      async (result) => {
        for await (const row of result) if (row) break
      },
    ],
    ['first()', (result) => result.first()],
    ['an unsubscribe', (result) => firstValueFrom(from(result))],
    ['a destroyed stream', (result) => Readable.from(result).take(1).toArray()],
  ])('aborts its request on %s', async (_, stopReading) => {
    const { client, wasAborted } = await serveUnfinishedResponse()
    await stopReading(query(client))
    await wasAborted()
  })

  it('stops on a signal while the server is silent', async () => {
    const { client, wasAborted } = await serveUnfinishedResponse()
    const controller = new AbortController()
    const rows = query(client, { signal: controller.signal })[Symbol.asyncIterator]()
    await rows.next()
    const next = failure(rows.next())
    controller.abort('enough')
    expect(await next).toMatchObject({ code: 'aborted', cause: 'enough' })
    await wasAborted()
  })

  it('throws when the connection drops, and does not give its rows twice', async () => {
    const server = await serve((_, response) => response.write(start, () => response.destroy()))
    const outcome = await readUntilFailure(query(server.client({ generation: 3 })))
    expect(outcome).toMatchObject({ values: [1], error: { code: 'connection_failed' } })
  })

  it('throws when gzip ends early', async () => {
    const server = await serve((_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(body).subarray(0, -4)),
    )
    expect(await failure(query(server.client({ generation: 3 })).toArray())).toBeInstanceOf(ResponseError)
  })

  it('throws when the response ends inside a row', async () => {
    const client = await clientWithBody(body.slice(0, body.indexOf('3') + 1))
    expect(await readUntilFailure(query(client))).toMatchObject({
      values: [1, 2],
      error: { code: 'bad_response' },
    })
  })

  it('shows the status and start of an HTML page', async () => {
    const page = '<!doctype html>\n<title>Sign in</title>'
    const server = await serve((_, response) => reply(response, 200, page, { 'content-type': 'text/html' }))
    expect((await failure(query(server.client({ generation: 3 })).toArray())).message).toMatch(
      /gave 200.*<!doctype html> <title>Sign in/,
    )
    expect((await failure(query(await clientWithBody(page)).toArray())).message).toContain('<!doctype html>')
  })

  it('is retried after a transient error before its first row', async () => {
    const server = await serve((_, response, index) =>
      index === 0 ? response.destroy() : reply(response, index === 1 ? 503 : 200, body),
    )
    expect(values(await query(server.client({ generation: 3 })).toArray())).toEqual([1, 2, 3])
  })

  it('makes the socket wait for a slow consumer', async () => {
    const chunk = Buffer.from(more.repeat(2 ** 18 / more.length))
    let sent = 0
    const endless = function* () {
      for (yield start; ; sent += chunk.length) yield chunk
    }
    const server = await serve((_, response) => Readable.from(endless(), { highWaterMark: 1 }).pipe(response))
    const result = query(server.client({ generation: 3 }))
    await result[Symbol.asyncIterator]().next()
    for (let before = -1; before !== sent && sent < 2 ** 27;) before = await delay(100, sent)
    expect(sent).toBeLessThan(2 ** 26)
  })

  it.each([{ integer: 'bigint' }, { times: 'ns' }, { gzip: 1 }, { params: [] }, { bucket: 7 }])(
    'rejects the options %o',
    async (options) => {
      const client = await clientWithBody(body)
      expect(() => query(client, options)).toThrow(ValidationError)
    },
  )
})

describe('a query that may write', () => {
  it.each([
    ['flux', 'from(bucket: "a") |> range(start: 0) |> to(bucket: "b")'],
    ['flux', 'import "http"\nhttp.post(url: u)'],
    ['influxql', 'SELECT * INTO b FROM a'],
    ['influxql', 'drop measurement a'],
  ] as const)('is not tried again: %s %j', async (language, text) => {
    const server = await serve((_, response) => reply(response, 503))
    expect((await failure(server.client()[language](text).toArray())).status).toBe(503)
    expect(server.requests).toHaveLength(1)
  })
})

describe('an error inside a response', () => {
  it('comes after the good rows of Flux', async () => {
    const error =
      '#datatype,string,string\r\n#group,true,true\r\n#default,,\r\n,error,reference\r\n,"out of memory, sorry",\r\n'
    const outcome = await readUntilFailure((await clientWithBody(csv(1, 2) + error)).flux('q'))
    expect(outcome).toEqual({
      values: [1, 2],
      error: new QueryError('The query failed: out of memory, sorry'),
    })
  })

  it('comes after the good rows of InfluxQL, as does a promised chunk that is missing', async () => {
    const start = series('[1]', ',"partial":true')
    const read = async (body: string) => readUntilFailure((await clientWithBody(body)).influxql('q'))
    expect(await read(`${start}{"results":[{"error":"killed"}]}`)).toMatchObject({
      values: [1],
      error: { code: 'query_failed' },
    })
    expect(await read(start)).toMatchObject({ values: [1], error: { code: 'bad_response' } })
  })
})

it("needs Flux's last blank line when the response has no framing", async () => {
  const bodies = [csv(1, 2), csv(1, 2).slice(0, -2)]
  const server = createServer(
    (socket) => void once(socket, 'data').then(() => socket.end(`HTTP/1.0 200 OK\r\n\r\n${bodies.shift()}`)),
  )
  const result = connect({ url: `http://127.0.0.1:${await listen(server)}` }).flux('q')
  expect(await result.toArray()).toHaveLength(2)
  expect((await failure(result.toArray())).message).toContain('cut short')
})

it('gives 19-digit times to the millisecond that holds them, or to the nanosecond', async () => {
  const stamps = [1700000000000999999n, 1700000000001000000n, -1n, 5n]
  const client = await clientWithBody(
    series(stamps.map((time) => `[${time}]`).join()).replace('"n"', '"time"'),
  )
  expect((await client.influxql('q').columns()).time).toEqual(
    [1700000000000, 1700000000001, -1, 0].map((ms) => new Date(ms)),
  )
  expect((await client.influxql('q', { times: 'bigint' }).columns()).time).toEqual(BigInt64Array.from(stamps))
})

it('pads columns that some rows lack', async () => {
  const client = await clientWithBody('{"a":1}\n{"__proto__":"x"}\n{"a":18446744073709551615}\n')
  expect(Object.entries(await client.sql('q').columns())).toEqual([
    ['a', [1, null, 2n ** 64n - 1n]],
    ['__proto__', [null, 'x', null]],
  ])
})

it('lets one signal serve many reads without a warning', async () => {
  const warning = vi.fn()
  process.once('warning', warning)
  const client = await clientWithBody(csv(1))
  const { signal } = new AbortController()
  await Promise.all(times(30, () => Readable.from(client.flux('q', { signal })).toArray()))
  process.off('warning', warning)
  expect(warning).not.toHaveBeenCalled()
})
