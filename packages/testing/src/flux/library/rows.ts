// Steps that keep some rows of each table.

import { toDate } from '@influx-orm/core/internal/time'
import { invalid } from '../errors.js'
import type { Closure } from '../language/compile.js'
import { RowFunction } from './row-function.js'
import type { Site } from '../language/runtime.js'
import { Duration, Time, typeName, type Value } from '../language/values.js'
import { pipe, type Step } from '../plan/step.js'
import { eachTable } from '../tables/merge.js'
import {
  asInKey,
  cellAt,
  cellsOf,
  findColumn,
  keepRows,
  keyColumn,
  rowsWhere,
  type Table,
} from '../tables/table.js'
import { type Bounds, contains, intersect } from '../tables/windows.js'
import { requireColumn, timesOf } from './checks.js'
import { clockAt } from './date.js'
import { type Call, type Definitions, LOCATION, sameRows, streaming } from './define.js'

/** A time, seconds since 1970, or a duration from now, which `option now` can still change. */
function rangeBound({ runtime }: Site, value: Value): () => bigint {
  if (value instanceof Time) return () => value.value
  if (value instanceof Duration) return () => BigInt.asIntN(64, runtime.now + value.length)
  if (typeof value === 'bigint') return () => BigInt.asIntN(64, value * 1_000_000_000n)
  throw invalid(`value is not a time, got ${typeName(value)}`)
}

function clipTable(table: Table, bounds: Bounds): Table {
  const time = requireColumn(table, '_time', "range error: supplied time column _time doesn't exist")
  const [start, stop] = [findColumn(table, '_start'), findColumn(table, '_stop')]
  if ([time, start, stop].some((column) => column && column.type !== 'time')) {
    throw invalid('range error: provided time column _time is not of type time')
  }
  const [from, to] = [start, stop].map((column) =>
    column?.inKey ? (cellAt(column, 0) as bigint | null) : null,
  )
  const both = typeof from === 'bigint' && typeof to === 'bigint'
  const narrowed = (both && intersect(bounds, { start: from, stop: to })) || bounds
  const isKeyed = start?.inKey && stop?.inKey
  const edges = [
    start?.inKey && !isKeyed ? start : keyColumn('_start', 'time', narrowed.start),
    stop?.inKey && !isKeyed ? stop : keyColumn('_stop', 'time', narrowed.stop),
  ]
  const columns = [
    ...edges.filter(({ name }) => !findColumn(table, name)),
    ...table.columns.map((column) => edges.find(({ name }) => name === column.name) ?? column),
  ]
  const rows = rowsWhere(table, (row) => {
    const cell = cellAt(time, row)
    return cell !== null && contains(bounds, cell as bigint)
  })
  return keepRows({ ...table, columns }, rows)
}

export function range(site: Site, input: Step, start: Value, stop: Value): Step {
  const [from, to] = [rangeBound(site, start), rangeBound(site, stop)]
  const own = (): Bounds => ({ start: from(), stop: to() })
  return {
    ...pipe(
      site,
      input,
      (tables, bounds) => eachTable('range', tables, (table) => clipTable(table, bounds!)),
      {
        kind: 'range',
        range: own,
      },
    ),
    bounds: (inherited) => intersect(own(), inherited ?? own()) ?? { start: 0n, stop: 0n },
  }
}

export function filter(site: Site, input: Step, test: Closure, keepEmpty: boolean): Step {
  function* run(tables: Iterable<Table>): Generator<Table> {
    const predicate = new RowFunction(test, 'filter')
    for (const table of tables) {
      const prepared = predicate.prepare({ ...table, columns: table.columns.map(asInKey) })
      const rows = rowsWhere(table, (row) => prepared.at(row) === true)
      if (rows.length > 0 || keepEmpty) yield keepRows(table, rows)
    }
  }
  return pipe(site, input, run, { kind: 'filter', test, keepEmpty })
}

/** The first row of each value. Like any float, NaN differs from itself. */
export function firstOccurrences(cells: readonly unknown[]): number[] {
  const seen = new Set<unknown>()
  const rows: number[] = []
  for (const [row, cell] of cells.entries()) {
    if (!seen.has(cell) || Number.isNaN(cell)) rows.push(row)
    seen.add(cell)
  }
  return rows
}

/** Both hours count, and a `start` after `stop` spans midnight. */
function hourSelection(call: Call): Step {
  const [start, stop, location] = [call.int('start'), call.int('stop'), call.location()]
  const name = call.string('timeColumn', '_time')
  function isSelected(time: bigint | null): boolean {
    if (time === null) return false
    const hour = toDate(clockAt(location, time)).getUTCHours()
    return start <= stop ? hour >= start && hour <= stop : hour >= start || hour <= stop
  }
  function select(table: Table): Table {
    const column = requireColumn(table, name, 'invalid time column')
    for (const [bound, hour] of Object.entries({ start, stop }))
      if (hour < 0 || hour > 23) throw invalid(`${bound} must be between 0 and 23`)
    const times = timesOf(table, column)
    return keepRows(
      table,
      rowsWhere(table, (row) => isSelected(times[row]!)),
    )
  }
  return pipe(call.site, call.input, (tables) => eachTable('hour selection', tables, select))
}

export const ROWS: Definitions = {
  hourSelection: sameRows(
    `start: int, stop: int, ?location: ${LOCATION}, ?timeColumn: string`,
    hourSelection,
  ),
  range: streaming(
    '(<-tables: stream[{A with _time: time}], start: B, ?stop: C) => stream[{A with _time: time, _start: time, _stop: time}]',
    (call) =>
      range(
        call.site,
        call.input,
        call.value('start'),
        call.has('stop') ? call.value('stop') : Duration.ZERO,
      ),
  ),
  filter: sameRows('fn: (r: A) => bool, ?onEmpty: string', (call) => {
    const onEmpty = call.string('onEmpty', 'drop')
    if (onEmpty !== 'keep' && onEmpty !== 'drop')
      throw invalid(`onEmpty must be keep or drop, was "${onEmpty}"`)
    return filter(call.site, call.input, call.closure('fn'), onEmpty === 'keep')
  }),
  unique: sameRows('?column: string', (call) => {
    const name = call.string('column', '_value')
    return pipe(call.site, call.input, (tables) =>
      eachTable('unique', tables, (table) => {
        const column = requireColumn(table, name, `no column "${name}" exists`)
        return keepRows(table, firstOccurrences(cellsOf(column, table.length)))
      }),
    )
  }),
}
