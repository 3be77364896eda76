import { duration, flux, instant, type FluxFragment } from '@influx-orm/core'
import { isInteger } from '../../aggregation/definitions/arithmetic.js'
import { isBySeries, type PartialResult, type Scan, type Summary } from '../dialect.js'
import { fieldFilter, fieldsRead, pipe, PIVOT } from './source.js'

/** The steps that give each field a column. For a single field, renaming is many times faster than a pivot. */
function fieldsAsColumns(wanted: Scan['fields'], where: Scan['where']): FluxFragment[] {
  const [only, second] = wanted === 'all' ? [] : fieldsRead(wanted, where)
  if (only === undefined || second !== undefined) return [PIVOT]
  return [flux`drop(columns: ["_field"])`, flux`rename(columns: {_value: ${only}})`]
}

/** The script of a scan. `stored` gives a table for each series and field. */
export function scanScript(stored: FluxFragment, { where, fields, order, limit }: Scan): FluxFragment {
  const n = limit === undefined ? undefined : BigInt(limit)
  const isNewestFirst = order === 'desc' || order === 'latest'
  const onFields = fieldFilter(where)
  const steps = [stored]
  // The first n values of each field hold the first n entities whole, and a pivot costs by the row.
  if (n !== undefined && onFields.length === 0) {
    const one = isNewestFirst ? flux`last()` : flux`first()`
    steps.push(n === 1n ? one : isNewestFirst ? flux`tail(n: ${n})` : flux`limit(n: ${n})`)
  }
  steps.push(
    ...fieldsAsColumns(fields, where),
    ...onFields,
    flux`drop(columns: ["_start", "_stop", "_measurement"])`,
  )
  if (!isBySeries(order)) steps.push(flux`group()`)
  // Even within one series, a pivot of sparse fields leaves rows out of order.
  if (order !== 'unordered') steps.push(flux`sort(columns: ["_time"], desc: ${isNewestFirst})`)
  if (n !== undefined) steps.push(flux`limit(n: ${n})`)
  return pipe(steps)
}

/** Whether a summary is one selector, whose rows keep the time of the selected point. */
function isOneSelector({ partials: [first, second] }: Summary): boolean {
  return !second && ['min', 'max', 'first', 'last'].includes(first!.kind)
}

/** The column that holds a time in each row's window. */
export function timeColumnOf(summary: Summary): string {
  return summary.grid || isOneSelector(summary) ? '_time' : '_start'
}

/** The script of one aggregate's partial results. They are for each series, which storage can compute. */
export function summaryScript(stored: FluxFragment, summary: Summary): FluxFragment {
  const { where, tags, grid, partials } = summary
  const column = partials[0]!.column!
  const onFields = fieldFilter(where)
  const values = [stored]
  if (onFields.length > 0) {
    values.push(
      ...fieldsAsColumns([column], where),
      ...onFields,
      flux`filter(fn: (r) => exists r[${column.name}])`,
      flux`rename(fn: (column) => if column == ${column.name} then "_value" else column)`,
      flux`keep(columns: ${[...tags, '_start', '_stop', '_time', '_value']})`,
      flux`sort(columns: ["_time"])`,
    )
  }
  const windows = grid
    ? [flux`window(every: ${duration(`${grid.every}ns`)}, offset: ${duration(`${grid.offset}ns`)})`]
    : []
  // These are the last steps of aggregateWindow(). Flux recognises them, and then makes no table for each window.
  const unwindowed =
    grid && !isOneSelector(summary)
      ? [flux`duplicate(column: "_start", as: "_time")`, flux`window(every: inf)`]
      : []
  const reduced = ({ kind }: PartialResult): FluxFragment => {
    // Storage would add integers for a mean in 64 bits, which can overflow.
    const cast = kind === 'stddev' || (kind === 'mean' && isInteger(column)) ? [flux`toFloat()`] : []
    return pipe([...values, ...cast, ...windows, flux`${flux.id(kind)}()`, ...unwindowed])
  }
  if (partials.length === 1)
    return pipe([reduced(partials[0]!), flux`rename(columns: {_value: ${partials[0]!.alias}})`])

  // Storage clips the bounds of its results at 1970 and Flux does not, so they are made equal.
  const zero = instant(0n)
  const bounds = flux`_start: ${zero}, _stop: ${zero}${grid ? flux`` : flux`, _time: ${zero}`}`
  // pivot() joins tables only if their columns are in one order, which map() and group() see to.
  const streams = partials.map((partial) =>
    pipe([
      reduced(partial),
      flux`map(fn: (r) => ({r with _field: ${partial.alias}, ${bounds}}))`,
      flux`group(columns: ["_time", "_value"], mode: "except")`,
    ]),
  )
  return pipe([
    flux`union(tables: [\n${flux.join(streams, ',\n')}\n])`,
    flux`pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value")`,
  ])
}
