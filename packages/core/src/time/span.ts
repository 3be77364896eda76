import { MAX_TIME, MIN_TIME } from './instant.js'

/** A time range in nanoseconds. `start` is inclusive and `stop` exclusive. */
export interface Span {
  readonly start: bigint
  readonly stop: bigint
}

/** Every time that InfluxDB can store. */
export const ALL_TIME: Span = { start: MIN_TIME, stop: MAX_TIME + 1n }

/** The intersection of two spans. If it is empty, `start >= stop`. */
export function overlap(a: Span, b: Span): Span {
  return { start: a.start > b.start ? a.start : b.start, stop: a.stop < b.stop ? a.stop : b.stop }
}
