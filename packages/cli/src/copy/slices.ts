import type { Span } from '@influx-orm/core/internal/time'
import { earliest, type StoredMeasurement } from '../bucket/measurement.js'

const FIRST_WIDTH = 3_600_000_000_000n
/** Points per slice: few enough to repeat quickly after an interruption, and enough to justify the queries. */
const TARGET_POINTS = 200_000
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
 * Calls `take` for each slice of the span, oldest first, skipping ranges without data. `take` returns the number
 * of points that it found, which sets the width of the next slice unless the width is `fixed`.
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
      width = BigInt(Math.ceil(Number(width) * Math.min(MAX_GROWTH, TARGET_POINTS / points)))
    }
  }
}
