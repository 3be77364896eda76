import { toDuration } from '@influx-orm/core/internal/time'
import { invalid } from '@influx-orm/core/internal/util'
import type { FieldColumn } from '../../model/description.js'
import { columnOf } from '../../query/where.js'
import type { Call } from './definition.js'

type Named = Pick<Call, 'model' | 'path' | 'argument'>

/** The field that an aggregate names. */
export function anyField({ model, path, argument }: Named): FieldColumn {
  const column = columnOf(model, argument, path)
  if (column.role === 'field') return column
  throw invalid(path, `needs a field, and ${column.path} is a tag. Use groupBy, countDistinct or distinct().`)
}

/** The same, for an aggregate that does arithmetic. */
export function numericField(call: Named): FieldColumn {
  const column = anyField(call)
  if (column.type !== 'string' && column.type !== 'boolean' && !column.convert) return column
  throw invalid(call.path, `needs a numeric field without a converter, which ${column.path} is not.`)
}

/** The two items of an argument such as `['temp', 95]`. `expected` says what they are. */
export function pair({ argument, path }: Named, expected: string): [unknown, unknown] {
  if (Array.isArray(argument) && argument.length === 2) return argument as [unknown, unknown]
  throw invalid(path, `must be ${expected}.`)
}

/** The nanoseconds of a duration that has no months. */
export function fixedDuration(value: unknown, path: string): bigint {
  const { months, nanoseconds } = toDuration(value, path)
  if (months === 0 && nanoseconds > 0n) return nanoseconds
  throw invalid(path, 'must be a positive, fixed duration.')
}

/** The nanoseconds of an option such as `unit`, by default a second. */
export function unitOf(call: Call, name: string): number {
  const [value = '1s', path] = call.option(name)
  return Number(fixedDuration(value, path))
}
