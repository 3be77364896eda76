import { ZoneOffsets } from '@influx-orm/core/internal/time'
import { excerpt, invalid } from '@influx-orm/core/internal/util'
import { parseOffset } from './dates.js'

const DAY = 86_400_000

/** Converts a zone's wall-clock times to instants. Both are in milliseconds. */
export class Zone {
  readonly #offsets: number | ZoneOffsets

  /** `source` is where the name is from, for the error. */
  constructor(
    readonly name: string,
    source: string,
  ) {
    const zone = /^local$/i.test(name) ? Intl.DateTimeFormat().resolvedOptions().timeZone : name
    const offsets = parseOffset(zone) ?? ZoneOffsets.of(zone)
    if (offsets === undefined) {
      throw invalid(
        source,
        `must be a name such as Europe/Berlin or an offset such as +02:00, got ${excerpt(name)}.`,
      )
    }
    this.#offsets = offsets
  }

  /** The instants with this wall-clock time: none if DST skips it, and two if DST repeats it. */
  timesOf(wallClock: number): number[] {
    const offsets = this.#offsets
    if (typeof offsets === 'number') return [wallClock - offsets]
    const midnight = Math.floor(wallClock / DAY) * DAY
    const [before, after] = [offsets.at(midnight - DAY), offsets.at(midnight + 2 * DAY)]
    if (before === after) return [wallClock - before]
    return [before, after]
      .filter((offset) => offsets.at(wallClock - offset) === offset)
      .map((offset) => wallClock - offset)
  }
}
