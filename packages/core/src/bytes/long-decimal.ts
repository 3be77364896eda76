/** The powers of ten that a number holds exactly. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))

/** Up to this many digits make an integer that a number holds exactly. */
export const EXACT_DIGITS = 15

const MAX_DIGITS = 19
const SPLITTER = 2 ** 27 + 1
/** As a share of a quotient: far more than the error of its correction, and far less than its last bit. */
const DOUBT = 2 ** -80

/** What rounding took from `product`, which is `a * b`. Halves of 26 bits multiply exactly (Dekker, 1971). */
export function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a)
  const bHigh = SPLITTER * b - (SPLITTER * b - b)
  const aLow = a - aHigh
  const bLow = b - bHigh
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow
}

/** `(high * scale + low) / divisor`, in twice the precision of a number. NaN if the rounding is in doubt. */
function quotient(high: number, scale: number, low: number, divisor: number): number {
  const rounded = high * scale
  const estimate = rounded / divisor
  const product = estimate * divisor
  const remainder =
    rounded - product - productError(estimate, divisor, product) + (productError(high, scale, rounded) + low)
  const correction = remainder / divisor
  const doubt = estimate * DOUBT
  const value = estimate + (correction - doubt)
  return value === estimate + (correction + doubt) ? value : NaN
}

/**
 * The value of a decimal with `places` digits after its dot, as `Number` gives it, or NaN if that is in doubt.
 * `high` has its first digits, and `low` the last `lowDigits`. Full-precision floats have 16 or 17 digits, and
 * making a string of each would take longer than all the rest of their row.
 */
export function longDecimal(high: number, low: number, lowDigits: number, places: number): number {
  const isInReach =
    high < POWERS_OF_TEN[EXACT_DIGITS]! &&
    lowDigits <= MAX_DIGITS - EXACT_DIGITS &&
    places < POWERS_OF_TEN.length
  return isInReach ? quotient(high, POWERS_OF_TEN[lowDigits]!, low, POWERS_OF_TEN[places]!) : NaN
}
