import { MIN_TIME } from '@influx-orm/core/internal/time'
import { SECOND } from '../../go/time.js'
import type { Point } from '../run/stream.js'
import { windowOf } from '../run/window.js'
import type { Expr } from '../syntax/ast.js'
import { print, printKind } from '../syntax/print.js'
import { cast, type Value, wrap } from '../values.js'
import { subtract } from './aggregates.js'
import { ANY_TYPE, type CallContext, NUMERIC, type Stepper, type Transformation } from './definition.js'

function checkUnit(unit: Expr, name: string): string | undefined {
  if (unit.kind === 'duration')
    return unit.value > 0n ? undefined : `duration argument must be positive, got ${print(unit)}`
  if (name === 'integral') return 'second argument must be a duration'
  return `second argument to ${name} must be a duration, got ${printKind(unit)}`
}

function checkLength(length: Expr): string | undefined {
  if (length.kind !== 'integer')
    return `second argument for moving_average must be an integer, got ${printKind(length)}`
  return length.value > 1n ? undefined : `moving_average window must be greater than 1, got ${print(length)}`
}

/** Combines adjacent points. Of several points with the same time, only the first counts. */
function pairwise(combine: (previous: Point, point: Point) => Value): Stepper {
  let last: Point | undefined
  return {
    step(point) {
      const previous = last
      if (previous?.time === point.time) return undefined
      last = point
      return previous && combine(previous, point)
    },
  }
}

/** From one value to the next, with its sign even where the type has none. */
function change(previous: Point, point: Point, type: CallContext['type']): number {
  if (type !== 'unsigned') return Number(subtract(point.value, previous.value, type))
  return point.value === previous.value ? -0 : Number((point.value as bigint) - (previous.value as bigint))
}

function derivative(dropsFalls: boolean): Transformation['start'] {
  return ({ type, parameter, options }) => {
    const unit = Number(parameter ?? (options.interval || SECOND))
    return pairwise((previous, point) => {
      const rise = change(previous, point, type)
      const elapsed = Number(point.time - previous.time) * (options.ascending ? 1 : -1)
      return dropsFalls && rise < 0 ? undefined : rise / (elapsed / unit)
    })
  }
}

function difference(dropsFalls: boolean): Transformation['start'] {
  return ({ type }) =>
    pairwise((previous, point) =>
      dropsFalls && change(previous, point, type) < 0
        ? undefined
        : subtract(point.value, previous.value, type),
    )
}

function elapsed({ parameter = 1n }: CallContext): Stepper {
  let last: bigint | undefined
  return {
    step({ time }) {
      const previous = last
      last = time
      return previous === undefined ? undefined : wrap(time - previous) / BigInt(parameter)
    },
  }
}

function add(a: Value, b: Value, type: CallContext['type']): number | bigint {
  return type === 'float' ? (a as number) + (b as number) : wrap((a as bigint) + (b as bigint), type)
}

function cumulativeSum({ type }: CallContext): Stepper {
  let sum = cast(0, type)
  return { step: ({ value }) => (sum = add(sum, value, type)) }
}

function movingAverage({ type, parameter }: CallContext): Stepper {
  const length = Number(parameter)
  const seen: Value[] = []
  let sum = cast(0, type)
  return {
    step({ value }) {
      if (seen.push(value) > length) sum = subtract(sum, seen[seen.length - 1 - length], type)
      sum = add(sum, value, type)
      return seen.length < length ? undefined : Number(sum) / length
    },
  }
}

/** The area under straight lines between the points, cut at the edge of each window. */
function integral({ type, parameter = SECOND, options }: CallContext): Stepper {
  const isWindowed = options.interval > 0n || type !== 'float'
  const area = (from: bigint, to: bigint, a: number, b: number): number =>
    0.5 * (a + b) * (Number(to - from) / Number(parameter))
  const edges = (time: bigint): [near: bigint, far: bigint] => {
    const [start, end] = windowOf(time, options)
    return options.ascending ? [start, end] : [end, start]
  }
  let [near, far] = [0n, 0n]
  let last: Point | undefined
  let sum = 0
  return {
    step(point) {
      const previous = last
      last = point
      if (!previous && isWindowed) [near, far] = edges(point.time)
      if (near === MIN_TIME) near = 0n
      if (!previous || previous.time === point.time) return undefined
      let [time, from, to] = [previous.time, Number(previous.value), Number(point.value)]
      let closed: Point | undefined
      if (isWindowed && (options.ascending ? point.time >= far : point.time <= far)) {
        if (time !== far) {
          const atEdge = ((to - from) / Number(point.time - time)) * Number(far - time) + from
          sum += area(time, far, from, atEdge)
          time = far
          // For integers, the server assigns the value at the window's edge to the wrong end of the segment.
          if (type === 'float') from = atEdge
          else to = atEdge
        }
        closed = { ...point, time: near, value: sum }
        ;[near, far] = edges(point.time)
        sum = 0
      }
      sum += area(time, point.time, from, to)
      return closed
    },
    finish: () => (last && last.time !== near ? { ...last, time: near, value: sum } : undefined),
  }
}

const NEIGHBOURS = { accepts: NUMERIC, input: 'windows and one before' } as const
const WITH_UNIT = { arity: [1, 2], checkParameter: checkUnit } as const

export const TRANSFORMATIONS: Readonly<Record<string, Omit<Transformation, 'kind'>>> = {
  derivative: { ...NEIGHBOURS, ...WITH_UNIT, returns: 'float', start: derivative(false) },
  non_negative_derivative: { ...NEIGHBOURS, ...WITH_UNIT, returns: 'float', start: derivative(true) },
  difference: { ...NEIGHBOURS, start: difference(false) },
  non_negative_difference: { ...NEIGHBOURS, start: difference(true) },
  elapsed: { ...NEIGHBOURS, ...WITH_UNIT, accepts: ANY_TYPE, returns: 'integer', start: elapsed },
  moving_average: {
    ...NEIGHBOURS,
    arity: [2, 2],
    checkParameter: checkLength,
    returns: 'float',
    start: movingAverage,
  },
  cumulative_sum: { accepts: NUMERIC, input: 'windows', start: cumulativeSum },
  integral: { accepts: NUMERIC, input: 'raw', ...WITH_UNIT, returns: 'float', start: integral },
}
