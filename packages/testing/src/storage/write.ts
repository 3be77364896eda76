import type { ParsedField } from '@influx-orm/core/internal/line-protocol'
import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { formatGoDuration } from '../go/duration.js'
import { compareStrings, quote } from '../go/strings.js'
import { SECOND } from '../go/time.js'
import { append } from './column.js'
import { retentionBound, shardAt } from './shards.js'
import type { Bucket, Column, Measurement, Shard, Tags } from './state.js'

const MAX_STRING_BYTES = 1_048_576

/** A measurement and its tags. Points of one series can share one. */
export interface SeriesName {
  readonly measurement: string
  readonly tags: Tags
  readonly key: string
}

export interface Point {
  readonly series: SeriesName
  readonly fields: readonly ParsedField[]
  readonly time: bigint
}

export function seriesName(measurement: string, unsorted: Tags): SeriesName {
  const tags = unsorted.toSorted(([a], [b]) => compareStrings(a, b))
  const escape = (text: string): string => text.replace(/[, =]/g, '\\$&')
  const pairs = tags.map(([key, value]) => `,${escape(key)}=${escape(value)}`)
  return { measurement, tags, key: measurement.replace(/[, ]/g, '\\$&') + pairs.join('') }
}

function timeFieldReason({ series }: Point): string {
  return `invalid field name: input field "time" on measurement "${series.measurement}" is invalid`
}

/** Why a shard rejects a point, if it does. The fields before the invalid one keep their newly registered types. */
function rejectionReason({ fieldTypes }: Measurement, point: Point): string | undefined {
  if (point.fields.every((field) => field.key === 'time')) return timeFieldReason(point)
  for (const field of point.fields) {
    const known = fieldTypes.get(field.key)
    const isLong = field.type === 'string' && field.value.length * 3 > MAX_STRING_BYTES
    if (known === field.type && !isLong) continue
    const subject = `input field ${quote(field.key)} on measurement ${quote(point.series.measurement)}`
    const bytes = isLong ? Buffer.byteLength(field.value) : 0
    if (bytes > MAX_STRING_BYTES) return `${subject} is too long, ${bytes} > ${MAX_STRING_BYTES}`
    if (known && known !== field.type) {
      return `field type conflict: ${subject} is type ${field.type}, already exists as type ${known}`
    }
    if (field.key !== 'time') fieldTypes.set(field.key, field.type)
  }
  return undefined
}

function origin(bucket: Bucket): string {
  return `for database: ${bucket.id} for retention policy: autogen`
}

function writeToShard(bucket: Bucket, shard: Shard, points: readonly Point[]): string | undefined {
  let firstReason: string | undefined
  let stripped: Point | undefined
  let dropped = 0
  for (const point of points) {
    const { measurement: name, key, tags } = point.series
    const measurement = getOrCreate(shard.measurements, name, () => ({
      fieldTypes: new Map(),
      tagValues: new Map(),
      series: new Map(),
    }))
    // The index learns of a series even if its point is then rejected.
    const { columns } = getOrCreate(measurement.series, key, () => {
      for (const [tag, value] of tags)
        getOrCreate(measurement.tagValues, tag, () => new Set<string>()).add(value)
      return { tags, columns: new Map() }
    })
    const reason = rejectionReason(measurement, point)
    if (reason !== undefined) {
      firstReason ??= reason
      dropped++
      continue
    }
    for (const field of point.fields) {
      if (field.key === 'time') stripped = point
      else append(getOrCreate(columns, field.key, emptyColumn), point.time, field.value)
    }
  }
  if (firstReason !== undefined) return `${firstReason} dropped=${dropped}`
  if (!stripped) return undefined
  return `${timeFieldReason(stripped)}. Field "time" has been stripped from point. dropped=0 ${origin(bucket)}`
}

function emptyColumn(): Column {
  return { times: [], values: [], sorted: true }
}

function expiredReason(bucket: Bucket, expired: readonly Point[], bound: bigint): string {
  const describe = ({ series, time }: Point): string =>
    `point ${series.key} at ${formatRfc3339(time)} dropped because it violates a Retention Policy Lower Bound at ${formatRfc3339(bound)}`
  const oldest = expired.reduce((a, b) => (b.time < a.time ? b : a))
  const newest = expired.reduce((a, b) => (b.time > a.time ? b : a))
  const duration = formatGoDuration(BigInt(bucket.retentionSeconds) * SECOND)
  return (
    `dropped ${expired.length} points outside retention policy of duration ${duration} - ` +
    `oldest ${describe(oldest)}, newest ${describe(newest)} dropped=${expired.length} ${origin(bucket)}`
  )
}

/** Stores what it can. If that is not all, returns the server's reason, which starts with `partial write:`. */
export function writePoints(bucket: Bucket, points: readonly Point[], now: bigint): string | undefined {
  const bound = retentionBound(bucket, now)
  const byShard = new Map<Shard, Point[]>()
  const old: Point[] = []
  let shard: Shard | undefined
  for (const point of points) {
    if (bound !== undefined && point.time < bound) {
      old.push(point)
      continue
    }
    if (!shard || point.time < shard.start || point.time >= shard.end) shard = shardAt(bucket, point.time)
    getOrCreate(byShard, shard, () => []).push(point)
  }

  // A point past retention is kept after all if a newer point of the same write opened its shard.
  const expired = old.filter((point) => {
    const [, batch] = [...byShard].find(([{ start, end }]) => point.time >= start && point.time < end) ?? []
    batch?.push(point)
    return !batch
  })

  const reasons = [...byShard].map(([target, batch]) => writeToShard(bucket, target, batch))
  if (bound !== undefined && expired.length > 0) reasons.push(expiredReason(bucket, expired, bound))
  const reason = reasons.find((text) => text !== undefined)
  return reason && `partial write: ${reason}`
}
