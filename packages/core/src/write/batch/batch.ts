import type { Lease } from './buffer-pool.js'
import { PointKeys } from './point-keys.js'

/** The most that one request holds. */
export interface BatchLimits {
  readonly batchSize: number
  readonly maxBatchBytes: number
}

/** An amount of lines. */
export interface Amount {
  /** How many points. */
  readonly size: number
  readonly byteLength: number
}

/** Finished lines: in the grammar of InfluxDB 1 and 2, each with a time in nanoseconds and a line break. */
export class Batch implements Amount {
  #keys: PointKeys | undefined

  constructor(
    readonly bytes: Buffer,
    /** Where each line ends. A string field may hold line breaks, so the bytes alone do not say. */
    readonly ends: Uint32Array,
    /** Set if the bytes belong to a pool. */
    readonly lease?: Lease,
  ) {}

  static of(lines: readonly string[]): Batch {
    let end = 0
    const ends = Uint32Array.from(lines, (line) => (end += Buffer.byteLength(line) + 1))
    return new Batch(Buffer.from(lines.map((line) => `${line}\n`).join('')), ends)
  }

  /** A copy of the lines of all these batches. */
  static concat(batches: readonly Batch[]): Batch {
    const ends = new Uint32Array(batches.reduce((size, batch) => size + batch.size, 0))
    let [index, offset] = [0, 0]
    for (const batch of batches) {
      for (const end of batch.ends) ends[index++] = offset + end
      offset += batch.byteLength
    }
    return new Batch(Buffer.concat(batches.map((batch) => batch.bytes)), ends)
  }

  get size(): number {
    return this.ends.length
  }

  get byteLength(): number {
    return this.bytes.length
  }

  lines(): string[] {
    return Array.from(this.ends, (end, index) =>
      this.bytes.toString('utf8', this.ends[index - 1] ?? 0, end - 1),
    )
  }

  /** The first `count` lines, and the others. Both share this batch's bytes. */
  split(count: number = this.size >> 1): [Batch, Batch] {
    const cut = this.ends[count - 1]!
    const laterEnds = this.ends.subarray(count).map((end) => end - cut)
    return [
      new Batch(this.bytes.subarray(0, cut), this.ends.subarray(0, count), this.lease),
      new Batch(this.bytes.subarray(cut), laterEnds, this.lease),
    ]
  }

  /** Whether both may hold a point of one series and time. It can be true by mistake, but never false. */
  mayOverlap(other: Batch): boolean {
    return (this.#keys ??= new PointKeys(this)).mayOverlap((other.#keys ??= new PointKeys(other)))
  }
}
