import { floatToInt64 } from '../../go/float.js'
import { quote } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import { durationFromText, timeFromText } from '../language/literals.js'
import {
  Bytes,
  Duration,
  isNull,
  stringify,
  Time,
  typeName,
  Unsigned,
  type Value,
} from '../language/values.js'
import { wrap } from '../tables/table.js'
import { builtin, type Definition, type Definitions } from './define.js'

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i
const TWO_TO_THE_63 = 2 ** 63

function badSyntax(text: string, type: string): Error {
  return invalid(`cannot convert string ${quote(text)} to ${type} due to invalid syntax`)
}

/** The 64 bits that stand for a value which is not a float or a string. */
function bitsOf(value: Value): bigint | undefined {
  if (typeof value === 'bigint') return value
  if (typeof value === 'boolean') return BigInt(value)
  if (value instanceof Duration) return value.length
  return value instanceof Unsigned || value instanceof Time ? value.value : undefined
}

function parseInteger(text: string, type: 'int' | 'uint'): bigint {
  const value = (type === 'int' ? /^[+-]?0*\d{1,20}$/ : /^0*\d{1,20}$/).test(text) ? BigInt(text) : undefined
  if (value === undefined || wrap(type, value) !== value) throw badSyntax(text, type)
  return value
}

function parseFloat(text: string): number {
  if (/^[+-]?inf(?:inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity
  if (/^nan$/i.test(text)) return NaN
  if (/^[+-]?0x|\d_\d/i.test(text)) throw unsupported('a float in hexadecimal or with underscores')
  if (!DECIMAL.test(text) || !Number.isFinite(Number(text))) throw badSyntax(text, 'float')
  return Number(text)
}

/** As Go converts on amd64. */
function floatToUint64(value: number): bigint {
  if (value < TWO_TO_THE_63) return wrap('uint', floatToInt64(value))
  return wrap('uint', floatToInt64(value - TWO_TO_THE_63)) | (2n ** 63n)
}

type Target = 'string' | 'int' | 'uint' | 'float' | 'bool' | 'time' | 'duration' | 'bytes'

/** Each returns `undefined` for a type that it does not accept. */
const CONVERTERS: Readonly<Record<Target, (value: Value) => Value>> = {
  string: (value) => (value instanceof Bytes ? value.text : stringify(value)),
  int(value) {
    if (typeof value === 'string') return parseInteger(value, 'int')
    const bits = typeof value === 'number' ? floatToInt64(value) : bitsOf(value)
    return bits === undefined ? bits : wrap('int', bits)
  },
  uint(value) {
    if (typeof value === 'string') return new Unsigned(parseInteger(value, 'uint'))
    const bits = typeof value === 'number' ? floatToUint64(value) : bitsOf(value)
    return bits === undefined ? bits : new Unsigned(wrap('uint', bits))
  },
  float(value) {
    if (typeof value === 'string') return parseFloat(value)
    if (typeof value === 'number') return value
    const bits = value instanceof Time || value instanceof Duration ? undefined : bitsOf(value)
    return bits === undefined ? bits : Number(bits)
  },
  bool(value) {
    if (value === 'true' || value === 'false') return value === 'true'
    if (typeof value === 'string') throw invalid(`cannot convert string ${quote(value)} to bool`)
    const number = CONVERTERS.float(value) as number | undefined
    if (number === undefined || number === 0 || number === 1)
      return number === undefined ? number : number === 1
    throw invalid(`cannot convert ${typeName(value)} ${stringify(value)!} to bool, must be 0 or 1`)
  },
  time(value) {
    if (typeof value === 'bigint' || value instanceof Unsigned) return new Time(wrap('int', bitsOf(value)!))
    if (typeof value !== 'string') return value instanceof Time ? value : undefined
    const time = timeFromText(value)
    if (!time) throw invalid(`${badSyntax(value, 'time').message}: cannot parse date time`)
    return time
  },
  duration(value) {
    if (typeof value === 'bigint' || value instanceof Unsigned)
      return new Duration(wrap('int', bitsOf(value)!))
    if (typeof value !== 'string') return value instanceof Duration ? value : undefined
    const duration = value.startsWith('+') ? undefined : durationFromText(value)
    if (!duration && /^-?(?:\d+\p{L}+)*$/u.test(value)) throw unsupported(`the duration ${quote(value)}`)
    if (!duration) throw badSyntax(value, 'duration')
    return duration
  },
  bytes: (value) => (typeof value === 'string' ? new Bytes(value) : undefined),
}

export function convert(type: Target, value: Value): Value {
  if (isNull(value) && type !== 'bytes') return undefined
  const converted = CONVERTERS[type](value)
  if (converted === undefined) throw invalid(`cannot convert ${typeName(value)} to ${type}`)
  return converted
}

/** `float` of a whole column, to which a time is just an integer. */
export function convertColumnwise(value: Value): Value {
  if (isNull(value)) return value
  return value instanceof Time ? Number(value.value) : convert('float', value)
}

function conversion(type: Target): Definition {
  return builtin(`(v: A) => ${type}`, (call) =>
    type === 'float' && call.site.vectorized
      ? convertColumnwise(call.value('v'))
      : convert(type, call.value('v')),
  )
}

export const CONVERSIONS: Definitions = Object.fromEntries(
  Object.keys(CONVERTERS).map((type) => [type, conversion(type as Target)]),
)
