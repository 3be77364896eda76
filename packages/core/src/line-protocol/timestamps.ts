import { SPACE } from '../bytes/ascii.js'
import { isDate } from '../util/checks.js'
import type { Precision } from '../config/options.js'
import { nanosecondsPast } from '../time/exact-date.js'
import { floorDiv, toNanoseconds, toStorableTime } from '../time/instant.js'
import type { LineBuffer } from './line-buffer.js'

/** Nanoseconds in one unit of each precision. */
export const NANOSECONDS_IN: Readonly<Record<Precision, bigint>> = {
  ns: 1n,
  us: 1_000n,
  ms: 1_000_000n,
  s: 1_000_000_000n,
}

const LAST_MILLISECOND = 9_223_372_036_854

/** Whether a time can be written from its milliseconds, with no bigint. */
export function isUsualTime(milliseconds: number): boolean {
  return milliseconds >= 1000 && milliseconds <= LAST_MILLISECOND
}

// One clock for the process, so that no two points without a time get the same one.
let stampMilliseconds = 0
let stampNanoseconds = 0

function writeStamp(out: LineBuffer): void {
  const milliseconds = Date.now()
  // A clock that was set back by more than a second is followed; smaller steps must not break the order.
  if (milliseconds > stampMilliseconds || milliseconds < stampMilliseconds - 1000) {
    stampMilliseconds = milliseconds
    // Starting at a random nanosecond keeps two processes from stamping one series alike.
    stampNanoseconds = Math.floor(Math.random() * 500_000)
  } else if (++stampNanoseconds === 1_000_000) {
    stampMilliseconds++
    stampNanoseconds = 0
  }
  out.integer(stampMilliseconds)
  out.sixDigits(stampNanoseconds)
}

/**
 * Ends a line with its time in nanoseconds, floored to the precision. A point without a time is stamped now,
 * and never floored: that would let points of one series overwrite each other.
 */
export function writeTime(out: LineBuffer, time: unknown, precision: Precision, path: string): void {
  out.byte(SPACE)
  const milliseconds = time instanceof Date ? time.getTime() : NaN
  if (isUsualTime(milliseconds)) {
    out.integer(precision === 's' ? milliseconds - (milliseconds % 1000) : milliseconds)
    const past = precision === 'ns' || precision === 'us' ? nanosecondsPast(time as Date) : 0
    out.sixDigits(precision === 'us' ? past - (past % 1000) : past)
  } else if (time === undefined || time === null) {
    writeStamp(out)
  } else {
    const past = isDate(time) ? nanosecondsPast(time) : 0
    const exact = toStorableTime(past === 0 ? time : toNanoseconds(time, path) + BigInt(past), path)
    const unit = NANOSECONDS_IN[precision]
    out.ascii(String(precision === 'ns' ? exact : toStorableTime(floorDiv(exact, unit) * unit, path)))
  }
}
