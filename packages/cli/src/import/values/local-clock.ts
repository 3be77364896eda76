import { ValidationError } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import { counted } from '../../words.js'
import type { Reading } from './dates.js'
import type { Zone } from './zone.js'

const DAY = 86_400_000
/** Readings of earlier years are forgotten once there are this many. */
const MAX_REMEMBERED = 250_000

/** The rows of one series in an hour that clocks repeat. They come pass after pass, or sorted by the clock. */
class RepeatedHour {
  /** Whether each reading was first placed in the pass that comes second in the file. */
  readonly #placed = new Map<number, boolean>()
  #last = NaN
  #order: 'pass after pass' | 'by the clock' | undefined

  isSecondPass(reading: number, isNewestFirst: boolean): boolean {
    const step = (reading - this.#last) * (isNewestFirst ? -1 : 1)
    this.#last = reading
    if (step <= 0) this.#order ??= step === 0 ? 'by the clock' : 'pass after pass'
    const earlier = this.#placed.get(reading)
    if (earlier !== undefined) return !earlier
    const isSecond = this.#order === 'pass after pass'
    this.#placed.set(reading, isSecond)
    return isSecond
  }
}

/** Turns the readings of a zone's clock into times, in the order of a file's rows. */
export class LocalClock {
  #lastClock = NaN
  /** Below zero if the file goes back in time. */
  #direction = 0
  #repeatedRows = 0
  #remembered = 0
  #lastDay = NaN
  readonly #hours = new Map<string, RepeatedHour>()

  constructor(readonly zone: Zone) {}

  /** In milliseconds, without the reading's nanoseconds. `series` is any JSON, and `text` is for the error. */
  timeOf({ clock, nanoseconds }: Reading, text: string, series: unknown): number {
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
    const rows = counted(this.#repeatedRows, 'row')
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
