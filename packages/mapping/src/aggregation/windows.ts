import { floorDiv, invalid, now, toDate, toDuration, type DurationParts } from '@influx-orm/core/internal'
import type { Scope } from '../query/scope.js'
import { TimeZone } from './time-zone.js'

const MILLISECOND = 1_000_000n
const DAY = 86_400_000n * MILLISECOND

function modulo(value: bigint, divisor: bigint): bigint {
  return value - floorDiv(value, divisor) * divisor
}

/** Where windows begin. Servers label them in different ways, and this gives each its one label. */
export class Windows {
  constructor(
    /** Either months or nanoseconds. */
    readonly every: DurationParts,
    /** Nanoseconds. For windows of a fixed length it is from 0 to that length. */
    readonly offset: bigint,
    /** Set only where the zone's changes of clock move the windows. */
    readonly zone: TimeZone | undefined,
  ) {}

  /** The number of the window that holds this time. */
  indexOf(time: bigint): bigint {
    const reading = time + (this.zone?.offsetAt(time) ?? 0n) - this.offset
    if (this.every.months === 0) return floorDiv(reading, this.every.nanoseconds)
    const date = toDate(reading)
    return floorDiv(
      BigInt((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()),
      BigInt(this.every.months),
    )
  }

  startOf(index: bigint): bigint {
    const { months, nanoseconds } = this.every
    const reading =
      this.offset +
      (months === 0 ? index * nanoseconds : BigInt(Date.UTC(1970, Number(index) * months)) * MILLISECOND)
    return this.zone?.whenClockReads(reading) ?? reading
  }
}

function toEvery(text: unknown): DurationParts {
  const every = toDuration(text, 'every')
  const isFixed = every.months === 0 && every.nanoseconds > 0n && every.nanoseconds % MILLISECOND === 0n
  if (isFixed || (every.months > 0 && every.nanoseconds === 0n)) return every
  throw invalid(
    'every',
    'must be a positive number of months, or of milliseconds or longer units, but not both.',
  )
}

/** Checks the windows of a query. */
export function toWindows(
  query: { every?: unknown; offset?: unknown; timeZone?: unknown },
  scope: Scope,
): Windows {
  const every = toEvery(query.every)
  const { months, nanoseconds: offset } = toDuration(query.offset ?? '0s', 'offset')
  if (months !== 0 || offset % MILLISECOND !== 0n)
    throw invalid('offset', 'must be whole milliseconds, and not months or years.')
  const zone = query.timeZone === undefined ? undefined : new TimeZone(query.timeZone)
  if (every.months > 0) {
    if (offset < 0n || offset >= 28n * DAY)
      throw invalid('offset', 'of calendar windows must be from 0 to less than 28 days.')
    return new Windows(every, offset, zone)
  }

  const length = every.nanoseconds
  if (!zone) return new Windows(every, modulo(offset, length), undefined)
  if (length % DAY === 0n) return new Windows(every, modulo(offset, length), zone)
  // Servers disagree on shorter windows when the clock changes, so these must be ones that no change moves.
  const stop = scope.stop ?? now() + 366n * DAY
  const start = scope.start ?? (stop > 0n ? 0n : stop - 1n)
  const [shift, other] = new Set(
    Array.from(zone.offsetsBetween(start, stop), (ahead) => modulo(offset - ahead, length)),
  )
  if (other === undefined) return new Windows(every, shift!, undefined)
  throw invalid(
    'every',
    `must be whole days, or fit evenly into the jump of the clock (as 15m and 1h do into an hour), since ${zone.name} changes its clock within the range. Narrow the range, or use offset in place of timeZone.`,
  )
}
