import { duration, flux, type FluxFragment } from '@influx-orm/core'
import type { Span } from '@influx-orm/core/internal'
import { isInteger } from '../../aggregation/definitions/arithmetic.js'
import { isBySeries, type PartialResult, type Scan, type Summary } from '../dialect.js'
import { pipe, PIVOT } from './source.js'
import { escapeStrings, type StoredValues } from './values.js'

/** The script of a scan. */
export function scanScript(values: StoredValues, { order, limit }: Scan, span: Span): FluxFragment {
  const n = limit === undefined ? undefined : BigInt(limit)
  const isNewestFirst = order === 'desc' || order === 'latest'
  const stored = [values.in(span)]
  // The first n values of each field hold the first n entities whole, and a pivot costs by the row.
  if (n !== undefined && values.afterPivot.length === 0) {
    const one = isNewestFirst ? flux`last()` : flux`first()`
    stored.push(n === 1n ? one : isNewestFirst ? flux`tail(n: ${n})` : flux`limit(n: ${n})`)
  }
  const steps = [escapeStrings(pipe(stored), values.fields), PIVOT, ...values.afterPivot]
  steps.push(flux`drop(columns: ["_start", "_stop", "_measurement"])`)
  if (!isBySeries(order)) steps.push(flux`group()`)
  // Even within one series, a pivot of sparse fields leaves rows out of order.
  if (order !== 'unordered') steps.push(flux`sort(columns: ["_time"], desc: ${isNewestFirst})`)
  if (n !== undefined) steps.push(flux`limit(n: ${n})`)
  return pipe(steps)
}

/** Whether a summary's one partial result is a selector, whose row keeps its `_time`. */
export function isSelector({ partials }: Summary): boolean {
  return partials.length === 1 && ['min', 'max', 'first', 'last'].includes(partials[0]!.kind)
}

/** The script of one aggregate's partial results. They are for each series, which storage can compute. */
export function summaryScript(values: StoredValues, summary: Summary, span: Span): FluxFragment {
  const { grid, partials } = summary
  const column = partials[0]!.column!
  const isPivoted = values.afterPivot.length > 0
  const series = isPivoted
    ? [
        escapeStrings(values.in(span), values.fields),
        PIVOT,
        ...values.afterPivot,
        flux`filter(fn: (r) => exists r[${column.name}])`,
        flux`rename(fn: (column) => if column == ${column.name} then "_value" else column)`,
        flux`sort(columns: ["_time"])`,
      ]
    : [values.in(span)]
  const windows = grid
    ? [flux`window(every: ${duration(`${grid.every}ns`)}, offset: ${duration(`${grid.offset}ns`)})`]
    : []

  const streamOf = ({ kind, alias }: PartialResult): FluxFragment => {
    // Storage would add integers for a mean in 64 bits, which can overflow.
    const cast = kind === 'stddev' || (kind === 'mean' && isInteger(column)) ? [flux`toFloat()`] : []
    const reduced = pipe([...series, ...cast, ...windows, flux`${flux.id(kind)}()`])
    const mayBeString = !isPivoted && (kind === 'first' || kind === 'last')
    return pipe([
      mayBeString ? escapeStrings(reduced, [column]) : reduced,
      flux`set(key: "_field", value: ${alias})`,
      flux`drop(fn: (column) => false)`,
    ])
  }
  const streams = partials.map(streamOf)
  const rowKey = isSelector(summary) ? '_time' : '_stop'
  return pipe([
    streams.length === 1 ? streams[0]! : flux`union(tables: [\n${flux.join(streams, ',\n')}\n])`,
    flux`pivot(rowKey: [${rowKey}], columnKey: ["_field"], valueColumn: "_value")`,
  ])
}
