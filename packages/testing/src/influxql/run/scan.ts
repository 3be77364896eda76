import { getOrCreate } from '@influx-orm/core/internal/util'
import { sortedEntries } from '../../go/collections.js'
import type { Measurement } from '../../storage/state.js'
import { intersect } from '../plan/condition.js'
import { measurementsOf } from '../sources.js'
import type { MeasurementSource, Ref } from '../syntax/ast.js'
import { merge } from './merge.js'
import { readableType, readPoints, type SeriesToRead } from './read-series.js'
import { isFalse, narrow } from './series-filter.js'
import { limitRuns, type ReadOptions, type Stream } from './stream.js'

/** The series of one shard that can pass the condition, by group. `SLIMIT` applies to each shard separately. */
function groupsOf(name: string, measurement: Measurement, options: ReadOptions): SeriesToRead[][] {
  const { orderBy, seriesLimit, seriesOffset } = options
  const groups = new Map<string, SeriesToRead[]>()
  for (const [, stored] of sortedEntries(measurement.series)) {
    const filter = options.filter && narrow(options.filter, measurement, stored.tags)
    if (isFalse(filter)) continue
    const tags = stored.tags.filter(([key]) => orderBy.includes(key))
    const id = [...tags.map(([key]) => key), ...tags.map(([, value]) => value)].join('|')
    const key = options.execution.keys.get(name, stored.tags, options.groupBy)
    getOrCreate(groups, id, () => []).push({ measurement, stored, key, filter })
  }
  const all = sortedEntries(groups).map(([, group]) => (options.ascending ? group : group.reverse()))
  return seriesLimit + seriesOffset > 0 ? all.slice(seriesOffset, seriesOffset + seriesLimit) : all
}

function readGroups(
  name: string,
  measurement: Measurement,
  driver: Ref | undefined,
  options: ReadOptions,
): Stream[] {
  const type = driver ? readableType(driver, measurement) : 'float'
  if (!type) return []
  const { limit, offset } = options
  // Storage stops one point past the limit. That shows where `OFFSET` stands alone, and in `top`, `first` and `last`.
  const maxPoints = limit + offset > 0 ? limit + offset + 1 : Infinity
  return groupsOf(name, measurement, options).map((group) => {
    const streams = group.map((series) => ({ type, points: readPoints(series, driver, options, maxPoints) }))
    const { points } = merge(streams, options)
    if (maxPoints === Infinity) return { type, points }
    const isInterleaved = options.groupBy.length > options.orderBy.length
    return { type, points: isInterleaved ? limitRuns(points, options) : points.slice(0, maxPoints) }
  })
}

/** Reads stored points. `within` changes the options for the read inside each group. */
export function scan(
  source: MeasurementSource,
  driver: Ref | undefined,
  asked: ReadOptions,
  within: Partial<ReadOptions> = {},
): Stream {
  const options = { ...asked, ...intersect(asked, asked.execution.range) }
  const inner = { ...options, ...within }
  const streams = measurementsOf(source, options.execution.shardsOf(source)).map(([name, shards]) =>
    merge(
      shards.map((part) => merge(readGroups(name, part, driver, inner), options)),
      options,
    ),
  )
  return merge(streams, options)
}
