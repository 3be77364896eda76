// Each function writes at a position and returns the next one. It may also touch the three bytes after that.
import { DOT, MINUS, ZERO } from '../bytes/ascii.js'
import { findShortestDigits, type Digits } from './shortest-digits.js'

/** The most bytes that one of these functions takes or touches. */
export const MAX_NUMBER_BYTES = 28

/** Floats with up to four decimals, below this size, are written from one 31-bit integer. */
const SHORT_FLOAT_LIMIT = 200_000

/** The four digits of each number below 10,000 as one word, the first in its lowest byte. */
const DIGIT_WORDS = new Int32Array(10_000)
for (let high = 0; high < 100; high++) {
  const pair = (value: number): number => (value / 10) | 0 | ((value % 10) << 8)
  for (let low = 0; low < 100; low++)
    DIGIT_WORDS[high * 100 + low] = 0x30303030 | pair(high) | (pair(low) << 16)
}

/** A number below 10,000, without leading zeros. */
function putSmall(view: DataView, at: number, value: number): number {
  const zeros = value < 100 ? (value < 10 ? 3 : 2) : value < 1000 ? 1 : 0
  view.setInt32(at, DIGIT_WORDS[value]! >>> (zeros * 8), true)
  return at + 4 - zeros
}

/** The same below 100,000,000. */
function putMedium(view: DataView, start: number, value: number): number {
  const high = (value / 10_000) | 0
  const at = putSmall(view, start, high === 0 ? value : high)
  if (high === 0) return at
  view.setInt32(at, DIGIT_WORDS[value - high * 10_000]!, true)
  return at + 4
}

/** A number below 100,000,000, as eight digits. */
function putEightDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0
  view.setInt32(at, DIGIT_WORDS[high]!, true)
  view.setInt32(at + 4, DIGIT_WORDS[value - high * 10_000]!, true)
  return at + 8
}

/** A safe integer. */
export function putInteger(view: DataView, start: number, value: number): number {
  if (value < 0) view.setUint8(start, MINUS)
  const size = Math.abs(value)
  // Two halves, so that the digits come from 32-bit arithmetic.
  const high = (size / 100_000_000) | 0
  const low = (size - high * 100_000_000) | 0
  const at = putMedium(view, value < 0 ? start + 1 : start, high === 0 ? low : high)
  return high === 0 ? at : putEightDigits(view, at, low)
}

const digits: Digits = { high: 0, low: 0, exponent: 0 }

/** A float of up to 17 digits. */
function putLongFloat(view: DataView, start: number, value: number): number {
  if (!findShortestDigits(Math.abs(value), digits)) return -1
  const { high, low, exponent } = digits
  if (value < 0) view.setUint8(start, MINUS)
  const first = value < 0 ? start + 1 : start
  // The digits leave room before them for the dot, and in a number below 1 for zeros too.
  const at = first + 1 + Math.max(0, -exponent)
  for (let zero = first; zero < at; zero++) view.setUint8(zero, ZERO)
  const leading = (high / 100_000_000) | 0
  view.setUint8(at, ZERO + leading)
  putEightDigits(view, at + 1, high - leading * 100_000_000)
  let end = putEightDigits(view, at + 9, low)
  const dot = first + 1 + Math.max(0, exponent)
  if (exponent >= 0) for (let to = first; to < dot; to++) view.setUint8(to, view.getUint8(to + 1))
  view.setUint8(dot, DOT)
  while (view.getUint8(end - 1) === ZERO) end--
  return end - 1 === dot ? dot : end
}

/** A float as `String` writes it. A very large or small one gives -1, and so do a few others. */
export function putFloat(view: DataView, start: number, value: number): number {
  const size = Math.abs(value)
  const scaled = (size * 10_000 + 0.5) | 0
  // Division rounds as a parser does, so if it gives the value back, so will these digits.
  if (size >= SHORT_FLOAT_LIMIT || scaled / 10_000 !== size) return putLongFloat(view, start, value)
  const isNegative = value < 0 || Object.is(value, -0)
  if (isNegative) view.setUint8(start, MINUS)
  const whole = (scaled / 10_000) | 0
  const fraction = DIGIT_WORDS[scaled - whole * 10_000]!
  const at = putMedium(view, isNegative ? start + 1 : start, whole)
  view.setUint8(at, DOT)
  view.setInt32(at + 1, fraction, true)
  // The last digits are the highest bytes, so leading zero bits count the trailing zeros.
  const kept = 4 - (Math.clz32(fraction ^ 0x30303030) >>> 3)
  return kept === 0 ? at : at + 1 + kept
}

/** A number below a million, as six digits. */
export function putSixDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0
  view.setInt32(at, DIGIT_WORDS[high]! >>> 16, true)
  view.setInt32(at + 2, DIGIT_WORDS[value - high * 10_000]!, true)
  return at + 6
}
