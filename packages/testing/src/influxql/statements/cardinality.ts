import { NotSupported } from '../../api-error.js'
import type { Series, Tags } from '../../storage/state.js'
import { StatementError } from '../errors.js'
import { isTime } from '../plan/condition.js'
import type { ResultSeries } from '../result.js'
import type { Session } from '../sources.js'
import { type Cardinality, type Expr, findNode } from '../syntax/ast.js'
import { toTagTest } from './index-filter.js'
import { chosen, matchingSeries, namedShards, paged, table } from './show.js'

/** The server tests a series again before it counts its values, and then any comparison of a missing tag fails. */
function holdsStrictly(condition: Expr, tags: Tags): boolean {
  if (condition.kind === 'paren') return holdsStrictly(condition.inner, tags)
  if (condition.kind === 'logical') {
    const holds = (operand: Expr): boolean => holdsStrictly(operand, tags)
    return condition.op === 'OR' ? condition.operands.some(holds) : condition.operands.every(holds)
  }
  const test = toTagTest(condition, 'SHOW TAG VALUES')
  return tags.some(([key, value]) => key === test.key && test.matches(value) !== test.isNegated)
}

/** What is counted in each measurement. The same text may come several times. */
function countedIn(statement: Cardinality, session: Session): [string, string[]][] {
  const { what, where, wantsKey } = statement
  const shards = namedShards(statement, session)
  if (what === 'FIELD KEY') {
    if (where) throw new NotSupported('a condition in SHOW FIELD KEY CARDINALITY')
    return chosen(statement, shards).map(([name, parts]) => [
      name,
      parts.flatMap(({ fieldTypes }) => [...fieldTypes.keys()]),
    ])
  }
  function textsOf([key, { tags }]: [string, Series]): string[] {
    if (what === 'TAG KEY') return tags.map(([tag]) => tag)
    if (what !== 'TAG VALUES') return [key]
    if (where && !holdsStrictly(where, tags)) return []
    return tags.filter(([tag]) => wantsKey!(tag)).map(([, value]) => value)
  }
  return matchingSeries(statement, where, shards).map(([name, series]) => [
    name,
    [...series].flatMap(textsOf),
  ])
}

export function countDistinct(statement: Cardinality, session: Session): ResultSeries[] {
  const { what, where } = statement
  if (where && findNode(where, isTime)) {
    if (what === 'TAG VALUES') throw new NotSupported('a condition on time in SHOW TAG VALUES CARDINALITY')
    const exact = what === 'FIELD KEY' ? '' : ' EXACT'
    throw new StatementError(`SHOW ${what}${exact} CARDINALITY doesn't support time in WHERE clause`)
  }
  const found = countedIn(statement, session).filter(([, texts]) => texts.length > 0)
  const counts: [string | undefined, number][] =
    what === 'MEASUREMENT' && found.length > 0
      ? [[undefined, found.length]]
      : found.map(([name, texts]) => [name, new Set(texts).size])
  return paged(
    counts.map(([name, count]) => table(name, ['count'], [[BigInt(count)]])),
    statement,
  )
}
