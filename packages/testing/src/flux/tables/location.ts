import { SECOND } from '../../go/time.js'
import { Zone } from '../../go/zone.js'
import { invalid } from '../errors.js'
import { Duration } from '../language/values.js'

const DAY = 86_400n * SECOND

/** Zones are slow to load, and learn their offsets as they are used. There are only some hundreds. */
const zones = new Map<string, Zone>()

/** A time zone and a further offset. A clock reading is written as the time at which UTC's clocks show it. */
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

  /** The first time at which the clocks show `clock`; if they skip it, the moment of the leap. */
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
