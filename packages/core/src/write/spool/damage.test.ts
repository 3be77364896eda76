import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { expect, it, vi } from 'vitest'
import type { Dropped, InfluxClient } from '../../index.js'
import { serveStore } from '../../test-support/server.js'
import { filesIn, NOW, tempDirectory } from '../../test-support/spool.js'
import { failure, line, point, times } from '../../test-support/values.js'

const RECORDS = [[line(1), line(2)], ['m s="ñ" 3'], [line(4), line(5), line(6)]]
const NEW = line(99)

/** Writes each list of lines as one record, during an outage. Returns the segments, as names and bytes. */
async function segmentsOf(records: string[][], maxBytes?: number) {
  const directory = tempDirectory()
  const writer = (await serveStore(503)).client().writer({ spool: { directory, maxBytes }, onRetry() {} })
  for (const lines of records) await writer.write(lines)
  await writer.close(NOW)
  return filesIn(directory, '.segment').map((path) => [basename(path), readFileSync(path)] as const)
}

/** Where each record ends, by the arithmetic of the documented format. The first offset is the header's end. */
function boundaries(segment: Buffer) {
  const ends = [20 + segment.readUInt32LE(12)]
  for (const lines of RECORDS) {
    ends.push(ends.at(-1)! + 28 + lines.reduce((sum, each) => sum + 4 + Buffer.byteLength(each) + 1, 0))
  }
  expect(ends.at(-1)).toBe(segment.length)
  return ends
}

/** Returns a function that opens a spool of these files, adds a point, and tells what was sent and reported. */
async function opener() {
  const server = await serveStore()
  const directory = join(tempDirectory(), 'spool')
  return async (files: readonly (readonly [string, Buffer])[], client: InfluxClient = server.client()) => {
    rmSync(directory, { recursive: true, force: true })
    mkdirSync(directory)
    for (const [name, bytes] of files) writeFileSync(join(directory, name), bytes)
    const dropped: Dropped[] = []
    const writer = client.writer({ spool: { directory }, onDrop: (event) => dropped.push(event) })
    await writer.write(NEW)
    const error = await writer.close().catch((thrown: unknown) => thrown as any)
    await client.close()
    expect(writer.stats.buffered).toBe(0)
    expect(filesIn(directory, '.segment')).toEqual([])
    const setAside = filesIn(directory, '.damaged').map((path) => readFileSync(path))
    return { sent: server.stored.splice(0), dropped, error, setAside }
  }
}

it('sends just the whole records of a newest segment that is cut at any byte, and reports nothing', async () => {
  const [name, bytes] = (await segmentsOf(RECORDS))[0]!
  const [open, ends] = [await opener(), boundaries(bytes)]
  for (let length = 0; length <= bytes.length; length++) {
    const whole = RECORDS.filter((_, index) => ends[index + 1]! <= length).flat()
    expect(await open([[name, bytes.subarray(0, length)]]), `cut at ${length}`).toEqual({
      sent: [...whole, NEW],
      dropped: [],
      error: undefined,
      setAside: [],
    })
  }
})

it('reports the points that are missing from an older segment that is cut at any byte', async () => {
  const [older, newer] = await segmentsOf([...RECORDS, [line(7)]], 1600)
  const [open, ends] = [await opener(), boundaries(older![1])]
  for (let length = 0; length < older![1].length; length++) {
    const whole = RECORDS.filter((_, index) => ends[index + 1]! <= length).flat()
    const { sent, error } = await open([[older![0], older![1].subarray(0, length)], newer!])
    expect(sent, `cut at ${length}`).toEqual([...whole, line(7), NEW])
    expect(error).toMatchObject({ code: 'spool_damaged', failed: 6 - whole.length })
  }
})

it('loses only the record that holds a flipped byte, wherever it is, and sets it aside', async () => {
  const [name, bytes] = (await segmentsOf(RECORDS))[0]!
  const [open, ends] = [await opener(), boundaries(bytes)]
  for (let at = 0; at < bytes.length; at++) {
    const flipped = Buffer.from(bytes)
    flipped[at]! ^= at % 3 === 0 ? 0xff : 1 << (at % 8)
    const part = ends.findIndex((end) => at < end)
    const damaged = flipped.subarray(ends[part - 1] ?? 0, ends[part])
    const { sent, dropped, error, setAside } = await open([[name, flipped]])
    expect(sent, `flip at ${at}`).toEqual([...RECORDS.filter((_, index) => index !== part - 1).flat(), NEW])
    expect(setAside).toEqual([damaged])
    expect(dropped).toMatchObject([{ error: { code: 'spool_damaged' } }])
    expect(error.message).toContain(`${damaged.length} bytes cannot be read`)
    // Only the header of the very last record says how many points it had.
    const isCountLost = part === RECORDS.length && at < ends[part - 1]! + 28
    expect(error.failed).toBe(isCountLost ? 1 : (RECORDS[part - 1]?.length ?? 0))
  }
})

it('cuts off the zeros that a power cut can leave, and sends all after a damaged checkpoint', async () => {
  const [name, bytes] = (await segmentsOf(RECORDS))[0]!
  const files = [
    [name, Buffer.concat([bytes, Buffer.alloc(4096)])],
    ['checkpoint', Buffer.alloc(12, 1)],
  ] as const
  expect(await (await opener())(files)).toMatchObject({ sent: [...RECORDS.flat(), NEW], error: undefined })
})

it('sends nothing to another bucket although the header that names the bucket is damaged', async () => {
  const [name, bytes] = (await segmentsOf(RECORDS))[0]!
  const other = await serveStore()
  const { setAside } = await (
    await opener()
  )([[name, bytes.fill(0, 0, 8)]], other.client({ bucket: 'other' }))
  expect(other.stored).toEqual([NEW])
  expect(setAside).toEqual([bytes])
})

it.each([
  ['deleted', (path: string) => rmSync(path)],
  ['emptied', (path: string) => writeFileSync(path, '')],
])('reports a segment that is %s under a running writer, and goes on', async (_, harm) => {
  const [server, directory] = [await serveStore(), tempDirectory()]
  const writer = server.client().writer({ spool: { directory }, flushInterval: '1h', onDrop: vi.fn() })
  await writer.write(times(3, point))
  harm(filesIn(directory, '.segment')[0]!)
  expect(await failure(writer.flush())).toMatchObject({ code: 'spool_damaged', failed: 3 })
  await writer.write(point(5))
  await writer.close()
  expect(server.stored).toEqual([line(5)])
})
