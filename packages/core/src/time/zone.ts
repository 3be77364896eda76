import { getOrCreate } from '../util/collections.js'

const DAY = 86_400_000
const MAX_CACHED_DAYS = 100_000
const OFFSET = /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/
/** The three-letter IANA zones. Intl also accepts Java's misleading short names: its BST is Bangladesh. */
const THREE_LETTER_ZONES = /^(?:CET|EET|EST|GMT|HST|MET|MST|PRC|ROC|ROK|UCT|UTC|WET)$/i

/** How far the clocks of a time zone are ahead of UTC. Times and offsets are in milliseconds. */
export class ZoneOffsets {
  readonly #format: Intl.DateTimeFormat
  /**
   * The offset at each UTC midnight. Intl is slow, so single times are looked up only on days when the offset
   * changes.
   */
  readonly #midnights = new Map<number, number>()

  private constructor(format: Intl.DateTimeFormat) {
    this.#format = format
  }

  /** Returns `undefined` for an unknown name. Intl ignores case, and from Node 22 it also accepts `+02:00`. */
  static of(name: string): ZoneOffsets | undefined {
    if (/^[a-z]{3}$/i.test(name) && !THREE_LETTER_ZONES.test(name)) return undefined
    try {
      return new ZoneOffsets(new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' }))
    } catch {
      return undefined
    }
  }

  /** Intl's name for the zone: in the right case, but for some zones an older name. */
  get resolvedName(): string {
    return this.#format.resolvedOptions().timeZone
  }

  at(time: number): number {
    const day = Math.floor(time / DAY)
    const offset = this.#atMidnight(day)
    return time === day * DAY || offset === this.#atMidnight(day + 1) ? offset : this.#lookUp(time)
  }

  #atMidnight(day: number): number {
    if (this.#midnights.size > MAX_CACHED_DAYS) this.#midnights.clear()
    return getOrCreate(this.#midnights, day, () => this.#lookUp(day * DAY))
  }

  #lookUp(time: number): number {
    const match = OFFSET.exec(this.#format.format(time))
    if (!match) return 0
    const [, sign, hours, minutes, seconds = 0] = match
    const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000
    return sign === '+' ? size : -size
  }
}
