import { applyMath, MATH_FUNCTIONS } from '../functions/math.js'
import { type Call, children, type Expr, type Ref } from '../syntax/ast.js'
import { operate, type OperandTypes, type Value } from '../values.js'
import { compareRefs, typeOf } from '../plan/types.js'

export type Evaluate<Row> = (row: Row) => Value

export interface Scope<Row> {
  /** How to read a name, or a call that is not plain mathematics, from a row. */
  readonly read: (expr: Ref | Call) => Evaluate<Row>
  /** True in the list of fields. In a condition, integers divide into an integer. */
  readonly floatDivision: boolean
  /** False in a condition on a subquery, where the server evaluates every call to null. */
  readonly math: boolean
}

const UNTYPED: OperandTypes = { leftUnsigned: false, rightUnsigned: false, floatDivision: false }

function isUnsigned(expr: Expr): boolean {
  if (expr.kind === 'binary' || expr.kind === 'paren') return children(expr).some(isUnsigned)
  return typeOf(expr) === 'unsigned'
}

export function compile<Row>(expr: Expr, scope: Scope<Row>): Evaluate<Row> {
  const parts = (): Evaluate<Row>[] => children(expr).map((child) => compile(child, scope))
  switch (expr.kind) {
    case 'ref':
      return scope.read(expr)
    case 'paren':
      return compile(expr.inner, scope)
    case 'call': {
      const math = scope.math ? MATH_FUNCTIONS.get(expr.name) : undefined
      if (!math) return scope.read(expr)
      const args = parts()
      return (row) =>
        applyMath(
          math,
          args.map((arg) => arg(row)),
        )
    }
    case 'logical': {
      const [first, ...rest] = parts()
      return (row) => rest.reduce((result, next) => operate(expr.op, result, next(row), UNTYPED), first!(row))
    }
    case 'binary': {
      const [left, right] = parts() as [Evaluate<Row>, Evaluate<Row>]
      const { floatDivision } = scope
      const types = {
        leftUnsigned: isUnsigned(expr.left),
        rightUnsigned: isUnsigned(expr.right),
        floatDivision,
      }
      const regex = expr.right.kind === 'regex' ? expr.right.value : undefined
      return (row) => operate(expr.op, left(row), regex ?? right(row), types)
    }
    case 'wildcard':
    case 'regex':
    case 'time':
    case 'duration':
      return () => null
    default:
      return () => expr.value
  }
}

function refsOf(expr: Expr): Ref[] {
  if (expr.kind === 'ref') return expr.name === 'time' ? [] : [expr]
  return expr.kind === 'call' ? expr.args.filter((arg) => arg.kind === 'ref') : children(expr).flatMap(refsOf)
}

/**
 * Compiles a condition. As on the server, a name has one type throughout, and is null if it appears only nested
 * inside a call's arguments.
 */
export function compileFilter<Row>(
  filter: Expr,
  math: boolean,
  read: (ref: Ref) => Evaluate<Row>,
): (row: Row) => boolean {
  const refs = new Map(
    refsOf(filter)
      .sort(compareRefs)
      .map((ref) => [ref.name, ref]),
  )
  const evaluate = compile<Row>(filter, {
    math,
    floatDivision: false,
    read: (expr) => {
      const ref = expr.kind === 'ref' ? refs.get(expr.name) : undefined
      return ref ? read(ref) : () => null
    },
  })
  return (row) => evaluate(row) === true
}
