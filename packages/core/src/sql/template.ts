import { boundTag, type BoundTag } from '../template/bound-tag.js'
import type { BoundFragment, BoundValue } from '../template/bound.js'

/** A query or part of one, made by {@link sql}. */
export type SqlFragment = BoundFragment<'sql'>

/** A value in an {@link sql} template. */
export type SqlValue = BoundValue | null

/**
 * A template tag for the SQL of InfluxDB 3. Interpolated values are sent as bound parameters, so they cannot
 * change the query.
 *
 * @example
 * ```ts
 * const [sites, since] = [['oslo', 'berlin'], new Date('2025-01-01')]
 * const query = sql`SELECT * FROM ${sql.id('climate')} WHERE site IN (${sites}) AND time >= ${since}`
 * const rows = await client.sql(query).toArray()
 * ```
 */
export const sql: BoundTag<'sql', SqlValue> = boundTag({
  language: 'sql',
  enclosed: /'[^']*'?|"[^"]*"?|--[^\n]*\n?|\/\*.*?(?:\*\/|$)/gs,
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  special: (value) => (value === null ? { parameter: null } : undefined),
})
