import type { Span } from '@influx-orm/core/internal/time'
import { earliest, type StoredMeasurement } from '../bucket/measurement.js'

const FIRST_WIDTH = 3_600_000_000_000n
/** A slice of about this many points is soon done again after an interruption, and worth its queries. */
const AIM = 200_000
const MAX_GROWTH = 8

async function firstTime(
  measurements: readonly StoredMeasurement[],
  span: Span,
): Promise<bigint | undefined> {
  const times: (bigint | undefined)[] = []
  for (const measurement of measurements) times.push(await measurement.firstTime(span))
  return earliest(times)
}

/**
 * Calls `take` for one slice of the span after another, oldest first, and jumps over times without data.
 * `take` returns how many points it found, which sets the width of the next slice unless that is `fixed`.
 */
export async function forEachSlice(
  measurements: readonly StoredMeasurement[],
  span: Span,
  fixed: bigint | undefined,
  take: (slice: Span) => Promise<number>,
): Promise<void> {
  let width = fixed ?? FIRST_WIDTH
  let start = await firstTime(measurements, span)
  while (start !== undefined) {
    const stop: bigint = start + width < span.stop ? start + width : span.stop
    const points = await take({ start, stop })
    if (stop === span.stop) return
    start = points > 0 ? stop : await firstTime(measurements, { start: stop, stop: span.stop })
    if (fixed === undefined && points > 0) {
      width = BigInt(Math.ceil(Number(width) * Math.min(MAX_GROWTH, AIM / points)))
    }
  }
}
