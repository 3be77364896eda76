import { unsigned, ValidationError, type FieldValue, type StoredType } from '@influx-orm/core'
import { isInt64, parseLine } from '@influx-orm/core/internal/line-protocol'
import { STORED_TYPES } from '@influx-orm/core/internal/query'
import { excerpt } from '@influx-orm/core/internal/util'
import { toFieldValue } from '../../points/field-values.js'
import { plainNumber, scaled, type DecimalMark } from '../../points/numbers.js'
import type { DeclaredColumn } from './annotations.js'

/** Reads a cell. `name` is its field's, for errors and warnings. */
export type FieldParser = (text: string, name: string) => FieldValue

/** Keeps the first warning for each column. */
export type Warn = (name: string, warning: string) => void

/** Nanoseconds in each unit of Go's durations, as a factor and a power of ten. */
const DURATION_UNITS: Readonly<Record<string, readonly [bigint, number]>> = {
  ns: [1n, 0],
  us: [1n, 3],
  μs: [1n, 3],
  ms: [1n, 6],
  s: [1n, 9],
  m: [60n, 9],
  h: [3600n, 9],
}
const DURATION_PART = /(\d+\.?\d*|\.\d+)(ns|us|μs|ms|s|m|h)/gy
const MAX_DURATION_LENGTH = 100

function unreadable(name: string, text: string, expected: string): ValidationError {
  return new ValidationError(`${excerpt(name)} holds ${excerpt(text)}, which is not ${expected}.`)
}

/** Such as `1h30m` or `1.5ms`, or a count of nanoseconds. */
function duration(text: string, name: string): FieldValue {
  const [, sign, size = ''] = /^([+-]?)(.*)$/s.exec(
    text.slice(0, MAX_DURATION_LENGTH).trim().normalize('NFKC'),
  )!
  const written = /^\d+$/.test(size) ? `${size}ns` : size
  let [total, length] = [0n, 0]
  for (const [part, number, unit] of written.matchAll(DURATION_PART)) {
    const [factor, power] = DURATION_UNITS[unit!]!
    // Four more digits keep what the factor carries into whole nanoseconds.
    total += (scaled(plainNumber(number!, '.')!, power + 4).whole * factor) / 10_000n
    length += part.length
  }
  const value = sign === '-' ? -total : total
  if (length > 0 && length === written.length && text.length < MAX_DURATION_LENGTH && isInt64(value))
    return value
  throw unreadable(name, text, 'a duration such as 1h30m')
}

/**
 * `format` is the true words, a colon and the false words. An empty list matches everything that is not in the
 * other list.
 */
function booleans(format: string): FieldParser | undefined {
  const [truthy, falsy] = format.split(/:(.*)/s, 2).map((words) => (words === '' ? [] : words.split(',')))
  if (!truthy || !falsy) return undefined
  return (text, name) => {
    if (falsy.includes(text)) return false
    if (truthy.includes(text)) return true
    if (falsy.length === 0 || truthy.length === 0) return falsy.length > 0
    throw unreadable(name, text, `one of ${excerpt(format)}`)
  }
}

/** `format` is the decimal mark followed by the characters to ignore. For an integer, it may start with `strict`. */
function numbers(
  type: StoredType,
  format: string,
  decimal: DecimalMark | undefined,
  warn: Warn,
): FieldParser {
  const isStrict = type !== 'float' && format.startsWith('strict')
  const [mark, ...ignored] = isStrict ? format.slice('strict'.length) : format
  const expected = mark === undefined ? 'a plain number' : `a number in the format ${excerpt(format)}`
  const plain = (text: string): string | undefined => {
    if (mark === undefined) {
      // Only a format or --decimal can say what the comma in 1,234 is.
      if (!decimal && /^\D?\d{1,3},\d{3}\D?$/.test(text)) return undefined
      return plainNumber(text, decimal ?? '.') ?? plainNumber(text.replace(/[\s_]/g, ''), decimal ?? '.')
    }
    const number = Array.from(text.trim(), (char) =>
      ignored.includes(char) ? '' : char === mark ? '.' : char,
    ).join('')
    return number.includes(',') ? undefined : plainNumber(number, '.')
  }
  return (text, name) => {
    const number = plain(text)
    if (number === undefined) throw unreadable(name, text, expected)
    if (type === 'float') return toFieldValue(number, type, name)
    if (isStrict && number.includes('.')) throw unreadable(name, text, 'an integer without a fraction')
    const { whole, isExact } = scaled(number, 0)
    const value = toFieldValue(isExact ? number : String(whole), type, name)
    if (!isExact)
      warn(name, `holds fractions such as ${excerpt(text)}, which were truncated to store integers.`)
    return value
  }
}

/** Parses text as a line protocol field value, such as `5i` or `"text"`. */
function parseFieldLiteral(text: string): FieldValue | undefined {
  if (!/^(?:-?[\d.][\w.+-]*|[tf][a-z]*|"[^]*")$/i.test(text)) return undefined
  try {
    const {
      fields: [field, other],
      time,
    } = parseLine(`m v=${text}`)
    if (other || time !== undefined) return undefined
    return field!.type === 'unsigned' ? unsigned(field!.value) : field!.value
  } catch {
    return undefined
  }
}

/** How the cells of a column become field values. `undefined` if its format is not valid. */
export function fieldParser(
  { type, format }: DeclaredColumn,
  decimal: DecimalMark | undefined,
  warn: Warn,
): FieldParser | undefined {
  if (type === 'duration') return duration
  if (type === 'boolean' && format !== '') return booleans(format)
  if (type === '' || type === 'field') {
    return (text, name) => {
      const value = parseFieldLiteral(text.trim())
      if (value === undefined)
        warn(name, `has no type, so text such as ${excerpt(text)} was stored as a string.`)
      return value ?? text
    }
  }
  const stored = STORED_TYPES[type as keyof typeof STORED_TYPES] ?? 'string'
  if (stored !== 'string' && stored !== 'boolean') return numbers(stored, format, decimal, warn)
  return (text, name) => toFieldValue(text, stored, name)
}
