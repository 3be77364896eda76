import { ValidationError } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import { pluralize } from '../../format.js'
import type { WallClockTime } from './dates.js'
import type { Zone } from './zone.js'

const DAY = 86_400_000
/** Repeated hours of earlier years are forgotten after this many rows. */
const MAX_REMEMBERED = 250_000

/** One series' rows in the hour that repeats when DST ends. A file lists them pass by pass, or sorted by wall clock. */
class RepeatedHour {
  /** For each wall-clock time, whether its first row was assigned to the second pass in the file. */
  readonly #placed = new Map<number, boolean>()
  #last = NaN
  #order: 'pass after pass' | 'by the clock' | undefined

  isSecondPass(wallClock: number, isNewestFirst: boolean): boolean {
    const step = (wallClock - this.#last) * (isNewestFirst ? -1 : 1)
    this.#last = wallClock
    if (step <= 0) this.#order ??= step === 0 ? 'by the clock' : 'pass after pass'
    const earlier = this.#placed.get(wallClock)
    if (earlier !== undefined) return !earlier
    const isSecond = this.#order === 'pass after pass'
    this.#placed.set(wallClock, isSecond)
    return isSecond
  }
}

/** Converts a zone's wall-clock times to instants, using the order of the rows to resolve the repeated hour. */
export class LocalClock {
  #lastClock = NaN
  /** Negative if the file is sorted newest first. */
  #direction = 0
  #repeatedRows = 0
  #remembered = 0
  #lastDay = NaN
  readonly #hours = new Map<string, RepeatedHour>()

  constructor(readonly zone: Zone) {}

  /** Returns milliseconds, without the fraction of a second. `series` is any JSON key, and `text` is for the error. */
  timeOf({ clock, nanoseconds }: WallClockTime, text: string, series: unknown): number {
    const [first, second] = this.zone.timesOf(clock)
    if (first === undefined) {
      throw new ValidationError(
        `The time ${excerpt(text)} does not exist in ${this.zone.name}: clocks skip it.`,
      )
    }
    const step = Math.sign(clock - this.#lastClock) || 0
    if (second === undefined) {
      this.#direction += step
      this.#lastClock = clock
      return first
    }
    const isNewestFirst = (this.#direction || step) < 0
    const day = Math.floor(clock / DAY)
    const isSecondPass = this.#hourOf(day, series).isSecondPass(
      (clock - day * DAY) * 1e6 + nanoseconds,
      isNewestFirst,
    )
    this.#repeatedRows++
    return isSecondPass === isNewestFirst ? first : second
  }

  warnings(): string[] {
    if (this.#repeatedRows === 0) return []
    const rows = pluralize(this.#repeatedRows, 'row')
    return [
      `${rows} fell in an hour that clocks in ${this.zone.name} repeat. The order of the rows decided which.`,
    ]
  }

  #hourOf(day: number, series: unknown): RepeatedHour {
    if (++this.#remembered > MAX_REMEMBERED && day !== this.#lastDay) {
      this.#hours.clear()
      this.#remembered = 0
    }
    this.#lastDay = day
    return getOrCreate(this.#hours, JSON.stringify([day, series]), () => new RepeatedHour())
  }
}
