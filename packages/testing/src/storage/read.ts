import { getOrCreate } from '@influx-orm/core/internal/util'
import { sortedEntries } from '../go/collections.js'
import { compareStrings } from '../go/strings.js'
import { span } from './column.js'
import { shardsWithin } from './shards.js'
import type { Bucket, FieldType, FieldValue, Tags } from './state.js'

/** One field of one series. The arrays are copies, sorted by time. */
export interface FieldSeries {
  readonly measurement: string
  readonly tags: Tags
  readonly field: string
  readonly type: FieldType
  readonly times: bigint[]
  readonly values: FieldValue[]
}

export function tagValue(tags: Tags, key: string): string | undefined {
  return tags.find((tag) => tag[0] === key)?.[1]
}

/** The order of the index: tag by tag, each by its key and then its value. */
export function compareTags(a: Tags, b: Tags): number {
  for (const [index, [key, value]] of a.entries()) {
    const other = b[index]
    const order = other ? compareStrings(key, other[0]) || compareStrings(value, other[1]) : 1
    if (order !== 0) return order
  }
  return a.length - b.length
}

/**
 * The points from `start` (inclusive) to `stop` (exclusive), by series key and then by field. Series with no point
 * there are left out. Where a field's type differs between shards, the earliest type hides the others.
 */
export function readSeries(
  bucket: Bucket,
  start: bigint,
  stop: bigint,
  wanted: (measurement: string, tags: Tags, field: string) => boolean = () => true,
): FieldSeries[] {
  const found = new Map<string, FieldSeries>()
  for (const shard of shardsWithin(bucket, start, stop)) {
    for (const [measurement, { series, fieldTypes }] of shard.measurements) {
      for (const [key, { tags, columns }] of series) {
        for (const [field, column] of columns) {
          if (!wanted(measurement, tags, field)) continue
          const [from, to] = span(column, start, stop)
          if (from === to) continue
          const type = fieldTypes.get(field)!
          const create = (): FieldSeries => ({ measurement, tags, field, type, times: [], values: [] })
          const target = getOrCreate(found, `${key}\0${field}`, create)
          if (target.type !== type) continue
          for (let index = from; index < to; index++) {
            target.times.push(column.times[index]!)
            target.values.push(column.values[index]!)
          }
        }
      }
    }
  }
  return sortedEntries(found).map(([, series]) => series)
}
