import type { Unsigned } from '@influx-orm/core'
import type { Column, FieldColumn } from '../model/description.js'

export type Operator = 'eq' | 'ne' | 'gt' | 'gte' | 'lt' | 'lte'

/** A value as it is stored. A number is a float, and a bigint an integer. */
export type StoredValue = string | number | bigint | boolean | Unsigned

export interface Comparison {
  readonly kind: Operator
  readonly column: Column
  readonly value: StoredValue
}

/** A condition on one column. A missing tag is the empty string, which no stored tag can be. */
export type Test =
  | Comparison
  | { readonly kind: 'in' | 'notIn'; readonly column: Column; readonly values: readonly StoredValue[] }
  | { readonly kind: 'matches'; readonly column: Column; readonly value: RegExp }
  | { readonly kind: 'missing' | 'present'; readonly column: FieldColumn }

export interface Junction {
  readonly kind: 'and' | 'or'
  readonly parts: readonly Predicate[]
}

/** A checked `where`. It contains no constants: `junction` reduces those to a top-level `true` or `false`. */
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

/** A predicate that holds where all of these do. `undefined` stands for no condition. */
export function allOf(...predicates: (Predicate | undefined)[]): Predicate | undefined {
  const joined = junction(
    'and',
    predicates.filter((predicate) => predicate !== undefined),
  )
  return joined === true ? undefined : (joined as Predicate)
}

/** Replaces each test of a predicate, and simplifies the result. */
export function mapTests(
  predicate: Predicate,
  replace: (test: Test) => Predicate | boolean,
): Predicate | boolean {
  if (!isJunction(predicate)) return replace(predicate)
  return junction(
    predicate.kind,
    predicate.parts.map((part) => mapTests(part, replace)),
  )
}

/** Whether a test compares a tag numerically, although its values are stored as text. */
export function ordersTag({ kind, column }: Test): boolean {
  return column.role === 'tag' && (kind === 'gt' || kind === 'gte' || kind === 'lt' || kind === 'lte')
}

/** The values that a test compares its column with. */
export function valuesOf(test: Test): readonly StoredValue[] {
  return 'values' in test ? test.values : 'value' in test && test.kind !== 'matches' ? [test.value] : []
}

/** The conditions that must all hold. */
export function conjuncts(predicate: Predicate | undefined): readonly Predicate[] {
  return predicate === undefined ? [] : predicate.kind === 'and' ? predicate.parts : [predicate]
}

/** Every test of a predicate. */
export function testsOf(predicate: Predicate | undefined): Test[] {
  if (predicate === undefined) return []
  return isJunction(predicate) ? predicate.parts.flatMap(testsOf) : [predicate]
}

const MAX_CHAIN = 16

/** Joins the text of several conditions. */
export type Join<Text> = (kind: 'and' | 'or', parts: Text[]) => Text

/** Joins a long list as a tree of short ones, because servers parse and plan a chain by recursion. */
export function joinAsTree<Text>(kind: 'and' | 'or', all: Text[], join: Join<Text>): Text {
  let parts = all
  while (parts.length > MAX_CHAIN) {
    const chain = parts
    parts = Array.from({ length: Math.ceil(chain.length / MAX_CHAIN) }, (_, index) =>
      join(kind, chain.slice(index * MAX_CHAIN, (index + 1) * MAX_CHAIN)),
    )
  }
  return join(kind, parts)
}

/** Renders a predicate bottom-up. */
export function fold<Text>(predicate: Predicate, test: (test: Test) => Text, join: Join<Text>): Text {
  if (!isJunction(predicate)) return test(predicate)
  return joinAsTree(
    predicate.kind,
    predicate.parts.map((part) => fold(part, test, join)),
    join,
  )
}

/** Renders `in` or `notIn` as comparisons, for a language without lists. */
export function foldList<Text>(
  { kind, column, values }: Test & { kind: 'in' | 'notIn' },
  compare: (test: Comparison) => Text,
  join: Join<Text>,
): Text {
  const parts = values.map((value) => compare({ kind: kind === 'in' ? 'eq' : 'ne', column, value }))
  return joinAsTree(kind === 'in' ? 'or' : 'and', parts, join)
}
