import { POWERS_OF_TEN, productError } from '../bytes/long-decimal.js'

/** A positive number as 17 digits, the last of which may be zeros. */
export interface Digits {
  /** The first nine digits. */
  high: number
  /** The last eight. */
  low: number
  /** The power of ten of the first digit. */
  exponent: number
}

/** The range in which `String` writes no exponent, and an exact power of ten scales a number to 17 digits. */
const [MIN, MAX] = [1e-5, 1e15]
/** In units of the last digit: far more than the rounding error of the arithmetic below. */
const TOLERANCE = 1e-6

const bits = new DataView(new ArrayBuffer(8))

/**
 * Finds the fewest digits that parse back to `size`, as `String` does, but without creating a string.
 * Returns false for the few numbers that are out of range or too close to call.
 */
export function findShortestDigits(size: number, digits: Digits): boolean {
  if (!(size >= MIN && size < MAX)) return false
  bits.setFloat64(0, size)
  const biasedExponent = bits.getInt32(0) >>> 20
  bits.setFloat64(0, 0)
  bits.setInt32(0, biasedExponent << 20)
  const powerOfTwo = bits.getFloat64(0)
  // The gap to the next number is smaller below a power of two than above it.
  if (size === powerOfTwo) return false

  let exponent = Math.floor((biasedExponent - 1023) * Math.LOG10E * Math.LN2)
  if (size * POWERS_OF_TEN[16 - exponent]! >= 1e17) exponent++
  const scale = POWERS_OF_TEN[16 - exponent]!
  const scaled = size * scale
  let high = Math.floor(scaled / 1e8)
  const rest = scaled - high * 1e8 + productError(size, scale, scaled)

  // Any decimal closer than half the gap between two numbers parses back. 17 digits are always that close.
  const halfGap = powerOfTwo * 2 ** -53 * scale
  let low = 0
  for (let unit = 100; unit >= 1; unit /= 10) {
    low = Math.floor(rest / unit + 0.5) * unit
    const distance = Math.abs(rest - low)
    if (Math.abs(distance - halfGap) < TOLERANCE || unit / 2 - distance < TOLERANCE) return false
    if (distance < halfGap) break
  }
  const carry = Math.floor(low / 1e8)
  high += carry
  digits.high = high
  digits.low = low - carry * 1e8
  digits.exponent = exponent
  return high >= 1e8 && high < 1e9
}
