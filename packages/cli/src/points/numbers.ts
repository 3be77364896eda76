/** The decimal separator. */
export type DecimalMark = '.' | ','

const PLAIN = /^-?\d+(?:\.\d+)?$/

/** Digits are grouped in threes, or in the Indian system in twos above the last three. */
function pattern(mark: string, separators: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}(?<by>[${separators}])\d{3}(?:\k<by>\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}(?=\.|$)`
  return new RegExp(
    String.raw`^(?=[${mark}]?\d)(?<whole>${grouped}|\d*)(?:[${mark}](?<fraction>\d*))?(?<exponent>e[+-]?\d+)?$`,
    'i',
  )
}

const PATTERNS = { '.': pattern('.', ", '’"), ',': pattern(',', ". '’") }
const MAX_LENGTH = 400

/**
 * Converts a formatted number to JavaScript syntax. Returns `undefined` if it is not a number with this decimal
 * mark.
 */
export function plainNumber(text: string, mark: DecimalMark): string | undefined {
  if (mark === '.' && PLAIN.test(text)) return text
  // NFKC would turn superscripts into ordinary digits.
  if (text.length > MAX_LENGTH || /\p{No}/u.test(text)) return undefined
  const signed = text.normalize('NFKC').trim().replace(/[−–]/g, '-')
  const negative = /^(?:-(.+)|\((.+)\)|(.+)-)$/.exec(signed)
  const size = negative ? (negative[1] ?? negative[2] ?? negative[3]!) : signed.replace(/^\+/, '')
  const parts: Partial<Record<string, string>> | undefined = PATTERNS[mark].exec(size)?.groups
  if (!parts) return undefined
  const whole = parts.whole!.replace(/\D/g, '') || '0'
  return `${negative ? '-' : ''}${whole}${parts.fraction ? `.${parts.fraction}` : ''}${parts.exponent ?? ''}`
}

/** A plain number times 10 to the `shift`, exactly: its whole part, and whether that is all of it. */
export function scaled(number: string, shift: number): { whole: bigint; isExact: boolean } {
  const [, digits = '', fraction = '', exponent = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(number)!
  // Clamp the exponent far outside every valid range, to avoid building a number with a million digits.
  const power = Math.max(-2 * MAX_LENGTH, Math.min(MAX_LENGTH, Number(exponent) + shift - fraction.length))
  const all = BigInt(digits + fraction)
  if (power >= 0) return { whole: all * 10n ** BigInt(power), isExact: true }
  const divisor = 10n ** BigInt(-power)
  return { whole: all / divisor, isExact: all % divisor === 0n }
}

/** Whether a plain number is an integer that a float would change. */
export function losesDigits(number: string): boolean {
  return number.length > 15 && /^-?\d{16,20}$/.test(number) && BigInt(Number(number)) !== BigInt(number)
}
