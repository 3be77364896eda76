import { isTyped } from '@influx-orm/core/internal/line-protocol'
import {
  fold,
  ordersTag,
  type Operator,
  type Predicate,
  type StoredValue,
  type Test,
} from '../query/condition.js'
import { columnReader } from './stored-values.js'
import type { Cells, Table } from './table.js'

type Matcher = (cells: Cells) => boolean
type Comparable = string | number | bigint | boolean

const COMPARISONS: Readonly<Record<Operator, (a: Comparable, b: Comparable) => boolean>> = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  gt: (a, b) => a > b,
  gte: (a, b) => a >= b,
  lt: (a, b) => a < b,
  lte: (a, b) => a <= b,
}

/** One form for each value: an integer is a number wherever that is exact. */
function comparable(value: StoredValue): Comparable {
  const plain = isTyped(value, 'unsigned') ? value.value : value
  return typeof plain === 'bigint' && Number.isSafeInteger(Number(plain)) ? Number(plain) : plain
}

function kindOf(value: Comparable): string {
  return typeof value === 'bigint' ? 'number' : typeof value
}

/** The test of a value that is there. As on a server, a value of another kind passes no comparison. */
function valueTest(test: Test): (value: Comparable) => boolean {
  switch (test.kind) {
    case 'missing':
    case 'present':
      return () => test.kind === 'present'
    case 'matches':
      return (value) => typeof value === 'string' && value.search(test.value) >= 0
    case 'in':
    case 'notIn': {
      const values = new Set(test.values.map(comparable))
      const kinds = new Set(Array.from(values, kindOf))
      return (value) => kinds.has(kindOf(value)) && values.has(value) === (test.kind === 'in')
    }
    default: {
      const [compare, other] = [COMPARISONS[test.kind], comparable(test.value)]
      return (value) => kindOf(value) === kindOf(other) && compare(value, other)
    }
  }
}

/** Whether a test holds for an entity that lacks its column. */
export function holdsIfMissing(test: Test): boolean {
  if (test.column.role === 'field') return test.kind === 'missing'
  return test.kind !== 'matches' && valueTest(test)('')
}

function testMatcher(table: Table, test: Test): Matcher {
  const { column } = test
  const cellOf = table.cell(column)
  const parse =
    column.role === 'tag' && ordersTag(test) ? columnReader({ ...column, convert: undefined }) : undefined
  const [holds, ifMissing] = [valueTest(test), holdsIfMissing(test)]
  return (cells) => {
    const cell = cellOf(cells)
    return cell === null ? ifMissing : holds(comparable((parse ? parse(cell) : cell) as StoredValue))
  }
}

/** Evaluates a predicate on a table's rows. This is what each condition means, whatever a server makes of it. */
export function matcher(table: Table, predicate: Predicate): Matcher {
  return fold<Matcher>(
    predicate,
    (test) => testMatcher(table, test),
    (kind, parts) =>
      kind === 'and'
        ? (cells) => parts.every((part) => part(cells))
        : (cells) => parts.some((part) => part(cells)),
  )
}
