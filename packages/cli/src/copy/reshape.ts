import { ValidationError } from '@influx-orm/core'
import { excerpt, setOwn, suggest } from '@influx-orm/core/internal/util'
import type { StoredMeasurement } from '../bucket/measurement.js'
import type { ExactPoint } from '../points/encode.js'
import type { CopyOptions } from './options.js'

/** Validates `toMeasurement` and `tagsToFields` against the source, before anything is written. */
export async function checkReshaping(
  measurements: readonly StoredMeasurement[],
  { toMeasurement, tagsToFields = [] }: CopyOptions,
): Promise<void> {
  if (toMeasurement !== undefined && measurements.length > 1) {
    throw new ValidationError('--to-measurement renames one measurement. Name it with --measurements.')
  }
  if (tagsToFields.length === 0) return
  const tags = new Set<string>()
  for (const measurement of measurements) {
    for (const tag of await measurement.tagKeys()) {
      tags.add(tag)
      if (!tagsToFields.includes(tag) || !measurement.types.has(tag)) continue
      throw new ValidationError(
        `${excerpt(measurement.name)} has a field ${excerpt(tag)} already. Use a transform to name the new one.`,
      )
    }
  }
  const unknown = tagsToFields.find((tag) => !tags.has(tag))
  if (unknown === undefined) return
  throw new ValidationError(
    `There is no tag ${excerpt(unknown)} for --tags-to-fields. ${suggest(unknown, [...tags].slice(0, 50))}`,
  )
}

/** Gives a point its new measurement, and moves tags to its fields. */
export function reshape(point: ExactPoint, { toMeasurement, tagsToFields }: CopyOptions): void {
  point.measurement = toMeasurement ?? point.measurement
  if (!tagsToFields) return
  // The points of a series share their tags.
  const tags = Object.entries(point.tags)
  point.tags = {}
  for (const [name, value] of tags)
    setOwn(tagsToFields.includes(name) ? point.fields : point.tags, name, value)
}

/** Within one bucket, a copy must not write to what it reads. */
export function checkNotRead(measurement: string, sources: readonly StoredMeasurement[]): void {
  if (!sources.some(({ name }) => name === measurement)) return
  throw new ValidationError(
    `Within one bucket, a copy cannot write to ${excerpt(measurement)}, which it reads. Write to another measurement, and name the source with --measurements.`,
  )
}
