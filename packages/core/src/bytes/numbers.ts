import type { Decoding } from '../result/plan.js'
import { toDate } from '../time/instant.js'
import { DOT, MINUS, ZERO } from './ascii.js'

/** Up to this many digits make an integer that a number holds exactly. */
const EXACT_DIGITS = 15
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`))

const INTEGER = /^-?\d{1,20}$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/

/** A place in some bytes. Readers move it past what they read, so that they can return the value itself. */
export interface Cursor {
  at: number
}

/**
 * Reads a plain decimal of up to 15 digits. Both sides of its one division are exact, so it rounds as `Number`
 * does. For anything longer it returns NaN. It stops at the first other byte, which the caller must check.
 */
export function readShortNumber(bytes: Buffer, cursor: Cursor, allowFraction: boolean): number {
  let at = cursor.at
  const isNegative = bytes[at] === MINUS
  if (isNegative) at++
  const start = at
  let value = 0
  let digit = bytes[at]! - ZERO
  for (; digit >= 0 && digit <= 9; digit = bytes[++at]! - ZERO) value = value * 10 + digit
  let digits = at - start
  if (digit === DOT - ZERO && allowFraction) {
    const fractionStart = ++at
    for (digit = bytes[at]! - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at]! - ZERO)
      value = value * 10 + digit
    digits += at - fractionStart
    value /= POWERS_OF_TEN[at - fractionStart] ?? NaN
  }
  cursor.at = at
  if (digits === 0 || digits > EXACT_DIGITS) return NaN
  return isNegative ? -value : value
}

/** Reads 7 to 19 digits of nanoseconds as milliseconds, with no bigint. Anything else, such as a sign, gives NaN. */
export function readEpochMilliseconds(bytes: Buffer, cursor: Cursor): number {
  const start = cursor.at
  let end = start
  while (bytes[end]! - ZERO >= 0 && bytes[end]! - ZERO <= 9) end++
  cursor.at = end
  if (end - start < 7 || end - start > 19) return NaN
  let milliseconds = 0
  for (let at = start; at < end - 6; at++) milliseconds = milliseconds * 10 + (bytes[at]! - ZERO)
  return milliseconds
}

/** A number where that is exact, and otherwise the bigint. */
export function narrow(integer: bigint): number | bigint {
  const number = Number(integer)
  return Number.isSafeInteger(number) ? number : integer
}

/** The value of an integer's text, or `undefined` if it is not one of 64 bits. */
export function parseInteger(text: string): bigint | undefined {
  const integer = INTEGER.test(text) ? BigInt(text) : undefined
  return integer !== undefined && integer >= -(2n ** 63n) && integer < 2n ** 64n ? integer : undefined
}

/** The value of a decimal's text, or `undefined` if it is not one. */
export function parseDecimal(text: string): number | undefined {
  return DECIMAL.test(text) ? Number(text) : undefined
}

/** A JSON number, whose type only its digits can tell. `undefined` if the text is no number. */
export function parseJsonNumber(text: string, decoding: Decoding): number | bigint | Date | undefined {
  const integer = text === '-0' ? undefined : parseInteger(text)
  if (integer === undefined) return parseDecimal(text)
  if (decoding === 'date') return toDate(integer)
  if (decoding === 'bigint' || decoding === 'nanoseconds') return integer
  // A server prints a float in its shortest form, so digits that do not come back are an integer's.
  return decoding === 'float' && String(Number(text)) === text ? Number(text) : narrow(integer)
}
