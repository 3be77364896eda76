import { MIN_TIME } from '@influx-orm/core/internal/time'
import type { FieldType } from '../../storage/state.js'
import { subtract } from '../functions/aggregates.js'
import { NUMERIC } from '../functions/definition.js'
import { cast, type Value } from '../values.js'
import { checkSize, type Point, type ReadOptions } from './stream.js'
import { clockShift, windowOf } from './window.js'

/** Gives each point the start of its window as its time. A window without a start is at time zero. */
export function labelByWindow(points: readonly Point[], options: ReadOptions): Point[] {
  return points.map((point) => {
    const [start] = windowOf(point.time, options)
    return { ...point, time: start === MIN_TIME ? 0n : start }
  })
}

function filler(
  type: FieldType,
  { fill, interval }: ReadOptions,
): (time: bigint, previous?: Point, next?: Point) => Value {
  if (fill === 'previous') return (_, previous) => previous?.value ?? null
  if (typeof fill !== 'string') {
    const value = type === 'string' ? '' : type !== 'boolean' && cast(fill, type)
    return () => value
  }
  if (fill !== 'linear' || !NUMERIC.includes(type)) return () => null
  return (time, previous, next) => {
    if (!previous || !next) return null
    const steps = (to: bigint): number => Number(to / interval - previous.time / interval)
    const slope = Number(subtract(next.value, previous.value, type)) / steps(next.time)
    return cast(slope * steps(time) + Number(previous.value), type)
  }
}

/** Adds a point for each empty window of each run of one series. Without a start, they begin at its first point. */
export function fillWindows(input: readonly Point[], type: FieldType, options: ReadOptions): Point[] {
  const { ascending, interval, zone, execution } = options
  const [opening] = windowOf(ascending ? options.first : options.last, options)
  const [closing] = windowOf(ascending ? options.last : options.first, options)
  const isBefore = (a: bigint, b: bigint): boolean => (ascending ? a < b : a > b)
  const hasEnd = ascending || closing !== MIN_TIME
  const valueAt = filler(type, options)
  const output: Point[] = []

  for (let index = 0; index < input.length;) {
    const { series, time: firstTime } = input[index]!
    let time = opening === MIN_TIME ? windowOf(firstTime, options)[0] : opening
    if (hasEnd)
      checkSize(output.length + Number((closing - time) / (ascending ? interval : -interval)), execution)
    let ahead = zone?.offsetAt(time) ?? 0n
    let previous: Point | undefined
    for (;;) {
      const next = input[index]?.series === series ? input[index] : undefined
      if (!next && (!hasEnd || isBefore(closing, time))) break
      if (next && !isBefore(time, next.time)) {
        previous = next
        index++
        output.push(next)
      } else output.push({ series, time, value: valueAt(time, previous, next) })
      checkSize(output.length, execution)

      time += ascending ? interval : -interval
      const nowAhead = zone?.offsetAt(time - 1n) ?? 0n
      time += clockShift(ahead, nowAhead, interval)
      ahead = nowAhead
    }
  }
  return output
}
