import { getOrCreate } from '@influx-orm/core/internal/util'
import { compareStrings } from '../../go/strings.js'
import { countBefore } from '../../storage/column.js'
import { compareTags, type FieldSeries, readSeries, tagValue } from '../../storage/read.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Bucket, FieldType, Tags } from '../../storage/state.js'
import { unsupported } from '../errors.js'
import {
  type Column,
  type ColumnType,
  dataColumn,
  isNumeric,
  keyColumn,
  type Table,
} from '../tables/table.js'
import type { Bounds } from '../tables/windows.js'
import { allHold, compare, type Comparison, comparisonsIn } from './predicate.js'
import type { Read } from './request.js'

/** How many points storage returns in one block. */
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
export function compareSeries(left: FieldSeries, right: FieldSeries): number {
  return (
    compareStrings(left.measurement, right.measurement) ||
    compareTags(left.tags, right.tags) ||
    compareStrings(left.field, right.field)
  )
}

/** Whether a series passes the comparisons of tags. Without `tags`, whether one of this measurement and field might. */
function mayMatch(
  { predicates }: Read,
  { measurement, field, tags }: Omit<SeriesName, 'tags'> & { tags?: Tags },
): boolean {
  return allHold(predicates, (one) => {
    if (one.column === '_value' || (!tags && one.column !== '_measurement' && one.column !== '_field'))
      return true
    return compare(one, labelOf({ measurement, field, tags: tags ?? [] }, one.column))
  })
}

/**
 * The fields whose type differs between shards, by measurement, with the times that can be read of each. A read
 * ends at the first shard where the type has changed. `last` reads from the newest shard.
 */
function changingFields(bucket: Bucket, read: Read): Map<string, Map<string, Bounds>> {
  const { bounds, output } = read
  const aggregates =
    'window' in output || ('reducer' in output && output.reducer !== 'first' && output.reducer !== 'last')
  const backwards = 'reducer' in output && output.reducer === 'last' && !('window' in output)
  const shards = shardsWithin(bucket, bounds.start, bounds.stop)
  const types = new Map<string, Map<string, FieldType>>()
  const changing = new Map<string, Map<string, Bounds>>()
  for (const { start, end, measurements } of backwards ? shards.reverse() : shards) {
    for (const [measurement, { fieldTypes }] of measurements) {
      const known = getOrCreate(types, measurement, () => new Map())
      for (const [field, type] of fieldTypes) {
        if (getOrCreate(known, field, () => type) === type) {
          if (aggregates && changing.get(measurement)?.has(field) && mayMatch(read, { measurement, field }))
            throw unsupported('aggregating a field whose type changes and changes back')
          continue
        }
        const readable = backwards ? { ...bounds, start: end } : { ...bounds, stop: start }
        getOrCreate(
          getOrCreate(changing, measurement, () => new Map()),
          field,
          () => readable,
        )
      }
    }
  }
  return changing
}

function storedSeries(bucket: Bucket, read: Read): FieldSeries[] {
  const changing = changingFields(bucket, read)
  const within = (bounds: Bounds): FieldSeries[] =>
    readSeries(
      bucket,
      bounds.start,
      bounds.stop,
      (measurement, tags, field) =>
        (changing.get(measurement)?.get(field) ?? read.bounds) === bounds &&
        mayMatch(read, { measurement, tags, field }),
    )
  const narrowed = [...changing.values()].flatMap((fields) => [...fields.values()])
  return [read.bounds, ...narrowed].flatMap(within).sort(compareSeries)
}

/**
 * The first series whose field does not hold numbers. It counts even without a point in the range: storage pairs
 * each series in a shard's index with each field of its measurement.
 */
export function firstNonNumeric(bucket: Bucket, read: Read): FieldSeries | undefined {
  const changing = changingFields(bucket, read)
  let first: FieldSeries | undefined
  for (const shard of shardsWithin(bucket, read.bounds.start, read.bounds.stop)) {
    for (const [measurement, { series, fieldTypes }] of shard.measurements) {
      for (const [field, type] of fieldTypes) {
        const readable = changing.get(measurement)?.get(field)
        if (isNumeric(COLUMN_TYPES[type]) || (readable && readable.stop <= shard.start)) continue
        for (const { tags } of series.values()) {
          const candidate = { measurement, tags, field, type, times: [], values: [] }
          if (mayMatch(read, candidate) && (!first || compareSeries(candidate, first) < 0)) first = candidate
        }
      }
    }
  }
  return first
}

/** The series that have points within the read's bounds which meet its predicates, with only those points. */
export function matchingSeries(bucket: Bucket, read: Read): FieldSeries[] {
  const { bounds, predicates } = read
  const all = storedSeries(bucket, read)
  const comparisons = comparisonsIn(predicates)
  if (comparisons.every(({ column }) => column !== '_value')) return all
  const passedTags = (series: FieldSeries): Set<Comparison> =>
    new Set(comparisons.filter((one) => one.column !== '_value' && compare(one, labelOf(series, one.column))))
  if (shardsWithin(bucket, bounds.start, bounds.stop).length > 1) {
    // Once it has tested the values of one series, the server also tests the later shards of those that need no test.
    const needsTest = all.map(passedTags).map((passed) => !allHold(predicates, (one) => passed.has(one)))
    const testedTypes = new Set(
      read.output.kind === 'groups' ? all.filter((_, index) => needsTest[index]).map(({ type }) => type) : [],
    )
    for (const [index, { type }] of all.entries()) {
      if (needsTest[index]) testedTypes.add(type)
      else if (testedTypes.has(type))
        throw unsupported('a filter over several shards that tests the values of only some series')
    }
  }
  return all.flatMap((series) => {
    const onTags = passedTags(series)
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
