import { NotSupported } from '../../api-error.js'
import { sortAsGo } from '../../go/sort.js'
import type { Point } from '../run/stream.js'
import { compareOrdered } from '../../go/strings.js'
import { compareValues, type Value, wrap } from '../values.js'
import { type Aggregate, ANY_TYPE, type CallContext, NUMERIC } from './definition.js'

type Order = (a: Point, b: Point) => number

const byValue: Order = (a, b) => compareValues(a.value, b.value)
const byTime: Order = (a, b) => compareOrdered(a.time, b.time)
const lowestFirst: Order = (a, b) => (a.value === b.value ? byTime(a, b) : byValue(a, b))
const highestFirst: Order = (a, b) => (a.value === b.value ? byTime(a, b) : byValue(b, a))

function withoutNaN(points: Point[]): Point[] {
  if (points.some(({ value }) => Number.isNaN(value)))
    throw new NotSupported('top, bottom or distinct of NaN')
  return points
}

/** The point that comes first in an order. */
function firstIn(order: Order, points: readonly Point[]): Point {
  return points.reduce((kept, point) => (order(point, kept) < 0 ? point : kept))
}

function best(order: Order): Aggregate['reduce'] {
  return (points, { hasNoOrder }) => {
    const chosen = firstIn(order, points)
    const isTie = (point: Point): boolean =>
      order(point, chosen) === 0 && point.extras!.some((value, index) => value !== chosen.extras![index])
    if (hasNoOrder && chosen.extras?.length && points.some(isTie)) {
      throw new NotSupported('other columns beside a selector where two series tie in both time and value')
    }
    return [chosen]
  }
}

/** The first few points in an order. Of equal points, those that came first stay. */
function leading(order: Order): Aggregate['reduce'] {
  return (points, { parameter }) => withoutNaN(points).sort(order).slice(0, Number(parameter))
}

function total(points: readonly Point[]): number | bigint {
  if (typeof points[0]!.value === 'number')
    return points.reduce((sum, { value }) => sum + (value as number), 0)
  return points.reduce((sum, { value }) => sum + (value as bigint), 0n)
}

export function subtract(a: Value, b: Value, type: CallContext['type']): number | bigint {
  return type === 'float' ? (a as number) - (b as number) : wrap((a as bigint) - (b as bigint), type)
}

function sum(points: Point[], { type }: CallContext): number | bigint {
  const result = total(points)
  return typeof result === 'bigint' ? wrap(result, type) : result
}

function mean(points: Point[], { type }: CallContext): number {
  const result = total(points)
  // The server's sum wraps around for each series and shard separately.
  if (typeof result === 'bigint' && wrap(result, type) !== result) {
    throw new NotSupported('the mean of integers whose sum is past 64 bits')
  }
  return Number(result) / points.length
}

function median(points: Point[], { type }: CallContext): Value | Point[] {
  if (points.length === 1 && type === 'float') return points
  sortAsGo(points, byValue)
  const high = points[points.length >> 1]!.value
  const low = points[(points.length - 1) >> 1]!.value
  return Number(low) + Number(subtract(high, low, type)) / 2
}

function mode(points: Point[], { type }: CallContext): Value | Point[] {
  if (points.length === 1) return points
  if (type === 'boolean') return points.filter(({ value }) => value).length * 2 >= points.length
  // As on the server, a value counts from its second point on, and the earlier time breaks a tie.
  sortAsGo(points, byValue)
  let run = { first: points[0]!, count: 0 }
  let most = { point: points[0]!, count: 0 }
  for (const point of points) {
    if (point.value !== run.first.value) run = { first: point, count: 1 }
    else if (++run.count > most.count || (run.count === most.count && run.first.time <= most.point.time)) {
      most = { point, count: run.count }
    }
  }
  return most.point.value
}

function stddev(points: Point[]): number {
  const values = points.map(({ value }) => Number(value)).filter((value) => !Number.isNaN(value))
  if (points.length < 2) return NaN
  const average = values.reduce((running, value, index) => running + (value - running) / (index + 1), 0)
  return Math.sqrt(
    values.reduce((squares, value) => squares + (value - average) ** 2, 0) / (values.length - 1),
  )
}

function spread(points: Point[], { type }: CallContext): Value {
  if (points.some(({ value }) => Number.isNaN(value))) return NaN
  return subtract(firstIn(highestFirst, points).value, firstIn(lowestFirst, points).value, type)
}

function percentile(points: Point[], { parameter }: CallContext): Point[] {
  const rank = Math.floor((points.length * Number(parameter)) / 100 + 0.5)
  sortAsGo(points, byValue)
  return rank < 1 ? [] : points.slice(rank - 1, rank)
}

function distinct(points: Point[]): Point[] {
  const firsts = new Map<Value, Point>()
  for (const point of withoutNaN(points)) if (!firsts.has(point.value)) firsts.set(point.value, point)
  return [...firsts.values()].sort((a, b) => byTime(a, b) || byValue(a, b))
}

/** Of two points at one time the greater comes first, but of booleans `first` takes false. */
const earliest: Order = (a, b) =>
  byTime(a, b) || (typeof a.value === 'boolean' ? byValue(a, b) : byValue(b, a))
const latest: Order = (a, b) => byTime(b, a) || byValue(b, a)

const ORDERED = [...NUMERIC, 'boolean'] as const

export const AGGREGATES: Readonly<Record<string, Omit<Aggregate, 'kind'>>> = {
  count: {
    accepts: ANY_TYPE,
    returns: 'integer',
    inStorage: true,
    reduce: (points) => BigInt(points.length),
  },
  sum: { accepts: NUMERIC, inStorage: true, reduce: sum },
  mean: {
    accepts: NUMERIC,
    returns: 'float',
    inStorage: true,
    reduce: mean,
  },
  median: { accepts: NUMERIC, returns: 'float', needsOrder: true, reduce: median },
  mode: { accepts: ANY_TYPE, reduce: mode },
  stddev: { accepts: NUMERIC, returns: 'float', reduce: stddev },
  spread: { accepts: NUMERIC, reduce: spread },
  distinct: { accepts: ANY_TYPE, needsOrder: true, reduce: distinct },
  min: { accepts: ORDERED, selects: true, inStorage: true, reduce: best(lowestFirst) },
  max: { accepts: ORDERED, selects: true, inStorage: true, reduce: best(highestFirst) },
  first: { accepts: ANY_TYPE, selects: true, inStorage: true, reduce: best(earliest) },
  last: { accepts: ANY_TYPE, selects: true, inStorage: true, reduce: best(latest) },
  top: { accepts: NUMERIC, selects: true, reduce: leading(highestFirst) },
  bottom: { accepts: NUMERIC, selects: true, reduce: leading(lowestFirst) },
  percentile: {
    accepts: NUMERIC,
    selects: true,
    needsOrder: true,
    arity: [2, 2],
    checkParameter: ({ kind }) =>
      kind === 'integer' || kind === 'float' ? undefined : 'expected float argument in percentile()',
    reduce: percentile,
  },
}
