import { floorDiv, now, toDate, toDuration, type Span } from '@influx-orm/core/internal/time'
import { invalid } from '@influx-orm/core/internal/util'
import { TimeZone } from './time-zone.js'

const MILLISECOND = 1_000_000n
const DAY = 86_400_000n * MILLISECOND
/** How much of a range's end is sampled for a zone's offsets. */
const SAMPLED = 3n * 366n * DAY

function modulo(value: bigint, divisor: bigint): bigint {
  return value - floorDiv(value, divisor) * divisor
}

function greatestDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestDivisor(b, modulo(a, b))
}

/** Windows of one length in UTC, which is all that a server is asked for. `offset` is less than `every`. */
export interface Grid {
  readonly every: bigint
  readonly offset: bigint
}

/** The window of a grid that holds a time. */
export function gridWindow({ every, offset }: Grid, time: bigint): Span {
  const start = time - modulo(time - offset, every)
  return { start, stop: start + every }
}

/** Cuts time into windows. Zones, offsets, months and clock changes are all settled here. */
export class Windows {
  #recent: Span = { start: 0n, stop: 0n }

  constructor(
    /** The length in months, or 0. */
    private readonly months: number,
    /** The boundaries on the clock. For months it is a grid of days, and its offset can be several days. */
    private readonly clock: Grid,
    private readonly zone: TimeZone | undefined,
  ) {}

  /** The window that holds a time. */
  at(time: bigint): Span {
    if (time < this.#recent.start || time >= this.#recent.stop) this.#recent = this.#find(time)
    return this.#recent
  }

  /**
   * The coarsest grid whose windows each lie within one of these. It is judged from a sample of the zone's
   * offsets, so whoever uses it must check the windows that come back.
   */
  gridFor({ start, stop }: Span): Grid {
    const soon = now() + 366n * DAY
    const end = stop < soon || start >= soon ? stop : soon
    const [ahead = 0n, ...others] =
      this.zone?.offsetsBetween(start > end - SAMPLED ? start : end - SAMPLED, end) ?? []
    const every = others.reduce(
      (size, other) => greatestDivisor(size, modulo(other - ahead, size)),
      this.clock.every,
    )
    return { every, offset: modulo(this.clock.offset - ahead, every) }
  }

  /** Whether each window of a grid from {@link gridFor} is a whole one of these. */
  isGrid({ every }: Grid): boolean {
    return this.months === 0 && every === this.clock.every
  }

  /**
   * Splits a span at the edges of the windows, if they are months and there are at most `limit` parts.
   * Everything after the current window is one part, because it is nearly always empty.
   */
  splitByMonths({ start, stop }: Span, present: bigint, limit: number): Span[] | undefined {
    if (this.months === 0) return undefined
    const parts: Span[] = []
    for (let from = start; from < stop; from = parts.at(-1)!.stop) {
      if (parts.length === limit) return undefined
      const end = from > present ? stop : this.at(from).stop
      parts.push({ start: from, stop: end < stop ? end : stop })
    }
    return parts
  }

  #find(time: bigint): Span {
    const { zone } = this
    if (!zone) return this.#onClock(time)
    if (this.clock.every < DAY)
      return { start: this.#shortStart(zone, time), stop: this.#shortStop(zone, time) }
    // A day begins only once, even if the clock is set back over its start.
    for (
      let readings = this.#onClock(time + zone.offsetAt(time));
      ;
      readings = this.#onClock(readings.stop)
    ) {
      const stop = zone.whenClockReads(readings.stop)
      if (time < stop) return { start: zone.whenClockReads(readings.start), stop }
    }
  }

  /** The readings of the clock at which the window around a reading starts and stops. */
  #onClock(reading: bigint): Span {
    const { months, clock } = this
    if (months === 0) return gridWindow(clock, reading)
    const date = toDate(reading - clock.offset)
    const first = Math.floor(((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / months) * months
    const startOf = (month: number): bigint => BigInt(Date.UTC(1970, month)) * MILLISECOND + clock.offset
    return { start: startOf(first), stop: startOf(first + months) }
  }

  // A window shorter than a day starts each time that the clock shows a boundary, or jumps over one.

  #shortStart(zone: TimeZone, time: bigint): bigint {
    const ahead = zone.offsetAt(time)
    const boundary = this.#onClock(time + ahead).start
    if (zone.offsetAt(boundary - ahead) === ahead) return boundary - ahead
    const change = zone.changeBetween(boundary - ahead, time)
    const wasSkipped = boundary >= change + zone.offsetAt(change - 1n)
    return wasSkipped ? change : this.#shortStart(zone, change - 1n)
  }

  #shortStop(zone: TimeZone, time: bigint): bigint {
    const ahead = zone.offsetAt(time)
    const boundary = this.#onClock(time + ahead).stop
    const later = zone.offsetAt(boundary - ahead)
    if (later === ahead) return boundary - ahead
    const change = zone.changeBetween(time, boundary - ahead)
    return boundary < change + later ? change : this.#onClock(change + later - 1n).stop - later
  }
}

/** Checks the windows of a query. */
export function toWindows(query: { every?: unknown; offset?: unknown; timeZone?: unknown }): Windows {
  const { months, nanoseconds: length } = toDuration(query.every, 'every')
  if (months > 0 ? length !== 0n : months < 0 || length <= 0n || length % MILLISECOND !== 0n) {
    throw invalid(
      'every',
      'must be a positive number of months, or of milliseconds or longer units, but not both.',
    )
  }
  const { months: offsetMonths, nanoseconds: offset } = toDuration(query.offset ?? '0s', 'offset')
  if (offsetMonths !== 0 || offset % MILLISECOND !== 0n)
    throw invalid('offset', 'must be whole milliseconds, and not months or years.')
  if (months > 0 && (offset < 0n || offset >= 28n * DAY))
    throw invalid('offset', 'of calendar windows must be from 0 to less than 28 days.')
  const zone = query.timeZone === undefined ? undefined : new TimeZone(query.timeZone)
  return new Windows(
    months,
    months > 0 ? { every: DAY, offset } : { every: length, offset: modulo(offset, length) },
    zone,
  )
}
