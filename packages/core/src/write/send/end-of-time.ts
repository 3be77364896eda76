import { NINE, SPACE } from '../../bytes/ascii.js'
import { ValidationError } from '../../errors.js'
import type { Batch } from '../batch/batch.js'
import { TIME_LENGTH } from '../batch/line-time.js'

// InfluxDB 3 rounds the newest time up to ten minutes when it persists points. From this time on that overflows,
// and Core 3.10.1 then rejects every later write, to any database.
const FIRST_UNSAFE_TIME = 9_223_371_600_000_000_000n

/** Whether a line's time is one that InfluxDB 3 accepts and then cannot persist. */
export function isUnsafeOnV3(line: string): boolean {
  return BigInt(line.slice(line.lastIndexOf(' ') + 1)) >= FIRST_UNSAFE_TIME
}

/** Whether a batch has such a line. It decodes the lines only if one is from the year 2255 or later. */
export function hasUnsafeTime(batch: Batch): boolean {
  const { bytes, ends } = batch
  for (const end of ends) {
    if (bytes[end - TIME_LENGTH] === NINE && bytes[end - TIME_LENGTH - 1] === SPACE)
      return batch.lines().some(isUnsafeOnV3)
  }
  return false
}

export function unsafeTimeError(): ValidationError {
  return new ValidationError(
    'InfluxDB 3 cannot store a time from 2262-04-11T23:40:00Z on: it would stop accepting writes. Use an earlier time.',
  )
}
