import { formatDuration } from '../time/duration.js'
import { formatRfc3339 } from '../time/instant.js'
import type { Literal } from './literal.js'

const ESCAPES: Readonly<Record<string, string>> = {
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\0': '\\x00',
  $: '\\x24',
}
// Flux's scanner consumes a $ together with the next character, so in $\" the quotation mark would end the
// string. A raw NUL ends the whole script.
const NEEDS_ESCAPE = /["\\\n\r\t\0]|\$\{|\$(?![\w ])/g
const KEYWORDS =
  /^(and|or|not|if|then|else|import|package|return|option|builtin|test|testcase|exists|with|in|empty)$/

/** A Flux string, in which nothing is interpolated. */
export function fluxString(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, (match) => ESCAPES[match] ?? `\\${match}`)}"`
}

/** Whether Flux reads this name as an identifier. */
export function isFluxIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !KEYWORDS.test(name)
}

/** The name of a record's property, quoted where it has to be. */
export function fluxKey(name: string): string {
  return isFluxIdentifier(name) ? name : fluxString(name)
}

/** The text that `float()` parses as NaN or an infinity, which have no literals. */
export function nonFiniteName(value: number): string {
  return Number.isNaN(value) ? 'NaN' : value > 0 ? '+Inf' : '-Inf'
}

/** Flux has no exponents, and reads digits without a point as an int. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return `float(v: "${nonFiniteName(value)}")`
  const [mantissa = '', exponent = ''] = Math.abs(value).toExponential().split('e')
  const digits = mantissa.replace('.', '')
  const point = Number(exponent) + 1
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0'
  const fraction = point > 0 ? digits.slice(point) : '0'.repeat(-point) + digits
  return `${value < 0 || Object.is(value, -0) ? '-' : ''}${whole}.${fraction || '0'}`
}

/** The package that turns hex digits into any bytes. `bytes()` takes a string, and so only valid UTF-8. */
export const HEX_PACKAGE = 'contrib/bonitoo-io/hex'

/** The text of bytes, if they are UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes).toString()
  return Buffer.from(text).equals(bytes) ? text : undefined
}

/** Writes a value as Flux. Packages that the text needs are added to `imports`. */
export function literalText(literal: Literal, imports: Set<string>): string {
  const inner = (item: Literal): string => literalText(item, imports)
  switch (literal.kind) {
    case 'string':
      return fluxString(literal.value)
    case 'regex':
      return `/${literal.value}/`
    case 'int':
      // Flux parses the digits before it applies the minus, and 2^63 overflows an int.
      return literal.value === -(2n ** 63n) ? `int(v: "${literal.value}")` : String(literal.value)
    case 'uint':
      return literal.value < 2n ** 63n ? `uint(v: ${literal.value})` : `uint(v: "${literal.value}")`
    case 'float':
      return floatText(literal.value)
    case 'bool':
      return String(literal.value)
    case 'time':
      return formatRfc3339(literal.value)
    case 'duration':
      return formatDuration(literal.value)
    case 'bytes': {
      const text = asUtf8(literal.value)
      if (text !== undefined) return `bytes(v: ${fluxString(text)})`
      imports.add(HEX_PACKAGE)
      return `hex.bytes(v: "${Buffer.from(literal.value).toString('hex')}")`
    }
    case 'array':
      return `[${literal.value.map(inner).join(', ')}]`
    case 'record':
      return `{${literal.value.map(([key, item]) => `${fluxKey(key)}: ${inner(item)}`).join(', ')}}`
    case 'dictionary':
      return `[${literal.value.map(([key, item]) => `${inner(key)}: ${inner(item)}`).join(', ') || ':'}]`
  }
}
