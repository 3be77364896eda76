import { Footprint } from './footprint.js'

/** Finished lines: in the grammar of InfluxDB 1 and 2, each with a time in nanoseconds and a line break. */
export class Batch {
  #footprint: Footprint | undefined

  constructor(
    readonly bytes: Buffer,
    /** Where each line ends. A string field may hold line breaks, so the bytes alone do not say. */
    readonly ends: Uint32Array,
    /** Lets a later batch overwrite the bytes. */
    readonly giveBack?: () => void,
  ) {}

  static of(lines: readonly string[]): Batch {
    let end = 0
    const ends = Uint32Array.from(lines, (line) => (end += Buffer.byteLength(line) + 1))
    return new Batch(Buffer.from(lines.map((line) => `${line}\n`).join('')), ends)
  }

  get size(): number {
    return this.ends.length
  }

  lines(): string[] {
    return Array.from(this.ends, (end, index) =>
      this.bytes.toString('utf8', this.ends[index - 1] ?? 0, end - 1),
    )
  }

  halves(): [Batch, Batch] {
    const middle = this.size >> 1
    const cut = this.ends[middle - 1]!
    const laterEnds = this.ends.subarray(middle).map((end) => end - cut)
    return [
      new Batch(this.bytes.subarray(0, cut), this.ends.subarray(0, middle)),
      new Batch(this.bytes.subarray(cut), laterEnds),
    ]
  }

  /** Whether both may hold a point of one series and time. A false yes only makes a batch wait. */
  mayOverlap(other: Batch): boolean {
    return (this.#footprint ??= new Footprint(this)).mayOverlap((other.#footprint ??= new Footprint(other)))
  }
}
