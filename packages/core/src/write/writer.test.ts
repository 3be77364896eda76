import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { setTimeout as delay } from 'node:timers/promises'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { ValidationError, WriteError, type Dropped } from '../index.js'
import { reply, serve } from '../test-support/server.js'
import { failure, gate, line, point, times } from '../test-support/values.js'

const silent = () => serve(() => {})

describe('batching', () => {
  it('delivers a buffered point when the client closes', async () => {
    const server = await serve()
    const client = server.client()
    await client.writer({ flushInterval: '1h' }).write(point(1))
    await client.close()
    expect(server.lines()).toEqual([line(1)])
    expect((await failure(client.write(point(2)))).code).toBe('closed')
    expect(() => client.writer()).toThrow('closed')
  })

  it('cuts batches by count and by bytes, and sends a longer line alone', async () => {
    const server = await serve()
    const writer = server.client().writer({ batchSize: 3, maxBatchBytes: 30 })
    await writer.write([...times(4, point), `m s="${'x'.repeat(40)}" 1`, ...times(3, (n) => point(100 + n))])
    await writer.close()
    expect(server.requests.map((request) => request.lines.length)).toEqual([3, 1, 1, 2, 1])
  })

  it('sends a batch that is not full after flushInterval, again and again', async () => {
    const server = await serve()
    const writer = server.client().writer({ flushInterval: 5, jitter: 5, maxBatchBytes: 10 })
    for (const count of [2, 4]) {
      writer.push([point(1), point(2)])
      await vi.waitFor(() => expect(writer.stats.acknowledged).toBe(count))
    }
  })

  it('merges the batches that wait for a slow server, up to the limits', async () => {
    const slow = gate()
    const server = await serve((_, response) => slow.opened.then(() => reply(response, 204)))
    const writer = server.client().writer({ flushInterval: 0, batchSize: 5 })
    for (let n = 0; n < 9; n++) {
      writer.push(point(n))
      await delay(2)
    }
    slow.open()
    await writer.close()
    expect(server.requests.map((request) => request.lines.length)).toEqual([1, 5, 3])
    expect(server.lines()).toEqual(times(9, line))
  })

  it('keeps count when a tracing subscriber writes to the writer that it observes', async () => {
    const server = await serve()
    const client = server.client()
    await client.write(point(0))
    const writer = client.writer({ maxBatchBytes: 20 })
    let left = 1
    const observe = () => left-- > 0 && writer.push(point(9))
    subscribe('tracing:influx-orm:request:start', observe)
    onTestFinished(() => void unsubscribe('tracing:influx-orm:request:start', observe))
    await writer.write([1, 2, 3].map(point))
    await writer.close()
    expect(writer.stats).toMatchObject({ accepted: 4, acknowledged: 4 })
    expect(server.lines()).toEqual([0, 1, 2, 3, 9].map(line))
  })

  it('accepts the other points of a call with an invalid point', async () => {
    const server = await serve()
    const writer = server.client().writer()
    const error = await failure(writer.write([point(1), { ...point(2), fields: { v: NaN } }, point(3)]))
    expect(error).toBeInstanceOf(ValidationError)
    expect(error.issues).toMatchObject([{ path: '[1].fields.v' }])
    await writer.close()
    expect(server.lines()).toEqual([line(1), line(3)])
  })

  it.each([
    { batchSize: 0 },
    { batchsize: 1 },
    { onDrop: 1 },
    { flushInterval: 'soon' },
    { retry: { tries: 1 } },
  ])('rejects the options %o', async (options: any) => {
    const client = (await serve()).client()
    expect(() => client.writer(options)).toThrow(ValidationError)
  })
})

describe('backpressure', () => {
  it('makes a fast producer wait, also one whose calls hold invalid points', async () => {
    const server = await serve((_, response) => setTimeout(() => reply(response, 204), 1))
    const writer = server.client().writer({ batchSize: 20, maxBuffered: 50 })
    let most = 0
    for (let n = 0; n < 1000; n++) {
      await writer.write([point(n), null as never]).catch(() => {})
      most = Math.max(most, writer.stats.buffered)
    }
    await writer.close()
    expect(most).toBe(49)
    expect(server.lines()).toEqual(times(1000, line))
  })

  it.each(['write', 'push'] as const)(
    'drops and reports the overflow of a producer that never awaits %s',
    async (method) => {
      const server = await serve()
      const dropped: Dropped[] = []
      const writer = server
        .client()
        .writer({ batchSize: 10, maxBuffered: 50, onDrop: (event) => dropped.push(event) })
      for (let n = 0; n < 1000; n++) void writer[method](point(n))
      expect(writer.stats).toMatchObject({ accepted: 1000, buffered: 100, dropped: 900 })
      expect(await failure(writer.flush())).toMatchObject({ code: 'buffer_full', stored: 100, failed: 900 })
      expect([...server.lines(), ...dropped.flatMap((event) => event.lines)]).toEqual(times(1000, line))
    },
  )

  it('counts the points of large arrays that it drops', async () => {
    const server = await serve()
    const writer = server.client().writer({ maxBuffered: 10 })
    for (let call = 0; call < 110; call++) void writer.write(times(11, (n) => point(call * 11 + n)))
    const error = await failure(writer.close())
    expect([...server.lines(), ...error.lines].sort()).toEqual(times(1210, line).sort())
  })

  it('bounds the buffer in bytes too', async () => {
    const writer = (await silent()).client().writer({ maxBufferedBytes: 40, onDrop: () => {} })
    writer.push(times(20, () => point(1)))
    expect(writer.stats).toMatchObject({ buffered: 10, dropped: 10 })
  })

  it('says so when an error cannot carry all that was dropped', async () => {
    const writer = (await serve()).client().writer({ maxBuffered: 10 })
    writer.push(times(150_000, point))
    const error = await failure(writer.flush())
    expect(error.failed).toBe(149_980)
    expect(error.message).toContain(`only ${error.lines.length} are kept`)
  })
})

describe('a write that fails permanently', () => {
  it('reaches onDrop, and makes the next flush reject, once', async () => {
    const server = await serve((_, response, index) => reply(response, index === 0 ? 401 : 204))
    const onDrop = vi.fn()
    const writer = server.client().writer({ batchSize: 2, onDrop })
    await writer.write(times(4, point))
    await vi.waitFor(() => expect(writer.stats.buffered).toBe(0))
    expect(onDrop.mock.calls).toMatchObject([
      [{ lines: [line(0), line(1)], error: { code: 'unauthorized' } }],
    ])
    const error = await failure(writer.flush())
    expect(error).toBeInstanceOf(WriteError)
    expect(error).toMatchObject({ code: 'unauthorized', stored: 2, failed: 2, lines: [line(0), line(1)] })
    await writer.flush()
  })

  it('makes each of two flushes at once reject', async () => {
    const writer = (await serve((_, response) => reply(response, 403))).client().writer()
    const save = (n: number) => writer.write(point(n)).then(() => writer.flush())
    expect(await Promise.all([failure(save(1)), failure(save(2))])).toMatchObject([
      { failed: 2 },
      { failed: 2 },
    ])
  })

  it('is reported by client.close for all its writers', async () => {
    const client = (await serve((_, response) => reply(response, 404))).client()
    for (const n of [1, 2]) client.writer().push(point(n))
    expect(await failure(client.close())).toMatchObject({
      code: 'not_found',
      failed: 2,
      lines: [line(1), line(2)],
    })
  })

  it('goes on when hooks and the logger throw or reject', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const server = await serve((_, response, index) => reply(response, [503, 401][index] ?? 204))
    const fail = () => {
      throw new Error('broken')
    }
    const client = server.client({ logLevel: 'basic', logger: { info: fail, warn: fail } })
    const writer = client.writer({
      batchSize: 1,
      onRetry: fail,
      onAcknowledge: fail,
      onDrop: async () => fail(),
    })
    writer.push([point(1), point(2)])
    expect(await failure(writer.close())).toMatchObject({ stored: 1, failed: 1 })
    expect(warn).toHaveBeenCalledWith('influx-orm: onDrop failed: broken')
  })
})

describe('flush and close with a signal', () => {
  it('report the points in flight, in the queue and in the open batch, and the writer goes on', async () => {
    const server = await serve((_, response, index) => index > 0 && reply(response, 204))
    const writer = server.client().writer({ batchSize: 2 })
    await writer.write(times(5, point))
    await vi.waitFor(() => expect(server.requests).toHaveLength(1))
    const error = await failure(writer.flush({ signal: AbortSignal.timeout(5) }))
    expect(error.code).toBe('aborted')
    expect(error.lines.sort()).toEqual(times(5, line))
    await writer.write(point(7))
    await writer.close()
    expect(writer.stats).toEqual({ accepted: 6, acknowledged: 1, retried: 0, dropped: 5, buffered: 0 })
  })

  it('report the part of an array that was still waiting for room', async () => {
    const writer = (await silent()).client().writer({ maxBuffered: 10 })
    const writing = writer.write(times(100, point))
    const error = await failure(writer.close({ signal: AbortSignal.timeout(20) }))
    expect(error.lines.sort()).toEqual(times(100, line).sort())
    await writing
  })

  it('do not wait out a Retry-After', async () => {
    const server = await serve((_, response) => reply(response, 429, '', { 'retry-after': '200' }))
    const client = server.client({ retry: { maxTime: '1h' } })
    const retries = vi.fn()
    client.writer({ batchSize: 1, onRetry: retries }).push(point(1))
    const call = failure(client.write(point(2), { onRetry: retries }))
    await vi.waitFor(() => expect(retries).toHaveBeenCalledTimes(2))
    expect((await failure(client.close({ signal: AbortSignal.abort() }))).lines).toEqual([line(1)])
    expect(await call).toMatchObject({ code: 'aborted', lines: [line(2)] })
  })

  it('lose nothing when the signal is not an AbortSignal', async () => {
    const server = await serve()
    const client = server.client()
    client.writer().push(point(1))
    expect(await failure(client.close({ signal: new AbortController() as never }))).toBeInstanceOf(
      ValidationError,
    )
    await client.close()
    expect(server.lines()).toEqual([line(1)])
  })
})

describe('closing', () => {
  it('rejects write, and reports pushed points to onDrop', async () => {
    const onDrop = vi.fn()
    const writer = (await serve()).client().writer({ onDrop })
    await writer[Symbol.asyncDispose]()
    expect((await failure(writer.write(point(1)))).code).toBe('closed')
    writer.push(point(2))
    expect(onDrop.mock.calls).toMatchObject([[{ lines: [line(2)], error: { code: 'closed' } }]])
  })

  it('accepts all of the array that a stream has yielded, and reads no further', async () => {
    const server = await serve()
    const writer = server.client().writer({ maxBuffered: 10 })
    let given = 0
    const writing = failure(
      writer.write(
        (async function* () {
          for (;;) yield times(100, () => point(given++))
        })(),
      ),
    )
    await vi.waitFor(() => expect(server.requests).not.toEqual([]), { interval: 1 })
    await writer.close()
    expect((await writing).code).toBe('closed')
    expect(server.lines()).toEqual(times(given, line))
  })

  it('does not wait for a silent source, and reports what it yields later', async () => {
    const server = await serve()
    const onDrop = vi.fn()
    const writer = server.client().writer({ onDrop })
    const later = gate()
    const writing = failure(
      writer.write(
        (async function* () {
          yield point(1)
          await later.opened
          yield point(2)
        })(),
      ),
    )
    await delay(1)
    await writer.close()
    expect((await writing).code).toBe('closed')
    later.open()
    await vi.waitFor(() => expect(onDrop.mock.calls).toMatchObject([[{ inputs: [point(2)] }]]))
    expect(server.lines()).toEqual([line(1)])
  })
})
