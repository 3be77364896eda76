import { floorDiv } from '@influx-orm/core/internal/time'
import { SECOND, YEAR_ONE } from '../go/time.js'
import type { Instance } from './instance.js'
import type { Bucket, Shard } from './state.js'

/** The shard that holds a time. It is created if there is none. */
export function shardAt(bucket: Bucket, time: bigint): Shard {
  const { shards } = bucket
  let index = 0
  for (let high = shards.length; index < high;) {
    const middle = (index + high) >>> 1
    if (shards[middle]!.end <= time) index = middle + 1
    else high = middle
  }
  const [previous, next] = [shards[index - 1], shards[index]]
  if (next && next.start <= time) return next

  // After a change of the shard length, a new shard is clipped to fit between its neighbours.
  const length = BigInt(bucket.shardSeconds) * SECOND
  const start = YEAR_ONE + floorDiv(time - YEAR_ONE, length) * length
  const shard = {
    start: previous && previous.end > start ? previous.end : start,
    end: next && next.start < start + length ? next.start : start + length,
    measurements: new Map(),
  }
  shards.splice(index, 0, shard)
  return shard
}

/** The shards that overlap the range from `start` (inclusive) to `stop` (exclusive). */
export function shardsWithin(bucket: Bucket, start: bigint, stop: bigint): Shard[] {
  return bucket.shards.filter((shard) => shard.start < stop && shard.end > start)
}

/** The time before which a bucket rejects points, or `undefined` if it keeps them forever. */
export function retentionBound(bucket: Bucket, now: bigint): bigint | undefined {
  return bucket.retentionSeconds === 0 ? undefined : now - BigInt(bucket.retentionSeconds) * SECOND
}

/** Drops the shards that are wholly past retention. Until then their points can be read, as on a real server. */
export function enforceRetention(instance: Instance): void {
  const now = instance.now()
  for (const bucket of instance.state.buckets.values()) {
    const bound = retentionBound(bucket, now)
    if (bound !== undefined) bucket.shards = bucket.shards.filter((shard) => shard.end >= bound)
  }
}
