// Storage lists names from its index where it can. The index knows shards, not points, so a name can be listed
// although it has no point in the range.

import { sortedSet } from '../../collections.js'
import { shardsWithin } from '../../storage/shards.js'
import type { Bucket, Shard } from '../../storage/state.js'
import { internal } from '../errors.js'
import { allHold, compare, type Comparison, comparisonsIn } from './predicate.js'
import type { Read } from './request.js'
import { labelOf, labelsOf, matchingSeries, type SeriesName } from './series.js'

function testedColumns({ predicates }: Read): Set<string> {
  const columns = new Set(comparisonsIn(predicates).map(({ column }) => column))
  if (columns.has('_value')) throw internal('field values unsupported')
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

/** Each comparison is made for a measurement as a whole: `!=` holds if none of its series has the value. */
function measurementNames(bucket: Bucket, { predicates }: Read): string[] {
  const all = indexed(bucket.shards)
  const matches = new Map<Comparison, Set<string>>()
  for (const one of comparisonsIn(predicates)) {
    const positive = { ...one, operator: one.operator.replace('!', '=') }
    const having = all.filter(
      (series) => labelOf(series, one.column) && compare(positive, labelOf(series, one.column)),
    )
    matches.set(one, new Set(having.map(({ measurement }) => measurement)))
  }
  return sortedSet(all.map(({ measurement }) => measurement)).filter((name) =>
    allHold(predicates, (one) => matches.get(one)!.has(name) === one.operator.startsWith('=')),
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
