import { describe, invalid, isPlainObject, oneOf } from '@influx-orm/core/internal/util'

/** One checked entry of an `orderBy`. */
export interface SortKey<By> {
  readonly by: By
  readonly isDescending: boolean
}

/** Checks an `orderBy`. `resolve` looks up a name, or throws. */
export function toOrderBy<By>(orderBy: unknown, resolve: (name: string) => By): SortKey<By>[] {
  if (orderBy === undefined) return []
  if (!isPlainObject(orderBy))
    throw invalid('orderBy', `must be an object such as { temp: 'desc' }, got ${describe(orderBy)}.`)
  return Object.entries(orderBy).map(([name, direction]) => ({
    by: resolve(name),
    isDescending: oneOf(direction, ['asc', 'desc'], `orderBy.${name}`) === 'desc',
  }))
}

/**
 * Orders two values that are not missing. A field without a declared type can mix types, which are ordered by
 * type name.
 */
export function compareValues(a: unknown, b: unknown): number {
  const [left, right] = (typeof a === typeof b ? [a, b] : [typeof a, typeof b]) as [string, string]
  return left < right ? -1 : left > right ? 1 : 0
}

/** Orders two lists that hold a value for each key. Missing values come last in either direction. */
export function compareByKeys(
  keys: readonly SortKey<unknown>[],
  a: readonly unknown[],
  b: readonly unknown[],
): number {
  for (let index = 0; index < keys.length; index++) {
    const left = a[index] ?? null
    const right = b[index] ?? null
    const order =
      left === null || right === null
        ? Number(left === null) - Number(right === null)
        : compareValues(left, right) * (keys[index]!.isDescending ? -1 : 1)
    if (order !== 0) return order
  }
  return 0
}
