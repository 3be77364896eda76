import { createServer } from 'node:http'
import { setTimeout as delay } from 'node:timers/promises'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { WRITER_RETRY } from '../../config/retry-policy.js'
import { retryDelay } from '../../http/retry.js'
import { WriteError } from '../../index.js'
import { connect, listen, reply, serve } from '../../test-support/server.js'
import { failure, gate, line, point, times } from '../../test-support/values.js'
import { Backoff } from './backoff.js'

describe('routes', () => {
  it('uses the v2 route for a bucket, and the 1.x route for a database', async () => {
    const server = await serve()
    await server.client({ token: 't' }).write(point(1), { bucket: 'a b&c' })
    const legacy = {
      database: 'db',
      retentionPolicy: 'rp',
      username: 'u',
      password: 'p',
      consistency: 'quorum',
    } as const
    await server.client(legacy).write(point(1000), { precision: 'us' })
    expect(server.requests).toMatchObject([
      {
        path: '/api/v2/write',
        query: { org: 'acme', bucket: 'a b&c' },
        headers: { authorization: 'Token t' },
      },
      {
        path: '/write',
        query: { db: 'db', rp: 'rp', precision: 'u', consistency: 'quorum' },
        headers: { authorization: 'Basic dTpw' },
      },
    ])
  })

  it.each([
    [3, 400, String.raw`m,p=\\\\host v=1 1`],
    [2, 403, String.raw`m,p=\\host v=1 1`],
  ])('writes backslashes for InfluxDB %i although /ping is denied', async (_version, sqlStatus, expected) => {
    const statuses: Record<string, number> = { '/ping': 403, '/api/v3/query_sql': sqlStatus }
    const server = await serve(({ path }, response) => reply(response, statuses[path] ?? 204))
    await server.client().write({ ...point(1), tags: { p: String.raw`\\host` } })
    expect(server.requests.at(-1)).toMatchObject({ path: '/api/v2/write', lines: [expected] })
  })

  it('sends nothing for nothing', async () => {
    const server = await serve()
    for (const source of [[], '', '# comment\n']) await server.client().write(source)
    expect(server.requests).toEqual([])
  })

  it('does not take a page with status 200 for an acknowledgement', async () => {
    const server = await serve((_, response) => reply(response, 200, '<html>Sign in'))
    expect(await failure(server.client().write(point(1)))).toMatchObject({
      code: 'bad_response',
      lines: [line(1)],
    })
  })
})

describe('retries', () => {
  it('resolves a flush only once the retry is acknowledged', async () => {
    const responseGate = gate()
    const server = await serve((_, response, index) =>
      index === 0 ? reply(response, 503) : responseGate.opened.then(() => reply(response, 204)),
    )
    const onRetry = vi.fn()
    const writer = server.client().writer({ onRetry })
    writer.push(point(1))
    const flushed = vi.fn()
    const flushing = writer.flush().then(flushed)
    await vi.waitFor(() => expect(server.requests).toHaveLength(2))
    expect(flushed).not.toHaveBeenCalled()
    responseGate.open()
    await flushing
    expect(onRetry.mock.calls).toMatchObject([[{ points: 1, attempt: 1, error: { status: 503 } }]])
    expect(writer.stats).toEqual({ accepted: 1, acknowledged: 1, retried: 1, dropped: 0, buffered: 0 })
  })

  it('delivers 200,000 points through an outage, with default settings', async () => {
    const stored = new Set<string>()
    const server = await serve(({ lines }, response, index) => {
      if (index === 3) return response.destroy()
      if (index === 4) return reply(response, 503)
      for (const each of lines) stored.add(each)
      return reply(response, 204)
    })
    const writer = server.client({ retry: undefined }).writer()
    for (let n = 0; n < 200_000; n++) writer.push(point(n))
    await writer.close()
    expect(stored.size).toBe(200_000)
  })

  it('has defaults that are still trying after three minutes', () => {
    const waits = times(100, (failures) => retryDelay(WRITER_RETRY, failures + 1, undefined))
    expect(waits[0]).toBeLessThanOrEqual(500)
    expect(new Set(waits.slice(10)).size).toBeGreaterThan(80)
    expect(WRITER_RETRY.maxRetries).toBe(Infinity)
    expect(WRITER_RETRY.maxTime - Math.max(...waits)).toBeGreaterThan(180_000)
  })

  it.each([
    ['seconds', () => '1'],
    ['a date', () => new Date(Date.now() + 2000).toUTCString()],
  ])('pauses all batches for a Retry-After in %s', async (_name, retryAfter) => {
    const server = await serve((_, response, index) =>
      index === 0 ? reply(response, 429, '', { 'retry-after': retryAfter() }) : reply(response, 204),
    )
    const rejected = gate()
    const writer = server.client().writer({ batchSize: 1, concurrency: 4, onRetry: rejected.open })
    writer.push(point(0))
    await rejected.opened
    writer.push([point(1), point(2)])
    await writer.close()
    const [first, ...later] = server.requests
    expect(later).toHaveLength(3)
    for (const request of later) expect(request.at - first!.at).toBeGreaterThan(990)
  })

  it('keeps the backoff growing from one batch to the next', () => {
    const now = vi.spyOn(performance, 'now').mockReturnValue(0)
    onTestFinished(() => now.mockRestore())
    const policy = { ...WRITER_RETRY, maxTimeWithRetryAfter: 0 }
    const backoff = new Backoff({ ...policy, interval: 100, exponentialBase: 3, maxDelay: 2000 })
    let at = 0
    for (const step of [100, 300, 900, 2000]) {
      now.mockReturnValue((at += backoff.delay))
      backoff.failed({ at, error: new Error() as never, isTransient: true }, at)
      expect(backoff.delay).toBeGreaterThanOrEqual(step / 2)
      expect(backoff.delay).toBeLessThanOrEqual(step)
    }
  })

  it('gives up after maxRetries, with what was stored and what was not', async () => {
    const server = await serve((_, response, index) => reply(response, index === 0 ? 204 : 503))
    const error = await failure(
      server.client().write(times(6, point), { batchSize: 2, retry: { maxRetries: 2 } }),
    )
    expect(error).toBeInstanceOf(WriteError)
    expect(error).toMatchObject({ code: 'server_error', stored: 2, failed: 4, lines: [2, 3, 4, 5].map(line) })
    expect(error.message).toMatch(/gave 503.*\(2 points stored, 4 not\)$/)
    expect(server.requests).toHaveLength(4)
  })

  it('gives up a long queue after one maxTime, and then recovers', async () => {
    let status = 429
    const server = await serve((_, response) => reply(response, status))
    const writer = server
      .client()
      .writer({ batchSize: 1, retry: { maxTime: 100, interval: 20, maxDelay: 20 } })
    writer.push(times(200, point))
    expect(await failure(writer.flush())).toMatchObject({ code: 'rate_limited', failed: 200 })
    expect(server.requests.length).toBeLessThan(100)
    status = 204
    writer.push(point(1))
    await writer.close()
  })

  it.each([
    [400, 'invalid precision', 'bad_request'],
    [401, 'unauthorized access', 'unauthorized'],
    [404, 'bucket "plant" not found', 'not_found'],
    [500, 'retention policy not found: week', 'not_found'],
  ])('does not retry %i %s', async (status, message, code) => {
    const server = await serve((_, response) => reply(response, status, { error: message }))
    expect(await failure(server.client().write(times(4, point)))).toMatchObject({ code, failed: 4 })
    expect(server.requests).toHaveLength(1)
  })
})

describe('413', () => {
  it('halves the batch until it fits, in order, and drops a line that never does', async () => {
    const stored: string[] = []
    const server = await serve(({ body, lines }, response) => {
      if (body.length > 200) return reply(response, 413, '<html><h1>Request Entity Too Large</h1></html>')
      stored.push(...lines)
      return reply(response, 204)
    })
    const long = `m s="${'x'.repeat(300)}" 1`
    const error = await failure(
      server.client().write([...times(50, point), long, ...times(50, (n) => point(50 + n))]),
    )
    expect(error).toMatchObject({ code: 'too_large', stored: 100, lines: [long] })
    expect(stored).toEqual(times(100, line))
  })

  it('is understood when it comes before the body has been read', async () => {
    let bytes = 0
    const server = createServer((request, response) => {
      if (Number(request.headers['content-length']) > 500_000) return reply(response, 413)
      return request
        .on('data', (chunk: Buffer) => (bytes += chunk.length))
        .on('end', () => reply(response, 204))
    })
    const client = connect({ url: `http://127.0.0.1:${await listen(server)}`, bucket: 'b' })
    await client.write(times(3000, () => `m s="${'x'.repeat(991)}" 1`))
    expect(bytes).toBe(3_000_000)
  })
})

describe('one bad point', () => {
  it('is the only point dropped when it is a raw line among 5,000', async () => {
    const server = await serve()
    const error = await failure(server.client().write(times(5000, line).with(2500, 'broken').join('\n')))
    expect(error).toMatchObject({ code: 'invalid_input', stored: 4999, lines: ['broken'] })
    expect(server.lines()).toHaveLength(4999)
  })

  it.each([
    [
      'field type conflict: input field "v" on measurement "m" is type integer, already exists as type float',
      { fields: { v: 1n } },
    ],
    ['dropped 1 points outside retention policy of duration 1h0m0s', { time: 5n }],
  ])('is not sent again after: %s', async (reason, change) => {
    const server = await serve((_, response) =>
      reply(response, 422, { message: `partial write: ${reason} dropped=1` }),
    )
    const good = { measurement: 'm', fields: { v: 1 }, time: new Date(Date.now()) }
    const now = vi.spyOn(Date, 'now').mockReturnValue(good.time.getTime())
    onTestFinished(() => now.mockRestore())
    const error = await failure(server.client().write([good, { ...good, ...change }, good]))
    expect(error).toMatchObject({ code: 'write_rejected', stored: 2, failed: 1, lines: [server.lines()[1]] })
    expect(error.message).toContain(reason)
    expect(server.requests).toHaveLength(1)
  })

  it('is found beside a line whose key is too long to parse', async () => {
    const message =
      "line protocol parse failed: invalid column type for column 'v', expected x got iox::column_type::field::integer"
    const server = await serve(({ body }, response) =>
      body.includes('1i') ? reply(response, 400, { message }) : reply(response, 204),
    )
    const long = { ...point(1), tags: { t: 'x'.repeat(70_000) } }
    expect(await failure(server.client().write([long, 'm v=1i 2']))).toMatchObject({
      stored: 1,
      lines: ['m v=1i 2'],
    })
  })
})

describe('concurrency', () => {
  it('has that many requests under way, but holds back a batch that rewrites a point', async () => {
    const responseGate = gate()
    const server = await serve((_, response) => responseGate.opened.then(() => reply(response, 204)))
    const writer = server.client().writer({ batchSize: 1, concurrency: 4 })
    writer.push(['m,a=1,b=2 v=1 1', 'm,a=1,b=2 v=1 2', 'm,a=2,b=1 v=1 1', 'm,b=2,a=1 v=2 1'])
    await vi.waitFor(() => expect(server.requests).toHaveLength(3))
    await delay(30)
    expect(server.requests).toHaveLength(3)
    responseGate.open()
    await writer.close()
    expect(server.lines().at(-1)).toBe('m,b=2,a=1 v=2 1')
  })
})
