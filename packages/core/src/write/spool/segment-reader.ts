import { renameSync, writeFileSync } from 'node:fs'
import { InfluxError } from '../../errors.js'
import type { Batch } from '../batch/batch.js'
import { points } from '../drop-report.js'
import { attempt, codeOf, FILE_MODE, readInto, type Segment } from './directory.js'
import { decodeRecord, decodeSegmentHeader, type RecordFormat, type RecordHeader } from './format.js'

/** A part of a segment that cannot be read. */
export interface Damage {
  /** How many points are lost with it. */
  readonly points: number
  readonly error: InfluxError
}

const EMPTY = Buffer.alloc(0)

/** Reads the points of a spool in order. It holds at most one segment in memory. */
export class SegmentReader {
  /** The position of the next point to read. */
  #position: number
  #segment: Segment | undefined
  #buffer: Buffer = EMPTY
  /**
   * The loaded bytes of the segment, their offset in the file, and the offset of the next record within them.
   */
  #bytes: Buffer = EMPTY
  #offset = 0
  #at = 0

  constructor(
    /** Oldest first. The spool adds and removes them, and appends to the last. */
    private readonly segments: readonly Segment[],
    private readonly format: RecordFormat,
    /** The points before this position were settled by an earlier writer. */
    private readonly start: number,
  ) {
    this.#position = start
  }

  /** Skips positions that are in no segment. */
  skip(count: number): void {
    this.#position += count
  }

  /** The next batch, which is valid until the next call, or the next damaged part. Throws if the disk fails. */
  read(): Batch | Damage | undefined {
    for (;;) {
      if (!this.#segment || this.#position >= this.#segment.end) {
        const next = this.segments.find(({ end }) => end > this.#position)
        if (!next) return undefined
        this.#segment = next
        this.#bytes = EMPTY
        this.#offset = this.#at = 0
      }
      const segment = this.#segment
      let record = this.#find(segment)
      if (!record) {
        const unreadable = this.#load(segment)
        if (unreadable) return unreadable
        record = this.#find(segment)
      }
      if (record?.start !== this.#at || record.position > this.#position) {
        const damage = this.#skipDamage(
          segment,
          record?.start ?? this.#bytes.length,
          record?.position ?? segment.end,
        )
        if (damage) return damage
        continue
      }
      this.#at = record.end
      const settled = this.#position - record.position
      if (settled >= record.size) continue
      this.#position = record.position + record.size
      const batch = decodeRecord(this.#bytes, record)
      return settled === 0 ? batch : batch.split(settled)[1]
    }
  }

  #find({ position, end }: Segment): RecordHeader | undefined {
    return this.format.find(this.#bytes, this.#at, position, end)
  }

  /** Loads the rest of the segment, which may have grown. A file that is gone or unreadable is damage. */
  #load(segment: Segment): Damage | undefined {
    const offset = this.#offset + this.#at
    const length = segment.byteLength - offset
    this.#bytes = EMPTY
    this.#offset = offset
    this.#at = 0
    if (this.#buffer.length < length) this.#buffer = Buffer.allocUnsafeSlow(Math.ceil(length * 1.25))
    try {
      this.#bytes = readInto(this.#buffer.subarray(0, length), segment.path, offset)
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' && codeOf(error) !== 'EIO') throw error
      const copy = `${segment.path}.damaged`
      const isKept = attempt(() => renameSync(segment.path, copy))
      return this.#lose(segment, segment.end, length, isKept ? copy : undefined)
    }
    if (offset === 0) this.#at = decodeSegmentHeader(this.#bytes)?.byteLength ?? 0
    return undefined
  }

  /** Saves the bytes up to `until` to a `.damaged` file, and continues with the point at `position`. */
  #skipDamage(segment: Segment, until: number, position: number): Damage | undefined {
    const damaged = this.#bytes.subarray(this.#at, until)
    const copy = `${segment.path}.${this.#offset + this.#at}.damaged`
    this.#at = until
    const wasSettled = position <= this.start && position > segment.position
    if (wasSettled) return undefined
    const isKept = damaged.length > 0 && attempt(() => writeFileSync(copy, damaged, { mode: FILE_MODE }))
    return this.#lose(segment, position, damaged.length, isKept ? copy : undefined)
  }

  #lose(segment: Segment, position: number, bytes: number, copy: string | undefined): Damage {
    const lost = Math.max(0, position - this.#position)
    this.#position += lost
    const extent = bytes > 0 ? `${bytes} bytes cannot be read` : 'a part is missing'
    const kept = copy === undefined ? '' : ` The bytes are kept in ${copy}.`
    const message = `The spool's file ${segment.path} is damaged: ${extent}, which loses ${points(lost)}.${kept}`
    return { points: lost, error: new InfluxError('spool_damaged', message) }
  }
}
