import { parseRfc3339 } from '@influx-orm/core/internal/time'
import { floatToInt64 } from '../../go/float.js'
import type { Zone } from '../../go/zone.js'
import { applyMath, MATH_FUNCTIONS } from '../functions/math.js'
import {
  type Binary,
  type Call,
  type Expr,
  isComparison,
  isLiteral,
  type Literal,
  type Logical,
  mapChildren,
  type Operator,
} from '../syntax/ast.js'
import { isNumeric, operate, type Value, wrap } from '../values.js'

/** What the constants of an expression depend on. Without `now`, `now()` stays a call. */
export interface Constants {
  readonly now?: bigint
  readonly zone?: Zone
  readonly math?: boolean
}

export function looksLikeTime(text: string): boolean {
  return /^\d{4}-\d\d-\d\d/.test(text)
}

/** Reads RFC 3339, or a date with or without a time of day, which is then in `zone`. */
export function parseTimeLiteral(text: string, zone?: Zone): bigint | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:([ T])(\d\d?)(:\d\d:\d\d)(?:[.,](\d+))?(Z|[+-]\d\d:\d\d)?)?$/.exec(text)
  if (!match) return undefined
  const [, date, separator, hour = '', rest = ':00:00', fraction = '0', offset] = match
  if ((separator === 'T') !== (offset !== undefined)) return undefined
  const time = parseRfc3339(
    `${date!}T${hour.padStart(2, '0')}${rest}.${fraction.slice(0, 9)}${offset ?? 'Z'}`,
  )
  return time === undefined || offset !== undefined || !zone ? time : zone.fromWallClock(time)
}

function toLiteral(value: Value, unsigned = false): Literal | undefined {
  if (typeof value === 'boolean') return { kind: 'boolean', value }
  if (typeof value === 'number') return { kind: 'float', value }
  return typeof value === 'bigint' ? { kind: unsigned ? 'unsigned' : 'integer', value } : undefined
}

function onScalars(op: Operator, left: Literal, right: Literal): Literal | undefined {
  const [leftUnsigned, rightUnsigned] = [left.kind === 'unsigned', right.kind === 'unsigned']
  const value = operate(op, left.value as Value, right.value, {
    leftUnsigned,
    rightUnsigned,
    floatDivision: true,
  })
  return toLiteral(value, leftUnsigned || rightUnsigned)
}

/** Arithmetic in which one side is a time or a duration. Text is read as a time, and an integer as needed. */
function onTimes(op: Operator, left: Literal, right: Literal, zone?: Zone): Literal | undefined {
  const [a, b] = [left, right].map(({ kind, value }) => {
    if (typeof value === 'string') return { kind: 'time', value: parseTimeLiteral(value, zone) }
    return { kind, value: typeof value === 'number' ? floatToInt64(value) : value }
  }) as [{ kind: string; value: unknown }, { kind: string; value: unknown }]
  if (typeof a.value !== 'bigint' || typeof b.value !== 'bigint') return undefined
  if (isComparison(op)) {
    if (a.kind !== b.kind) return undefined
    return onScalars(op, { kind: 'integer', value: 0n }, { kind: 'float', value: Number(b.value - a.value) })
  }
  const sum = op === '+' ? a.value + b.value : a.value - b.value
  const form = `${a.kind} ${op} ${b.kind}`
  if (/^(?:time [+-] (?:duration|integer)|integer [+-] duration|(?:duration|integer) \+ time)$/.test(form)) {
    return { kind: 'time', value: sum }
  }
  if (/^(?:duration [+-] duration|time - time)$/.test(form)) return { kind: 'duration', value: wrap(sum) }
  if (!/^duration [*/] (?:integer|float)$/.test(form)) return undefined
  return {
    kind: 'duration',
    value: op === '*' ? wrap(a.value * b.value) : b.value === 0n ? 0n : a.value / b.value,
  }
}

function foldBinary({ op, left, right }: Binary, { zone }: Constants): Literal | undefined {
  if (!isLiteral(left) || !isLiteral(right) || right.kind === 'regex') return undefined
  const isScalar = ({ kind, value }: Literal): boolean =>
    isNumeric(value) && kind !== 'time' && kind !== 'duration'
  if (isScalar(left) && isScalar(right)) return onScalars(op, left, right)
  if (left.kind === 'boolean' && right.kind === 'boolean')
    return /[<>]/.test(op) ? undefined : onScalars(op, left, right)
  const asTimes = onTimes(op, left, right, zone)
  if (left.kind !== 'string' || right.kind !== 'string') return asTimes
  if (op === '+') return { kind: 'string', value: left.value + right.value }
  return asTimes ?? (op === '=' || op === '!=' ? onScalars(op, left, right) : undefined)
}

/** Joins conditions, without those that are constant and change nothing. */
export function join(op: Logical['op'], conditions: readonly Expr[]): Expr {
  const decisive = op === 'OR'
  if (conditions.some((expr) => expr.kind === 'boolean' && expr.value === decisive)) {
    return { kind: 'boolean', value: decisive }
  }
  const operands = conditions.filter((expr) => expr.kind !== 'boolean')
  return operands.length > 1
    ? { kind: 'logical', op, operands }
    : (operands[0] ?? { kind: 'boolean', value: !decisive })
}

function foldCall({ name, args }: Call, { now, math }: Constants): Literal | undefined {
  if (name === 'now' && args.length === 0 && now !== undefined) return { kind: 'time', value: now }
  const definition = math ? MATH_FUNCTIONS.get(name) : undefined
  if (!definition) return undefined
  return toLiteral(
    applyMath(
      definition,
      args.map((arg) => (arg.kind === 'float' || arg.kind === 'integer' ? arg.value : null)),
    ),
  )
}

function foldInner(expr: Expr, constants: Constants): Expr {
  const node = mapChildren(expr, (child) => foldInner(child, constants))
  if (node.kind === 'binary') return foldBinary(node, constants) ?? node
  if (node.kind === 'logical') return join(node.op, node.operands)
  if (node.kind === 'call') return foldCall(node, constants) ?? node
  return node.kind === 'paren' && !('op' in node.inner) ? node.inner : node
}

/** Computes the constant parts of an expression, and drops the parentheses that it does not need. */
export function fold(expr: Expr, constants: Constants = {}): Expr {
  const folded = foldInner(expr, constants)
  return folded.kind === 'paren' ? folded.inner : folded
}
