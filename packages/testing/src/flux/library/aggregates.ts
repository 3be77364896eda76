// Steps that turn each table into its group key and one computed column.

import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { Duration } from '../language/values.js'
import { pipe, type Shape, type Step } from '../plan/step.js'
import { compareCells } from '../tables/group-key.js'
import { eachTable } from '../tables/merge.js'
import { aggregate, type AggregateName, aggregateType, select } from '../tables/reducers.js'
import {
  asInKey,
  buffersOf,
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  type ColumnType,
  dataColumn,
  findColumn,
  isNumeric,
  keyOf,
  type Table,
  wrap,
} from '../tables/table.js'
import { FOREVER } from '../tables/windows.js'
import { floatsIn, requireColumn, timesOf } from './checks.js'
import { type Call, type Definition, type Definitions, newRows, streaming } from './define.js'
import { firstOccurrences } from './rows.js'

export const ONE_SECOND = new Duration(1_000_000_000n)

export function summary(table: Table, name: string, type: ColumnType, cells: readonly Cell[]): Table {
  const key = keyOf(table)
  if (key.some((column) => column.name === name))
    throw unsupported(`a result in "${name}", which is in the group key`)
  return { columns: [...key, dataColumn(name, type, cells)], length: cells.length }
}

export function aggregatedColumn(table: Table, name: string, accepts: (type: ColumnType) => boolean): Column {
  const column = requireColumn(table, name)
  if (column.inKey) throw invalid('cannot aggregate columns that are part of the group key')
  if (!accepts(column.type)) throw invalid(`unsupported aggregate column type ${column.type}`)
  return column
}

interface Aggregate {
  /** Default: numbers. */
  readonly accepts?: (type: ColumnType) => boolean
  /** Default: float. */
  readonly type?: (input: ColumnType) => ColumnType
  readonly compute: (cells: readonly Cell[], type: ColumnType) => Cell
}

export function aggregateStep(site: Site, input: Step, name: string, how: Aggregate, shape?: Shape): Step {
  function reduce(table: Table): Table {
    const column = aggregatedColumn(table, name, how.accepts ?? isNumeric)
    const cell = how.compute(cellsOf(column, table.length), column.type)
    return summary(table, name, how.type?.(column.type) ?? 'float', [cell])
  }
  return pipe(site, input, (tables) => eachTable('aggregate', tables, reduce), shape)
}

export function basicAggregate(site: Site, input: Step, name: AggregateName, column: string): Step {
  const how: Aggregate = {
    accepts: name === 'count' ? (type) => type !== 'time' : isNumeric,
    type: (type) => aggregateType(name, type),
    compute: (cells, type) => aggregate(name, type, cells),
  }
  return aggregateStep(site, input, column, how, { kind: 'reduce', name, column })
}

function basic(name: AggregateName): Definition {
  return newRows('?column: string', (call) =>
    basicAggregate(call.site, call.input, name, call.string('column', '_value')),
  )
}

function spread(cells: readonly Cell[], type: ColumnType): Cell {
  const [least, greatest] = [cells[select('min', cells)], cells[select('max', cells)]]
  if (typeof least === 'bigint') return wrap(type, (greatest as bigint) - least)
  return typeof least === 'number' ? (greatest as number) - least : null
}

/** By Welford's method. */
function standardDeviation(values: readonly number[], isSample: boolean): Cell {
  if (values.length === 0) return null
  let [mean, squares] = [0, 0]
  for (const [index, value] of values.entries()) {
    const distance = value - mean
    mean += distance / (index + 1)
    squares += distance * (value - mean)
  }
  return Math.sqrt(squares / (values.length - (isSample ? 1 : 0)))
}

/** The most frequent values, or one null if all are equally frequent. */
function modes(cells: readonly Cell[]): Cell[] {
  if (cells.includes(NaN)) throw unsupported('mode() of a column that holds NaN')
  const counts = new Map<Cell, number>()
  let most = 0
  for (const cell of cells) {
    if (cell === null) continue
    const count = (counts.get(cell) ?? 0) + 1
    counts.set(cell, count)
    most = Math.max(most, count)
  }
  const found = [...counts].filter(([, count]) => count === most).map(([cell]) => cell)
  return found.length === counts.size ? [null] : found.sort(compareCells)
}

/** A step that lists values of a column in `_value`. */
function listing(
  site: Site,
  input: Step,
  name: string,
  list: (table: Table, column: Column) => Cell[],
  shape?: Shape,
): Step {
  function reduce(table: Table): Table {
    const column = findColumn(table, name)
    if (!column) return summary(table, '_value', 'string', [''])
    if (column.inKey && asInKey(column).cells === null)
      throw unsupported(`${site.name}() of a null in the group key`)
    return summary(table, '_value', column.type, column.inKey ? [cellAt(column, 0)] : list(table, column))
  }
  return pipe(site, input, (tables) => eachTable(site.name, tables, reduce), shape)
}

/**
 * The server finds the modes of each buffer on its own. An empty window has no buffer, but other empty tables may
 * have one.
 */
function mode(call: Call): Step {
  const { shape } = call.input
  const followsWindow = shape?.kind === 'window' && !shape.window.every.equals(FOREVER)
  return listing(call.site, call.input, call.string('column', '_value'), (table, column) => {
    if (table.length === 0 && !followsWindow) throw unsupported('mode() of an empty table')
    const cells = cellsOf(column, table.length)
    return buffersOf(table).flatMap(([start, stop]) => modes(cells.slice(start, stop)))
  })
}

export function distinct(site: Site, input: Step, name: string): Step {
  function list(table: Table, column: Column): Cell[] {
    const cells = cellsOf(column, table.length)
    return firstOccurrences(cells).map((row) => cells[row] as Cell)
  }
  return listing(site, input, name, list, { kind: 'distinct', column: name })
}

export function keys(site: Site, input: Step, column: string): Step {
  const namesOf = (table: Table): string[] => keyOf(table).map(({ name }) => name)
  const reduce = (table: Table): Table => summary(table, column, 'string', namesOf(table))
  return pipe(site, input, (tables) => eachTable('keys', tables, reduce), { kind: 'keys', column })
}

function integralPoints(table: Table, column: Column, timeName: string): { time: bigint; value: number }[] {
  const times = timesOf(table, requireColumn(table, timeName, `no column "${timeName}" exists`))
  if (times.includes(null)) throw invalid('integral found null time in time column')
  const points = []
  for (const [start, stop] of buffersOf(table)) {
    for (let row = start, previous = 0n; row < stop; previous = times[row++]!) {
      const [time, cell] = [times[row]!, cellAt(column, row)]
      if (time < previous) throw invalid('integral found out-of-order times in time column')
      if (cell !== null && (time > previous || row === start)) points.push({ time, value: Number(cell) })
    }
  }
  return points
}

/** `perTime` divides the area by the length of the table's bounds. */
function integral(call: Call, perTime = false): Step {
  const unit = Number(call.duration('unit', ONE_SECOND).length)
  const [name, timeName] = [call.string('column', '_value'), call.string('timeColumn', '_time')]
  const extendsToBounds = perTime || call.string('interpolate', '') === 'linear'
  type Point = ReturnType<typeof integralPoints>[number]
  const area = (from: Point, to: Point): number =>
    (0.5 * (from.value + to.value) * Number(to.time - from.time)) / unit
  const onLine = (from: Point, to: Point, time: bigint): Point => ({
    time,
    value: from.value + ((to.value - from.value) / Number(to.time - from.time)) * Number(time - from.time),
  })

  function reduce(table: Table): Table {
    const [start, stop] = ['_start', '_stop'].map((bound) => {
      const column = findColumn(table, bound)
      if (!column?.inKey) throw invalid(`integral function needs ${bound} column to be part of group key`)
      return timesOf({ ...table, length: 1 }, column)[0]!
    }) as [bigint, bigint]
    const column = aggregatedColumn(table, name, () => true)
    if (!isNumeric(column.type)) throw invalid(`cannot perform integral over ${column.type}`)
    const points = integralPoints(table, column, timeName)
    let sum = points.slice(1).reduce((total, point, index) => total + area(points[index]!, point), 0)
    const [first, second, last] = [points[0], points[1], points.at(-1)!]
    if (extendsToBounds && first && !second) sum = (first.value * Number(stop - start)) / unit
    if (extendsToBounds && first && second) {
      if (start < first.time) sum += area(onLine(first, second, start), first)
      sum += area(last, onLine(last, points.at(-2)!, stop))
    }
    return summary(table, name, 'float', [perTime ? (sum * unit) / Number(stop - start) : sum])
  }
  return pipe(call.site, call.input, (tables) => eachTable('integral', tables, reduce))
}

export const AGGREGATES: Definitions = {
  count: basic('count'),
  sum: basic('sum'),
  mean: basic('mean'),
  spread: newRows('?column: string', (call) =>
    aggregateStep(call.site, call.input, call.string('column', '_value'), {
      type: (type) => type,
      compute: spread,
    }),
  ),
  stddev: newRows('?column: string, ?mode: string', (call) => {
    const kind = call.string('mode', 'sample')
    if (kind !== 'sample' && kind !== 'population')
      throw invalid(`"${kind}" is not a valid standard deviation mode`)
    return aggregateStep(call.site, call.input, call.string('column', '_value'), {
      compute: (cells) => standardDeviation(floatsIn(cells), kind === 'sample'),
    })
  }),
  integral: newRows('?unit: duration, ?timeColumn: string, ?column: string, ?interpolate: string', integral),
  timeWeightedAvg: streaming(
    '(<-tables: stream[A], unit: duration) => stream[{B with _value: float}]',
    (call) => {
      if (call.duration('unit').sign < 0) throw unsupported('timeWeightedAvg() with a negative unit')
      return integral(call, true)
    },
  ),
  mode: newRows('?column: string', mode),
  distinct: newRows('?column: string', (call) =>
    distinct(call.site, call.input, call.string('column', '_value')),
  ),
  keys: newRows('?column: string', (call) => keys(call.site, call.input, call.string('column', '_value'))),
}
