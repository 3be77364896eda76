// Steps that compute each row from the rows before it.

import { invalid, unsupported } from '../errors.js'
import { RowFunction } from './row-function.js'
import type { Site } from '../language/runtime.js'
import { checkLimit } from '../limits.js'
import { pipe, type Step } from '../plan/step.js'
import { eachTable, lastRowAsPiece, runOverPieces } from '../tables/merge.js'
import {
  type Cell,
  cellsOf,
  type Column,
  type ColumnType,
  dataColumn,
  isNumeric,
  keepRows,
  rowRange,
  rowsWhere,
  type Table,
  withColumn,
  wrap,
} from '../tables/table.js'
import { floatToInt64 } from '../../go/float.js'
import { ONE_SECOND } from './aggregates.js'
import { floatsIn, rejectExistingColumn, rejectKeyColumn, requireColumn, timesOf } from './checks.js'
import { type Call, type Definitions, newRows, streaming } from './define.js'

type Numeric = number | bigint

/** Recomputes each of the named columns that the table has. */
function recompute(
  table: Table,
  names: readonly string[],
  compute: (cells: readonly Cell[], column: Column) => Column,
): Table {
  const columns = table.columns.map((column) => {
    if (!names.includes(column.name)) return column
    const computed = compute(cellsOf(column, table.length), column)
    if (computed !== column) rejectKeyColumn(column, 'computing')
    return computed
  })
  return { ...table, columns }
}

function withoutFirst(table: Table, count = 1): Table {
  return keepRows(table, rowRange(count, table.length))
}

function subtract(value: Numeric, previous: Numeric): Numeric {
  return typeof value === 'number' ? value - (previous as number) : value - (previous as bigint)
}

function derivative(call: Call): Step {
  const unit = Number(call.duration('unit', ONE_SECOND).length)
  const [nonNegative, initialZero] = [call.bool('nonNegative', false), call.bool('initialZero', false)]
  const [names, timeName] = [call.strings('columns', ['_value']), call.string('timeColumn', '_time')]

  function rates(cells: readonly Cell[], type: ColumnType, times: readonly bigint[]): Cell[] {
    let previous = -1
    return cells.map((cell, row) => {
      if (cell === null) return null
      const before = previous
      previous = row
      if (before < 0) return null
      const [from, to] = [cells[before] as Numeric, cell as Numeric]
      if (nonNegative && from > to) return initialZero ? 0 : null
      const distance = from > to ? subtract(from, to) : subtract(to, from)
      const change =
        (from > to ? -1 : 1) * Number(typeof distance === 'bigint' ? wrap(type, distance) : distance)
      return change / (Number(times[row]! - times[before]!) / unit)
    })
  }

  function derive(table: Table): Table {
    const time = requireColumn(table, timeName, `no column "${timeName}" exists`)
    if (time.type !== 'time') throw invalid(`time column "${timeName}" is type ${time.type} and not time`)
    const wrong = table.columns.find(({ name, type }) => names.includes(name) && !isNumeric(type))
    if (wrong) throw invalid(`unsupported derivative column type ${wrong.name}:${wrong.type}`)
    const all = timesOf(table, time)
    if (all.includes(null)) throw invalid('derivative found null time in time column')
    const rows = rowsWhere(table, (row) => {
      if (row > 0 && all[row]! < all[row - 1]!)
        throw invalid('derivative found out-of-order times in time column')
      return all[row] !== all[row - 1]
    })
    const times = rows.map((row) => all[row]!)
    return withoutFirst(
      recompute(keepRows(table, rows), names, (cells, { name, type }) =>
        dataColumn(name, 'float', rates(cells, type, times)),
      ),
    )
  }
  return pipe(call.site, call.input, (tables) => runOverPieces(tables, derive))
}

interface DifferenceOptions {
  readonly nonNegative: boolean
  readonly keepFirst: boolean
  readonly initialZero: boolean
}

function differences(
  cells: readonly Cell[],
  { nonNegative, keepFirst, initialZero }: DifferenceOptions,
): Cell[] {
  const signed = (value: Numeric): Numeric => (typeof value === 'bigint' ? wrap('int', value) : value)
  let previous: Numeric | undefined
  return cells.map((cell) => {
    if (cell === null) return null
    const [value, before] = [cell as Numeric, previous]
    previous = value
    if (before === undefined) return keepFirst && initialZero ? (typeof value === 'number' ? 0 : 0n) : null
    const change = signed(subtract(value, before))
    if (change >= 0 || !nonNegative) return change
    return initialZero && signed(value) >= 0 ? value : null
  })
}

function difference(site: Site, input: Step, names: readonly string[], options: DifferenceOptions): Step {
  function compute(cells: readonly Cell[], { name, type }: Column): Column {
    if (type === 'time') throw invalid('difference does not support time columns. Try the elapsed function')
    if (!isNumeric(type)) throw invalid(`difference does not support column "${name}" of type "${type}"`)
    return dataColumn(name, type === 'float' ? type : 'int', differences(cells, options))
  }
  return pipe(site, input, (tables) =>
    eachTable('difference', tables, (table) =>
      withoutFirst(recompute(table, names, compute), options.keepFirst ? 0 : 1),
    ),
  )
}

function runningSums(cells: readonly Cell[], type: ColumnType): Cell[] {
  let [floats, integers] = [0, 0n]
  return cells.map((cell) =>
    type === 'float'
      ? (floats += (cell ?? 0) as number)
      : (integers = wrap(type, integers + ((cell ?? 0n) as bigint))),
  )
}

function cumulativeSum(site: Site, input: Step, names: readonly string[]): Step {
  const compute = (cells: readonly Cell[], column: Column): Column =>
    isNumeric(column.type) ? { ...column, cells: runningSums(cells, column.type) } : column
  return pipe(site, input, (tables) =>
    runOverPieces(tables, (table) => recompute(table, names, compute), names),
  )
}

/** The mean of each cell and those before it, `count` in all. */
function movingMeans(cells: readonly Cell[], count: number): Cell[] {
  checkLimit('cells', cells.length * Math.min(count, cells.length))
  const values = cells.map((cell) => (cell === null ? null : Number(cell)))
  return values.map((_, last) => {
    let [sum, known] = [0, 0]
    for (let row = Math.max(last - count + 1, 0); row <= last; row++) {
      if (values[row] === null) continue
      sum += values[row]!
      known++
    }
    return known === 0 ? null : sum / known
  })
}

function movingAverage(call: Call): Step {
  const count = call.int('n')
  if (count <= 0)
    throw invalid(`cannot take moving average with a period of ${count} (must be greater than 0)`)
  return pipe(call.site, call.input, function* (tables) {
    // A table that is well short of `n` rows comes out empty, and then once more with the mean of what it has.
    const late: Table[] = []
    function average(table: Table): Table {
      const { type } = requireColumn(table, '_value', 'cannot find _value column')
      if (!isNumeric(type)) throw invalid(`cannot take moving average of column _value (type ${type})`)
      const averaged = recompute(table, ['_value'], (cells, { name }) =>
        dataColumn(name, 'float', movingMeans(cells, count)),
      )
      if (table.length > 0 && table.length < count - 1) late.push(lastRowAsPiece(averaged))
      return withoutFirst(averaged, count - 1)
    }
    for (const table of runOverPieces(tables, average, ['_value'])) {
      yield table
      if (!table.open) yield* late.splice(0)
    }
    yield* late
  })
}

/** It starts at row `count`, with the mean of the rows so far. A null repeats the average before it. */
function exponentialMeans(cells: readonly Cell[], count: number): Cell[] {
  const weight = 2 / (count + 1)
  const first = floatsIn(cells.slice(0, count))
  let mean = first.length === 0 ? null : first.reduce((sum, value) => sum + value, 0) / first.length
  return cells.map((cell, row) => {
    if (row >= count && cell !== null)
      mean = mean === null ? Number(cell) : Number(cell) * weight + mean * (1 - weight)
    return mean
  })
}

function exponentialMovingAverage(call: Call): Step {
  const count = call.int('n')
  function average(table: Table): Table {
    if (count <= 0)
      throw invalid(`cannot take moving average with a period of ${count} (must be greater than 0)`)
    const { type } = requireColumn(table, '_value', 'cannot find _value column')
    if (!isNumeric(type))
      throw invalid(`cannot take exponential moving average of column _value (type ${type})`)
    if (table.length === 0)
      throw unsupported('exponentialMovingAverage() of an empty table, whose group key InfluxDB then loses')
    const averaged = recompute(table, ['_value'], (cells, { name }) =>
      dataColumn(name, 'float', exponentialMeans(cells, count)),
    )
    return withoutFirst(averaged, Math.min(count, table.length) - 1)
  }
  return pipe(call.site, call.input, (tables) => eachTable('moving average', tables, average))
}

function elapsed(call: Call): Step {
  const unit = Number(call.duration('unit', ONE_SECOND).length)
  const [timeName, name] = [call.string('timeColumn', '_time'), call.string('columnName', 'elapsed')]
  return pipe(call.site, call.input, (tables) =>
    eachTable('elapsed', tables, (table) => {
      // The server subtracts floats, so nanoseconds are rounded.
      const times = timesOf(table, requireColumn(table, timeName)).map(Number)
      rejectExistingColumn(table, name)
      const gaps = times.map((time, row) => floatToInt64((time - (times[row - 1] ?? time)) / unit))
      return withoutFirst(withColumn(table, dataColumn(name, 'int', gaps)))
    }),
  )
}

/** Adds a column that measures how long `fn` has held, and is -1 where it does not. */
function tracking(call: Call, name: string, timeName: string, unit?: bigint): Step {
  const test = new RowFunction(call.closure('fn'))
  function track(table: Table): Table {
    const prepared = test.prepare(table)
    const times = timesOf(table, requireColumn(table, timeName))
    if (unit && times.includes(null)) throw invalid('got a null timestamp')
    rejectExistingColumn(table, name)
    let start = 0
    const cells = times.map((time, row) => {
      const holds = prepared.at(row) === true
      if (unit && time! < (times[row - 1] ?? 0n)) throw invalid('got an out-of-order timestamp')
      if (!holds) start = row + 1
      if (!holds) return -1n
      return unit ? (time! - times[start]!) / unit : BigInt(row - start + 1)
    })
    return withColumn(table, dataColumn(name, 'int', cells))
  }
  return pipe(call.site, call.input, (tables) => runOverPieces(tables, track, [timeName]))
}

export const SUCCESSIVE: Definitions = {
  derivative: newRows(
    '?unit: duration, ?nonNegative: bool, ?columns: [string], ?timeColumn: string, ?initialZero: bool',
    derivative,
  ),
  difference: newRows(
    '?nonNegative: bool, ?columns: [string], ?keepFirst: bool, ?initialZero: bool',
    (call) =>
      difference(call.site, call.input, call.strings('columns', ['_value']), {
        nonNegative: call.bool('nonNegative', false),
        keepFirst: call.bool('keepFirst', false),
        initialZero: call.bool('initialZero', false),
      }),
  ),
  cumulativeSum: newRows('?columns: [string]', (call) =>
    cumulativeSum(call.site, call.input, call.strings('columns', ['_value'])),
  ),
  increase: newRows('?columns: [string]', (call) => {
    const names = call.strings('columns', ['_value'])
    const options = { nonNegative: true, keepFirst: true, initialZero: true }
    return cumulativeSum(call.site, difference(call.site, call.input, names, options), names)
  }),
  movingAverage: streaming(
    '(<-tables: stream[{B with _value: A}], n: int) => stream[{B with _value: float}]',
    movingAverage,
  ),
  exponentialMovingAverage: streaming(
    '(<-tables: stream[{B with _value: A}], n: int) => stream[{B with _value: A}]',
    exponentialMovingAverage,
  ),
  elapsed: newRows('?unit: duration, ?timeColumn: string, ?columnName: string', elapsed),
  stateCount: newRows('fn: (r: A) => bool, ?column: string', (call) =>
    tracking(call, call.string('column', 'stateCount'), '_time'),
  ),
  stateDuration: newRows(
    'fn: (r: A) => bool, ?column: string, ?timeColumn: string, ?unit: duration',
    (call) => {
      const unit = call.duration('unit', ONE_SECOND)
      if (unit.sign <= 0) throw invalid('state tracking duration unit must be greater than zero')
      return tracking(
        call,
        call.string('column', 'stateDuration'),
        call.string('timeColumn', '_time'),
        unit.length,
      )
    },
  ),
}
