import type { Dialect, Source } from '../dialects/dialect.js'
import {
  allOf,
  conjuncts,
  junction,
  mapTests,
  testsOf,
  type Predicate,
  type Test,
} from '../query/condition.js'

/** A predicate, divided between the server and the client. */
export interface Filter {
  /** Holds for every row that matches, and perhaps for more. */
  readonly onServer: Predicate | undefined
  /** What is left to test. */
  readonly inClient: Predicate | undefined
}

// eslint-disable-next-line no-control-regex -- It names the characters that every engine reads alike.
const UNUSUAL_TEXT = /[^\x00-\x0c\x0e-\x7f]/

/**
 * Whether a server could match otherwise than JavaScript does. They differ only on text with a carriage return
 * or a character outside ASCII: in line ends, word boundaries, case folding, and whether an emoji is one character.
 */
function mayDiffer({ source, multiline, ignoreCase, unicode }: RegExp): boolean {
  const hasSingleWildcard =
    /(?<!\\)(?:\\\\)*(?:\.|\\[DSW]|\[\^(?:[^\\\]]|\\.)*\])(?!\*)|\[[^\]]*\\[DSW]/.test(source)
  const hasSurrogates = /[\ud800-\udfff]|\\u[dD][89a-fA-F]/.test(source)
  return (
    multiline || /\\[bB]/.test(source) || (!unicode && (ignoreCase || hasSingleWildcard || hasSurrogates))
  )
}

/**
 * Gives the server only the tests that it is sure to get right. The others are replaced by true in its predicate.
 * That can only let more rows through, because a predicate has no NOT.
 */
export async function divide(
  dialect: Dialect,
  source: Source,
  where: Predicate | undefined,
): Promise<Filter> {
  if (!where) return { onServer: undefined, inClient: undefined }
  const canTest = await dialect.canTest(source, where)
  const isExact = (test: Test): boolean =>
    canTest(test) && (test.kind !== 'matches' || !mayDiffer(test.value))
  const onServer = mapTests(where, (test) => {
    if (isExact(test)) return test
    return (
      test.kind !== 'matches' || !canTest(test) || junction('or', [test, { ...test, value: UNUSUAL_TEXT }])
    )
  })
  return {
    onServer: typeof onServer === 'boolean' ? undefined : onServer,
    inClient: allOf(...conjuncts(where).filter((part) => !testsOf(part).every(isExact))),
  }
}

/** Names what the client tests, for `explain`. */
export function describeFilter(predicate: Predicate | undefined): string[] {
  const properties = new Set(testsOf(predicate).map(({ column }) => column.property))
  return predicate ? [`filter by ${[...properties].join(', ')}`] : []
}
