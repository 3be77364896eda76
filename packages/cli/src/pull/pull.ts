import type { FieldType, InfluxClient, StoredType } from '@influx-orm/core'
import { internalsOf } from '@influx-orm/core/internal/client'
import { escapeName } from '@influx-orm/core/internal/line-protocol'
import { ALL_TIME } from '@influx-orm/core/internal/time'
import { checkKeys, excerpt, messageOf, oneOf } from '@influx-orm/core/internal/util'
import { Bucket } from '../bucket/bucket.js'
import type { StoredMeasurement } from '../bucket/measurement.js'
import { checkNames } from '../checks.js'
import { render, type Column, type Shape } from './render.js'

/** The options of `pull`. */
export interface PullOptions {
  /** Default: the client's. */
  bucket?: string
  /** Default: all. */
  measurements?: readonly string[]
  /** Decorated classes, the default, or calls of `defineMeasurement`. */
  style?: 'decorators' | 'define'
  /** The time as a `Date`, the default, or as a bigint of nanoseconds. */
  timeType?: 'date' | 'bigint'
  signal?: AbortSignal
}

/** Generated models. */
export interface PullResult {
  /** A TypeScript module. */
  readonly code: string
  /** The measurements that have a model. */
  readonly measurements: readonly string[]
  /** What was left out because a model cannot represent it. */
  readonly warnings: readonly string[]
}

function nameProblem(kind: 'measurement' | 'tag' | 'field', name: string): string | undefined {
  try {
    escapeName(kind, name, 'the ')
    return undefined
  } catch (error) {
    return messageOf(error).replace(/\. Choose another name\.$/, '')
  }
}

/** `undefined` if no one type reads all of the field's values. */
async function fieldType(
  measurement: StoredMeasurement,
  name: string,
  types: StoredType[],
): Promise<FieldType | undefined> {
  if (types.length > 1) return undefined
  if (types[0] !== 'integer') return types[0]
  const extremes = await measurement.extremes(name, ALL_TIME)
  return extremes.every((value) => Number.isSafeInteger(Number(value))) ? 'integer' : 'bigint'
}

async function columnsOf(
  measurement: StoredMeasurement,
  tags: readonly string[],
  leaveOut: (why: string) => void,
): Promise<Column[]> {
  const columns: Column[] = []
  for (const name of tags) {
    const clash = measurement.types.has(name) ? `the tag ${excerpt(name)} has the name of a field` : undefined
    const problem = nameProblem('tag', name) ?? clash
    if (problem) leaveOut(problem)
    else columns.push({ name, role: 'tag' })
  }
  for (const [name, types] of measurement.types) {
    const problem = nameProblem('field', name)
    const type = problem ? undefined : await fieldType(measurement, name, types)
    if (type) columns.push({ name, role: 'field', type })
    else leaveOut(problem ?? `the field ${excerpt(name)} is ${types.join(' and ')} at different times`)
  }
  return columns
}

/**
 * Reads a bucket's schema, and generates the code of a model for each measurement.
 *
 * @example
 * ```ts
 * import { writeFile } from 'node:fs/promises'
 *
 * const { code } = await pull(client, { measurements: ['climate'] })
 * await writeFile('models.ts', code)
 * ```
 */
export async function pull(client: InfluxClient, options: PullOptions = {}): Promise<PullResult> {
  internalsOf(client, 'pull')
  checkKeys(options, ['bucket', 'measurements', 'style', 'timeType', 'signal'], 'the options of pull')
  checkNames(options.measurements, 'measurements')
  const style = oneOf(options.style ?? 'decorators', ['decorators', 'define'], 'style')
  const timeType = oneOf(options.timeType ?? 'date', ['date', 'bigint'], 'timeType')
  const { signal } = options
  const bucket = new Bucket(client, options.bucket, signal)

  const shapes: Shape[] = []
  const warnings: string[] = []
  for (const measurement of await bucket.measurements(options.measurements)) {
    const { name } = measurement
    const tags = await measurement.tagKeys()
    const columns = await columnsOf(measurement, tags, (why) =>
      warnings.push(`Left out of ${excerpt(name)}: ${why}.`),
    )
    const problem = columns.some(({ role }) => role === 'field')
      ? nameProblem('measurement', name)
      : 'no field is left'
    if (problem) warnings.push(`No model for ${excerpt(name)}: ${problem}.`)
    else shapes.push({ measurement: name, columns })
  }
  if (shapes.length + warnings.length === 0) warnings.push(`${excerpt(bucket.name)} holds no measurements.`)
  const measurements = shapes.map(({ measurement }) => measurement)
  return { code: render(shapes, { style, timeType }), measurements, warnings }
}
