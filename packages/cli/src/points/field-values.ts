import { unsigned, ValidationError, type FieldValue, type StoredType } from '@influx-orm/core'
import { isInt64, isUint64 } from '@influx-orm/core/internal/line-protocol'
import { excerpt } from '@influx-orm/core/internal/util'
import { plainNumber, scaled, type DecimalMark } from './numbers.js'

const BOOLEANS = new Map([
  ...['true', 't', 'yes', 'y', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'f', 'no', 'n', 'off', '0'].map((word) => [word, false] as const),
])

const EXPECTED: Readonly<Record<StoredType, string>> = {
  float: 'a finite number',
  integer: 'a 64-bit integer',
  unsigned: 'an unsigned 64-bit integer',
  boolean: 'true or false',
  string: 'text',
}

function parse(text: string, type: StoredType, mark: DecimalMark): FieldValue | undefined {
  if (type === 'string') return text
  if (type === 'boolean') return BOOLEANS.get(text.trim().toLowerCase())
  const number = plainNumber(text, mark)
  if (number === undefined) return undefined
  if (type === 'float') {
    const value = Number(number)
    return Number.isFinite(value) ? value : undefined
  }
  const { whole, isExact } = scaled(number, 0)
  if (type === 'integer') return isExact && isInt64(whole) ? whole : undefined
  return isExact && isUint64(whole) ? unsigned(whole) : undefined
}

/** The value of this type that the text stands for. `name` is the field's, for the error. */
export function toFieldValue(
  text: string,
  type: StoredType,
  name: string,
  mark: DecimalMark = '.',
): FieldValue {
  const value = parse(text, type, mark)
  if (value !== undefined) return value
  throw new ValidationError(`${excerpt(name)} holds ${excerpt(text)}, which is not ${EXPECTED[type]}.`)
}
