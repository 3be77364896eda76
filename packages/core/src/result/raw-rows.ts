import { describe, invalid, list, oneOf, setOwn } from '../util/checks.js'
import type { Decoding, Planner, TableShape } from './plan.js'

/** A row of a hand-written query, by column name. A missing value is `null`. */
export type Row = Record<string, unknown>

/** How the values of raw rows are decoded. */
export interface RowOptions {
  /**
   * By default an integer is a number if that is exact, and otherwise a bigint. `'bigint'` makes every
   * integer a bigint, and a list does so for those columns. With InfluxQL, use a list: its JSON writes the
   * float 3.0 and the integer 3 alike.
   */
  integers?: 'number' | 'bigint' | readonly string[]
  /** `'bigint'` returns times as nanoseconds. The default is a `Date`, which exposes only milliseconds. */
  times?: 'date' | 'bigint'
}

export const ROW_OPTIONS = ['integers', 'times'] as const

/** Checks the options, and returns how each column of a table is decoded under them. */
export function rawDecodings(
  { integers = 'number', times = 'date' }: RowOptions,
  timeColumns: readonly string[] = ['time'],
): (table: TableShape) => Decoding[] {
  const time = oneOf(times, ['date', 'bigint'], 'times') === 'date' ? 'date' : 'nanoseconds'
  list(timeColumns, 'timeColumns')
  if (!Array.isArray(integers) && integers !== 'number' && integers !== 'bigint') {
    throw invalid('integers', `must be "number", "bigint" or a list of columns, got ${describe(integers)}.`)
  }
  return ({ columns, result }) =>
    columns.map(({ name, type }, index) => {
      if (type === undefined ? timeColumns.includes(name) : type === 'dateTime') return time
      const isTableNumber = result !== undefined && index === 1
      const isBigint = typeof integers === 'string' ? integers === 'bigint' : integers.includes(name)
      return isBigint && !isTableNumber ? 'bigint' : 'natural'
    })
}

/**
 * Builds plain rows. The tags of an InfluxQL series are added as columns, and its measurement as
 * `_measurement`.
 */
export function rowBuilder({ columns, measurement, tags }: TableShape): (cells: readonly unknown[]) => Row {
  const template: Row = measurement ? { _measurement: measurement } : {}
  for (const [name, value] of Object.entries(tags ?? {})) setOwn(template, name, value === '' ? null : value)
  // Define every name on the template first, so that plain assignment to a copy is safe even for `__proto__`.
  for (const { name } of columns) setOwn(template, name, null)
  const names = columns.map((column) => column.name)
  return (cells) => {
    const row = { ...template }
    for (let index = 0; index < names.length; index++) row[names[index]!] = cells[index]
    return row
  }
}

/** The planner of plain rows. */
export function rawPlanner<T>(options: RowOptions, timeColumns?: readonly string[]): Planner<T> {
  const decodings = rawDecodings(options, timeColumns)
  return (table) => ({
    decodings: decodings(table),
    build: rowBuilder(table) as (cells: readonly unknown[]) => T,
  })
}
