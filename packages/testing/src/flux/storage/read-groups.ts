import { sortedSet } from '../../go/collections.js'
import { sortAsGo } from '../../go/sort.js'
import { compareStrings } from '../../go/strings.js'
import type { FieldSeries } from '../../storage/read.js'
import type { Bucket } from '../../storage/state.js'
import { invalid } from '../errors.js'
import { concatenate } from '../tables/merge.js'
import { aggregate, isSelector, select, type SelectorName } from '../tables/reducers.js'
import { type Column, dataColumn, isNumeric, keyColumn, type Table } from '../tables/table.js'
import type { Bounds } from '../tables/windows.js'

import { checkReducible } from './read-windows.js'
import type { GroupsOutput } from './request.js'
import { boundColumns, bufferBreaks, COLUMN_TYPES, labelOf, labelsOf, pointColumns } from './series.js'

/** Sorts after any tag value. */
const MISSING = '\u{10FFFF}'

function groupsOf(all: readonly FieldSeries[], columns: readonly string[]): FieldSeries[][] {
  const keyed = all.map((series) => ({
    series,
    key: columns.map((column) => `${labelOf(series, column) || MISSING}\0`).join(''),
  }))
  sortAsGo(keyed, (left, right) => compareStrings(left.key, right.key))
  const groups: FieldSeries[][] = []
  for (const [index, { series, key }] of keyed.entries()) {
    if (key === keyed[index - 1]?.key) groups.at(-1)!.push(series)
    else groups.push([series])
  }
  return groups
}

/** The series of the selected point, with only that point. `first` and `last` go by time over all series. */
function selectPoint(group: readonly FieldSeries[], name: SelectorName): FieldSeries {
  const candidates = group.map((series) => {
    const row = select(name, series.values)
    return { ...series, times: [series.times[row]!], values: [series.values[row]!] }
  })
  const times = candidates.map((series) => series.times[0]!)
  if (name === 'first') return candidates[select('min', times)]!
  if (name === 'last') return candidates[times.lastIndexOf(times[select('max', times)]!)]!
  const values = candidates.map((series) => series.values[0]!)
  return candidates[select(name, values)]!
}

function groupTable(
  group: FieldSeries[],
  bucket: Bucket,
  bounds: Bounds,
  { columns, reducer }: GroupsOutput,
): Table | undefined {
  const first = group[0]!
  const key = [...new Set(columns)]
    .filter((name) => name !== '_start' && name !== '_stop')
    .map((name) => keyColumn(name, 'string', labelOf(first, name)))
  const total = (value: Column): Table => ({ columns: [...boundColumns(bounds), value, ...key], length: 1 })
  if (reducer === 'count') {
    return total(dataColumn('_value', 'int', BigInt(group.reduce((sum, { times }) => sum + times.length, 0))))
  }

  // The series are read in turn, up to the first of another type.
  const misfit = group.find(({ type }) => type !== first.type)
  const alike = misfit ? group.slice(0, group.indexOf(misfit)) : group
  const collision =
    misfit && invalid(`schema collision: cannot group ${first.type} and ${misfit.type} types together`)
  if (reducer === 'sum') {
    // A field that cannot be summed ends its group silently.
    const type = COLUMN_TYPES[first.type]
    if (!isNumeric(type)) return undefined
    const sums = alike.map(({ values }) => aggregate('sum', type, values))
    if (collision && isNumeric(COLUMN_TYPES[misfit.type])) throw collision
    return total(dataColumn('_value', type, aggregate('sum', type, sums)))
  }

  if (reducer) for (const series of misfit ? [first, misfit] : [first]) checkReducible(reducer, series)
  if (reducer && collision) throw collision
  const names = sortedSet(group.flatMap((series) => labelsOf(series).map(([name]) => name)))
  const pieces = (reducer && isSelector(reducer) ? [selectPoint(alike, reducer)] : alike).map(
    (series): Table => {
      const labels = names.map(
        (name) => key.find((one) => one.name === name) ?? dataColumn(name, 'string', labelOf(series, name)),
      )
      const { length } = series.times
      const breaks = bufferBreaks(series, bucket)
      return { columns: [...boundColumns(bounds), ...pointColumns(series), ...labels], length, breaks }
    },
  )
  const absentKey = key.filter(({ name }) => !names.includes(name))
  return { ...concatenate(pieces), absentKey, failure: collision }
}

/** One table for each value of the chosen tags. Unlike Flux's own `group`, it keeps `_start` and `_stop` in the key. */
export function* readGroups(
  all: readonly FieldSeries[],
  bucket: Bucket,
  bounds: Bounds,
  output: GroupsOutput,
): Generator<Table> {
  for (const group of groupsOf(all, output.columns)) {
    const table = groupTable(group, bucket, bounds, output)
    if (table) yield table
    if (table?.failure) return
  }
}
