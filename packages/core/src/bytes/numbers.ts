import type { Decoding } from '../result/plan.js'
import { toDate } from '../time/instant.js'
import { DOT, MINUS, ZERO } from './ascii.js'
import type { Cursor } from './cursor.js'
import { EXACT_DIGITS, longDecimal, POWERS_OF_TEN } from './long-decimal.js'

/** The smallest number of 15 digits. */
const FULL = 10 ** (EXACT_DIGITS - 1)

const INTEGER = /^-?\d{1,20}$/
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/

/**
 * Reads a plain decimal, and stops at the first other byte, which must exist and which the caller must check.
 * Gives NaN for no digits, and for an integer of more than 15, which may not fit a number.
 */
export function readPlainNumber(bytes: Buffer, cursor: Cursor, allowFraction: boolean): number {
  const isNegative = bytes[cursor.at] === MINUS
  const start = isNegative ? cursor.at + 1 : cursor.at
  let at = start
  let value = 0
  let digit = bytes[at]! - ZERO
  for (; digit >>> 0 <= 9; digit = bytes[++at]! - ZERO) value = value * 10 + digit
  if (digit === DOT - ZERO && allowFraction && at > start) {
    const point = at
    // The first 15 significant digits stay in `value`, where they are exact. Any further ones go to `low`.
    for (digit = bytes[++at]! - ZERO; digit >>> 0 <= 9 && value < FULL; digit = bytes[++at]! - ZERO)
      value = value * 10 + digit
    const lowStart = at
    let low = 0
    for (; digit >>> 0 <= 9; digit = bytes[++at]! - ZERO) low = low * 10 + digit
    // With up to 15 digits both sides of the division are exact, so it rounds as `Number` does.
    if (at - start <= EXACT_DIGITS + 1) value /= POWERS_OF_TEN[at - point - 1]!
    else
      value =
        longDecimal(value, low, at - lowStart, at - point - 1) || Number(bytes.toString('latin1', start, at))
  } else if (at === start || at - start > EXACT_DIGITS) {
    return NaN
  }
  cursor.at = at
  return isNegative ? -value : value
}

/** The value of four digits, all converted at once, or -1 if one of them is none. */
function fourDigits(view: DataView, at: number): number {
  const digits = view.getInt32(at, true) ^ 0x30303030
  if (((digits + 0x76767676) | digits) & 0x80808080) return -1
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff
  return (pairs & 0xff) * 100 + (pairs >>> 16)
}

/**
 * Reads nanoseconds of 19 digits, as every time since 2001 has, as milliseconds and with no bigint. Anything
 * shorter gives NaN. The caller must check the byte that follows.
 */
export function readEpochMilliseconds(bytes: Buffer, cursor: Cursor): number {
  const { at, view } = cursor
  if (at + 20 > bytes.length) return NaN
  const high = fourDigits(view, at)
  const middle = fourDigits(view, at + 4)
  const low = fourDigits(view, at + 8)
  // The first digit of `rest` is the last of the milliseconds, and its last digit is the first of `tail`.
  const rest = fourDigits(view, at + 12)
  const tail = fourDigits(view, at + 15)
  if ((high | middle | low | rest | tail) < 0) return NaN
  cursor.at = at + 19
  cursor.nanoseconds = (rest % 1000) * 1000 + (tail % 1000)
  return (high * 10_000 + middle) * 100_000 + (low * 10 + bytes[at + 12]! - ZERO)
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
