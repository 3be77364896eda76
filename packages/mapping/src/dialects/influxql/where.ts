import { influxql, type InfluxQlFragment } from '@influx-orm/core'
import { isTyped } from '@influx-orm/core/internal/line-protocol'
import { ALL_TIME, type Span } from '@influx-orm/core/internal/time'
import type { FieldColumn } from '../../model/description.js'
import {
  fold,
  foldList,
  type Comparison,
  type Join,
  type Operator,
  type Predicate,
  type Test,
} from '../../query/condition.js'

const SYMBOLS: Readonly<Record<Operator | 'matches', string>> = {
  eq: '=',
  ne: '!=',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
  matches: '=~',
}

const join: Join<InfluxQlFragment> = (kind, parts) =>
  influxql`(${influxql.join(parts, kind === 'and' ? ' AND ' : ' OR ')})`

function comparison({ kind, column, value }: Comparison | (Test & { kind: 'matches' })): InfluxQlFragment {
  // With ::field, a string field that was never written would be compared as a missing tag is: as ''.
  const isText = kind === 'matches' || typeof value === 'string'
  const cast = column.role === 'tag' ? 'tag' : isText ? 'string' : 'field'
  const reference = influxql`${influxql.id(column.name)}::${influxql.raw(cast)}`
  // InfluxDB 3 binds a positive integer as unsigned, and then compares a negative one wrongly. Digits are right.
  const integer = isTyped(value, 'unsigned') ? value.value : value
  const operand = typeof integer === 'bigint' ? influxql.raw(String(integer)) : value
  const compared = influxql`${reference} ${influxql.raw(SYMBOLS[kind])} ${operand}`
  const matchesMissingTag = kind === 'matches' && column.role === 'tag' && ''.search(value) === 0
  return matchesMissingTag ? influxql`(${compared} AND ${reference} != '')` : compared
}

/** InfluxQL has no test for null, but any comparison fails on it. So a field is there if it is x, or is not. */
function presence(column: FieldColumn): InfluxQlFragment {
  const [value, other] =
    column.type === 'string' ? ['', ''] : column.type === 'boolean' ? [true, false] : [1n, 1n]
  const opposite = comparison({ kind: value === other ? 'ne' : 'eq', column, value: other })
  return join('or', [comparison({ kind: 'eq', column, value }), opposite])
}

function test(test: Test): InfluxQlFragment {
  if ('values' in test) return foldList(test, comparison, join)
  return 'value' in test ? comparison(test) : presence(test.column)
}

/** A `WHERE` clause with a space before it, or nothing. */
export function whereClause(where: Predicate | undefined, { start, stop }: Span): InfluxQlFragment {
  const conditions = where ? [fold(where, test, join)] : []
  // Digits are the one form of time that every major version reads exactly.
  if (start > ALL_TIME.start) conditions.push(influxql.raw(`time >= ${start}`))
  if (stop < ALL_TIME.stop) conditions.push(influxql.raw(`time < ${stop}`))
  return conditions.length === 0 ? influxql`` : influxql` WHERE ${influxql.join(conditions, ' AND ')}`
}
