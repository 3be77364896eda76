import { ValidationError } from '@influx-orm/core'
import { asInfluxError } from '@influx-orm/core/internal/util'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'

export const CHUNK_SIZE = 64 * 1024

const OTHER_FORMATS: readonly (readonly [start: string, what: string])[] = [
  ['PK\x03\x04', 'a zip archive or an Excel workbook. Unpack it, or save it as CSV'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook. Save it as CSV'],
  ['PAR1\x15', 'a Parquet file. Convert it to CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Unpack it, or use gzip'],
  ['\xfd7zXZ', 'compressed with xz. Unpack it, or use gzip'],
  ['BZh91AY', 'compressed with bzip2. Unpack it, or use gzip'],
]

const FILE_PROBLEMS: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  Z_BUF_ERROR: 'its gzip data is truncated',
  Z_DATA_ERROR: 'its gzip data is damaged',
}

/** An error of the file system or of zlib, in plain words. */
export function readError(error: unknown, name: string): Error {
  const problem = FILE_PROBLEMS[(error as { code?: string } | undefined)?.code ?? '']
  if (!problem) return asInfluxError(error, `Cannot read ${name}`)
  return new ValidationError(`Cannot read ${name}: ${problem}.`, [], { cause: error })
}

/** The size of a regular file. A pipe has none, and can be read only once. */
export async function sizeOf(path: string | URL): Promise<number | undefined> {
  const stats = await stat(path)
  return stats.isFile() ? stats.size : undefined
}

export async function* fileBytes(path: string | URL): AsyncGenerator<Buffer> {
  yield* createReadStream(path, { highWaterMark: CHUNK_SIZE }) as AsyncIterable<Buffer>
}

/** Splits input of any size into chunks that are small enough to parse one at a time. */
export async function* inChunks(
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array | string>,
): AsyncGenerator<Buffer> {
  for await (const piece of pieces) {
    const bytes = Buffer.from(piece)
    for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE)
  }
}

/** The same bytes, with at least `size` of them in the first chunk if there are as many. */
export async function* withFullStart(chunks: AsyncIterable<Buffer>, size: number): AsyncGenerator<Buffer> {
  let start: Buffer | undefined = Buffer.alloc(0)
  for await (const chunk of chunks) {
    if (!start) yield chunk
    else if ((start = Buffer.concat([start, chunk])).length >= size) {
      yield start
      start = undefined
    }
  }
  if (start?.length) yield start
}

/** Decompresses gzip, and rejects well-known binary formats. */
export async function* unpacked(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const rest = withFullStart(chunks, 8)
  try {
    const first = await rest.next()
    if (first.done) return
    const start = first.value.toString('latin1', 0, 8)
    const other = OTHER_FORMATS.find(([mark]) => start.startsWith(mark))
    if (other) throw new ValidationError(`Cannot read ${name}: it is ${other[1]}.`)
    const all = (async function* () {
      yield first.value
      yield* rest
    })()
    if (!start.startsWith('\x1f\x8b')) return yield* all
    const zipped = Readable.from(all, { objectMode: false })
    // A failure of either stream reaches the reader of the last one.
    yield* pipeline(zipped, createGunzip({ chunkSize: CHUNK_SIZE }), () => {}) as AsyncIterable<Buffer>
  } catch (error) {
    throw readError(error, name)
  } finally {
    // Not awaited: a pipe that is waiting for data would hold it up.
    rest.return(undefined).catch(() => {})
  }
}
