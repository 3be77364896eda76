import { closeSync, constants, ftruncateSync, openSync, writeSync, writevSync } from 'node:fs'
import { join } from 'node:path'
import { Batch } from '../batch/batch.js'
import { DeviceSync } from './device-sync.js'
import {
  attempt,
  CHECKPOINT_FILE,
  diskError,
  FILE_MODE,
  preparePrivateDirectory,
  removeFile,
  segmentPath,
  type Segment,
} from './directory.js'
import {
  encodeCheckpoint,
  encodeSegmentHeader,
  RecordFormat,
  recordLength,
  type Destination,
} from './format.js'
import { lockDirectory } from './lock.js'
import { recover, type Backlog } from './recovery.js'
import { SegmentReader, type Damage } from './segment-reader.js'

const MAX_SEGMENT_BYTES = 4 * 1024 * 1024
/** A settled segment below this size stays open, so that a slow writer does not create a file for each batch. */
const MIN_DELETED_BYTES = 64 * 1024

function writeAll(file: number, buffers: readonly Buffer[], offset: number, length: number): void {
  let written = writevSync(file, buffers, offset)
  if (written === length) return
  // A short write reports no error. Writing the rest either succeeds or throws the reason.
  const whole = Buffer.concat(buffers)
  while (written < length) written += writeSync(file, whole, written, length - written, offset + written)
}

/** The files of one spool: a log of batches, appended at its end and deleted from its start. */
export class Spool {
  readonly #segments: Segment[]
  readonly #header: Buffer
  readonly #format: RecordFormat
  readonly #reader: SegmentReader
  readonly #sync = new DeviceSync()
  readonly #segmentBytes: number
  /** The segment that is being appended to. Segments of an earlier writer are never reopened. */
  #open: { readonly segment: Segment; readonly file: number } | undefined
  #checkpointFile: number | undefined
  #start: number
  #end: number
  #byteLength: number

  private constructor(
    private readonly directory: string,
    destination: Destination,
    private readonly maxBytes: number,
    { segments, start, end }: Backlog,
    private readonly unlock: () => void,
  ) {
    this.#segments = segments
    this.#start = start
    this.#end = end
    this.#byteLength = segments.reduce((sum, segment) => sum + segment.byteLength, 0)
    this.#header = encodeSegmentHeader(destination)
    this.#format = new RecordFormat(destination.bucket)
    this.#reader = new SegmentReader(segments, this.#format, start)
    this.#segmentBytes = Math.min(MAX_SEGMENT_BYTES, maxBytes / 8)
    for (const { path } of segments) this.#sync.fileChanged(path)
  }

  /** Locks the directory, and recovers the points that are left in it. */
  static open(directory: string, destination: Destination, maxBytes: number): Spool {
    let unlock: (() => void) | undefined
    try {
      const changed = preparePrivateDirectory(directory)
      unlock = lockDirectory(directory)
      const spool = new Spool(directory, destination, maxBytes, recover(directory, destination), unlock)
      for (const path of changed) spool.#sync.directoryChanged(path)
      return spool
    } catch (error) {
      unlock?.()
      throw diskError(directory, 'opened', error)
    }
  }

  /** The position of the oldest point that is not settled. */
  get start(): number {
    return this.#start
  }

  /** The position that the next point gets. */
  get end(): number {
    return this.#end
  }

  /**
   * Whether a record of this size fits. An empty spool accepts any size, or a very long line would wait
   * forever.
   */
  hasRoomFor(points: number, lineBytes: number): boolean {
    const needed = this.#header.length + recordLength(points, lineBytes)
    return this.#byteLength + needed <= this.maxBytes || this.#start === this.#end
  }

  /** Once this returns, the batch survives the death of the process. If it throws, nothing of the batch is kept. */
  append(batch: Batch): void {
    const { segment, file } = (this.#open ??= this.#createSegment())
    const record = this.#format.encode(batch, this.#end)
    const header = segment.byteLength === 0 ? [this.#header] : []
    const length = (header[0]?.length ?? 0) + recordLength(batch.size, batch.byteLength)
    try {
      writeAll(file, [...header, ...record], segment.byteLength, length)
    } catch (error) {
      attempt(() => ftruncateSync(file, segment.byteLength))
      this.#closeSegment()
      throw error
    }
    segment.end = this.#end += batch.size
    segment.byteLength += length
    this.#byteLength += length
    this.#sync.fileChanged(segment.path)
    if (segment.byteLength >= this.#segmentBytes) this.#closeSegment()
  }

  /** The next batch, which is valid until the next call, or the next damaged part. */
  read(): Batch | Damage | undefined {
    const next = this.#reader.read()
    // The open segment's file may be gone or cut short, so further points go to a new one.
    if (next && !(next instanceof Batch)) this.#closeSegment()
    return next
  }

  /**
   * Skips the positions of points that are sent without being spooled. All earlier points must have been
   * read.
   */
  skip(count: number): void {
    this.#closeSegment()
    this.#end += count
    this.#reader.skip(count)
  }

  /** Notes that the points before this position are settled, and deletes the segments that hold no others. */
  settleUpTo(position: number): void {
    if (position <= this.#start) return
    this.#start = position
    // Without the checkpoint, the next writer sends some points a second time.
    attempt(() => {
      const path = join(this.directory, CHECKPOINT_FILE)
      this.#checkpointFile ??= openSync(path, constants.O_WRONLY | constants.O_CREAT, FILE_MODE)
      const checkpoint = encodeCheckpoint(position)
      writeSync(this.#checkpointFile, checkpoint, 0, checkpoint.length, 0)
    })
    if (position === this.#end && (this.#open?.segment.byteLength ?? 0) >= MIN_DELETED_BYTES)
      this.#closeSegment()
    this.#deleteSettled()
  }

  /** Resolves once everything appended so far is on disk. */
  sync(): Promise<void> {
    return this.#sync.flush()
  }

  /** Syncs what is left, and unlocks the directory. An empty spool leaves no files. */
  async close(): Promise<void> {
    this.#closeSegment()
    const checkpointFile = this.#checkpointFile
    if (checkpointFile !== undefined) attempt(() => closeSync(checkpointFile))
    try {
      if (this.#segments.length === 0) removeFile(join(this.directory, CHECKPOINT_FILE))
      else await this.sync()
    } finally {
      this.unlock()
    }
  }

  #createSegment(): { segment: Segment; file: number } {
    const path = segmentPath(this.directory, this.#end)
    const file = openSync(path, 'w', FILE_MODE)
    const segment = { path, position: this.#end, end: this.#end, byteLength: 0 }
    this.#segments.push(segment)
    this.#sync.directoryChanged(this.directory)
    return { segment, file }
  }

  #closeSegment(): void {
    const open = this.#open
    this.#open = undefined
    if (open) attempt(() => closeSync(open.file))
    if (open?.segment.byteLength === 0) removeFile(this.#segments.pop()!.path)
    this.#deleteSettled()
  }

  #deleteSettled(): void {
    const segments = this.#segments
    while (segments[0] && segments[0].end <= this.#start && segments[0] !== this.#open?.segment) {
      const { path, byteLength } = segments.shift()!
      this.#byteLength -= byteLength
      this.#sync.fileRemoved(path)
      removeFile(path)
    }
  }
}
