import { randomInt } from 'node:crypto'
import { now } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { DEFAULT_LIMITS, type Limits } from '../limits.js'
import { emptyState, type State } from './state.js'

/** One fake InfluxDB, apart from HTTP: its state, its clock and its limits. */
export class Instance {
  /** Replaced as a whole by `reset` and `restore`, so nothing may keep a part of it between requests. */
  state: State = emptyState()
  /** The time at which the clock stands still, or `undefined` while it follows the system's. */
  frozenAt: bigint | undefined
  readonly startedAt = now()
  /** Only ever increases, so that no id is used twice. */
  lastId = (BigInt(randomInt(2 ** 36, 2 ** 39)) << 24n) - 1n
  private lastNow = 0n

  constructor(readonly limits: Limits = DEFAULT_LIMITS) {}

  /** The current time in nanoseconds. Unless the clock is frozen, no two readings are equal, as on a real server. */
  now(): bigint {
    if (this.frozenAt !== undefined) return this.frozenAt
    // Use the end of the millisecond, so that a range up to now includes a timestamp that a client has just created.
    const reading = now() + 999_000n
    const isSameMillisecond = this.lastNow >= reading && this.lastNow < reading + 1_000_000n
    return (this.lastNow = isSameMillisecond ? this.lastNow + 1n : reading)
  }

  /** Sixteen hex digits, greater than every id before. */
  newId(): string {
    return (++this.lastId).toString(16).padStart(16, '0')
  }

  /** Plain data that another part keeps under `name`. It takes part in reset, snapshot and restore. */
  extension<T>(name: string, create: () => T): T {
    return getOrCreate(this.state.extensions, name, create) as T
  }
}
