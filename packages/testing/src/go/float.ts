/** As Go's `strconv.FormatFloat(value, 'f', -1, 64)`: the shortest exact digits, never with an exponent. */
export function formatFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf'
  if (value === 0) return Object.is(value, -0) ? '-0' : '0'
  const text = String(value)
  if (!text.includes('e')) return text
  const [mantissa = '', exponent] = text.split('e')
  const digits = mantissa.replace(/[-.]/g, '')
  const power = Number(exponent)
  const magnitude = power < 0 ? `0.${'0'.repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, '0')
  return value < 0 ? `-${magnitude}` : magnitude
}

/** As Go's `%v`: with an exponent of at least two digits, if that is below -4 or above 5. */
export function formatFloatCompactly(value: number): string {
  const [mantissa = '', exponent = '+0'] = value.toExponential().split('e')
  if (Number(exponent) >= -4 && Number(exponent) < 6) return formatFloat(value)
  return `${mantissa}e${exponent.charAt(0)}${exponent.slice(1).padStart(2, '0')}`
}

/** As Go's `math.Round`: halves go away from zero. */
export function roundHalfAway(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value))
}

/** As Go's `int64(value)` on amd64, where what does not fit becomes the least integer. */
export function floatToInt64(value: number): bigint {
  return Math.abs(value) < 2 ** 63 ? BigInt(Math.trunc(value)) : -(2n ** 63n)
}

/**
 * Go's `math.Pow`. It uses repeated squaring for the integer part of the exponent, which rounds differently from
 * JavaScript.
 */
export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1
  const estimate = base ** exponent
  if (!Number.isSafeInteger(exponent) || !(Math.abs(Math.log2(Math.abs(estimate))) < 1000)) return estimate
  let product = 1
  for (
    let left = Math.abs(exponent), square = base;
    left > 0;
    left = Math.floor(left / 2), square *= square
  ) {
    if (left % 2 === 1) product *= square
  }
  return exponent < 0 ? 1 / product : product
}
