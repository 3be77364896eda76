import { readFileSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { excerpt } from '../../util/checks.js'
import {
  attempt,
  CHECKPOINT_FILE,
  codeOf,
  listSegments,
  readInto,
  removeFile,
  spoolError,
  type Segment,
} from './directory.js'
import {
  decodeCheckpoint,
  decodeSegmentHeader,
  encodeSegmentHeader,
  FORMAT_VERSION,
  MAX_HEADER_BYTES,
  RecordFormat,
  type Destination,
} from './format.js'

/** What an earlier writer left: the segments with points to send, and the positions of those points. */
export interface Backlog {
  readonly segments: Segment[]
  readonly start: number
  readonly end: number
}

function nameOf({ bucket, org }: Destination): string {
  return `bucket ${excerpt(bucket)}${org === undefined ? '' : ` of org ${excerpt(org)}`}`
}

function isSame(a: Destination, b: Destination): boolean {
  return a.bucket === b.bucket && (a.org === undefined || b.org === undefined || a.org === b.org)
}

/**
 * Reads the start of a segment. An I/O error returns `undefined`, so that it does not block the other
 * segments.
 */
function readStart(buffer: Buffer, path: string): Buffer | undefined {
  try {
    return readInto(buffer, path, 0)
  } catch (error) {
    if (codeOf(error) === 'EIO') return undefined
    throw error
  }
}

/** Finds where the points of the newest segment end, and how many of its bytes are not a torn tail. */
function measureLast(segment: Segment, fallback: Destination): { end: number; byteLength: number } {
  const bytes = readStart(Buffer.allocUnsafe(segment.byteLength), segment.path)
  if (!bytes) return { end: segment.position + 1, byteLength: segment.byteLength }
  const header = decodeSegmentHeader(bytes)
  const format = new RecordFormat((header?.destination ?? fallback).bucket)
  let offset = header?.byteLength ?? 0
  let end = segment.position
  for (let record; (record = format.find(bytes, offset, end, Infinity));) {
    offset = record.end
    end = record.position + record.size
  }
  const isTornHeader = !header && bytes.length < encodeSegmentHeader(fallback).length
  if (isTornHeader || format.isTorn(bytes, offset)) return { end, byteLength: offset }
  // The reader reports this damage when it gets there. If the record's header is lost too, count one point.
  return { end: end + (format.headerAt(bytes, offset)?.size ?? 1), byteLength: bytes.length }
}

/**
 * Reads the state of a spool, truncates a torn tail, and deletes settled segments. If it throws, nothing was
 * changed.
 */
export function recover(directory: string, destination: Destination): Backlog {
  const found = listSegments(directory)
  const buffer = Buffer.allocUnsafe(MAX_HEADER_BYTES)
  const headers = found.map(({ path }) => decodeSegmentHeader(readStart(buffer, path) ?? Buffer.alloc(0)))
  const newer = headers.find((header) => header && header.version !== FORMAT_VERSION)
  if (newer) {
    const problem = `has format ${newer.version}, and this version of influx-orm reads only format ${FORMAT_VERSION}.`
    throw spoolError(directory, `${problem} Upgrade influx-orm, or use another directory.`)
  }

  const checkpointPath = join(directory, CHECKPOINT_FILE)
  let checkpoint = 0
  attempt(() => (checkpoint = decodeCheckpoint(readFileSync(checkpointPath))))
  const last = found.at(-1)
  const lengthOnDisk = last?.byteLength
  if (last) Object.assign(last, measureLast(last, destination))
  const hasPoints = ({ position, end }: Segment): boolean => end > Math.max(position, checkpoint)

  for (const [index, segment] of found.entries()) {
    const owner = headers[index]?.destination
    if (!owner || !hasPoints(segment) || isSame(owner, destination)) continue
    const problem = `holds points for ${nameOf(owner)}, and this writer is for ${nameOf(destination)}.`
    throw spoolError(
      directory,
      `${problem} Send them with a writer for that bucket, or use another directory.`,
    )
  }

  if (last && last.byteLength !== lengthOnDisk) truncateSync(last.path, last.byteLength)
  // A checkpoint that is unreadable now could become readable later, when its position refers to other
  // points.
  if (checkpoint === 0) removeFile(checkpointPath)
  for (const segment of found) if (!hasPoints(segment)) removeFile(segment.path)
  const segments = found.filter(hasPoints)
  const end = Math.max(checkpoint, last?.end ?? 0)
  return { segments, start: Math.max(checkpoint, segments[0]?.position ?? end), end }
}
