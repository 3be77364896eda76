import { duration, flux, instant, type FluxFragment } from '@influx-orm/core'
import { isInteger } from '../../aggregation/definitions/arithmetic.js'
import { isBySeries, type PartialResult, type Scan, type Summary } from '../dialect.js'
import { fieldFilter, pipe, PIVOT } from './source.js'

/** The script of a scan. `stored` gives a table for each series and field. */
export function scanScript(stored: FluxFragment, { where, order, limit }: Scan): FluxFragment {
  const n = limit === undefined ? undefined : BigInt(limit)
  const isNewestFirst = order === 'desc' || order === 'latest'
  const onFields = fieldFilter(where)
  const steps = [stored]
  // The first n values of each field hold the first n entities whole, and a pivot costs by the row.
  if (n !== undefined && onFields.length === 0) {
    const one = isNewestFirst ? flux`last()` : flux`first()`
    steps.push(n === 1n ? one : isNewestFirst ? flux`tail(n: ${n})` : flux`limit(n: ${n})`)
  }
  steps.push(PIVOT, ...onFields, flux`drop(columns: ["_start", "_stop", "_measurement"])`)
  if (!isBySeries(order)) steps.push(flux`group()`)
  // Even within one series, a pivot of sparse fields leaves rows out of order.
  if (order !== 'unordered') steps.push(flux`sort(columns: ["_time"], desc: ${isNewestFirst})`)
  if (n !== undefined) steps.push(flux`limit(n: ${n})`)
  return pipe(steps)
}

/** The column that holds a time in each row's window. Only a selector keeps the time of its point. */
export function timeColumnOf({ partials: [first, second] }: Summary): string {
  return !second && ['min', 'max', 'first', 'last'].includes(first!.kind) ? '_time' : '_start'
}

/** The script of one aggregate's partial results. They are for each series, which storage can compute. */
export function summaryScript(stored: FluxFragment, { where, tags, grid, partials }: Summary): FluxFragment {
  const column = partials[0]!.column!
  const onFields = fieldFilter(where)
  const values = [stored]
  if (onFields.length > 0) {
    values.push(
      PIVOT,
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
  const reduced = ({ kind }: PartialResult): FluxFragment => {
    // Storage would add integers for a mean in 64 bits, which can overflow.
    const cast = kind === 'stddev' || (kind === 'mean' && isInteger(column)) ? [flux`toFloat()`] : []
    return pipe([...values, ...cast, ...windows, flux`${flux.id(kind)}()`])
  }
  if (partials.length === 1)
    return pipe([reduced(partials[0]!), flux`rename(columns: {_value: ${partials[0]!.alias}})`])

  // Without windows, storage clips the bounds of its results at 1970, and Flux does not.
  const bounds = grid ? flux`` : flux`, _start: ${instant(0n)}, _stop: ${instant(0n)}`
  // pivot() joins tables only if their columns are in one order, which map() and group() see to.
  const streams = partials.map((partial) =>
    pipe([
      reduced(partial),
      flux`map(fn: (r) => ({r with _field: ${partial.alias}${bounds}}))`,
      flux`drop(columns: ["_time"])`,
      flux`group(columns: ["_value"], mode: "except")`,
    ]),
  )
  return pipe([
    flux`union(tables: [\n${flux.join(streams, ',\n')}\n])`,
    flux`pivot(rowKey: ["_stop"], columnKey: ["_field"], valueColumn: "_value")`,
  ])
}
