import { BACKSLASH, COMMA, LINE_FEED, SPACE } from '../bytes/ascii.js'

const FNV_OFFSET = 0x811c9dc5 | 0
const FNV_PRIME = 0x01000193

/** Finished lines: in the grammar of InfluxDB 1 and 2, each with a time in nanoseconds and a line break. */
export class Batch {
  #fingerprints: Int32Array | undefined

  constructor(
    readonly bytes: Buffer,
    /** Where each line ends. A string field may hold line breaks, so the bytes alone do not say. */
    readonly ends: Uint32Array,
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
    const ours = this.#sortedFingerprints()
    const theirs = other.#sortedFingerprints()
    for (let i = 0, j = 0; i < ours.length && j < theirs.length;) {
      if (ours[i] === theirs[j]) return true
      if (ours[i]! < theirs[j]!) i++
      else j++
    }
    return false
  }

  #sortedFingerprints(): Int32Array {
    if (this.#fingerprints) return this.#fingerprints
    const fingerprints = new Int32Array(this.size)
    for (let index = 0, start = 0; index < fingerprints.length; start = this.ends[index++]!) {
      fingerprints[index] = fingerprint(this.bytes, start, this.ends[index]!)
    }
    return (this.#fingerprints = fingerprints.sort())
  }
}

function scramble(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  return mixed ^ (mixed >>> 13)
}

/** A hash of a line's series and time. It sums the tags and skips backslashes, so order and escaping do not count. */
function fingerprint(bytes: Buffer, start: number, end: number): number {
  let sum = 0
  let hash = FNV_OFFSET
  for (let at = start, previous = LINE_FEED; at < end; previous = bytes[at++]!) {
    const byte = bytes[at]!
    if ((byte === SPACE || byte === COMMA) && previous !== BACKSLASH) {
      sum = (sum + scramble(hash)) | 0
      hash = FNV_OFFSET
      if (byte === SPACE) break
    } else if (byte !== BACKSLASH) {
      hash = Math.imul(hash ^ byte, FNV_PRIME)
    }
  }
  for (let at = end - 2; bytes[at] !== SPACE; at--) sum = Math.imul(sum ^ bytes[at]!, FNV_PRIME)
  return sum
}
