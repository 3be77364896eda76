import { LOWER_I, LOWER_U } from '../bytes/ascii.js'
import { describe } from '../util/checks.js'
import { isInt64, isUint64 } from '../values/typed-values.js'
import type { LineBuffer } from './line-buffer.js'

/** How a field is stored. `integer` and `bigint` are both 64-bit integers: one a safe number, one a bigint. */
export type FieldType = 'float' | 'integer' | 'bigint' | 'unsigned' | 'string' | 'boolean'

/** The `typeof` of each field type's values. */
export const VALUE_KINDS: Readonly<Record<FieldType, 'number' | 'bigint' | 'string' | 'boolean'>> = {
  float: 'number',
  integer: 'number',
  bigint: 'bigint',
  unsigned: 'bigint',
  string: 'string',
  boolean: 'boolean',
}

const EXPECTED: Readonly<Record<FieldType, string>> = {
  float: 'a finite number',
  integer: 'a whole number within ±(2^53 - 1)',
  bigint: 'a bigint from -2^63 to 2^63 - 1',
  unsigned: 'a bigint from 0 to 2^64 - 1',
  string: 'a string without lone surrogates',
  boolean: 'true or false',
}

/** Writes a field's value, or returns false if it is not of the type. */
export function writeFieldValue(out: LineBuffer, type: FieldType, value: unknown): boolean {
  switch (type) {
    case 'float':
      if (!Number.isFinite(value)) return false
      out.float(value as number)
      return true
    case 'integer':
      if (!Number.isSafeInteger(value)) return false
      out.integer(value as number)
      out.byte(LOWER_I)
      return true
    case 'string':
      return typeof value === 'string' && out.string(value)
    case 'boolean':
      if (typeof value !== 'boolean') return false
      out.ascii(value ? 'true' : 'false')
      return true
    case 'bigint':
    case 'unsigned':
      if (typeof value !== 'bigint' || !(type === 'bigint' ? isInt64(value) : isUint64(value))) return false
      out.ascii(String(value))
      out.byte(type === 'bigint' ? LOWER_I : LOWER_U)
      return true
  }
}

/** Why {@link writeFieldValue} rejected a value. */
export function fieldProblem(type: FieldType, value: unknown): string {
  return `must be ${EXPECTED[type]}, got ${describe(value)}.`
}
