import { addDuration, floorDiv, toDate } from '@influx-orm/core/internal/time'
import { invalid, unsupported } from '../errors.js'
import { Duration } from '../language/values.js'
import { checkLimit } from '../limits.js'
import type { Location } from './location.js'

export interface WindowOptions {
  readonly every: Duration
  readonly period: Duration
  readonly offset: Duration
  readonly location: Location
  readonly timeColumn: string
  readonly startColumn: string
  readonly stopColumn: string
  readonly createEmpty: boolean
}

/** From `start` (inclusive) to `stop` (exclusive). */
export interface Bounds {
  readonly start: bigint
  readonly stop: bigint
}

export interface Window extends Bounds {
  readonly index: bigint
}

/** Flux's `inf`. */
export const FOREVER = new Duration(2n ** 63n - 1n)

export function contains({ start, stop }: Bounds, time: bigint): boolean {
  return start <= time && time < stop
}

/** The intersection of two bounds, or `undefined` if it is empty. */
export function intersect(one: Bounds, other: Bounds): Bounds | undefined {
  const start = one.start > other.start ? one.start : other.start
  const stop = one.stop < other.stop ? one.stop : other.stop
  return start < stop ? { start, stop } : undefined
}

function monthNumber(time: bigint): bigint {
  const date = toDate(time)
  return BigInt(date.getUTCFullYear() * 12 + date.getUTCMonth())
}

function sinceStartOfMonth(time: bigint): bigint {
  const date = toDate(time)
  return time - BigInt(Date.UTC(date.getUTCFullYear(), date.getUTCMonth())) * 1_000_000n
}

/** Windows that start each `every` on the clock of a location, and last `period`. */
export class Windows {
  readonly #zero: bigint
  /** A cache: rows arrive mostly in time order, and time zone lookups are slow. */
  #recent: { window: Window; until: bigint } | undefined

  constructor(
    private readonly every: Duration,
    private readonly period: Duration,
    offset: Duration,
    private readonly location: Location,
  ) {
    if (every.sign === 0) throw invalid('duration used as an interval cannot be zero')
    if (every.months !== 0 && every.nanoseconds !== 0n) {
      throw invalid('duration used as an interval cannot mix month and nanosecond units')
    }
    if (every.sign < 0) throw invalid('duration used as an interval cannot be negative')
    if (period.sign < 0) throw unsupported('windows with a negative period')
    this.#zero = addDuration(addDuration(0n, location.offset.times(-1n)), offset)
  }

  /** The last window that starts at or before `time`. */
  latest(time: bigint): Window {
    const recent = this.#recent
    if (recent && recent.window.start <= time && time < recent.until) return recent.window
    const window = this.#at(this.#indexOf(this.location.toClock(time)))
    const until = this.#at(window.index + 1n).start
    // Where the clock is set back, times of one span can belong to different windows.
    const isSteady =
      this.location.toClock(until - 1n) - this.location.toClock(window.start) === until - 1n - window.start
    this.#recent =
      isSteady && contains({ start: window.start, stop: until }, time) ? { window, until } : undefined
    return window
  }

  /** The windows that hold `time`, the latest first. With `known`, just those that start after it. */
  holding(time: bigint, known?: Window): Window[] {
    const found: Window[] = []
    const isTiling = this.every.equals(this.period) && this.location.isFixed && this.every.months === 0
    for (let window = this.latest(time); window.stop > time; window = this.#at(window.index - 1n)) {
      if (known && window.start <= known.start) break
      if (window.start <= time) checkLimit('tables', found.push(window))
      if (isTiling) break
    }
    return found
  }

  /** The windows that overlap `bounds`, the earliest first. */
  across(bounds: Bounds): Window[] {
    const span = bounds.stop - bounds.start + this.period.length
    checkLimit('windows', Number(span / this.every.length))
    let { index } = this.latest(bounds.start)
    while (this.#at(index).stop > bounds.start) index--
    const found: Window[] = []
    for (let window = this.#at(++index); window.start < bounds.stop; window = this.#at(++index))
      found.push(window)
    return found
  }

  #indexOf(clock: bigint): bigint {
    if (this.every.months === 0) return floorDiv(clock - this.#zero, this.every.nanoseconds)
    const isEarly = sinceStartOfMonth(clock) < sinceStartOfMonth(this.#zero)
    const months = monthNumber(clock) - monthNumber(this.#zero) - (isEarly ? 1n : 0n)
    return floorDiv(months, BigInt(this.every.months))
  }

  #at(index: bigint): Window {
    const { months, nanoseconds } = this.every
    const start = addDuration(this.#zero, {
      months: months * Number(index),
      nanoseconds: nanoseconds * index,
    })
    const stop = addDuration(start, this.period)
    if (BigInt.asIntN(64, start) !== start || BigInt.asIntN(64, stop) !== stop) {
      throw unsupported('windows that reach outside the years 1677 to 2262')
    }
    return { start: this.location.fromClock(start), stop: this.location.fromClock(stop), index }
  }
}
