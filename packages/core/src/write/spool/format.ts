// The bytes of a spool's files. docs/spool.md describes them, and changes with this file.
import zlib from 'node:zlib'
import { viewOf } from '../../bytes/cursor.js'
import { isRecord } from '../../util/checks.js'
import { Batch } from '../batch/batch.js'

export const FORMAT_VERSION = 1

const SEGMENT_MAGIC = Buffer.from('IFXSPOOL')
/** UTF-8 text never contains the byte 0xff, so a line cannot be mistaken for a record. */
const RECORD_MAGIC = Buffer.from([0xff, 0x52, 0x45, 0x43])
const RECORD_HEADER_BYTES = 28
/** The maximum size of a segment's header. */
export const MAX_HEADER_BYTES = 64 * 1024

/** Where the points of a segment belong. */
export interface Destination {
  readonly bucket: string
  readonly org: string | undefined
}

export interface SegmentHeader {
  readonly version: number
  /** Unset in a version that this code does not know. */
  readonly destination: Destination | undefined
  readonly byteLength: number
}

/** A record's header. `start` and `end` are offsets in the bytes that it was found in. */
export interface RecordHeader {
  readonly start: number
  readonly end: number
  /** The position of its first point. */
  readonly position: number
  readonly size: number
}

export function encodeSegmentHeader({ bucket, org }: Destination): Buffer {
  const json = Buffer.from(JSON.stringify({ bucket, org }))
  const header = Buffer.concat([SEGMENT_MAGIC, Buffer.alloc(8), json, Buffer.alloc(4)])
  header.writeUInt32LE(FORMAT_VERSION, 8)
  header.writeUInt32LE(json.length, 12)
  header.writeUInt32LE(zlib.crc32(header.subarray(0, -4)), header.length - 4)
  return header
}

/** The header at the start of a segment, unless it is cut short or damaged. */
export function decodeSegmentHeader(bytes: Buffer): SegmentHeader | undefined {
  if (bytes.length < 20 || !bytes.subarray(0, 8).equals(SEGMENT_MAGIC)) return undefined
  const end = 16 + bytes.readUInt32LE(12)
  if (end + 4 > bytes.length || zlib.crc32(bytes.subarray(0, end)) !== bytes.readUInt32LE(end))
    return undefined
  const version = bytes.readUInt32LE(8)
  if (version !== FORMAT_VERSION) return { version, destination: undefined, byteLength: end + 4 }
  const destination = parseDestination(bytes.toString('utf8', 16, end))
  return destination && { version, destination, byteLength: end + 4 }
}

function parseDestination(text: string): Destination | undefined {
  try {
    const json: unknown = JSON.parse(text)
    if (!isRecord(json) || typeof json.bucket !== 'string') return undefined
    return { bucket: json.bucket, org: typeof json.org === 'string' ? json.org : undefined }
  } catch {
    return undefined
  }
}

/** The bytes that a record of these lines takes. */
export function recordLength(points: number, lineBytes: number): number {
  return RECORD_HEADER_BYTES + 4 * points + lineBytes
}

/**
 * Encodes and finds the records of one bucket. The bucket's name seeds the checksums, so they fail for any
 * other bucket.
 */
export class RecordFormat {
  readonly #seed: number

  constructor(bucket: string) {
    this.#seed = zlib.crc32(bucket)
  }

  /** The two buffers that make up the record of a batch. */
  encode({ bytes, ends }: Batch, position: number): [Buffer, Buffer] {
    const head = Buffer.allocUnsafe(recordLength(ends.length, 0))
    const view = viewOf(head)
    for (let index = 0; index < ends.length; index++) {
      view.setUint32(RECORD_HEADER_BYTES + 4 * index, ends[index]!, true)
    }
    head.set(RECORD_MAGIC)
    view.setBigUint64(4, BigInt(position), true)
    view.setUint32(12, ends.length, true)
    view.setUint32(16, bytes.length, true)
    view.setUint32(20, zlib.crc32(bytes, zlib.crc32(head.subarray(RECORD_HEADER_BYTES))), true)
    view.setUint32(24, zlib.crc32(head.subarray(0, 24), this.#seed), true)
    return [head, bytes]
  }

  /** The header at `start`, if it is intact. Its record may still be damaged, or reach past the bytes. */
  headerAt(bytes: Buffer, start: number): RecordHeader | undefined {
    if (start + RECORD_HEADER_BYTES > bytes.length) return undefined
    if (zlib.crc32(bytes.subarray(start, start + 24), this.#seed) !== bytes.readUInt32LE(start + 24))
      return undefined
    const size = bytes.readUInt32LE(start + 12)
    const end = start + recordLength(size, bytes.readUInt32LE(start + 16))
    return { start, end, position: Number(bytes.readBigUInt64LE(start + 4)), size }
  }

  /** The first intact record at or after `from` whose points lie between the positions `first` and `limit`. */
  find(bytes: Buffer, from: number, first: number, limit: number): RecordHeader | undefined {
    for (let start = from; start >= 0; start = bytes.indexOf(RECORD_MAGIC, start + 1)) {
      const record = this.headerAt(bytes, start)
      if (!record || record.end > bytes.length) continue
      if (record.position < first || record.position + record.size > limit) continue
      const body = bytes.subarray(start + RECORD_HEADER_BYTES, record.end)
      if (zlib.crc32(body) === bytes.readUInt32LE(start + 20)) return record
    }
    return undefined
  }

  /** Whether the bytes from `start` on are what an interrupted append leaves: the start of a record, or zeros. */
  isTorn(bytes: Buffer, start: number): boolean {
    const tail = bytes.subarray(start)
    if (tail.length < RECORD_HEADER_BYTES || tail.every((byte) => byte === 0)) return true
    return (this.headerAt(bytes, start)?.end ?? 0) > bytes.length
  }
}

/** The lines of a record that was found in these bytes. The batch shares them. */
export function decodeRecord(bytes: Buffer, { start, end, size }: RecordHeader): Batch {
  const ends = new Uint32Array(size)
  const view = viewOf(bytes)
  const table = start + RECORD_HEADER_BYTES
  for (let index = 0; index < size; index++) ends[index] = view.getUint32(table + 4 * index, true)
  return new Batch(bytes.subarray(table + 4 * size, end), ends)
}

export function encodeCheckpoint(position: number): Buffer {
  const bytes = Buffer.allocUnsafe(12)
  bytes.writeBigUInt64LE(BigInt(position))
  bytes.writeUInt32LE(zlib.crc32(bytes.subarray(0, 8)), 8)
  return bytes
}

/** The position in a checkpoint. A damaged one returns 0, so that points are sent again rather than skipped. */
export function decodeCheckpoint(bytes: Buffer): number {
  const isIntact = bytes.length === 12 && zlib.crc32(bytes.subarray(0, 8)) === bytes.readUInt32LE(8)
  return isIntact ? Number(bytes.readBigUInt64LE()) : 0
}
