import { ValidationError, type FieldType } from '@influx-orm/core'
import { toStorableTime } from '@influx-orm/core/internal/time'
import { describe, invalid, isDate, messageOf } from '@influx-orm/core/internal/util'
import type { Column, FieldColumn, TagColumn, TimeColumn } from './description.js'

/** The error for a required column without a value. */
export function missingValue(column: Column | TimeColumn): ValidationError {
  return invalid(column.path, 'is required, but has no value.')
}

/** A property's value after its column's converter, if it has one. */
export function converted(column: Column, value: unknown): unknown {
  if (!column.convert) return value
  try {
    return column.convert.to(value)
  } catch (cause) {
    const message = `${column.path} was rejected by its converter: ${messageOf(cause)}`
    throw new ValidationError(message, [{ path: column.path, message }], { cause })
  }
}

/** The stored text of a tag's value. The value must already have been through its converter. */
export function tagText(column: TagColumn, value: unknown): string {
  const { type, values, path } = column
  if (values && !values.includes(value))
    throw invalid(path, `must be one of ${values.join(', ')}, got ${describe(value)}.`)
  if (typeof value === type && (type !== 'number' || Number.isFinite(value))) return String(value)
  const kind = typeof value
  const couldBeDeclared = type === 'string' && (kind === 'number' || kind === 'boolean' || kind === 'bigint')
  const fix = couldBeDeclared ? ` For a tag of that type, declare it with { type: '${kind}' }.` : ''
  throw invalid(
    path,
    `must be a ${type === 'number' ? 'finite number' : type}, got ${describe(value)}.${fix}`,
  )
}

/** The type in which a field's value is stored: the declared one, or else the value's. */
export function fieldTypeOf(column: FieldColumn, value: unknown): FieldType {
  if (column.type) return column.type
  if (typeof value === 'number') return 'float'
  if (typeof value === 'string') return 'string'
  if (typeof value === 'boolean') return 'boolean'
  const fix =
    typeof value === 'bigint'
      ? "Declare the field with type 'bigint' or 'unsigned', so that it is read back as one."
      : 'Store a number, string or boolean, or give the field a converter.'
  throw invalid(column.path, `has no declared type, and got ${describe(value)}. ${fix}`)
}

/** Rejects a time that would not be read back exactly. */
export function checkTime(column: TimeColumn, time: unknown): void {
  if (time === undefined || time === null) {
    if (column.required) throw missingValue(column)
    return
  }
  if (column.type === 'bigint' || isDate(time)) return
  if (typeof time === 'bigint' || toStorableTime(time, column.path) % 1_000_000n !== 0n) {
    throw invalid(
      column.path,
      `is read as a Date, which cannot hold ${describe(time)}. Declare it with { type: 'bigint' }.`,
    )
  }
}
