import { startOfDay } from '../time/instant.js'
import { COLON, DOT, MINUS, NINE, UPPER_T, UPPER_Z, ZERO } from './ascii.js'
import { sameBytes, type Cursor } from './cursor.js'

/** The length of `2024-03-10T12:00`. */
const MINUTE_LENGTH = 16

// Rows come in order of time, so most share their minute with the row before, and nearly all their day.
const last = { text: new DataView(new ArrayBuffer(MINUTE_LENGTH)), minuteStart: NaN, day: -1, dayStart: NaN }

/** Two digits as a number, or a large negative one if they are not digits. */
function twoDigits(bytes: Buffer, at: number): number {
  const tens = bytes[at]! - ZERO
  const ones = bytes[at + 1]! - ZERO
  return tens >>> 0 <= 9 && ones >>> 0 <= 9 ? tens * 10 + ones : -100_000
}

function parseMinute(bytes: Buffer, at: number): number {
  if (bytes[at + 4] !== MINUS || bytes[at + 7] !== MINUS) return NaN
  if (bytes[at + 10] !== UPPER_T || bytes[at + 13] !== COLON) return NaN
  const year = twoDigits(bytes, at) * 100 + twoDigits(bytes, at + 2)
  const month = twoDigits(bytes, at + 5)
  const day = twoDigits(bytes, at + 8)
  const hour = twoDigits(bytes, at + 11)
  const minute = twoDigits(bytes, at + 14)
  if ((year | month | day | hour | minute) < 0 || hour > 23 || minute > 59) return NaN
  const dayKey = (year * 100 + month) * 100 + day
  if (dayKey !== last.day) {
    last.day = dayKey
    last.dayStart = startOfDay(year, month, day)
  }
  return last.dayStart + (hour * 60 + minute) * 60_000
}

function noteMinute(bytes: Buffer, { at, view }: Cursor): void {
  last.minuteStart = parseMinute(bytes, at)
  for (let offset = 0; offset < MINUTE_LENGTH; offset += 4)
    last.text.setInt32(offset, view.getInt32(at + offset))
}

/** Reads `2024-03-10T12:00:00.5Z` as milliseconds, rounded down. Any other form gives NaN. */
export function readUtcMilliseconds(bytes: Buffer, cursor: Cursor): number {
  let { at } = cursor
  if (at + 20 > bytes.length) return NaN
  if (!sameBytes(cursor.view, at, last.text, 0, MINUTE_LENGTH)) noteMinute(bytes, cursor)
  const second = twoDigits(bytes, at + 17)
  if (bytes[at + 16] !== COLON || second < 0 || second > 59) return NaN

  let fraction = 0
  at += 19
  if (bytes[at] === DOT) {
    const start = ++at
    for (let scale = 100_000_000; bytes[at]! >= ZERO && bytes[at]! <= NINE; scale = (scale / 10) | 0) {
      fraction += (bytes[at++]! - ZERO) * scale
    }
    if (at === start || at - start > 9) return NaN
  }
  if (bytes[at] !== UPPER_Z) return NaN
  cursor.at = at + 1
  cursor.nanoseconds = fraction % 1_000_000
  return last.minuteStart + second * 1000 + ((fraction / 1_000_000) | 0)
}
