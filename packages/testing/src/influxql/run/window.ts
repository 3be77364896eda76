import { MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { wrap } from '../values.js'
import type { ReadOptions } from './stream.js'

/** How far a DST transition moves a window's edge. Zero if the shift would be a whole window or more. */
export function clockShift(before: bigint, after: bigint, interval: bigint): bigint {
  const shift = before - after
  return shift > -interval && shift < interval ? shift : 0n
}

/**
 * The window that holds a time, from `start` (inclusive) to `end` (exclusive). With no interval it is the whole
 * range.
 */
export function windowOf(time: bigint, options: ReadOptions): [start: bigint, end: bigint] {
  const { interval, intervalOffset, zone } = options
  if (interval === 0n) return [options.first, options.last + 1n]
  const shifted = wrap(time - intervalOffset)
  const ahead = zone?.offsetAt(shifted) ?? 0n
  const into = ((wrap(shifted + ahead) % interval) + interval) % interval
  const [floor, ceiling] = [shifted - into, shifted - into + interval]
  const start = wrap((floor > MIN_TIME ? floor : MIN_TIME) + intervalOffset)
  const end = wrap((ceiling < MAX_TIME ? ceiling : MAX_TIME) + intervalOffset)
  if (!zone) return [start, end]

  const aheadAtEnd = zone.offsetAt(end)
  const endShift = clockShift(ahead, aheadAtEnd, interval)
  // An end in the hour that the clocks skip stays where it is.
  const isSkipped = endShift < 0n && zone.offsetAt(end + endShift) !== aheadAtEnd
  return [start + clockShift(ahead, zone.offsetAt(start), interval), isSkipped ? end : end + endShift]
}
