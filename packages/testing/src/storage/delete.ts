import { span } from './column.js'
import { shardsWithin } from './shards.js'
import type { Bucket, Tags } from './state.js'

/** Deletes the points of the matching series from `first` to `last`, both included. */
export function deletePoints(
  bucket: Bucket,
  first: bigint,
  last: bigint,
  matches: (measurement: string, tags: Tags) => boolean,
): void {
  for (const { measurements } of shardsWithin(bucket, first, last + 1n)) {
    for (const [name, { series }] of measurements) {
      for (const [key, { tags, columns }] of series) {
        if (!matches(name, tags)) continue
        for (const [field, column] of columns) {
          const [from, to] = span(column, first, last + 1n)
          column.times.splice(from, to - from)
          column.values.splice(from, to - from)
          if (column.times.length === 0) columns.delete(field)
        }
        if (columns.size === 0) series.delete(key)
      }
      // The types of fields are forgotten only with the whole measurement.
      if (series.size === 0) measurements.delete(name)
    }
  }
}
