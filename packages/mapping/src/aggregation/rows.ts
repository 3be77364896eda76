import { toDate } from '@influx-orm/core/internal/time'
import { ascending } from '@influx-orm/core/internal/util'
import type { Values } from '../hydration/instances.js'
import { columnReader } from '../hydration/stored-values.js'
import { compareByKeys, compareValues } from '../query/order.js'
import type { Aggregation } from './check.js'
import { fillGaps, type Known } from './fill.js'
import type { Group } from './groups.js'
import { checkRows } from './limits.js'
import type { States } from './states.js'
import type { Windows } from './windows.js'

/** Each aggregate's value, by group and by the start of the window. */
export type Results = Map<Group, Map<bigint, unknown[]>>

/** Finishes every state. A window in which no aggregate has a value is left out. */
export function toResults({ aggregates }: Aggregation, states: States): Results {
  const results: Results = new Map()
  for (const [group, windows] of states.groups) {
    const finished = new Map<bigint, unknown[]>()
    for (const [start, row] of windows) {
      const values = aggregates.map(({ reducer, result }, position) => {
        const value = row[position] === undefined ? null : reducer.finish(row[position])
        return value === null ? result.empty : result.read(value)
      })
      if (values.some((value, position) => value !== aggregates[position]!.result.empty))
        finished.set(start, values)
    }
    if (finished.size > 0) results.set(group, finished)
  }
  return results
}

/** Missing values first, and tags by their text. */
function compareGroups(a: Group, b: Group): number {
  const index = a.findIndex((value, position) => value !== b[position])
  if (index < 0) return 0
  return a[index] === null ? -1 : b[index] === null ? 1 : compareValues(a[index], b[index])
}

/** The starts of the windows that `fill` gives. An open end stops at the data, or after a start at the present. */
export function windowsToFill(query: Aggregation, windows: Windows, results: Results): bigint[] {
  const { start, stop } = query
  if (start !== undefined && start === stop) return []
  let first = start
  let last = stop === undefined ? (start === undefined ? undefined : query.now) : stop - 1n
  for (const group of results.values()) {
    for (const seen of group.keys()) {
      if (start === undefined && (first === undefined || seen < first)) first = seen
      if (last === undefined || seen > last) last = seen
    }
  }
  const starts: bigint[] = []
  if (first === undefined || last === undefined) return starts
  for (let window = windows.at(first); window.start <= last; window = windows.at(window.stop)) {
    checkRows(starts.push(window.start), 'rows')
  }
  return starts
}

function lastKnown(windows: Map<bigint, unknown[]> | undefined, position: number): Known | undefined {
  let known: Known | undefined
  for (const [start, values] of windows ?? []) {
    if (values[position] !== null && (!known || start > known.start))
      known = { start, value: values[position] }
  }
  return known
}

function labelsOf({ groupBy }: Aggregation, group: Group): [string, unknown][] {
  return groupBy.flatMap((column, position) => {
    const value = group[position] === null ? column.missing : columnReader(column)(group[position])
    return value === undefined ? [] : [[column.property, value]]
  })
}

/**
 * The rows of a query: by window, then by group, unless it has an `orderBy`. `earlier` has the results of its
 * lookback, and `whole` is the one group of a query without `groupBy`.
 */
export function toRows(query: Aggregation, results: Results, earlier: Results, whole: Group): Values[] {
  const { aggregates, windows, fill, orderBy } = query
  const groups = new Set(results.keys())
  // A chart of one line wants its empty windows even when all are empty, and a quiet sensor its last value.
  if (fill !== undefined && query.groupBy.length === 0) groups.add(whole)
  if (fill === 'previous') for (const group of earlier.keys()) groups.add(group)
  const all = fill === undefined || groups.size === 0 ? undefined : windowsToFill(query, windows!, results)
  checkRows((all?.length ?? 0) * groups.size, 'rows')

  const entries = [...groups].sort(compareGroups).flatMap((group) => {
    const found = results.get(group)
    const starts = all ?? [...found!.keys()]
    const columns = aggregates.map(({ result }, position) => {
      const values = starts.map((start) => found?.get(start)?.[position] ?? result.empty)
      if (all) fillGaps(values, starts, result, query, lastKnown(earlier.get(group), position))
      return values
    })
    const labels = labelsOf(query, group)
    return starts.map((start, index) => {
      const row: Values = windows ? { time: toDate(start) } : {}
      for (const [property, value] of labels) row[property] = value
      aggregates.forEach(({ alias }, position) => (row[alias] = columns[position]![index]))
      return { start, row, keys: orderBy.map(({ by }) => row[by]) }
    })
  })
  entries.sort((a, b) => compareByKeys(orderBy, a.keys, b.keys) || ascending(a.start, b.start))
  return entries.slice(0, query.limit).map(({ row }) => row)
}
