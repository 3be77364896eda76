// Cumulative histograms, as Prometheus has them.

import { sortAsGo } from '../../go/sort.js'
import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { pipe, type Step } from '../plan/step.js'
import { eachTable } from '../tables/merge.js'
import { type Cell, cellsOf, dataColumn, type Table } from '../tables/table.js'
import { summary } from './aggregates.js'
import { floatsIn, rejectExistingColumn, requireColumn } from './checks.js'
import { builtin, type Call, type Definitions, newRows } from './define.js'

/** The index of the first of these ascending bounds that is not below the value. */
function binOf(bounds: readonly number[], value: number): number {
  let [low, high] = [0, bounds.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (value <= bounds[middle]!) high = middle
    else low = middle + 1
  }
  return low
}

function histogram(call: Call): Step {
  const bounds = call
    .array('bins')
    .filter((bound) => typeof bound === 'number')
    .sort((one, other) => one - other)
  if (bounds.length === 0 || bounds.includes(NaN) || bounds.length < call.array('bins').length)
    throw unsupported('histogram() without bins, or with one that is not a number')
  const [name, normalize] = [call.string('column', '_value'), call.bool('normalize', false)]
  const [boundName, countName] = [call.string('upperBoundColumn', 'le'), call.string('countColumn', '_value')]

  function count(table: Table): Table {
    const column = requireColumn(table, name, `column "${name}" is missing`)
    if (column.type !== 'float') throw invalid(`column "${name}" must be a float got ${column.type}`)
    const values = floatsIn(cellsOf(column, table.length))
    const counts = bounds.map(() => 0)
    for (const value of values) {
      const bin = binOf(bounds, value)
      if (bin === bounds.length) {
        const fixed = (number: number): string => number.toFixed(6)
        throw invalid(
          `found value greater than any bin, ${bin} ${bin} ${fixed(value)} ${fixed(bounds.at(-1)!)}`,
        )
      }
      counts[bin]!++
    }
    let total = 0
    const totals = counts.map((inBin) => (total += inBin) / (normalize ? values.length : 1))
    const bins = summary(table, boundName, 'float', bounds)
    rejectExistingColumn(bins, countName)
    return { ...bins, columns: [...bins.columns, dataColumn(countName, 'float', totals)] }
  }
  return pipe(call.site, call.input, (tables) => eachTable('histogram', tables, count))
}

interface Bin {
  readonly bound: number
  count: number
}

/** Interpolates within the bin that holds the rank. If one bound is infinite, the other is used. */
function quantileOf(bins: readonly Bin[], quantile: number, least: number): Cell {
  const total = bins.at(-1)!.count
  if (total === 0) return null
  const rank = quantile * total
  const below = bins.findLastIndex(({ count }) => count <= rank)
  const [lower = { bound: least, count: 0 }, upper] = [bins[below], bins[below + 1]]
  if (!upper || rank === lower.count) return lower.bound
  if (lower.bound === -Infinity) return upper.bound
  if (upper.bound === Infinity) return lower.bound
  return lower.bound + (upper.bound - lower.bound) * ((rank - lower.count) / (upper.count - lower.count))
}

function floatCells(table: Table, name: string, role: string): readonly Cell[] {
  const column = requireColumn(table, name, `table is missing ${role} column "${name}"`)
  if (column.type !== 'float') throw invalid(`${role} column "${name}" must be of type float`)
  return cellsOf(column, table.length)
}

function binsIn(table: Table, countName: string, boundName: string): Bin[] {
  const [counts, bounds] = [
    floatCells(table, countName, 'count'),
    floatCells(table, boundName, 'upper bound'),
  ]
  if (table.length === 0) throw invalid('histogram is empty')
  const bins = counts.map((count, row) => {
    if (count === null) throw invalid('unexpected null in the countColumn')
    if (bounds[row] === null) throw invalid('unexpected null in the upperBoundColumn')
    if (Number.isNaN(count) || Number.isNaN(bounds[row])) throw unsupported('NaN in histogramQuantile()')
    return { count, bound: bounds[row] } as Bin
  })
  // The server's sort can swap equal bounds, but it is skipped if the bounds are already in order.
  if (bins.some(({ bound }, row) => row > 0 && bound < bins[row - 1]!.bound))
    sortAsGo(bins, (one, other) => Number(one.bound > other.bound) - Number(one.bound < other.bound))
  return bins
}

function histogramQuantile(call: Call): Step {
  const [quantile, least] = [call.float('quantile'), call.float('minValue', 0)]
  const [boundName, countName] = [call.string('upperBoundColumn', 'le'), call.string('countColumn', '_value')]
  const [name, onFall] = [call.string('valueColumn', '_value'), call.string('onNonmonotonic', 'error')]
  if (!['error', 'force', 'drop'].includes(onFall)) {
    throw invalid(
      'value provided to histogramQuantile parameter onNonmonotonic is invalid; must be one of "error", "force" or "drop"',
    )
  }

  function reduce(table: Table): Table {
    const bins = binsIn(table, countName, boundName)
    let highest = 0
    for (const bin of bins) {
      if (bin.count < highest && onFall === 'drop') return summary(table, name, 'float', [])
      if (bin.count < highest && onFall === 'error')
        throw invalid('histogram records counts are not monotonic')
      bin.count = highest = Math.max(highest, bin.count)
    }
    return summary(table, name, 'float', [quantileOf(bins, quantile, least)])
  }
  return pipe(call.site, call.input, (tables) => eachTable('histogramQuantile', tables, reduce))
}

/** Each bound follows from the one before, so that they round as the server's do. */
function binBounds(call: Call, next: (bound: number) => number): number[] {
  const count = call.int('count')
  if (count < 0) throw unsupported('a negative count of bins')
  checkLimit('valueLength', count)
  call.runtime.spend('cells', count)
  const bounds: number[] = []
  for (let bound = call.float('start'); bounds.length < count; bound = next(bound)) bounds.push(bound)
  return call.bool('infinity', true) ? [...bounds, Infinity] : bounds
}

export const HISTOGRAMS: Definitions = {
  histogram: newRows(
    'bins: [float], ?column: string, ?upperBoundColumn: string, ?countColumn: string, ?normalize: bool',
    histogram,
  ),
  histogramQuantile: newRows(
    '?quantile: float, ?countColumn: string, ?upperBoundColumn: string, ?valueColumn: string, ' +
      '?minValue: float, ?onNonmonotonic: string',
    histogramQuantile,
  ),
  linearBins: builtin('(start: float, width: float, count: int, ?infinity: bool) => [float]', (call) => {
    const width = call.float('width')
    return binBounds(call, (bound) => bound + width)
  }),
  logarithmicBins: builtin(
    '(start: float, factor: float, count: int, ?infinity: bool) => [float]',
    (call) => {
      const factor = call.float('factor')
      return binBounds(call, (bound) => bound * factor)
    },
  ),
}
