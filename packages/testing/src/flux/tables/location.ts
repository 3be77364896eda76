import { SECOND } from '../../go/time.js'
import { Zone } from '../../go/zone.js'
import { invalid } from '../errors.js'
import { Duration } from '../language/values.js'

const DAY = 86_400n * SECOND

/** Zones are slow to load and cache their offsets. There are only a few hundred, so this cache is unbounded. */
const zones = new Map<string, Zone>()

/** A time zone plus a fixed offset. A wall-clock time is represented as the same date and time in UTC. */
export class Location {
  static readonly UTC = new Location('UTC', Duration.ZERO)

  constructor(
    readonly name: string,
    readonly offset: Duration,
  ) {}

  get isFixed(): boolean {
    return this.name === 'UTC'
  }

  /** Throws if there is no such zone. */
  zone(): Zone {
    const zone = zones.get(this.name) ?? Zone.load(this.name)
    if (!zone) throw invalid(`unknown time zone ${this.name}`)
    zones.set(this.name, zone)
    return zone
  }

  toClock(time: bigint): bigint {
    return this.isFixed ? time : time + this.zone().offsetAt(time)
  }

  /** The first instant with this wall-clock time or, if DST skips it, the instant of the transition. */
  fromClock(clock: bigint): bigint {
    if (this.isFixed) return clock
    const zone = this.zone()
    const [before, after] = [zone.offsetAt(clock - DAY), zone.offsetAt(clock + DAY)]
    if (zone.offsetAt(clock - before) === before) return clock - before
    if (zone.offsetAt(clock - after) === after) return clock - after
    let [low, high] = [(clock - after) / SECOND - 1n, (clock - before) / SECOND + 1n]
    while (high - low > 1n) {
      const middle = (low + high) / 2n
      if (zone.offsetAt(middle * SECOND) === before) low = middle
      else high = middle
    }
    return high * SECOND
  }
}
