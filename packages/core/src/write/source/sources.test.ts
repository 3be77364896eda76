import { createReadStream } from 'node:fs'
import { createServer } from 'node:http'
import { PassThrough, Readable } from 'node:stream'
import { Point } from '@influxdata/influxdb-client'
import { concat, from, interval, map, range, throwError } from 'rxjs'
import { describe, expect, it, vi } from 'vitest'
import type { InfluxClient } from '../../index.js'
import { connect, listen, reply, serve } from '../../test-support/server.js'
import { failure, line, point, times } from '../../test-support/values.js'

const COUNT = 30
const points = () => times(COUNT, (n) => ({ ...point(n), tags: { t: 'ñ😀' } }))
const lines = times(COUNT, (n) => `m,t=ñ😀 v=${n} ${n}`)
const text = lines.join('\n')
const byteByByte = () => Array.from(Buffer.from(text), (byte) => Uint8Array.of(byte))

const SOURCES: Record<string, () => any> = {
  'an array': points,
  'an array of arrays': () => [points().slice(0, 9), points().slice(9)],
  'an array of lines': () => lines,
  text: () => text,
  bytes: () => new TextEncoder().encode(text),
  'a Set': () => new Set(points()),
  'a generator': function* () {
    yield* points()
  },
  'an async generator of arrays and lines': async function* () {
    yield points().slice(0, 9)
    yield* lines.slice(9)
  },
  'a stream of objects': () => Readable.from(points()),
  'a stream of bytes, cut anywhere': () => Readable.from(byteByByte(), { objectMode: false }),
  'a stream of decoded text': () => Readable.from(byteByByte(), { objectMode: false }).setEncoding('utf8'),
  'a web stream': () => new Blob(byteByByte()).stream(),
  'an Observable': () => from(points()),
  "the official client's points": () =>
    times(COUNT, (n) => new Point('m').tag('t', 'ñ😀').floatField('v', n).timestamp(String(n))),
}

const WAYS: Record<string, (client: InfluxClient, source: any, batchSize?: number) => Promise<void>> = {
  'client.write': (client, source, batchSize = 7) => client.write(source, { batchSize }),
  'writer.write': async (client, source, batchSize = 7) => {
    const writer = client.writer({ batchSize, maxBuffered: 3 * batchSize - 1 })
    await writer.write(source).finally(() => writer.close())
  },
}

describe.each(Object.entries(WAYS))('%s', (_, write) => {
  it.each(Object.entries(SOURCES))('takes %s', async (_name, source) => {
    const server = await serve()
    await write(server.client(), source())
    expect(server.lines()).toEqual(lines)
  })

  it.each([
    ['an array', (all: unknown[]) => all],
    ['an array in an array', (all: unknown[]) => [[], all]],
  ])('loses nothing when %s is emptied right after the call', async (_name, wrap) => {
    const server = await serve()
    const all = times(2_600, point)
    const writing = write(server.client(), wrap(all), 1_000)
    all.length = 0
    await writing
    expect(server.lines()).toEqual(times(2_600, line))
  })

  it('reads a source no faster than the server takes it', async () => {
    let given = 0
    let most = 0
    const server = await serve((_request, response) => {
      most = Math.max(most, given - server.lines().length)
      reply(response, 204)
    })
    function* source() {
      while (given < 1000) yield point(given++)
    }
    await write(server.client(), source())
    expect(server.lines()).toHaveLength(1000)
    expect(most).toBeLessThanOrEqual(21)
  })

  it('stores what a source gave before it failed', async () => {
    const server = await serve()
    const source = concat(
      [point(1)],
      throwError(() => new Error('sensor lost')),
    )
    expect((await failure(write(server.client(), source))).message).toContain(
      'The source failed: sensor lost',
    )
    expect(server.lines()).toEqual([line(1)])
  })

  it('reports a file that cannot be read', async () => {
    const client = (await serve()).client()
    const error = await failure(write(client, createReadStream(new URL('absent.lp', import.meta.url))))
    expect(error).toMatchObject({ code: 'invalid_input', message: expect.stringContaining('ENOENT') })
  })

  it('rejects an array that holds itself', async () => {
    const source: unknown[] = []
    source.push(source)
    expect((await failure(write((await serve()).client(), source))).code).toBe('invalid_input')
  })
})

describe("the official client's Point", () => {
  it('keeps the meaning of its Date and its number at a coarser precision', async () => {
    const server = await serve()
    const at = (time: Date | number) => new Point('m').intField('v', 1).timestamp(time)
    await server.client().write([at(new Date(1710028800999)), at(1710028801)], { precision: 's' })
    expect(server.lines()).toEqual(['m v=1i 1710028800', 'm v=1i 1710028801'])
  })

  it('is rejected without a field, where the official client drops it', async () => {
    expect((await failure((await serve()).client().write(new Point('m')))).message).toContain(
      'at least one field',
    )
  })
})

describe('client.write of a lazy source', () => {
  it('reports an invalid point, and stores the others', async () => {
    const invalid = { ...point(2), fields: {} }
    const error = await failure((await serve()).client().write(new Set([point(1), invalid, point(3)])))
    expect(error).toMatchObject({ stored: 2, failed: 1, dropped: [{ inputs: [invalid] }] })
  })

  it('stops reading when a request fails, and reports every point that it read', async () => {
    const server = await serve((_, response) => reply(response, 401))
    let given = 0
    async function* endless() {
      for (;;) yield times(50, () => point(given++))
    }
    const error = await failure(server.client().write(endless(), { batchSize: 7 }))
    expect(error.message).toContain('the rest of the source was not read')
    expect(error.lines).toEqual(times(given, line))
    expect(server.requests).toHaveLength(1)
  })

  it('stops reading one that holds only bad points', async () => {
    function* endless() {
      for (;;) yield 'broken'
    }
    const error = await failure((await serve()).client().write(endless()))
    expect(error.lines).toHaveLength(error.failed)
    expect(error.failed).toBeLessThan(110_000)
  })

  it('sends what a slow stream has given, and on abort destroys it without taking half a line', async () => {
    const server = await serve()
    const stream = new PassThrough()
    const controller = new AbortController()
    const onAcknowledge = () => controller.abort()
    stream.write('m v=1 1\nm v=2')
    const error = await failure(server.client().write(stream, { signal: controller.signal, onAcknowledge }))
    expect(error).toMatchObject({ code: 'aborted', stored: 1, failed: 0 })
    expect(stream.destroyed).toBe(true)
  })

  it('takes nothing from it under a signal that has aborted', async () => {
    const next = vi.fn()
    const source = { [Symbol.iterator]: () => ({ next }) }
    expect(
      (await failure((await serve()).client().write(source, { signal: AbortSignal.abort() }))).code,
    ).toBe('aborted')
    expect(next).not.toHaveBeenCalled()
  })

  it('unsubscribes from an Observable that outruns the server by 128 MiB', async () => {
    const server = createServer((request, response) => request.resume().on('end', () => reply(response, 204)))
    const client = connect({ url: `http://127.0.0.1:${await listen(server)}`, bucket: 'b' })
    const big = { measurement: 'm', fields: { s: 'x'.repeat(2 ** 20) } }
    const error = await failure(client.write(range(0, 1000).pipe(map(() => big))))
    expect(error).toMatchObject({ code: 'buffer_full', failed: 0 })
    expect(error.stored).toBeLessThan(135)
  })
})

it('a writer unsubscribes from an Observable when it closes', async () => {
  const server = await serve()
  const writer = server.client().writer()
  const next = vi.fn(point)
  const writing = failure(writer.write(interval(1).pipe(map((n) => next(n)))))
  await vi.waitFor(() => expect(next).toHaveBeenCalled())
  await writer.close()
  expect((await writing).code).toBe('closed')
  expect(server.lines()).toEqual(times(next.mock.calls.length, line))
})
