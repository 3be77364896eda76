import { floorDiv, ZoneOffsets } from '@influx-orm/core/internal/time'

const MILLISECOND = 1_000_000n

/** A time zone of the IANA database. */
export class Zone {
  static readonly UTC = new Zone(undefined)

  private constructor(private readonly offsets: ZoneOffsets | undefined) {}

  /** The zone of that name, or `undefined` where Go's `time.LoadLocation` finds none. */
  static load(name: string): Zone | undefined {
    if (name === '' || name === 'UTC' || name === 'Local') return Zone.UTC
    // Intl also takes bare offsets and any letter case; Go looks for a file of that name.
    const offsets = name.split('/').every((part) => /^[A-Z]/.test(part)) ? ZoneOffsets.of(name) : undefined
    if (!offsets) return undefined
    const known = offsets.resolvedName
    return known !== name && known.toLowerCase() === name.toLowerCase() ? undefined : new Zone(offsets)
  }

  /** How far the zone's clocks are ahead of UTC at a time. Both are in nanoseconds. */
  offsetAt(time: bigint): bigint {
    return this.offsets ? BigInt(this.offsets.at(Number(floorDiv(time, MILLISECOND)))) * MILLISECOND : 0n
  }

  /** The time at which the zone's clocks show `wallClock`, resolved at a change of offset as `time.Date` does. */
  fromWallClock(wallClock: bigint): bigint {
    return wallClock - this.offsetAt(wallClock - this.offsetAt(wallClock))
  }
}
