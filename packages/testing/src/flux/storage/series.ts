import { compareStrings } from '../../go/strings.js'
import { countBefore } from '../../storage/column.js'
import { type FieldSeries, readSeries, tagValue } from '../../storage/read.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Bucket, FieldType, Tags } from '../../storage/state.js'
import { unsupported } from '../errors.js'
import { type Column, type ColumnType, dataColumn, keyColumn, type Table } from '../tables/table.js'
import type { Bounds } from '../tables/windows.js'
import { allHold, compare, comparisonsIn } from './predicate.js'
import type { Read } from './request.js'

/** How many points storage hands over at once. */
export const BLOCK_SIZE = 1000

export const COLUMN_TYPES: Readonly<Record<FieldType, ColumnType>> = {
  float: 'float',
  integer: 'int',
  unsigned: 'uint',
  string: 'string',
  boolean: 'bool',
}

export interface SeriesName {
  readonly measurement: string
  readonly tags: Tags
  readonly field: string
}

/** The value of a tag, `_measurement` or `_field`. It is empty if the series lacks it. */
export function labelOf({ measurement, tags, field }: SeriesName, key: string): string {
  if (key === '_measurement') return measurement
  return key === '_field' ? field : (tagValue(tags, key) ?? '')
}

/** The tags with `_field` and `_measurement`, sorted by key. */
export function labelsOf({ measurement, tags, field }: SeriesName): Tags {
  const clash = tags.find(([key]) => ['_start', '_stop', '_time', '_value'].includes(key))
  if (clash) throw unsupported(`reading a series with a tag named ${clash[0]} in Flux`)
  const labels: Tags = [['_field', field], ['_measurement', measurement], ...tags]
  return labels.toSorted(([left], [right]) => compareStrings(left, right))
}

/** The order of the index: by measurement, then tag by tag, then by field. */
function compareSeries(left: FieldSeries, right: FieldSeries): number {
  let order = compareStrings(left.measurement, right.measurement)
  for (let index = 0; order === 0 && index < left.tags.length && index < right.tags.length; index++) {
    const [one, other] = [left.tags[index]!, right.tags[index]!]
    order = compareStrings(one[0], other[0]) || compareStrings(one[1], other[1])
  }
  return order || left.tags.length - right.tags.length || compareStrings(left.field, right.field)
}

/** The series that have points within the read's bounds which meet its predicates, with only those points. */
export function matchingSeries(bucket: Bucket, { bounds, predicates }: Read): FieldSeries[] {
  const all = readSeries(bucket, bounds.start, bounds.stop, (measurement, tags, field) =>
    allHold(
      predicates,
      (one) => one.column === '_value' || compare(one, labelOf({ measurement, tags, field }, one.column)),
    ),
  ).sort(compareSeries)
  const comparisons = comparisonsIn(predicates)
  if (comparisons.every(({ column }) => column !== '_value')) return all
  const spansShards = shardsWithin(bucket, bounds.start, bounds.stop).length > 1
  const testedTypes = new Set<FieldType>()
  return all.flatMap((series) => {
    const onTags = new Set(
      comparisons.filter((one) => one.column !== '_value' && compare(one, labelOf(series, one.column))),
    )
    if (!allHold(predicates, (one) => onTags.has(one))) testedTypes.add(series.type)
    else if (spansShards && testedTypes.has(series.type)) {
      // The server goes on testing values in the later shards of a series that needs no test.
      throw unsupported('a filter over several shards that tests the values of only some series')
    }
    const kept = series.values.map((value) =>
      allHold(predicates, (one) =>
        one.column === '_value' ? compare(one, value, series.type) : onTags.has(one),
      ),
    )
    const keep = <T>(items: T[]): T[] => items.filter((_, index) => kept[index])
    return kept.includes(true) ? [{ ...series, times: keep(series.times), values: keep(series.values) }] : []
  })
}

export function boundColumns({ start, stop }: Bounds): Column[] {
  return [keyColumn('_start', 'time', start), keyColumn('_stop', 'time', stop)]
}

export function labelColumns(series: SeriesName): Column[] {
  return labelsOf(series).map(([key, value]) => keyColumn(key, 'string', value))
}

export function pointColumns({ times, values, type }: FieldSeries): Column[] {
  return [dataColumn('_time', 'time', times), dataColumn('_value', COLUMN_TYPES[type], values)]
}

/** Storage starts a new buffer in each shard, and after each block of points. */
export function bufferBreaks({ times }: FieldSeries, { shards }: Bucket): number[] {
  const breaks: number[] = []
  let shard = 0
  for (let start = 0; start < times.length;) {
    if (start > 0) breaks.push(start)
    while (shards[shard]!.end <= times[start]!) shard++
    start = Math.min(start + BLOCK_SIZE, countBefore(times, shards[shard]!.end))
  }
  return breaks
}

export function seriesTable(series: FieldSeries, bucket: Bucket, bounds: Bounds): Table {
  const columns = [...boundColumns(bounds), ...pointColumns(series), ...labelColumns(series)]
  return { columns, length: series.times.length, breaks: bufferBreaks(series, bucket) }
}
