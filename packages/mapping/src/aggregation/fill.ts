import { floorDiv } from '@influx-orm/core/internal/time'
import type { Aggregation } from './check.js'
import type { ResultType } from './definitions/results.js'

/** One aggregate's value in the window that begins at `start`. */
export interface Known {
  readonly start: bigint
  readonly value: unknown
}

function constant({ filledAs }: ResultType, value: number): unknown {
  if (filledAs === 'bigint') return Number.isInteger(value) ? BigInt(value) : null
  return filledAs === 'number' ? value : null
}

/** The value on the line between two others. A bigint is rounded to the nearest, and a half upwards. */
function between(before: Known, after: Known, start: bigint): unknown {
  const [from, to] = [before.value, after.value]
  const [part, whole] = [start - before.start, after.start - before.start]
  if (typeof from === 'number' && typeof to === 'number')
    return from + (to - from) * (Number(part) / Number(whole))
  if (typeof from !== 'bigint' || typeof to !== 'bigint') return null
  return from + floorDiv(2n * (to - from) * part + whole, 2n * whole)
}

/**
 * Fills the nulls among one aggregate's values, whose windows begin at `starts`. `earlier` is its last value
 * before the range. What cannot be filled stays null.
 */
export function fillGaps(
  values: unknown[],
  starts: readonly bigint[],
  result: ResultType,
  { fill, maxGap }: Aggregation,
  earlier: Known | undefined,
): void {
  const isNear = (known: Known, start: bigint): boolean =>
    maxGap === undefined || start - known.start <= maxGap
  let before = earlier
  let gapStart = 0
  values.forEach((value, index) => {
    const start = starts[index]!
    if (value === null) {
      if (typeof fill === 'number') values[index] = constant(result, fill)
      else if (fill === 'previous' && before && isNear(before, start)) values[index] = before.value
      return
    }
    const after = { start, value }
    if (fill === 'linear' && !result.isTime && before && isNear(before, start)) {
      for (let gap = gapStart; gap < index; gap++) values[gap] = between(before, after, starts[gap]!)
    }
    before = after
    gapStart = index + 1
  })
}
