import { excerpt, getOrCreate, invalid } from '@influx-orm/core/internal'
import { parseOffset } from './dates.js'

const DAY = 86_400_000
const MAX_CACHED_DAYS = 100_000

/** Turns what a place's clock reads into times. Both are in milliseconds. */
export class Zone {
  readonly #fixed: number | undefined
  readonly #format: Intl.DateTimeFormat | undefined
  /** Intl is slow, so it is asked for single rows only around a change of the clocks. */
  readonly #dailyOffsets = new Map<number, number>()

  constructor(readonly name: string) {
    this.#fixed = parseOffset(name)
    if (this.#fixed !== undefined) return
    try {
      this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' })
    } catch {
      throw invalid(
        '--timezone',
        `must be a name such as Europe/Berlin or an offset such as +02:00, got ${excerpt(name)}.`,
      )
    }
  }

  /** The times at which the clock reads this: none if it skips the reading, and two if it repeats it. */
  timesOf(reading: number): number[] {
    if (this.#fixed !== undefined) return [reading - this.#fixed]
    const day = Math.floor(reading / DAY)
    const [before, after] = [this.#offsetOnDay(day - 1), this.#offsetOnDay(day + 2)]
    if (before === after) return [reading - before]
    return [before, after]
      .filter((offset) => this.#offsetAt(reading - offset) === offset)
      .map((offset) => reading - offset)
  }

  #offsetOnDay(day: number): number {
    if (this.#dailyOffsets.size > MAX_CACHED_DAYS) this.#dailyOffsets.clear()
    return getOrCreate(this.#dailyOffsets, day, () => this.#offsetAt(day * DAY))
  }

  #offsetAt(time: number): number {
    return parseOffset(/GMT.*/.exec(this.#format!.format(time))![0])!
  }
}
