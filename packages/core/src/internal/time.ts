// Not public. Times in nanoseconds, durations, spans and time zones, for every package.

export {
  addDuration,
  checkSigned,
  durationUnits,
  isUnsignedDuration,
  MAX_DELAY,
  parseDuration,
  toDuration,
  toMilliseconds,
  toRangeBound,
  type DurationParts,
} from '../time/duration.js'
export {
  floorDiv,
  formatRfc3339,
  MAX_TIME,
  MIN_TIME,
  now,
  parseRfc3339,
  startOfDay,
  toDate,
  toNanoseconds,
  toStorableTime,
} from '../time/instant.js'
export { ALL_TIME, overlap, type Span } from '../time/span.js'
export { ZoneOffsets } from '../time/zone.js'
