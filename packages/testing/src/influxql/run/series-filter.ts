import { tagValue } from '../../storage/read.js'
import type { Measurement, Tags } from '../../storage/state.js'
import { join } from '../plan/fold.js'
import type { Binary, Expr, Ref } from '../syntax/ast.js'

function decideByTags(
  { op, left, right }: Binary,
  { fieldTypes }: Measurement,
  tags: Tags,
): boolean | undefined {
  const isTag = (expr: Expr): expr is Ref =>
    expr.kind === 'ref' && (expr.type === 'tag' || (expr.type === 'unknown' && !fieldTypes.has(expr.name)))
  const [key, other] = left.kind === 'ref' ? [left, right] : [right, left]
  if (!isTag(key)) return undefined
  const value = tagValue(tags, key.name) ?? ''
  if (other.kind === 'regex') return other.value.test(value) === (op === '=~')
  // The index knows only `=`, and treats any other operator as `!=`. Of two tags it compares only their presence.
  if (other.kind === 'string') return (value === other.value) === (op === '=')
  return isTag(other)
    ? value !== '' && (tagValue(tags, other.name) !== undefined) === (op === '=')
    : undefined
}

/** What is left of a condition once a series' tags are known: true, false, or a test for each point. */
export function narrow(filter: Expr, measurement: Measurement, tags: Tags): Expr {
  if (filter.kind === 'paren') return narrow(filter.inner, measurement, tags)
  if (filter.kind === 'logical') {
    return join(
      filter.op,
      filter.operands.map((operand) => narrow(operand, measurement, tags)),
    )
  }
  if (filter.kind !== 'binary') return filter
  const value = decideByTags(filter, measurement, tags)
  return value === undefined ? filter : { kind: 'boolean', value }
}

export function isFalse(filter: Expr | undefined): boolean {
  return filter?.kind === 'boolean' && !filter.value
}
