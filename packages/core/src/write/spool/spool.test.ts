import { chmodSync, cpSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises'
import { crc32 } from 'node:zlib'
import { describe, expect, it, vi } from 'vitest'
import { ValidationError, type Dropped } from '../../index.js'
import { reply, serve, serveStore } from '../../test-support/server.js'
import { filesIn, NOW, segmentBytes, tempDirectory } from '../../test-support/spool.js'
import { failure, line, point, times } from '../../test-support/values.js'

const QUIET = { onRetry() {} }

/** A spool that holds these lines, and a server that is up again. */
async function leftOver(lines: string[]) {
  const server = await serveStore(503)
  const directory = tempDirectory()
  const writer = server.client().writer({ ...QUIET, spool: { directory } })
  await writer.write(lines)
  await writer.close(NOW)
  return { server: await serveStore(), directory }
}

describe('sending', () => {
  it('leaves no file behind once all is acknowledged', async () => {
    const server = await serveStore()
    const directory = tempDirectory()
    const writer = server.client().writer({ spool: { directory, maxBytes: 2 ** 20 }, concurrency: 2 })
    await writer.write(times(100_000, point))
    await writer.flush()
    expect(segmentBytes(directory)).toBeLessThan(64 * 1024)
    await writer.close()
    expect(server.stored.sort()).toEqual(times(100_000, line).sort())
    expect(filesIn(directory)).toEqual([])
  })

  it('still batches by flushInterval and batchSize, although each write is saved at once', async () => {
    const server = await serveStore()
    const writer = server
      .client()
      .writer({ spool: { directory: tempDirectory() }, batchSize: 10, flushInterval: '1h' })
    for (let n = 0; n < 25; n++) await writer.write(point(n))
    await vi.waitFor(() => expect(writer.stats.acknowledged).toBe(20))
    await delay(20)
    expect(server.requests).toHaveLength(2)
    await writer.close()
    expect(server.requests.map(({ lines }) => lines.length)).toEqual([10, 10, 5])

    const timed = server.client().writer({ spool: { directory: tempDirectory() }, flushInterval: 5 })
    await timed.write(point(1))
    await vi.waitFor(() => expect(timed.stats.acknowledged).toBe(1))
  })

  it('lets requests finish during a loop that awaits nothing but write', async () => {
    const client = (await serveStore()).client()
    await client.write(point(0))
    const writer = client.writer({ spool: { directory: tempDirectory() } })
    for (let n = 0; n < 1000 && writer.stats.acknowledged === 0; n++) await writer.write(times(1000, point))
    expect(writer.stats.acknowledged).toBeGreaterThan(0)
  })

  it('has pushed points in its files by the next turn of the event loop', async () => {
    const directory = tempDirectory()
    ;(await serveStore()).client().writer({ spool: { directory } }).push(point(7))
    await nextTurn()
    expect(readFileSync(filesIn(directory, '.segment')[0]!, 'utf8')).toContain(line(7))
  })

  it('sends what is left first, in the batches of the new writer', async () => {
    const text = 'm s="two\nlines" 5'
    const { server, directory } = await leftOver([...times(5, line), text])
    const writer = server.client().writer({ spool: { directory }, batchSize: 2 })
    expect(writer.stats).toMatchObject({ accepted: 6, buffered: 6 })
    await writer.write(point(9))
    await writer.close()
    expect(server.requests.map(({ body }) => body)).toEqual([
      `${line(0)}\n${line(1)}\n`,
      `${line(2)}\n${line(3)}\n`,
      `${line(4)}\n${text}\n`,
      `${line(9)}\n`,
    ])
  })

  it('sends what is left without being asked, and not what was acknowledged', async () => {
    const flaky = await serve((_, response, index) => reply(response, index === 0 ? 204 : 503))
    const { server, directory } = await leftOver(times(10, line))
    const first = flaky.client().writer({ ...QUIET, spool: { directory }, batchSize: 4 })
    await vi.waitFor(() => expect(first.stats.retried).toBeGreaterThan(0))
    await first.close(NOW)
    expect(first.stats).toMatchObject({ acknowledged: 4, dropped: 0, buffered: 6 })
    server.client().writer({ spool: { directory } })
    await vi.waitFor(() => expect(server.stored).toEqual(times(10, line).slice(4)))
  })

  it('drops a line that the server rejects permanently, and does not send it again', async () => {
    const server = await serve(({ lines }, response) =>
      lines.includes(line(1))
        ? reply(response, 400, { error: `unable to parse '${line(1)}': x` })
        : reply(response, 204),
    )
    const [directory, onDrop] = [tempDirectory(), vi.fn()]
    const writer = server.client().writer({ spool: { directory }, onDrop })
    await writer.write(times(3, point))
    expect(await failure(writer.close())).toMatchObject({
      code: 'write_rejected',
      stored: 2,
      lines: [line(1)],
    })
    expect(onDrop).toHaveBeenCalledOnce()
    expect(filesIn(directory)).toEqual([])
  })

  it.each([
    [401, 'unauthorized'],
    [404, 'not_found'],
  ])('keeps its points after %i, and reports it', async (status, code) => {
    const server = await serveStore(status)
    const [directory, onRetry] = [tempDirectory(), vi.fn()]
    const writer = server.client().writer({ spool: { directory }, onRetry })
    await writer.write(times(3, point))
    const message = expect.stringContaining('3 left in the spool')
    expect(await failure(writer.flush())).toMatchObject({ code, failed: 0, message })
    expect(onRetry.mock.calls[0]).toMatchObject([{ points: 3, error: { code } }])
    server.status = 204
    await vi.waitFor(() => expect(server.stored).toEqual(times(3, line)))

    server.status = status
    await writer.write(point(3))
    expect(await failure(writer.close())).toMatchObject({ code, failed: 0 })
    await writer.close()
    server.status = 204
    await server.client().writer({ spool: { directory } }).close()
    expect(server.stored).toEqual(times(4, line))
  })
})

describe('during an outage', () => {
  it('an aborted flush rejects and keeps all, and the writer goes on', async () => {
    const server = await serveStore(503)
    const writer = server
      .client()
      .writer({ ...QUIET, spool: { directory: tempDirectory() }, retry: { maxTime: 1 } })
    await writer.write(times(3, point))
    const error = await failure(writer.flush({ signal: AbortSignal.timeout(50) }))
    expect(error).toMatchObject({ code: 'aborted', failed: 0 })
    server.status = 204
    await writer.write(point(3))
    await writer.flush()
    expect(server.stored).toEqual(times(4, line))
  })

  it('close gives up after maxTime, and says what is left', async () => {
    const client = (await serveStore(503)).client({ retry: { interval: 1, maxTime: 30 } })
    const directory = tempDirectory()
    client.writer({ ...QUIET, spool: { directory } }).push(point(1))
    const message = expect.stringContaining('1 left in the spool')
    expect(await failure(client.close())).toMatchObject({ code: 'server_error', failed: 0, message })
    expect(filesIn(directory, '.lock')).toEqual([])
  })

  it('an aborted close saves the rest of an array that is still being read', async () => {
    const directory = tempDirectory()
    const writer = (await serveStore(503)).client().writer({ ...QUIET, spool: { directory } })
    await Promise.all([writer.write(times(30_000, point)), writer.close(NOW)])
    const server = await serveStore()
    await server.client().writer({ spool: { directory } }).close()
    expect(server.stored).toEqual(times(30_000, line))
  })
})

describe('a full spool', () => {
  const maxBytes = 4096

  async function full() {
    const server = await serveStore(503)
    const directory = tempDirectory()
    const dropped: Dropped[] = []
    const writer = server
      .client()
      .writer({ ...QUIET, spool: { directory, maxBytes }, onDrop: (event) => dropped.push(event) })
    return { server, directory, dropped, writer }
  }

  it.each([
    [
      'single points',
      async (write: any) => {
        for (let n = 0; n < 1000; n++) await write(point(n))
      },
    ],
    ['an array', (write: any) => write(times(1000, point))],
    ['a generator', (write: any) => write(times(1000, point).values())],
  ])('makes write wait, for %s', async (_, produce) => {
    const { server, directory, writer } = await full()
    const done = vi.fn()
    const writing = produce((source: any) => writer.write(source)).then(done)
    await vi.waitFor(() => expect(server.requests.length).toBeGreaterThan(3))
    expect(done).not.toHaveBeenCalled()
    expect(segmentBytes(directory)).toBeGreaterThan(maxBytes / 2)
    expect(segmentBytes(directory)).toBeLessThanOrEqual(maxBytes)
    server.status = 204
    await writing
    await writer.close()
    expect(server.stored).toEqual(times(1000, line))
  })

  it('makes push report, and holds all that push did not report', async () => {
    const { server, directory, dropped, writer } = await full()
    writer.push(times(1000, point))
    expect(dropped[0]!.error).toMatchObject({
      code: 'buffer_full',
      message: expect.stringContaining('spool.maxBytes'),
    })
    const reported = dropped.flatMap(({ lines }) => lines)
    expect(await failure(writer.close(NOW))).toMatchObject({ code: 'buffer_full', failed: reported.length })
    server.status = 204
    await server.client().writer({ spool: { directory } }).close()
    expect([...server.stored, ...reported]).toEqual(times(1000, line))
  })

  it('rejects a waiting write on an aborted close, and reports the points that did not fit', async () => {
    const { directory, dropped, writer } = await full()
    const writing = failure(writer.write(times(1000, point)))
    await failure(writer.close(NOW))
    expect((await writing).code).toBe('aborted')
    const server = await serveStore()
    await server.client().writer({ spool: { directory } }).close()
    expect([...server.stored, ...dropped.flatMap(({ lines }) => lines)].sort()).toEqual(
      times(1000, line).sort(),
    )
  })

  it('takes a line that is longer than maxBytes', async () => {
    const { server, writer } = await full()
    server.status = 204
    const lines = [line(1), `m s="${'x'.repeat(10_000)}" 2`, line(3)]
    await writer.write(lines)
    await writer.close()
    expect(server.stored).toEqual(lines)
  })
})

describe('the directory', () => {
  const spoolFailed = (text: string) =>
    expect.objectContaining({ code: 'spool_failed', message: expect.stringContaining(text) })

  it.skipIf(process.platform === 'win32')('is private, and holds no credential', async () => {
    const client = (await serveStore(503)).client({ token: 'secret-token' })
    const existing = tempDirectory()
    chmodSync(existing, 0o755)
    for (const directory of [existing, join(tempDirectory(), 'a', 'b')]) {
      await client.writer({ ...QUIET, spool: { directory } }).write(point(1))
      expect(statSync(directory).mode & 0o777).toBe(0o700)
      expect(filesIn(directory).map((path) => statSync(path).mode & 0o777)).toEqual([0o600, 0o600])
      expect(
        filesIn(directory)
          .map((path) => readFileSync(path, 'latin1'))
          .join(),
      ).not.toContain('secret')
    }
  })

  it.skipIf(process.platform === 'win32')('is rejected, and left as it is, if others use it', async () => {
    const [client, directory] = [(await serve()).client(), tempDirectory()]
    writeFileSync(join(directory, 'notes.txt'), '')
    chmodSync(directory, 0o755)
    expect(() => client.writer({ spool: { directory } })).toThrow(spoolFailed('a directory of its own'))
    expect(statSync(directory).mode & 0o777).toBe(0o755)
  })

  it('is rejected if it cannot be created', async () => {
    const [client, file] = [(await serve()).client(), join(tempDirectory(), 'file')]
    writeFileSync(file, '')
    for (const directory of [file, join(file, 'spool')]) {
      expect(() => client.writer({ spool: { directory } })).toThrow(spoolFailed('Choose a path that is not'))
    }
  })

  it.each([{ bucket: 'other' }, { org: 'other' }])(
    'is rejected for %o while it holds points',
    async (other) => {
      const { server, directory } = await leftOver([line(1)])
      expect(() => server.client(other).writer({ spool: { directory } })).toThrow(
        spoolFailed('holds points for bucket "plant" of org "acme"'),
      )
      await server.client().writer({ spool: { directory } }).close()
      await server.client(other).writer({ spool: { directory } }).close()
      expect(server.requests).toMatchObject([{ query: { bucket: 'plant', org: 'acme' }, lines: [line(1)] }])
    },
  )

  it('is rejected, and left as it is, if it has a newer format', async () => {
    const { server, directory } = await leftOver([line(1)])
    const [path] = filesIn(directory) as [string]
    const bytes = readFileSync(path)
    const end = 16 + bytes.readUInt32LE(12)
    bytes.writeUInt32LE(2, 8)
    bytes.writeUInt32LE(crc32(bytes.subarray(0, end)), end)
    writeFileSync(path, bytes)
    expect(() => server.client().writer({ spool: { directory } })).toThrow(spoolFailed('has format 2'))
    expect(filesIn(directory).map((each) => readFileSync(each))).toEqual([bytes])
  })

  it.each([
    {},
    { directory: '' },
    { directory: 'a', maxBytes: 10 },
    { directory: 'a', sync: 'never' },
    { dir: 'a' },
    'a',
    null,
  ])('is not touched for the options %o', async (spool: any) => {
    const client = (await serve()).client()
    expect(() => client.writer({ spool })).toThrow(ValidationError)
  })
})

it('opens a spool of format 1, as the first release with a spool wrote it', async () => {
  const [server, directory] = [await serveStore(), tempDirectory()]
  cpSync(new URL('fixtures/format-1', import.meta.url), directory, { recursive: true })
  await server.client().writer({ spool: { directory } }).close()
  // The first two of its points were acknowledged.
  expect(server.requests.map(({ body }) => body).join('')).toBe(
    'climate,site=oslo temp=3 1710028802000000000\n' +
      'climate,site=são\\ paulo note="two\nlines",count=9007199254740993i 1710028803000000000\n' +
      'climate,site=oslo temp=-5.5 -1\n',
  )
})
