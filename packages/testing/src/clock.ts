import type { Delay, Time } from '@influx-orm/core'
import { addDuration, toDate, toDuration, toStorableTime } from '@influx-orm/core/internal/time'
import { wholeNumber } from '@influx-orm/core/internal/util'
import { runClockHooks } from './server/router.js'
import type { Instance } from './storage/instance.js'

/**
 * The fake's clock. It provides `now()` in queries, timestamps points that have no time, and drives retention and
 * tasks. It follows the system clock until it is set.
 *
 * @example
 * ```ts
 * fake.clock.set('2024-03-10T12:00:00Z')
 * fake.clock.advance('90m') // Runs the tasks that are due by 13:30.
 * ```
 */
export interface FakeClock {
  now(): Date
  /** Stops the clock at a time. */
  set(time: Time): void
  /** Advances the clock, by milliseconds or by a duration such as `'90m'`, and leaves it stopped. */
  advance(duration: Delay): void
  /** Makes the clock follow the system clock again. */
  release(): void
}

export function clockOf(instance: Instance): FakeClock {
  const moveTo = (time: bigint | undefined): void => {
    instance.frozenAt = time
    runClockHooks(instance)
  }
  return {
    now: () => toDate(instance.now()),
    set: (time) => moveTo(toStorableTime(time, 'time')),
    advance(duration) {
      const text = typeof duration === 'number' ? `${wholeNumber(duration, 0, 'duration')}ms` : duration
      moveTo(toStorableTime(addDuration(instance.now(), toDuration(text, 'duration')), 'The new time'))
    },
    release: () => moveTo(undefined),
  }
}
