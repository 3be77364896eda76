import { boundTag, type BoundTag } from '../template/bound-tag.js'
import type { BoundFragment, BoundValue } from '../template/bound.js'

/** A query or part of one, made by {@link sql}. */
export type SqlFragment = BoundFragment<'sql'>

/** A value in an {@link sql} template. */
export type SqlValue = BoundValue | null

/**
 * Writes SQL for InfluxDB 3 whose values stay values: the server binds them.
 *
 * @example
 * sql`SELECT * FROM ${sql.id(table)} WHERE site IN (${sites}) AND time >= ${since}`
 */
export const sql: BoundTag<'sql', SqlValue> = boundTag({
  language: 'sql',
  enclosed: /'[^']*'?|"[^"]*"?|--[^\n]*\n?|\/\*.*?(?:\*\/|$)/gs,
  quote: (name) => `"${name.replaceAll('"', '""')}"`,
  special: (value) => (value === null ? { parameter: null } : undefined),
})
