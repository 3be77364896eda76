import { describe, invalid, list, oneOf, setOwn } from '../util/checks.js'
import type { Decoding, Planner, TableShape } from './plan.js'

/** A row of a hand-written query, by column name. A missing value is `null`. */
export type Row = Record<string, unknown>

/** How the values of raw rows are given. */
export interface RowOptions {
  /**
   * By default an integer is a number where that is exact, and a bigint beyond. `'bigint'` asks for bigints
   * always, and a list for bigints in those columns. InfluxQL's JSON writes the float 3 as it does the integer,
   * so name the columns there.
   */
  integers?: 'number' | 'bigint' | readonly string[]
  /** `'bigint'` gives times as nanoseconds, where a `Date` holds only milliseconds. */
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

/** Builds plain rows. The tags of an InfluxQL series join its columns, and its measurement is `_measurement`. */
export function rowBuilder({ columns, measurement, tags }: TableShape): (cells: readonly unknown[]) => Row {
  const template: Row = measurement ? { _measurement: measurement } : {}
  for (const [name, value] of Object.entries(tags ?? {})) setOwn(template, name, value === '' ? null : value)
  // Once the template owns every name, `__proto__` too, a copy of it takes plain assignments.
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
