import type { Point } from '@influx-orm/core'
import { ALL_TIME, toNanoseconds, type Span } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import type { Bucket } from '../bucket/bucket.js'
import type { StoredMeasurement } from '../bucket/measurement.js'

/** The number of field values of one measurement, within the range of a copy. */
export interface Count {
  readonly measurement: string
  /** The number in the source, or the number that a transform returned. */
  readonly expected: number
  /** The number in the target. It is higher if the target already had other values. */
  readonly found: number
}

export function countValues({ fields }: Point): number {
  return Object.values(fields).filter((value) => value !== undefined && value !== null).length
}

/** Counts the values sent to the target, by measurement. */
export class ValueCounter {
  readonly byMeasurement = new Map<string, { values: number; start: bigint; stop: bigint }>()

  add(point: Point): void {
    const entry = getOrCreate(this.byMeasurement, point.measurement, () => ({
      values: 0,
      start: ALL_TIME.stop,
      stop: ALL_TIME.start,
    }))
    entry.values += countValues(point)
    const time = toNanoseconds(point.time, "A point's time")
    if (time < entry.start) entry.start = time < ALL_TIME.start ? ALL_TIME.start : time
    if (time >= entry.stop) entry.stop = time < ALL_TIME.stop ? time + 1n : ALL_TIME.stop
  }

  /** Subtracts a point that could not be written. */
  remove(point: Point): void {
    const entry = this.byMeasurement.get(point.measurement)
    if (entry) entry.values -= countValues(point)
  }
}

async function countIn(target: Bucket, name: string, span: Span): Promise<number> {
  return (await (await target.measurement(name))?.count(span)) ?? 0
}

/** Counts the values in the source and in the target. For a file, the target's count is what was written. */
export async function compareWithSource(
  measurements: readonly StoredMeasurement[],
  span: Span,
  target: Bucket | undefined,
  written: ValueCounter,
  toMeasurement: string | undefined,
): Promise<Count[]> {
  const counts: Count[] = []
  for (const measurement of measurements) {
    const name = toMeasurement ?? measurement.name
    const found = target ? await countIn(target, name, span) : (written.byMeasurement.get(name)?.values ?? 0)
    counts.push({ measurement: name, expected: await measurement.count(span), found })
  }
  return counts
}

/** A transform may move or drop points and add fields, so the target is compared with the transform's output. */
export async function compareWithWritten(
  target: Bucket | undefined,
  written: ValueCounter,
): Promise<Count[]> {
  const counts: Count[] = []
  for (const [measurement, { values, start, stop }] of written.byMeasurement) {
    if (values === 0) continue
    const found = target ? await countIn(target, measurement, { start, stop }) : values
    counts.push({ measurement, expected: values, found })
  }
  return counts
}
