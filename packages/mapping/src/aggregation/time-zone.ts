import { floorDiv, ZoneOffsets } from '@influx-orm/core/internal/time'
import { describe, invalid } from '@influx-orm/core/internal/util'

const MILLISECOND = 1_000_000n
const SECOND = 1000n * MILLISECOND
const DAY = 86_400n * SECOND

/** The clock of a place. All times are nanoseconds. */
export class TimeZone {
  readonly #offsets: ZoneOffsets

  constructor(name: unknown) {
    const offsets = typeof name === 'string' && /^[A-Za-z]/.test(name) ? ZoneOffsets.of(name) : undefined
    if (!offsets) {
      throw invalid('timeZone', `must be an IANA name such as "Europe/Berlin", got ${describe(name)}.`)
    }
    this.#offsets = offsets
  }

  /** How far the clock is ahead of UTC at this time. */
  offsetAt(time: bigint): bigint {
    return BigInt(this.#offsets.at(Number(floorDiv(time, MILLISECOND)))) * MILLISECOND
  }

  /** The offsets in force between two times, by a look at each month. */
  offsetsBetween(start: bigint, stop: bigint): Set<bigint> {
    const offsets = new Set([this.offsetAt(stop - 1n)])
    for (let time = start; time < stop; time += 28n * DAY) offsets.add(this.offsetAt(time))
    return offsets
  }

  /** The first time at which the clock reads this, or has jumped past it. */
  whenClockReads(reading: bigint): bigint {
    const before = this.offsetAt(reading - DAY)
    const after = this.offsetAt(reading + DAY)
    if (before === after || this.offsetAt(reading - before) === before) return reading - before
    if (this.offsetAt(reading - after) === after) return reading - after
    return this.changeBetween(reading - after, reading - before)
  }

  /** The time at which the offset changes, after `start` and no later than `stop`. It is a whole second. */
  changeBetween(start: bigint, stop: bigint): bigint {
    const before = this.offsetAt(start)
    let [early, late] = [floorDiv(start, SECOND), floorDiv(stop, SECOND)]
    while (late - early > 1n) {
      const middle = (early + late) / 2n
      if (this.offsetAt(middle * SECOND) === before) early = middle
      else late = middle
    }
    return late * SECOND
  }
}
