import { BACKSLASH, COMMA, LINE_FEED, SPACE } from '../../bytes/ascii.js'
import { cursorIn } from '../../bytes/cursor.js'
import { millisecondsOf } from './line-time.js'

const FNV_OFFSET = 0x811c9dc5 | 0
const FNV_PRIME = 0x01000193

/** Which series and times some lines are about. Batches seldom share any time, so that is looked at first. */
export class PointKeys {
  /** Each line's millisecond. */
  readonly #times: Float64Array
  readonly #first: number
  readonly #last: number
  /** Each line's hash, once it has been needed. */
  readonly #hashes: Int32Array

  constructor(private readonly lines: { readonly bytes: Buffer; readonly ends: Uint32Array }) {
    const { bytes, ends } = lines
    const cursor = cursorIn(bytes)
    let [first, last] = [Infinity, -Infinity]
    this.#times = new Float64Array(ends.length)
    this.#hashes = new Int32Array(ends.length)
    for (let index = 0; index < ends.length; index++) {
      const time = millisecondsOf(bytes, cursor, ends[index]!)
      this.#times[index] = time
      first = Math.min(first, time)
      last = Math.max(last, time)
    }
    this.#first = first
    this.#last = last
  }

  mayOverlap(other: PointKeys): boolean {
    const first = Math.max(this.#first, other.#first)
    const last = Math.min(this.#last, other.#last)
    if (first > last) return false
    const ours = new Set(this.#hashesBetween(first, last))
    return other.#hashesBetween(first, last).some((hash) => ours.has(hash))
  }

  #hashesBetween(first: number, last: number): number[] {
    const { bytes, ends } = this.lines
    const hashes: number[] = []
    this.#times.forEach((time, index) => {
      if (time < first || time > last) return
      hashes.push((this.#hashes[index] ||= fingerprint(bytes, ends[index - 1] ?? 0, ends[index]!)))
    })
    return hashes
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
