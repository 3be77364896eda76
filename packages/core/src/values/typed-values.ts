import { describe, invalid } from '../util/checks.js'
import { toDuration, type DurationParts } from '../time/duration.js'
import { toStorableTime, type Time } from '../time/instant.js'

// A symbol, so that parsed JSON cannot imitate these values. It is registered, so that the ESM and CommonJS
// builds share it.
const KIND: unique symbol = Symbol.for('influx-orm.value')

/** An unsigned 64-bit integer, made by {@link unsigned}. */
export interface Unsigned {
  readonly [KIND]: 'unsigned'
  readonly value: bigint
}

/** A length of time in a query, made by {@link duration}. */
export interface Duration extends DurationParts {
  readonly [KIND]: 'duration'
}

/** A time in a query, exact to the nanosecond, made by {@link instant}. */
export interface Instant {
  readonly [KIND]: 'instant'
  readonly nanoseconds: bigint
}

interface TypedValues {
  unsigned: Unsigned
  duration: Duration
  instant: Instant
}

/** Whether a value was made by the function of that name. */
export function isTyped<Kind extends keyof TypedValues>(
  value: unknown,
  kind: Kind,
): value is TypedValues[Kind] {
  return typeof value === 'object' && value !== null && (value as { [KIND]?: unknown })[KIND] === kind
}

/** Whether a bigint fits a signed 64-bit integer. */
export function isInt64(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value
}

/** Whether a bigint fits an unsigned 64-bit integer. */
export function isUint64(value: bigint): boolean {
  return BigInt.asUintN(64, value) === value
}

/**
 * Marks a field or a query value as unsigned. A plain number is a float, and a plain bigint is signed.
 *
 * @example
 * ```ts
 * await client.write({ measurement: 'net', fields: { packets: unsigned(42) } })
 * ```
 */
export function unsigned(value: number | bigint): Unsigned {
  const whole = Number.isSafeInteger(value) ? BigInt(value) : value
  if (typeof whole === 'bigint' && isUint64(whole)) return { [KIND]: 'unsigned', value: whole }
  throw invalid('unsigned()', `takes a safe integer or a bigint from 0 to 2^64 - 1, got ${describe(value)}.`)
}

/**
 * A duration for a query, such as `'-1h30m'` or `'1mo'`. A plain string would stay a string.
 *
 * @example
 * ```ts
 * flux`from(bucket: "plant") |> range(start: ${duration('-1h30m')})`
 * ```
 */
export function duration(text: string): Duration {
  return { [KIND]: 'duration', ...toDuration(text, 'The argument of duration()') }
}

/**
 * A time for a query, from a bigint of nanoseconds or RFC 3339 text. A `Date` can be used directly.
 *
 * @example
 * ```ts
 * flux`from(bucket: "plant") |> range(start: ${instant('2025-01-01T00:00:00.000000001Z')})`
 * ```
 */
export function instant(time: Time): Instant {
  return { [KIND]: 'instant', nanoseconds: toStorableTime(time, 'The argument of instant()') }
}
