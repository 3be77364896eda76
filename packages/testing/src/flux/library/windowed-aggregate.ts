import { countBefore } from '../../storage/column.js'
import { compareOrdered } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { checkLimit } from '../limits.js'
import { pipe, type Step, type WindowOptions } from '../plan/step.js'
import { keyId } from '../tables/group-key.js'
import { byKey, concatenate } from '../tables/merge.js'
import { aggregate, type AggregateName, aggregateType } from '../tables/reducers.js'
import {
  buffersOf,
  type Cell,
  cellsOf,
  dataColumn,
  isNumeric,
  keyColumn,
  keyOf,
  rowRange,
  type Table,
  withColumn,
} from '../tables/table.js'
import { type Bounds, intersect, type Window, type Windows } from '../tables/windows.js'
import { aggregatedColumn } from './aggregates.js'
import { requireColumn, timesOf } from './checks.js'
import { windowsOf } from './windows.js'

interface Options {
  readonly window: WindowOptions
  readonly name: AggregateName
  readonly column: string
  readonly label: 'start' | 'stop'
}

/** The windows that hold some of the sorted times, the earliest first. */
function occupied(times: readonly bigint[], windows: Windows): Window[] {
  const found: Window[] = []
  for (const time of times) {
    const last = found.at(-1)
    if (last && windows.latest(time).index === last.index) continue
    for (const window of windows.holding(time).reverse()) {
      if (!last || window.start > last.start) checkLimit('windows', found.push(window))
    }
  }
  return found
}

function reduceWindows(table: Table, range: Bounds, windows: Windows, options: Options): Table {
  const { name, label } = options
  const time = requireColumn(table, '_time', 'no time column: _time')
  if (time.type !== 'time') throw invalid(`time column is not a time value: ${time.type}`)
  const column = aggregatedColumn(table, options.column, (type) => name === 'count' || isNumeric(type))
  const unsorted = timesOf(table, time)
  if (unsorted.includes(null) || time.inKey || column === time) {
    throw unsupported(
      'aggregateWindow() with a _time that is null, in the group key or the aggregated column',
    )
  }
  const order = rowRange(0, table.length).sort((left, right) =>
    compareOrdered(unsorted[left]!, unsorted[right]!),
  )
  const values = cellsOf(column, table.length)
  const times = order.map((row) => unsorted[row]!)
  const cells = order.map((row) => values[row] as Cell)

  const filled = occupied(times, windows)
  if (filled.some((window) => !intersect(window, range)))
    throw unsupported('aggregateWindow() of rows outside the range')
  const indexes = new Set(filled.map(({ index }) => index))
  const spans = (options.window.createEmpty ? windows.across(range) : filled).map((window) => ({
    hasRows: indexes.has(window.index),
    ...(intersect(window, range) ?? { start: range.start, stop: range.start }),
  }))
  const labels = spans.map((span) => span[label])
  const isRising = labels.every((one, index) => index === 0 || labels[index - 1]! < one)
  if (!isRising && (buffersOf(table).length > 1 || spans.some(({ hasRows }) => !hasRows))) {
    throw unsupported(
      'aggregateWindow() where the range or a change of clocks gives several windows one time',
    )
  }
  let work = 0
  const results = spans.map(({ start, stop, hasRows }) => {
    const [from, to] = hasRows ? [countBefore(times, start), countBefore(times, stop)] : [0, 0]
    checkLimit('cells', (work += to - from))
    return aggregate(name, column.type, cells, from, to)
  })
  const columns = [dataColumn('_time', 'time', labels), ...keyOf(table)]
  const bounded = [keyColumn('_start', 'time', range.start), keyColumn('_stop', 'time', range.stop)]
  const value = dataColumn(column.name, aggregateType(name, column.type), results)
  return [...bounded, value].reduce(withColumn, { columns, length: spans.length })
}

/** `aggregateWindow` with `count`, `sum` or `mean`, as the one step that the server makes of it. */
export function windowedAggregate(site: Site, input: Step, options: Options): Step {
  function* run(tables: Iterable<Table>, range: Bounds | undefined): Generator<Table> {
    const windows = windowsOf(options.window, range)
    function reduce(table: Table): Table {
      const result = reduceWindows(table, range!, windows, options)
      return { ...result, open: keyId(result) !== keyId(table) }
    }
    const pieces: Table[] = []
    for (const table of tables) {
      if (table.open) pieces.push(table)
      else yield reduce(table)
    }
    for (const group of byKey(pieces)) {
      const needed = ({ columns, ...piece }: Table): Table => ({
        ...piece,
        columns: columns.filter(({ name, inKey }) => inKey || name === '_time' || name === options.column),
      })
      for (const piece of group) requireColumn(piece, options.column)
      yield reduce(concatenate(group.map(needed)))
    }
  }
  return { ...pipe(site, input, run), check: (bounds) => void windowsOf(options.window, bounds) }
}
