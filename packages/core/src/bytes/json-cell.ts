import type { Decoding } from '../result/plan.js'
import { exactDate } from '../time/exact-date.js'
import { COMMA, QUOTE } from './ascii.js'
import type { Cursor } from './cursor.js'
import { readJsonString, readJsonValue } from './json.js'
import { readEpochMilliseconds, readPlainNumber } from './numbers.js'

/**
 * Reads one cell of a JSON row, which ends with the byte `close`. The usual cells are decoded in place, and the
 * rest by the general reader. That byte must be somewhere after the cursor, so a number needs no bounds check.
 */
export function readJsonCell(bytes: Buffer, cursor: Cursor, decoding: Decoding, close: number): unknown {
  const start = cursor.at
  if (bytes[start] === QUOTE) return readJsonString(bytes, cursor)
  if (decoding !== 'bigint') {
    const isTime = decoding === 'date' || decoding === 'nanoseconds'
    const value = isTime ? readEpochMilliseconds(bytes, cursor) : readPlainNumber(bytes, cursor, true)
    const next = bytes[cursor.at]
    if (!Number.isNaN(value) && (next === COMMA || next === close)) {
      if (!isTime) return value
      const { nanoseconds } = cursor
      return decoding === 'date'
        ? exactDate(value, nanoseconds)
        : BigInt(value) * 1_000_000n + BigInt(nanoseconds)
    }
    cursor.at = start
  }
  return readJsonValue(bytes, cursor, decoding)
}
