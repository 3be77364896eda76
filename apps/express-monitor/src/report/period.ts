import { ValidationError } from '@influx-orm/core'

/** The time that a report covers, in whole windows. The last one is still filling. */
export interface Period {
  start: Date
  stop: Date
  windowSeconds: number
}

const WINDOWS = 60
const WINDOW_SECONDS = new Map<unknown, number>([
  ['5m', 5],
  ['1h', 60],
  ['6h', 6 * 60],
  ['24h', 24 * 60],
])

/** The period of a `range` parameter. */
export function periodOf(range: unknown = '5m'): Period {
  const windowSeconds = WINDOW_SECONDS.get(range)
  if (!windowSeconds)
    throw new ValidationError(`range must be one of ${[...WINDOW_SECONDS.keys()].join(', ')}.`)

  const windowMs = windowSeconds * 1000
  const stop = (Math.floor(Date.now() / windowMs) + 1) * windowMs
  return { start: new Date(stop - WINDOWS * windowMs), stop: new Date(stop), windowSeconds }
}
