// Storage lists names from its index where it can. The index knows shards, not points, so a name can be listed
// although it has no point in the range.

import { getOrCreate } from '@influx-orm/core/internal/util'
import { sortedSet } from '../../go/collections.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Bucket, Shard } from '../../storage/state.js'
import { internal, unsupported } from '../errors.js'
import { allHold, compare, comparisonsIn } from './predicate.js'
import type { Read } from './request.js'
import { labelOf, labelsOf, matchingSeries, type SeriesName } from './series.js'

function testedColumns({ predicates }: Read): Set<string> {
  const comparisons = comparisonsIn(predicates)
  const columns = new Set(comparisons.map(({ column }) => column))
  if (columns.has('_value')) throw internal('field values unsupported')
  if (comparisons.some(({ literal }) => typeof literal !== 'string' && typeof literal !== 'object')) {
    throw unsupported('listing names where a tag is compared with a number or a boolean')
  }
  return columns
}

function indexed(shards: readonly Shard[]): SeriesName[] {
  return shards.flatMap(({ measurements }) =>
    [...measurements].flatMap(([measurement, { series }]) =>
      Array.from(series.values(), ({ tags }) => ({ measurement, tags, field: '' })),
    ),
  )
}

function matchingIndexed(shards: readonly Shard[], { predicates }: Read): SeriesName[] {
  return indexed(shards).filter((series) =>
    allHold(predicates, (one) => compare(one, labelOf(series, one.column))),
  )
}

/** Each comparison is made for a measurement as a whole: `!=` holds if it has the tag, and never with that value. */
function measurementNames(bucket: Bucket, { predicates }: Read): string[] {
  const all = new Map<string, SeriesName[]>()
  for (const series of indexed(bucket.shards)) getOrCreate(all, series.measurement, () => []).push(series)
  return sortedSet(all.keys()).filter((name) =>
    allHold(predicates, (one) => {
      const values = all
        .get(name)!
        .map((series) => labelOf(series, one.column))
        .filter(Boolean)
      const holds = (value: string): boolean => compare(one, value)
      return values.length > 0 && (one.operator.startsWith('=') ? values.some(holds) : values.every(holds))
    }),
  )
}

export function tagKeys(bucket: Bucket, read: Read): string[] {
  const shards = shardsWithin(bucket, read.bounds.start, read.bounds.stop)
  if (shards.length === 0) return ['_start', '_stop']
  const series = testedColumns(read).has('_field')
    ? matchingSeries(bucket, read)
    : [{ measurement: '', tags: [], field: '' }, ...matchingIndexed(shards, read)]
  return ['_start', '_stop', ...sortedSet(series.flatMap((one) => labelsOf(one).map(([key]) => key)))]
}

export function tagValues(bucket: Bucket, read: Read, tag: string): string[] {
  const tested = testedColumns(read)
  tested.delete('_measurement')
  if (tested.has('_field') || (tag === '_field' && tested.size > 0)) {
    return sortedSet(matchingSeries(bucket, read).map((series) => labelOf(series, tag)))
  }
  if (tag === '_measurement') return measurementNames(bucket, read)
  const shards = shardsWithin(bucket, read.bounds.start, read.bounds.stop)
  if (tag !== '_field') {
    return sortedSet(matchingIndexed(shards, read).map((series) => labelOf(series, tag))).filter(Boolean)
  }
  return sortedSet(
    shards
      .flatMap(({ measurements }) => [...measurements])
      .filter(([name]) => allHold(read.predicates, (one) => compare(one, name)))
      .flatMap(([, { fieldTypes }]) => [...fieldTypes.keys()]),
  )
}
