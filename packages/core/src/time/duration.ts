import { describe, invalid } from '../util/checks.js'
import { floorDiv, now, toDate, toNanoseconds } from './instant.js'

/** A length of time. Months are kept separately because their length varies. Both parts have the same sign. */
export interface DurationParts {
  readonly months: number
  readonly nanoseconds: bigint
}

/** A wait or a time limit: milliseconds, or text such as `'500ms'`, `'5s'` or `'1m30s'`. */
export type Delay = number | string

const SECOND = 1_000_000_000n
const NANOSECONDS: Readonly<Record<string, bigint>> = {
  w: 604_800n * SECOND,
  d: 86_400n * SECOND,
  h: 3_600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: 1_000_000n,
  us: 1_000n,
  ns: 1n,
}
const PART = /(\d{1,19})(mo|ms|us|µs|ns|y|w|d|h|m|s)/g
const DURATION = new RegExp(`^[+-]?(?:${PART.source}){1,10}$`)

/** The longest delay that Node's timers support. */
export const MAX_DELAY = 2 ** 31 - 1

/** Parses Flux's duration syntax, such as `-1h30m` or `1y6mo`. Returns `undefined` for any other text. */
export function parseDuration(text: string): DurationParts | undefined {
  if (!DURATION.test(text)) return undefined
  let months = 0
  let nanoseconds = 0n
  for (const [, magnitude = '', unit = ''] of text.matchAll(PART)) {
    if (unit === 'y' || unit === 'mo') months += Number(magnitude) * (unit === 'y' ? 12 : 1)
    else nanoseconds += BigInt(magnitude) * NANOSECONDS[unit.replace('µ', 'u')]!
  }
  if (nanoseconds >= 2n ** 63n || months > 120_000) return undefined
  return text.startsWith('-') ? { months: 0 - months, nanoseconds: -nanoseconds } : { months, nanoseconds }
}

/** Like {@link parseDuration}, but throws for an invalid value. `path` names it in the error. */
export function toDuration(value: unknown, path: string): DurationParts {
  const parts = typeof value === 'string' ? parseDuration(value) : undefined
  if (parts) return parts
  throw invalid(path, `must be a duration such as "90s", "1h30m", "7d" or "1mo", got ${describe(value)}.`)
}

/** A duration's magnitudes, largest unit first and without their sign. */
export function durationUnits({ months, nanoseconds }: DurationParts): { magnitude: bigint; unit: string }[] {
  const units = months === 0 ? [] : [{ magnitude: BigInt(Math.abs(months)), unit: 'mo' }]
  let rest = nanoseconds < 0n ? -nanoseconds : nanoseconds
  for (const [unit, size] of Object.entries(NANOSECONDS)) {
    if (rest >= size) units.push({ magnitude: rest / size, unit })
    rest %= size
  }
  return units.length > 0 ? units : [{ magnitude: 0n, unit: 's' }]
}

/** Writes a duration in Flux's syntax. */
export function formatDuration(parts: DurationParts): string {
  const sign = parts.months < 0 || parts.nanoseconds < 0n ? '-' : ''
  return durationUnits(parts).reduce((text, { magnitude, unit }) => `${text}${magnitude}${unit}`, sign)
}

/** Adds a duration to a time in UTC. A day past the end of the new month becomes its last day, as in Flux. */
export function addDuration(time: bigint, { months, nanoseconds }: DurationParts): bigint {
  if (months === 0) return time + nanoseconds
  const date = toDate(time)
  const day = date.getUTCDate()
  date.setUTCMonth(date.getUTCMonth() + months)
  if (date.getUTCDate() !== day) date.setUTCDate(0)
  const belowMillisecond = time - floorDiv(time, 1_000_000n) * 1_000_000n
  return BigInt(date.getTime()) * 1_000_000n + belowMillisecond + nanoseconds
}

/** One end of a range, in nanoseconds: a time, or a duration from `present` such as `'-1h'`. */
export function toRangeBound(bound: unknown, path: string, present: bigint = now()): bigint {
  const duration = typeof bound === 'string' ? parseDuration(bound) : undefined
  if (duration) return addDuration(present, duration)
  if (typeof bound === 'string' && !/^\d{4}-/.test(bound)) {
    throw invalid(path, `must be a time or a duration from now such as "-1h", got ${describe(bound)}.`)
  }
  return toNanoseconds(bound, path)
}

/** Whether a range bound is an unsigned duration such as `30d`, where the minus was probably forgotten. */
export function isUnsignedDuration(bound: unknown): boolean {
  return typeof bound === 'string' && /^\d/.test(bound) && /[1-9]/.test(bound) && DURATION.test(bound)
}

/** Rejects an unsigned duration as a bound of a delete, where `stop: '30d'` would delete everything. */
export function checkSigned(bound: unknown, path: string): void {
  if (!isUnsignedDuration(bound)) return
  const text = String(bound)
  throw invalid(
    path,
    `of a delete needs a sign. Write "-${text}" for a time before now, or "+${text}" for one after it.`,
  )
}

/** Converts a user's {@link Delay} to milliseconds. `Infinity` is allowed. */
export function toMilliseconds(delay: unknown, path: string): number {
  const parts = typeof delay === 'string' ? parseDuration(delay) : undefined
  const milliseconds = parts?.months === 0 ? Number(parts.nanoseconds) / 1e6 : delay
  if (typeof milliseconds === 'number' && milliseconds >= 0) return milliseconds
  throw invalid(path, `must be milliseconds or a duration such as "5s", got ${describe(delay)}.`)
}
