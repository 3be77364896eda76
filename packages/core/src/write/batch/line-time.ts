import { SPACE } from '../../bytes/ascii.js'
import type { Cursor } from '../../bytes/cursor.js'
import { readEpochMilliseconds } from '../../bytes/numbers.js'

/** A line's time with its line break, for any time since 2001. */
export const TIME_LENGTH = 20
const FIRST_USUAL_TIME = 1e12

/** The time of the line that ends at `end`, to about a millisecond. The cursor is one in these bytes. */
export function millisecondsOf(bytes: Buffer, cursor: Cursor, end: number): number {
  cursor.at = end - TIME_LENGTH
  const usual = cursor.at > 0 && bytes[cursor.at - 1] === SPACE ? readEpochMilliseconds(bytes, cursor) : NaN
  return usual || Number(bytes.toString('latin1', bytes.lastIndexOf(SPACE, end - 1) + 1, end - 1)) / 1e6
}

/** The index of the first line after `index` that may lie in another 100 seconds, counted from 1970. */
export function skipSameTime(cursor: Cursor, ends: Uint32Array, index: number, milliseconds: number): number {
  if (milliseconds <= FIRST_USUAL_TIME) return index + 1
  // Times of 19 digits lie in the same 100 seconds if they share the first eight.
  const { view } = cursor
  const at = ends[index]! - TIME_LENGTH
  const [high, low] = [view.getInt32(at), view.getInt32(at + 4)]
  let next = index + 1
  for (; next < ends.length; next++) {
    const other = ends[next]! - TIME_LENGTH
    if (view.getInt32(other) !== high || view.getInt32(other + 4) !== low) break
  }
  return next
}
