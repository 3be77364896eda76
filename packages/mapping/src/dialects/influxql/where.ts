import { influxql, UnsupportedError, type InfluxQlFragment } from '@influx-orm/core'
import { fold, type Operator, type Test } from '../../query/condition.js'
import type { Scope } from '../../query/scope.js'

const SYMBOLS: Readonly<Record<Operator | 'matches', string>> = {
  eq: '=',
  ne: '!=',
  gt: '>',
  gte: '>=',
  lt: '<',
  lte: '<=',
  matches: '=~',
}

function test({ kind, column, value }: Test): InfluxQlFragment {
  if (/^time$/i.test(column.name) || column.name === '_name') {
    throw new UnsupportedError(
      `InfluxQL takes "${column.name}" in a condition for a column of its own. Use the flux dialect.`,
    )
  }
  // With ::field, a string field that was never written would be compared as a missing tag is: as ''.
  const isText = kind === 'matches' || typeof value === 'string'
  const cast = column.role === 'tag' ? 'tag' : isText ? 'string' : 'field'
  const reference = influxql`${influxql.id(column.name)}::${influxql.raw(cast)}`
  const comparison = influxql`${reference} ${influxql.raw(SYMBOLS[kind])} ${value}`
  const matchesMissingTag = kind === 'matches' && column.role === 'tag' && ''.search(value) === 0
  return matchesMissingTag ? influxql`(${comparison} AND ${reference} != '')` : comparison
}

/** The `WHERE` clause of a scope, with a space before it, or nothing. */
export function whereClause({
  where,
  start,
  stop,
}: Pick<Scope, 'where' | 'start' | 'stop'>): InfluxQlFragment {
  const conditions: InfluxQlFragment[] = []
  if (where) {
    conditions.push(
      fold(
        where,
        test,
        (kind, parts) => influxql`(${influxql.join(parts, kind === 'and' ? ' AND ' : ' OR ')})`,
      ),
    )
  }
  // Digits are the one form of time that every generation reads exactly.
  if (start !== undefined) conditions.push(influxql.raw(`time >= ${start}`))
  if (stop !== undefined) conditions.push(influxql.raw(`time < ${stop}`))
  return conditions.length === 0 ? influxql`` : influxql` WHERE ${influxql.join(conditions, ' AND ')}`
}
