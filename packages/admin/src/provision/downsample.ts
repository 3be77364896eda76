import { duration, flux, type FluxFragment } from '@influx-orm/core'
import { toDuration } from '@influx-orm/core/internal/time'
import { checkKeys, describe, invalid, isRecord, nonEmptyText, suggest } from '@influx-orm/core/internal/util'
import { DAY, formatSeconds, toInterval, toSeconds } from '../resources/common/durations.js'
import { optionalName } from '../resources/common/input.js'
import { checkTaskSpec, type TaskScript, type TaskSpec } from '../resources/tasks/task.js'

const FUNCTIONS = ['mean', 'median', 'min', 'max', 'sum', 'count', 'first', 'last', 'spread'] as const

type AggregateFunction = (typeof FUNCTIONS)[number]

/** An aggregate function and the source field that it applies to, such as `{ mean: 'temp' }`. */
export type Aggregate = { [Name in AggregateFunction]: Record<Name, string> }[AggregateFunction]

export interface DownsampleSpec extends Pick<TaskScript, 'description' | 'status' | 'labels'> {
  /** The bucket that is read. */
  source: string
  /** The bucket that is written to. */
  target: string
  measurement: string
  /** By default the same as `measurement`. */
  targetMeasurement?: string
  /** The length of a window, such as `'1h'`, `'1d'` or `'1mo'`. Windows are aligned in UTC. */
  window: string
  /** The fields to write, such as `{ avg: { mean: 'temp' }, n: { count: 'temp' } }`. */
  aggregates: Readonly<Record<string, Aggregate>>
  /** How long after a window's end a point may arrive and still count. Default `'1m'`. */
  lateness?: string
  /** The task's name. By default it is made of the source, the target and the window. */
  name?: string
}

const OWN_KEYS = ['source', 'target', 'measurement', 'targetMeasurement', 'window', 'aggregates', 'lateness']

/** How far back a run reads: the last complete window, plus every window that can still receive late points. */
function lookBack(window: string, lateness: number): string {
  const { months } = toDuration(window, 'window')
  const seconds = months > 0 ? months * 28 * DAY : toSeconds(window, 'window')
  const windows = 1 + Math.ceil(lateness / seconds)
  return months > 0 ? `${windows * months}mo` : formatSeconds(windows * seconds)
}

function aggregation(
  aggregate: unknown,
  path: string,
  window: string,
): { field: string; steps: FluxFragment } {
  const entries = isRecord(aggregate) ? Object.entries(aggregate) : []
  const [unknown] = entries.find(([key]) => !FUNCTIONS.some((known) => known === key)) ?? []
  if (unknown !== undefined)
    throw invalid(
      `${path}.${unknown}`,
      `is not a function that a task supports. ${suggest(unknown, FUNCTIONS)}`,
    )
  if (entries.length !== 1)
    throw invalid(path, `must be one function and its field, such as { mean: 'temp' }.`)
  const [name, field] = entries[0]!
  if (field === '*')
    throw invalid(`${path}.${name}`, `cannot be "*" in a task, which counts the values of one field.`)
  const isMedian = name === 'median'
  // Flux's median is an estimate by default, and the exact method accepts only floats.
  const fn = isMedian
    ? flux`(column, tables=<-) => tables |> median(column: column, method: "exact_mean")`
    : flux.id(name)
  const windows = flux`aggregateWindow(every: ${duration(window)}, fn: ${fn}, timeSrc: "_start", createEmpty: false)`
  return {
    field: nonEmptyText(field, `${path}.${name}`),
    steps: isMedian ? flux`toFloat() |> ${windows}` : windows,
  }
}

/**
 * Declares a task that rolls a measurement up into windows, for `admin.apply` or `admin.tasks.ensure`. For each
 * series and window it writes one point with the same tags, at the window's start.
 *
 * @example
 * ```ts
 * await admin.tasks.ensure(
 *   downsample({
 *     source: 'raw',
 *     target: 'hourly',
 *     measurement: 'climate',
 *     window: '1h',
 *     lateness: '10m',
 *     aggregates: { avg: { mean: 'temp' }, n: { count: 'temp' } },
 *   }),
 * )
 * ```
 */
export function downsample(spec: DownsampleSpec): TaskSpec {
  checkKeys(spec, [...OWN_KEYS, 'name', 'description', 'status', 'labels'], 'a downsampling task')
  const { aggregates, description, status, labels } = spec
  const source = nonEmptyText(spec.source, 'source')
  const target = nonEmptyText(spec.target, 'target')
  const measurement = nonEmptyText(spec.measurement, 'measurement')
  const output = optionalName(spec.targetMeasurement, 'targetMeasurement') ?? measurement
  const window = toInterval(spec.window, 'window')
  if (source === target && output === measurement) {
    throw invalid(
      'target',
      'is the source, whose points would be overwritten. Use another bucket, or a targetMeasurement.',
    )
  }
  if (!isRecord(aggregates) || Object.keys(aggregates).length === 0) {
    throw invalid('aggregates', `must be an object with at least one field, got ${describe(aggregates)}.`)
  }

  // One pipeline for each field lets Flux push the aggregation down to the storage engine.
  const pipelines = Object.entries(aggregates).map(([name, aggregate]) => {
    if (name === '' || name === 'time') throw invalid('aggregates', `cannot have a field named "${name}".`)
    const { field, steps } = aggregation(aggregate, `aggregates.${name}`, window)
    return flux`from(bucket: ${source})
    |> range(start: start, stop: stop)
    |> filter(fn: (r) => r._measurement == ${measurement} and r._field == ${field})
    |> ${steps}
    |> set(key: "_measurement", value: ${output})
    |> set(key: "_field", value: ${name})
    |> to(bucket: ${target})`
  })
  const date = flux.import('date')
  const back = duration(lookBack(window, toSeconds(spec.lateness ?? '1m', 'lateness')))
  const isLong = window.endsWith('mo') || toSeconds(window, 'window') > DAY
  const task = {
    name: spec.name ?? `${source}/${measurement} to ${target}/${output} by ${window}`,
    // The scheduler aligns long intervals differently from Flux's windows, so such tasks run daily instead.
    every: isLong ? '1d' : window,
    flux: flux`
stop = ${date}.truncate(t: now(), unit: ${duration(window)})
start = ${date}.sub(d: ${back}, from: stop)

${flux.join(pipelines, '\n\n')}
`,
    description,
    status,
    labels,
  }
  checkTaskSpec(task)
  return task
}
