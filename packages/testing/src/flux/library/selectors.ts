// Steps that pick one row of each table, and `quantile`, which may do so.

import { invalid, unsupported } from '../errors.js'
import type { Site } from '../language/runtime.js'
import { pipe, type Step } from '../plan/step.js'
import { eachTable } from '../tables/merge.js'
import { select, type SelectorName } from '../tables/reducers.js'
import { rowComparer } from '../tables/sort.js'
import { estimateQuantile } from '../tables/t-digest.js'
import {
  blankRow,
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  rowsWhere,
  type Table,
  takeRows,
} from '../tables/table.js'
import { aggregateStep, basicAggregate } from './aggregates.js'
import { floatsIn, requireColumn } from './checks.js'
import { type Call, type Definition, type Definitions, newRows, sameRows } from './define.js'
import { group } from './groups.js'
import { firstSorted } from './order.js'

const ZEROS = { bool: false, int: 0n, uint: 0n, float: 0, string: '', time: 0n } as const

/** One row, with zeros for its nulls. All selectors but `first` copy rows this way. */
function copyRow(table: Table, row: number): Table {
  const filled = (column: Column): Column => {
    const cell = cellAt(column, row)
    return {
      ...column,
      cells: cell ?? ZEROS[column.type],
      nullInKey: column.nullInKey === true || cell === null,
    }
  }
  return { ...table, columns: table.columns.map(filled), length: 1 }
}

function selector(site: Site, input: Step, name: SelectorName, columnName: string): Step {
  const label = columnName || '_value'
  function pick(table: Table): Table {
    const column = requireColumn(table, label, `no column "${label}" exists`)
    if ((name === 'min' || name === 'max') && (column.type === 'string' || column.type === 'bool')) {
      const title = name === 'min' ? 'Min' : 'Max'
      throw invalid(
        `invalid use of function: *universe.${title}Selector has no implementation for type ${column.type}`,
      )
    }
    const row = select(name, cellsOf(column, table.length))
    return row < 0 || name === 'first' ? takeRows(table, row < 0 ? [] : [row]) : copyRow(table, row)
  }
  return pipe(site, input, (tables) => eachTable(name, tables, pick), {
    kind: 'reduce',
    name,
    column: columnName,
  })
}

function selecting(name: SelectorName): Definition {
  return sameRows('?column: string', (call) =>
    selector(call.site, call.input, name, call.string('column', '_value')),
  )
}

function exactMean(cells: readonly Cell[], quantile: number): Cell {
  if (cells.includes(NaN)) throw unsupported('quantile() of a column that holds NaN')
  const sorted = Float64Array.from(floatsIn(cells)).sort()
  if (sorted.length === 0) return null
  const rank = quantile * (sorted.length - 1)
  const [low, high] = [Math.floor(rank), Math.ceil(rank)]
  return low === high ? sorted[low]! : sorted[low]! * (high - rank) + sorted[high]! * (rank - low)
}

/** The server picks by `_value`, whichever column is asked for. */
function exactRow(table: Table, quantile: number): Table {
  const column = requireColumn(table, '_value', 'no column "_value" exists')
  const rows = rowsWhere(table, (row) => cellAt(column, row) !== null)
  if (rows.length === 0) return blankRow(table)
  rows.sort(rowComparer(table, { columns: ['_value'], descending: false }))
  return copyRow(table, rows[Math.max(Math.ceil(quantile * rows.length) - 1, 0)]!)
}

function quantile(call: Call, fraction: number): Step {
  const { site, input } = call
  const column = call.string('column', '_value')
  const method = call.string('method', 'estimate_tdigest')
  const compression = call.float('compression', 0)
  if (fraction < 0 || fraction > 1) throw invalid('quantile must be between 0 and 1')
  if (compression > 0 && method !== 'estimate_tdigest') {
    throw invalid('compression parameter is only valid for method estimate_tdigest')
  }
  if (Number.isNaN(fraction) || !(compression >= 0 && compression <= 1e6)) {
    throw unsupported('a quantile that is NaN, or a compression outside 0 to 1,000,000')
  }
  switch (method) {
    case 'exact_selector':
      return pipe(site, input, (tables) =>
        eachTable('quantile', tables, (table) => exactRow(table, fraction)),
      )
    case 'exact_mean':
      return aggregateStep(site, input, column, {
        accepts: (type) => type === 'float',
        compute: (cells) => exactMean(cells, fraction),
      })
    case 'estimate_tdigest':
      return aggregateStep(site, input, column, {
        compute: (cells) => {
          const values = floatsIn(cells)
          return values.length === 0 ? null : estimateQuantile(values, fraction, compression || 1000)
        },
      })
    default:
      throw invalid(`unknown method ${method}`)
  }
}

/** Reduces each group, and keeps the groups with the highest or lowest outcome. */
function extremes(name: SelectorName | 'mean', descending: boolean): Definition {
  return (name === 'mean' ? newRows : sameRows)(
    'n: int, ?column: string, ?groupColumns: [string]',
    (call) => {
      const { site } = call
      const column = call.string('column', '_value')
      const groups = group(site, call.input, call.strings('groupColumns', []))
      const reduced =
        name === 'mean' ? basicAggregate(site, groups, name, column) : selector(site, groups, name, column)
      return firstSorted(call, group(site, reduced, []), { columns: [column], descending })
    },
  )
}

const QUANTILE_OPTIONS = '?column: string, ?method: string, ?compression: float'

export const SELECTORS: Definitions = {
  first: selecting('first'),
  last: selecting('last'),
  min: selecting('min'),
  max: selecting('max'),
  quantile: sameRows(`q: float, ${QUANTILE_OPTIONS}`, (call) => quantile(call, call.float('q'))),
  median: sameRows(QUANTILE_OPTIONS, (call) => quantile(call, 0.5)),
  highestMax: extremes('max', true),
  highestAverage: extremes('mean', true),
  highestCurrent: extremes('last', true),
  lowestMin: extremes('min', false),
  lowestAverage: extremes('mean', false),
  lowestCurrent: extremes('last', false),
}
