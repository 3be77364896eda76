import { types } from 'node:util'
import { ValidationError } from '../errors.js'
import { boundTag, type BoundTag } from '../template/bound-tag.js'
import type { BoundFragment, BoundValue } from '../template/bound.js'
import { toRe2 } from '../template/regex.js'
import { durationUnits, type DurationParts } from '../time/duration.js'
import { isInt64, isTyped, isUint64, type Duration } from '../values/typed-values.js'

/** A query or part of one, made by {@link influxql}. */
export type InfluxQlFragment = BoundFragment<'influxql'>

/** A value in an {@link influxql} template. */
export type InfluxQlValue = BoundValue | RegExp | Duration

/** Formats a duration for InfluxQL. The leading space keeps a preceding minus from forming a `--` comment. */
function influxQlDuration(parts: DurationParts): string {
  if (parts.months !== 0)
    throw new ValidationError('InfluxQL has no calendar months or years. Use days, or Flux.')
  const units = durationUnits(parts).map(({ magnitude, unit }) => `${magnitude}${unit === 'us' ? 'u' : unit}`)
  return (parts.nanoseconds < 0n ? ' -' : '') + units.join('')
}

/** Escapes, as literals, the values that some or all servers cannot bind. */
function literal(value: unknown): string | undefined {
  if (types.isRegExp(value)) return ` /${toRe2(value)}/`
  if (isTyped(value, 'duration')) return influxQlDuration(value)
  const integer = isTyped(value, 'unsigned') ? value.value : value
  return typeof integer === 'bigint' && !isInt64(integer) && isUint64(integer) ? String(integer) : undefined
}

/**
 * A template tag for InfluxQL. Interpolated values are sent as bound parameters, so they cannot change the
 * query.
 *
 * @example
 * ```ts
 * const [measurement, site] = ['climate', 'oslo']
 * const query = influxql`
 *   SELECT * FROM ${influxql.id(measurement)} WHERE site = ${site} AND time > now() - ${duration('1h')}`
 * const rows = await client.influxql(query).toArray()
 * ```
 */
export const influxql: BoundTag<'influxql', InfluxQlValue> = boundTag({
  language: 'influxql',
  enclosed:
    /'(?:[^'\\]|\\.)*'?|"(?:[^"\\]|\\.)*"?|--[^\n]*|\/\*.*?(?:\*\/|$)|(?<=(?:[~,(]|\b(?:FROM|BY|SELECT))\s*)\/(?:[^/\\\n]|\\.)*\/?/gis,
  quote: (name) => `"${name.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`,
  special: literal,
})
