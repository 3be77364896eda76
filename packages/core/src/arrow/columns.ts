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
  /** The types that the answer declares for it. JSON declares only its times. */
  readonly declared: Set<ColumnType>
}

function mixed(name: string, types: Iterable<string>): SchemaError {
  return new SchemaError(
    `The column ${excerpt(name)} holds ${[...types].join(' and ')} values, which one Arrow column cannot. Pivot the fields, or read one.`,
  )
}

/** JSON writes a whole float as it does an integer, so a column is of integers only where it holds a bigint. */
function inferType({ name, values }: ColumnValues): ColumnType | undefined {
  const present = values.filter((value) => value !== null)
  const kinds = new Set(present.map((value) => (typeof value === 'bigint' ? 'number' : typeof value)))
  if (kinds.size > 1 || kinds.has('object')) throw mixed(name, kinds)
  if (!kinds.has('number')) return [...kinds][0] as 'string' | 'boolean' | undefined
  const isWhole = present.every((value) => typeof value === 'bigint' || Number.isSafeInteger(value))
  if (!isWhole || !present.some((value) => typeof value === 'bigint')) return 'double'
  if (present.every((value) => (value as bigint) < 2n ** 63n)) return 'long'
  return present.every((value) => (value as bigint) >= 0n) ? 'unsignedLong' : 'double'
}

function build(values: unknown[], type: DataType): Data {
  return vectorFromArray(values, type).data[0] ?? makeData({ type })
}

/** Arrow's builders take a time as a number of milliseconds, which would round it, so it is built as an integer. */
function buildSigned(values: unknown[], type: DataType): Data {
  return build(values, new Int64()).clone(type)
}

/** A column as Arrow holds it. One without a value or a declared type is of the type `Null`. */
export function toData(column: ColumnValues): Data {
  const { name, values, declared } = column
  if (declared.size > 1) throw mixed(name, declared)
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
