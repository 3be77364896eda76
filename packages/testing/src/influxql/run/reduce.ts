import { getOrCreate } from '@influx-orm/core/internal/util'
import { NotSupported } from '../../api-error.js'
import { compareOrdered } from '../../go/strings.js'
import type { Aggregate, CallContext, Stepper, Transformation } from '../functions/definition.js'
import type { SeriesKey } from './series-key.js'
import type { Point } from './stream.js'
import { windowOf } from './window.js'

function reduceWindow(
  groups: ReadonlyMap<SeriesKey, Point[]>,
  start: bigint,
  aggregate: Aggregate,
  context: CallContext,
): Point[] {
  const direction = context.options.ascending ? 1 : -1
  const results = [...groups]
    .sort(([a], [b]) => direction * a.compare(b))
    .flatMap(([series, points]): Point[] => {
      const result = aggregate.reduce(points, context)
      return Array.isArray(result)
        ? result.map((point) => ({ ...point, series }))
        : [{ series, time: start, value: result }]
    })
  return context.options.ordered
    ? results.sort((a, b) => direction * compareOrdered(a.time, b.time))
    : results
}

/** Runs an aggregate over each window of each series. Gaps are skipped. */
export function reduce(input: readonly Point[], aggregate: Aggregate, context: CallContext): Point[] {
  const { options } = context
  const output: Point[] = []
  let hasEmptyResult = false
  for (let index = 0; index < input.length;) {
    const first = input[index]!
    if (first.value === null) {
      index++
      continue
    }
    const [start, end] = windowOf(first.time, options)
    const run = first.series.subset(options.orderBy)
    const groups = new Map<SeriesKey, Point[]>()
    for (; index < input.length; index++) {
      const point = input[index]!
      if (point.time < start || point.time >= end) break
      if (point.value === null) continue
      if (point.series.subset(options.orderBy) !== run) break
      getOrCreate(groups, point.series.subset(options.groupBy), () => []).push(point)
    }
    // The server stops at the first point outside the range.
    if (groups.size === 0 && options.interval === 0n) break
    // Where an offset meets a DST transition, a window can miss its own point, or its own start. Storage then moves
    // its result once for each level at which it is merged.
    const drifts =
      aggregate.inStorage && !aggregate.selects && options.zone && windowOf(start, options)[0] !== start
    if (groups.size === 0 || drifts) {
      throw new NotSupported('these windows at a change of the clocks, or at the end of time')
    }
    const results = reduceWindow(groups, start, aggregate, context)
    // The server treats a window without a result as the end of the data, and then reads on in some places only.
    if (hasEmptyResult && results.length > 0)
      throw new NotSupported('a percentile that some windows have too few points for')
    hasEmptyResult ||= results.length === 0
    for (const point of results) output.push(point)
  }
  return output
}

/** Runs a transformation over each series. Gaps are skipped. */
export function transform(
  input: readonly Point[],
  transformation: Transformation,
  context: CallContext,
): Point[] {
  const steppers = new Map<SeriesKey, Stepper>()
  const output: Point[] = []
  for (const point of input) {
    if (point.value === null) continue
    const series = point.series.subset(context.options.groupBy)
    const result = getOrCreate(steppers, series, () => transformation.start(context)).step(point)
    if (result === undefined || result === null) continue
    output.push(
      typeof result === 'object' ? { ...result, series } : { series, time: point.time, value: result },
    )
  }
  for (const [series, stepper] of steppers) {
    const last = stepper.finish?.()
    if (last) output.push({ ...last, series })
  }
  return output
}
