import { SPACE } from '../../bytes/ascii.js'
import type { Cursor } from '../../bytes/cursor.js'
import { readEpochMilliseconds } from '../../bytes/numbers.js'

/** A line's time with its line break, for any time since 2001. */
const TIME_LENGTH = 20

/** The time of the line that ends at `end`, to about a millisecond. The cursor is one in these bytes. */
export function millisecondsOf(bytes: Buffer, cursor: Cursor, end: number): number {
  cursor.at = end - TIME_LENGTH
  const usual = cursor.at > 0 && bytes[cursor.at - 1] === SPACE ? readEpochMilliseconds(bytes, cursor) : NaN
  return usual || Number(bytes.toString('latin1', bytes.lastIndexOf(SPACE, end - 1) + 1, end - 1)) / 1e6
}
