import { startOfDay } from '../time/instant.js'
import { COLON, DOT, MINUS, UPPER_T, UPPER_Z, ZERO } from './ascii.js'
import type { Cursor } from './numbers.js'

// Rows come in order of time, so the day of the last one is nearly always the day of the next.
let lastDay = -1
let lastDayStart = 0

/** Two digits as a number, or a large negative one if they are not digits. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at]! - ZERO
  const ones = bytes[at + 1]! - ZERO
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -100_000
}

/** Reads `2024-03-10T12:00:00.5Z` as milliseconds, rounded down. Any other form gives NaN. */
export function readUtcMilliseconds(bytes: Buffer, cursor: Cursor): number {
  let at = cursor.at
  if (at + 20 > bytes.length) return NaN
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS || bytes[at + 10] !== UPPER_T) return NaN
  if (bytes[at + 13] !== COLON || bytes[at + 16] !== COLON) return NaN
  const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2)
  const month = twoDigits(bytes, at + 5)
  const day = twoDigits(bytes, at + 8)
  const hour = twoDigits(bytes, at + 11)
  const minute = twoDigits(bytes, at + 14)
  const second = twoDigits(bytes, at + 17)
  if ((year | month | day | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) return NaN

  const dayKey = (year * 100 + month) * 100 + day
  if (dayKey !== lastDay) {
    lastDay = dayKey
    lastDayStart = startOfDay(year, month, day)
  }
  let milliseconds = ((hour * 60 + minute) * 60 + second) * 1000
  at += 19
  if (bytes[at] === DOT) {
    const start = ++at
    for (let scale = 100; bytes[at]! - ZERO >= 0 && bytes[at]! - ZERO <= 9; scale = (scale / 10) | 0) {
      milliseconds += (bytes[at++]! - ZERO) * scale
    }
    if (at === start || at - start > 9) return NaN
  }
  if (bytes[at] !== UPPER_Z) return NaN
  cursor.at = at + 1
  return lastDayStart + milliseconds
}
