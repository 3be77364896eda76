import { floorDiv } from '@influx-orm/core/internal'
import { SECOND } from './time.js'

const DAY_SECONDS = 86_400

/** A time zone of the IANA database. */
export class Zone {
  static readonly UTC = new Zone('UTC', undefined)
  private readonly offsetsAtMidnight = new Map<number, number>()

  private constructor(
    readonly name: string,
    private readonly format: Intl.DateTimeFormat | undefined,
  ) {}

  /** The zone of that name, or `undefined` where Go's `time.LoadLocation` finds none. */
  static load(name: string): Zone | undefined {
    if (name === '' || name === 'UTC' || name === 'Local') return Zone.UTC
    try {
      const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' })
      // Intl also takes bare offsets and any letter case; Go looks for a file of that name.
      const known = format.resolvedOptions().timeZone
      const miscased = known !== name && known.toLowerCase() === name.toLowerCase()
      return miscased || !/^[A-Z]/.test(name) ? undefined : new Zone(name, format)
    } catch {
      return undefined
    }
  }

  /** How far the zone's clocks are ahead of UTC at a time. Both are in nanoseconds. */
  offsetAt(time: bigint): bigint {
    if (!this.format) return 0n
    const seconds = Number(floorDiv(time, SECOND))
    const day = Math.floor(seconds / DAY_SECONDS)
    const offset = this.offsetAtMidnight(day)
    return BigInt(offset === this.offsetAtMidnight(day + 1) ? offset : this.lookUp(seconds)) * SECOND
  }

  /** The time at which the zone's clocks show `wallClock`, resolved at a change of offset as `time.Date` does. */
  fromWallClock(wallClock: bigint): bigint {
    return wallClock - this.offsetAt(wallClock - this.offsetAt(wallClock))
  }

  private offsetAtMidnight(day: number): number {
    let offset = this.offsetsAtMidnight.get(day)
    if (offset === undefined) this.offsetsAtMidnight.set(day, (offset = this.lookUp(day * DAY_SECONDS)))
    return offset
  }

  private lookUp(seconds: number): number {
    const match = /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format!.format(seconds * 1000))
    if (!match) return 0
    const magnitude = Number(match[2]) * 3600 + Number(match[3]) * 60 + Number(match[4] ?? 0)
    return match[1] === '+' ? magnitude : -magnitude
  }
}
