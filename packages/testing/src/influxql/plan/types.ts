import { compareStrings } from '../../go/strings.js'
import { StatementError } from '../errors.js'
import { FUNCTIONS } from '../functions/index.js'
import { type Binary, type DataType, type Expr, isLiteral, type Ref } from '../syntax/ast.js'
import { print } from '../syntax/print.js'
import { operate, type Value } from '../values.js'

/** If a name has several types, the first in this list wins. */
const PRECEDENCE: readonly DataType[] = [
  'float',
  'integer',
  'unsigned',
  'string',
  'boolean',
  'tag',
  'field',
  'unknown',
]

const SAMPLES: Readonly<Partial<Record<DataType, Value>>> = {
  float: 0,
  integer: 0n,
  unsigned: 0n,
  string: '',
  tag: '',
  boolean: false,
}

export function prevailing(a: DataType, b: DataType): DataType {
  return PRECEDENCE.indexOf(b) < PRECEDENCE.indexOf(a) ? b : a
}

const LISTING_ORDER: readonly DataType[] = [
  'unknown',
  'float',
  'integer',
  'string',
  'boolean',
  'tag',
  'field',
  'unsigned',
]

/** The order in which the server lists names, and one name's types. */
export function compareRefs(a: Ref, b: Ref): number {
  return compareStrings(a.name, b.name) || LISTING_ORDER.indexOf(a.type) - LISTING_ORDER.indexOf(b.type)
}

function binaryType(expr: Binary): DataType {
  const { op } = expr
  const [left, right] = [strictTypeOf(expr.left), strictTypeOf(expr.right)]
  const mismatch = (message: string): Error => new StatementError(`type error: ${print(expr)}: ${message}`)
  if (left === 'unknown' || right === 'unknown') return left === 'unknown' ? right : left
  const [leftUnsigned, rightUnsigned] = [left === 'unsigned', right === 'unsigned']
  if ((leftUnsigned && right === 'integer') || (rightUnsigned && left === 'integer')) {
    const [unsigned, signed] = leftUnsigned ? [expr.left, expr.right] : [expr.right, expr.left]
    if (isLiteral(unsigned)) throw mismatch(`cannot use ${op} with an integer and unsigned literal`)
    if (!isLiteral(signed)) {
      throw mismatch(`cannot use ${op} between an integer and unsigned, an explicit cast is required`)
    }
  }
  const sample = operate(op, SAMPLES[left], SAMPLES[right], {
    leftUnsigned,
    rightUnsigned,
    floatDivision: false,
  })
  if (sample === null) throw mismatch(`incompatible types: ${left} and ${right}`)
  if (typeof sample === 'bigint') return leftUnsigned || rightUnsigned ? 'unsigned' : 'integer'
  return typeof sample === 'number' ? 'float' : 'boolean'
}

/**
 * The type that the server gives an expression; throws if its operands are incompatible. It is not always that of
 * the values: a quotient of integers, and their square root, count as integers.
 */
export function strictTypeOf(expr: Expr): DataType {
  switch (expr.kind) {
    case 'ref':
      return expr.type === 'field' ? 'unknown' : expr.type
    case 'paren':
      return strictTypeOf(expr.inner)
    case 'binary':
      return binaryType(expr)
    case 'call': {
      const [input = 'unknown'] = expr.args.map(strictTypeOf)
      return FUNCTIONS.get(expr.name)?.returns ?? input
    }
    default:
      return PRECEDENCE.find((type) => type === expr.kind) ?? 'unknown'
  }
}

/** As {@link strictTypeOf}, with `unknown` for an error. */
export function typeOf(expr: Expr): DataType {
  try {
    return strictTypeOf(expr)
  } catch (error) {
    if (error instanceof StatementError) return 'unknown'
    throw error
  }
}
