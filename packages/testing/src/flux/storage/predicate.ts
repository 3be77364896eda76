// The `filter` conditions that are pushed down to storage. Storage's rules differ from Flux's: a missing tag is "",
// and comparing different types is false instead of an error.

import { NotSupported } from '../../api-error.js'
import { GoRegex } from '../../go/regex.js'
import type { FieldType, FieldValue } from '../../storage/state.js'
import { hasLiteral } from '../language/captures.js'
import type { Closure } from '../language/compile.js'
import { literalValue } from '../language/literals.js'
import { OPERATORS } from '../language/operators.js'
import { lookUp } from '../language/scope.js'
import { FluxRecord, type Value } from '../language/values.js'
import * as ast from '../syntax/ast.js'

export interface Comparison {
  /** `_value`, or else a tag, which `_measurement` and `_field` also are. */
  readonly column: string
  readonly operator: string
  readonly literal: FieldValue | GoRegex
}

export type Predicate =
  Comparison | { readonly operator: 'and' | 'or'; readonly left: Predicate; readonly right: Predicate }

const TAG_OPERATORS = ['==', '!=', '=~', '!~']
const VALUE_OPERATORS = [...TAG_OPERATORS, '<', '<=', '>', '>=']

function rowName({ node }: Closure): string {
  return node.params[0] ? ast.nameOf(node.params[0].key) : ''
}

/** The value of a literal, a variable or a variable's member. To the planner these are all alike. */
export function literalOf(expression: ast.Expression, test: Closure): Value {
  const node = ast.withoutParentheses(expression)
  if (node.type === 'Identifier') {
    const value = node.name === rowName(test) ? undefined : lookUp(test.scope, node.name, test.runtime)
    return hasLiteral(value) ? value : undefined
  }
  if (node.type !== 'MemberExpression') return literalValue(node)
  const object = literalOf(node.object, test)
  return object instanceof FluxRecord ? object.get(ast.nameOf(node.property)) : undefined
}

function comparison({ left, operator, right }: ast.Binary, test: Closure): Comparison | undefined {
  const column = ast.columnRead(left, rowName(test))
  const literal = literalOf(right, test)
  if (column === undefined || literal === undefined) return undefined
  // Storage's own name for the value, so it compares that and not the tag.
  if (column === '$') throw new NotSupported('a filter on a tag named "$"')
  if (typeof literal === 'object' && !(literal instanceof GoRegex)) return undefined
  if (column !== '_value' && operator === '==' && literal === '') return undefined
  return (column === '_value' ? VALUE_OPERATORS : TAG_OPERATORS).includes(operator)
    ? { column, operator, literal }
    : undefined
}

function existence({ operator, argument }: ast.Unary, test: Closure): Comparison | undefined {
  if (operator === 'exists') {
    const column = ast.columnRead(argument, rowName(test))
    return column === undefined || column === '_value' ? undefined : { column, operator: '!=', literal: '' }
  }
  const inner = ast.withoutParentheses(argument)
  const negated = operator === 'not' && inner.type === 'UnaryExpression' ? existence(inner, test) : undefined
  return negated && { ...negated, operator: negated.operator === '==' ? '!=' : '==' }
}

function toPredicate(expression: ast.Expression, test: Closure): Predicate | undefined {
  const node = ast.withoutParentheses(expression)
  if (node.type === 'BinaryExpression') return comparison(node, test)
  if (node.type === 'UnaryExpression') return existence(node, test)
  if (node.type !== 'LogicalExpression') return undefined
  const [left, right] = [toPredicate(node.left, test), toPredicate(node.right, test)]
  return left && right && { operator: node.operator, left, right }
}

/** Splits a filter's function into what storage can test, and a function for the rest. */
export function splitFilter(
  test: Closure,
  body: ast.Expression,
): { predicates: Predicate[]; rest?: Closure } {
  const predicates: Predicate[] = []
  let rest: ast.Expression | undefined
  for (const right of ast.conjuncts(body)) {
    const predicate = toPredicate(right, test)
    if (predicate) predicates.push(predicate)
    else rest = rest ? { type: 'LogicalExpression', operator: 'and', left: rest, right } : right
  }
  return rest ? { predicates, rest: test.variant('row', rest) } : { predicates }
}

export function comparisonsIn(predicates: readonly Predicate[]): Comparison[] {
  return predicates.flatMap((one) => ('column' in one ? [one] : comparisonsIn([one.left, one.right])))
}

/** Whether all the predicates hold, given whether each comparison does. */
export function allHold(
  predicates: readonly Predicate[],
  test: (comparison: Comparison) => boolean,
): boolean {
  function holds(predicate: Predicate): boolean {
    if ('column' in predicate) return test(predicate)
    const left = holds(predicate.left)
    return left === (predicate.operator === 'or') ? left : holds(predicate.right)
  }
  return predicates.every(holds)
}

/** Compares a tag or a field's value. Storage has no comparisons for unsigned integers. */
export function compare(
  { operator, literal }: Comparison,
  value: FieldValue,
  type: FieldType = 'string',
): boolean {
  if (type === 'unsigned') return false
  if (type === 'float' || type === 'integer') {
    return (
      (typeof literal === 'number' || typeof literal === 'bigint') &&
      OPERATORS[operator]!(value, literal) === true
    )
  }
  if (literal instanceof GoRegex) {
    return typeof value === 'string' && operator.endsWith('~') && literal.test(value) === (operator === '=~')
  }
  if (typeof value !== typeof literal) return false
  return operator === '==' ? value === literal : operator === '!=' && value !== literal
}
