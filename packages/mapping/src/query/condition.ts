import type { Unsigned } from '@influx-orm/core'
import type { Column } from '../model/description.js'

export type Operator = 'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte'

/** A value as it is stored. A number is a float, and a bigint an integer. */
export type StoredValue = string | number | bigint | boolean | Unsigned

/** A condition on one column. A missing tag is the empty string, which no stored tag can be. */
export type Test =
  | { readonly kind: Operator; readonly column: Column; readonly value: StoredValue }
  | { readonly kind: 'matches'; readonly column: Column; readonly value: RegExp }

export interface Junction {
  readonly kind: 'and' | 'or'
  readonly parts: readonly Predicate[]
}

/** A checked `where`. A constant stands only at the top. */
export type Predicate = Test | Junction

export function isJunction(predicate: Predicate): predicate is Junction {
  return 'parts' in predicate
}

/** Joins conditions, leaving out constants and needless nesting. */
export function junction(
  kind: 'and' | 'or',
  conditions: readonly (Predicate | boolean)[],
): Predicate | boolean {
  const decisive = kind === 'or'
  if (conditions.includes(decisive)) return decisive
  const parts = conditions.flatMap((part) =>
    typeof part === 'boolean' ? [] : isJunction(part) && part.kind === kind ? part.parts : [part],
  )
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? !decisive)
}

/** The conditions that must all hold. */
export function conjuncts(predicate: Predicate | undefined): readonly Predicate[] {
  return predicate === undefined ? [] : predicate.kind === 'and' ? predicate.parts : [predicate]
}

/** Every test of a predicate. */
export function testsOf(predicate: Predicate): Test[] {
  return isJunction(predicate) ? predicate.parts.flatMap(testsOf) : [predicate]
}

const MAX_CHAIN = 16

/**
 * Renders a predicate from the inside out. A long list becomes a tree of short ones, because servers parse
 * and plan a chain by recursion.
 */
export function fold<Text>(
  predicate: Predicate,
  test: (test: Test) => Text,
  join: (kind: 'and' | 'or', parts: Text[]) => Text,
): Text {
  if (!isJunction(predicate)) return test(predicate)
  let parts = predicate.parts.map((part) => fold(part, test, join))
  while (parts.length > MAX_CHAIN) {
    const chain = parts
    parts = Array.from({ length: Math.ceil(chain.length / MAX_CHAIN) }, (_, index) =>
      join(predicate.kind, chain.slice(index * MAX_CHAIN, (index + 1) * MAX_CHAIN)),
    )
  }
  return join(predicate.kind, parts)
}
