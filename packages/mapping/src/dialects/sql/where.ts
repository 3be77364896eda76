import { sql, type SqlFragment } from '@influx-orm/core'
import { toRe2 } from '@influx-orm/core/internal/query'
import { ALL_TIME, type Span } from '@influx-orm/core/internal/time'
import { holdsIfMissing } from '../../hydration/matcher.js'
import {
  fold,
  mapTests,
  valuesOf,
  type Join,
  type Operator,
  type Predicate,
  type StoredValue,
  type Test,
} from '../../query/condition.js'
import type { TableColumns } from './columns.js'

const SYMBOLS: Readonly<Record<Operator, string>> = {
  eq: '=',
  ne: '<>',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
}

export const join: Join<SqlFragment> = (kind, parts) =>
  sql`(${sql.join(parts, kind === 'and' ? ' AND ' : ' OR ')})`

function fits(kind: string, value: StoredValue): boolean {
  if (typeof value === 'string') return kind === 'string' || kind === 'tag'
  return typeof value === 'boolean'
    ? kind === 'boolean'
    : kind === 'float' || kind === 'integer' || kind === 'unsigned'
}

/** Decides a test of a column that was never written. SQL would convert a value of another kind, so that fails. */
function resolved(columns: TableColumns, test: Test): Test | boolean {
  const kind = columns.kindOf(test.column)
  if (kind === undefined) return holdsIfMissing(test)
  const values = test.kind === 'matches' ? [''] : valuesOf(test)
  if (values.every((value) => fits(kind, value))) return test
  columns.reliesOnAbsence = true
  const fitting = values.filter((value) => fits(kind, value))
  return test.kind === 'in' && fitting.length > 0 && { ...test, values: fitting }
}

/** The server's JSON parser can miss a bound float by its last digit. In the query, it is read exactly. */
function float(value: number): SqlFragment {
  return sql.raw(String(value).replace(/^-?\d+$/, '$&.0'))
}

function condition(test: Test): SqlFragment {
  const name = sql.id(test.column.name)
  // regexp_like and ~ are rewritten to LIKE, which takes a backslash for an escape.
  if (test.kind === 'matches')
    return sql`regexp_match(CAST(${name} AS STRING), ${toRe2(test.value)}) IS NOT NULL`
  if (!('values' in test) && (!('value' in test) || (test.column.role === 'tag' && test.value === '')))
    return sql`${name} IS ${sql.raw(holdsIfMissing(test) ? 'NULL' : 'NOT NULL')}`
  // The server tells -0 from 0, and adding 0 makes them one.
  const operand = valuesOf(test).includes(0) ? sql`${name} + 0.0` : name
  const bound = sql.join(valuesOf(test).map((value) => (typeof value === 'number' ? float(value) : value)))
  const compared =
    'values' in test
      ? sql`${operand} ${sql.raw(test.kind === 'in' ? 'IN' : 'NOT IN')} (${bound})`
      : sql`${operand} ${sql.raw(SYMBOLS[test.kind])} ${bound}`
  return holdsIfMissing(test) ? sql`(${name} IS NULL OR ${compared})` : compared
}

/** The conditions of a `WHERE` clause, or `undefined` if no row can meet them. */
export function conditionsOf(
  columns: TableColumns,
  where: Predicate | undefined,
  { start, stop }: Span,
): SqlFragment[] | undefined {
  const predicate = where ? mapTests(where, (test) => resolved(columns, test)) : true
  if (predicate === false) return undefined
  const conditions = predicate === true ? [] : [fold(predicate, condition, join)]
  // Text cannot name the first second that InfluxDB stores, but digits can.
  if (start > ALL_TIME.start) conditions.push(sql.raw(`time >= to_timestamp_nanos(${start})`))
  if (stop < ALL_TIME.stop) conditions.push(sql.raw(`time < to_timestamp_nanos(${stop})`))
  return conditions
}
