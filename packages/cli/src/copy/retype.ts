import {
  SchemaError,
  UnsupportedError,
  ValidationError,
  type FieldValue,
  type StoredType,
} from '@influx-orm/core'
import { isTyped } from '@influx-orm/core/internal/line-protocol'
import { excerpt, setOwn, suggest } from '@influx-orm/core/internal/util'
import type { StoredMeasurement } from '../bucket/measurement.js'
import type { ExactPoint } from '../points/encode.js'
import { toFieldValue } from '../points/field-values.js'
import { losesDigits, plainNumber } from '../points/numbers.js'
import type { CopyOptions } from './options.js'

/** Throws, before anything is written, if the target cannot store the source's field types. */
export function checkFieldTypes(
  measurements: readonly StoredMeasurement[],
  { types = {}, tagsToFields = [], transform }: CopyOptions,
  takesUnsigned: boolean,
): void {
  const names = [
    ...new Set(measurements.flatMap((measurement) => [...measurement.types.keys()])),
    ...tagsToFields,
  ]
  const unknown = Object.keys(types).find((name) => !names.includes(name))
  if (unknown !== undefined) {
    throw new ValidationError(
      `There is no field ${excerpt(unknown)} for --types. ${suggest(unknown, names.slice(0, 50))}`,
    )
  }
  if (transform) return
  for (const measurement of measurements) {
    for (const [name, stored] of measurement.types) {
      const field = `The field ${excerpt(name)} of ${excerpt(measurement.name)}`
      const [type, other] = Object.hasOwn(types, name) ? [types[name]!] : stored
      if (other) {
        throw new SchemaError(
          `${field} is ${stored.join(' and ')} at different times. Choose one, as in --types ${name}=${type!}.`,
        )
      }
      if (type === 'unsigned' && !takesUnsigned) {
        throw new UnsupportedError(
          `${field} is unsigned, which InfluxDB 1 cannot store. Give --types ${name}=integer, or =string.`,
        )
      }
    }
  }
}

function convert(value: FieldValue, type: StoredType, name: string): FieldValue {
  if (typeof value === 'number' && type === 'float') return value
  // String() of a large float gives the shortest digits that round-trip, not its exact value.
  const isWhole = typeof value === 'number' && Number.isInteger(value) && type !== 'string'
  const text = String(isTyped(value, 'unsigned') ? value.value : isWhole ? BigInt(value) : value)
  // Without a column of other values, the comma in "1,234" is ambiguous.
  if (
    typeof value === 'string' &&
    type !== 'string' &&
    type !== 'boolean' &&
    plainNumber(text, '.') !== text
  ) {
    throw new ValidationError(`${excerpt(name)} holds ${excerpt(text)}, which is not a plain number.`)
  }
  if (type === 'float' && losesDigits(text)) {
    throw new ValidationError(`${excerpt(name)} holds ${text}, which a float would round.`)
  }
  return typeof value === 'boolean' && type !== 'string' && type !== 'boolean'
    ? convert(Number(value), type, name)
    : toFieldValue(text, type, name)
}

/** Changes a point's fields to the given types, or throws a `ValidationError`. */
export function retype({ fields }: ExactPoint, types: readonly (readonly [string, StoredType])[]): void {
  for (const [name, type] of types) {
    if (Object.hasOwn(fields, name)) setOwn(fields, name, convert(fields[name]!, type, name))
  }
}
