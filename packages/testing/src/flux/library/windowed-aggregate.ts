import { countBefore } from '../../storage/column.js'
import { compareOrdered } from '../../go/strings.js'
import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { checkLimit } from '../limits.js'
import { pipe, type Step } from '../plan/step.js'
import { boundColumns } from '../storage/series.js'
import { keyId } from '../tables/group-key.js'
import { byKey, concatenate } from '../tables/merge.js'
import { aggregate, type AggregateName, aggregateType } from '../tables/reducers.js'
import {
  buffersOf,
  type Cell,
  cellsOf,
  dataColumn,
  isNumeric,
  keyOf,
  rowRange,
  type Table,
  withColumn,
} from '../tables/table.js'
import { type Bounds, intersect, type Window, type Windows, type WindowOptions } from '../tables/windows.js'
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
    for (const window of windows.holding(time, found.at(-1)).reverse())
      checkLimit('windows', found.push(window))
  }
  return found
}

/** A window's time, and its cells. */
type Pane = readonly [label: bigint, cells: readonly Cell[]]

/** Merges the windows of two buffers. Windows with the same time are merged in pairs. */
function mergePanes(ones: readonly Pane[], others: readonly Pane[]): Pane[] {
  const merged: Pane[] = []
  for (let left = 0, right = 0; left < ones.length || right < others.length;) {
    const [one, other] = [ones[left], others[right]]
    const order = one && other ? compareOrdered(one[0], other[0]) : one ? -1 : 1
    merged.push(order === 0 ? [one![0], one![1].concat(other![1])] : order < 0 ? one! : other!)
    if (order <= 0) left++
    if (order >= 0) right++
  }
  return merged
}

function reduceWindows(table: Table, range: Bounds, windows: Windows, options: Options): Table {
  const { name, label } = options
  const time = requireColumn(table, '_time', 'no time column: _time')
  if (time.type !== 'time') throw invalid(`time column is not a time value: ${time.type}`)
  const column = aggregatedColumn(table, options.column, (type) => name === 'count' || isNumeric(type))
  const [unsorted, values] = [timesOf(table, time), cellsOf(column, table.length)]
  if (unsorted.includes(null) || time.inKey || column === time) {
    throw unsupported(
      'aggregateWindow() with a _time that is null, in the group key or the aggregated column',
    )
  }
  // A window outside the range shrinks to nothing at the range's start.
  const clip = (window: Window): Bounds =>
    intersect(window, range) ?? { start: range.start, stop: range.start }

  let work = 0
  function panesOf([start, stop]: [number, number]): Pane[] {
    const order = rowRange(start, stop).sort((left, right) =>
      compareOrdered(unsorted[left]!, unsorted[right]!),
    )
    const times = order.map((row) => unsorted[row]!)
    const cells = order.map((row) => values[row] as Cell)
    return occupied(times, windows)
      .map(clip)
      .map((bounds) => {
        const inside = cells.slice(countBefore(times, bounds.start), countBefore(times, bounds.stop))
        checkLimit('tableCells', (work += inside.length))
        // The sum of such a window is zero, unless its buffer has a null.
        const isZero = inside.length === 0 && name === 'sum' && !cells.includes(null)
        return [bounds[label], isZero ? [column.type === 'float' ? 0 : 0n] : inside]
      })
  }

  let panes = panesOf([0, table.length])
  // Buffers make a difference only if the windows' times are not ascending.
  if (panes.some(([at], index) => index > 0 && at <= panes[index - 1]![0])) {
    checkLimit('tableCells', panes.length * buffersOf(table).length)
    panes = buffersOf(table).map(panesOf).reduce(mergePanes)
  }
  if (options.window.createEmpty) {
    const filled = panes
    let next = 0
    panes = windows
      .across(range)
      .map(clip)
      .map(({ [label]: at }) => (filled[next]?.[0] === at ? filled[next++]! : [at, []]))
  }
  const labels = panes.map(([at]) => at)
  const results = panes.map(([, cells]) => aggregate(name, column.type, cells))
  const columns = [dataColumn('_time', 'time', labels), ...keyOf(table)]
  const value = dataColumn(column.name, aggregateType(name, column.type), results)
  return [...boundColumns(range), value].reduce(withColumn, { columns, length: panes.length })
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
