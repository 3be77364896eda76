import {
  Binary,
  Bool,
  DurationNanosecond,
  Float64,
  Int64,
  makeData,
  Null,
  TimestampNanosecond,
  Uint64,
  Utf8,
  vectorFromArray,
  type Data,
  type DataType,
} from 'apache-arrow'
import { excerpt } from '../util/checks.js'
import { SchemaError } from '../errors.js'
import type { ColumnType } from '../result/plan.js'

/** One column of some rows. Its times are bigints, and a missing value is `null`. */
export interface ColumnValues {
  readonly name: string
  readonly values: unknown[]
  /** The types that the response declares for the column. A JSON response only identifies its times. */
  readonly declared: Set<ColumnType>
}

function mixedTypesError(name: string, types: Iterable<string>): SchemaError {
  return new SchemaError(
    `The column ${excerpt(name)} holds ${[...types].join(' and ')} values, but an Arrow column has one type. Pivot the fields, or read a single field.`,
  )
}

/** JSON writes 3.0 and 3 alike, so a column counts as an integer column only if it contains a bigint. */
function inferType({ name, values }: ColumnValues): ColumnType | undefined {
  const present = values.filter((value) => value !== null)
  const kinds = new Set(present.map((value) => (typeof value === 'bigint' ? 'number' : typeof value)))
  if (kinds.size > 1 || kinds.has('object')) throw mixedTypesError(name, kinds)
  if (!kinds.has('number')) return [...kinds][0] as 'string' | 'boolean' | undefined
  const isWhole = present.every((value) => typeof value === 'bigint' || Number.isSafeInteger(value))
  if (!isWhole || !present.some((value) => typeof value === 'bigint')) return 'double'
  if (present.every((value) => (value as bigint) < 2n ** 63n)) return 'long'
  return present.every((value) => (value as bigint) >= 0n) ? 'unsignedLong' : 'double'
}

function build(values: unknown[], type: DataType): Data {
  return vectorFromArray(values, type).data[0] ?? makeData({ type })
}

/**
 * Arrow's builders take times as milliseconds, which loses nanoseconds, so build an Int64 and change its
 * type.
 */
function buildSigned(values: unknown[], type: DataType): Data {
  return build(values, new Int64()).clone(type)
}

/** Converts a column to Arrow data. A column with no values and no declared type gets the type `Null`. */
export function toData(column: ColumnValues): Data {
  const { name, values, declared } = column
  if (declared.size > 1) throw mixedTypesError(name, declared)
  const each = (convert: (value: never) => unknown): unknown[] =>
    values.map((value) => (value === null ? null : convert(value as never)))
  switch ([...declared][0] ?? inferType(column)) {
    case 'double':
      return build(each(Number), new Float64())
    case 'long':
      return build(each(BigInt), new Int64())
    case 'unsignedLong':
      return build(each(BigInt), new Uint64())
    case 'dateTime':
      return buildSigned(values, new TimestampNanosecond('UTC'))
    case 'duration':
      return buildSigned(each(BigInt), new DurationNanosecond())
    case 'string':
      return build(values, new Utf8())
    case 'boolean':
      return build(values, new Bool())
    case 'base64Binary':
      return build(values, new Binary())
    case undefined:
      return makeData({ type: new Null(), length: values.length })
  }
}
