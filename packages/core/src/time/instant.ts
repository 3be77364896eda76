import { describe, invalid, isDate } from '../util/checks.js'
import { exactDate } from './exact-date.js'

/** A point in time: a `Date`, a bigint of nanoseconds since 1970, or RFC 3339 text. */
export type Time = Date | bigint | string

/** The earliest and the latest time that InfluxDB stores, in nanoseconds. */
export const MIN_TIME = -9223372036854775806n
export const MAX_TIME = 9223372036854775806n

const RFC_3339 =
  /^(\d{4})-(\d\d)-(\d\d)[Tt ](\d\d):(\d\d):(\d\d)(?:\.(\d{1,9}))?(?:[Zz]|([+-])(\d\d):(\d\d))$/

/** Division that rounds towards negative infinity. */
export function floorDiv(dividend: bigint, divisor: bigint): bigint {
  const quotient = dividend / divisor
  return dividend % divisor < 0n ? quotient - 1n : quotient
}

/** Milliseconds at the start of a UTC day, or NaN if the calendar has no such day. */
export function startOfDay(year: number, month: number, day: number): number {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN
}

/** Nanoseconds since 1970, or `undefined` if the text is not an RFC 3339 time with a zone. */
export function parseRfc3339(text: string): bigint | undefined {
  const match = RFC_3339.exec(text)
  if (!match) return undefined
  const part = (index: number): number => Number(match[index] ?? 0)
  const day = startOfDay(part(1), part(2), part(3))
  if (Number.isNaN(day) || part(4) > 23 || part(5) > 59 || part(6) > 59) return undefined
  if (part(9) > 23 || part(10) > 59) return undefined
  const zone = (match[8] === '-' ? -1 : 1) * (part(9) * 60 + part(10))
  const milliseconds = day + ((part(4) * 60 + part(5) - zone) * 60 + part(6)) * 1000
  return BigInt(milliseconds) * 1_000_000n + BigInt((match[7] ?? '').padEnd(9, '0'))
}

/** RFC 3339 text in UTC, without trailing zeros in the fraction, as InfluxDB writes it. */
export function formatRfc3339(nanoseconds: bigint): string {
  const seconds = floorDiv(nanoseconds, 1_000_000_000n)
  const fraction = String(nanoseconds - seconds * 1_000_000_000n)
    .padStart(9, '0')
    .replace(/0+$/, '')
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -5)
  return fraction === '' ? `${whole}Z` : `${whole}.${fraction}Z`
}

/**
 * Converts nanoseconds to a `Date`, rounding down. If that `Date` is saved again, the exact nanosecond is
 * written.
 */
export function toDate(nanoseconds: bigint): Date {
  const milliseconds = floorDiv(nanoseconds, 1_000_000n)
  return exactDate(Number(milliseconds), Number(nanoseconds - milliseconds * 1_000_000n))
}

/** Nanoseconds since 1970 of a user's {@link Time}, in any year. `path` names it in the error. */
export function toNanoseconds(time: unknown, path: string): bigint {
  if (typeof time === 'bigint') return time
  if (isDate(time) && !Number.isNaN(time.getTime())) return BigInt(time.getTime()) * 1_000_000n
  const parsed = typeof time === 'string' ? parseRfc3339(time) : undefined
  if (parsed !== undefined) return parsed
  const hint = typeof time === 'number' ? ', whose unit is unknown' : ''
  throw invalid(
    path,
    `must be a Date, a bigint of nanoseconds or RFC 3339 text with seconds and a zone, such as "2024-03-10T12:00:00Z", got ${describe(time)}${hint}.`,
  )
}

/** Like {@link toNanoseconds}, but also checks that InfluxDB can store the time. */
export function toStorableTime(time: unknown, path: string): bigint {
  const nanoseconds = toNanoseconds(time, path)
  if (nanoseconds >= MIN_TIME && nanoseconds <= MAX_TIME) return nanoseconds
  throw invalid(path, 'is outside the times that InfluxDB stores, 1677-09-21 to 2262-04-11.')
}

/** The current time, in nanoseconds since 1970. */
export function now(): bigint {
  return BigInt(Date.now()) * 1_000_000n
}
