import { NotSupported } from '../../api-error.js'
import type { Measurement, Tags } from '../../storage/state.js'
import { isFalse, narrow } from '../run/series-filter.js'
import { children, type Expr } from '../syntax/ast.js'
import { print } from '../syntax/print.js'

/** A comparison of a tag with text or a pattern. */
export interface TagTest {
  readonly key: string
  readonly isNegated: boolean
  matches(value: string): boolean
}

/** Anything else fails on the server in ways that depend on the statement and the data, so the fake rejects it. */
export function toTagTest(expr: Expr, statement: string): TagTest {
  if (expr.kind === 'binary' && expr.left.kind === 'ref' && !/^_(?:name|tagKey)$/.test(expr.left.name)) {
    const { op, left, right } = expr
    const isTag = left.type === 'unknown' || left.type === 'tag'
    const test = { key: left.name, isNegated: op.startsWith('!') }
    if (isTag && right.kind === 'regex') return { ...test, matches: (value) => right.value.test(value) }
    if (isTag && right.kind === 'string' && op.endsWith('=') && !/[<>]/.test(op)) {
      return { ...test, matches: (value) => value === right.value }
    }
  }
  throw new NotSupported(`the condition ${print(expr)} in ${statement}, which takes only comparisons of tags`)
}

function tagTests(filter: Expr, statement: string): TagTest[] {
  if (filter.kind !== 'logical' && filter.kind !== 'paren') return [toTagTest(filter, statement)]
  return children(filter).flatMap((child) => tagTests(child, statement))
}

/** A test of series, for the statements that look only at the index. */
export function indexFilter(
  filter: Expr | undefined,
  statement: string,
): (part: Measurement, tags: Tags) => boolean {
  if (!filter) return () => true
  const keys = new Set(tagTests(filter, statement).map(({ key }) => key))
  return (part, tags) => {
    for (const key of keys) {
      if (part.fieldTypes.has(key)) throw new NotSupported(`a condition on the field ${key} in ${statement}`)
    }
    return !isFalse(narrow(filter, part, tags))
  }
}
