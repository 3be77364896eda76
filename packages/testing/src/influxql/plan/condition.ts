import { formatRfc3339, MAX_TIME, MIN_TIME } from '@influx-orm/core/internal/time'
import { floatToInt64 } from '../../go/float.js'
import { StatementError } from '../errors.js'
import type { Expr, Operator } from '../syntax/ast.js'
import { print, printKind } from '../syntax/print.js'
import { type Constants, fold, join, looksLikeTime, parseTimeLiteral } from './fold.js'

/** Both ends are included. */
export interface TimeRange {
  readonly first: bigint
  readonly last: bigint
}

export const ALL_TIME: TimeRange = { first: MIN_TIME, last: MAX_TIME }

export function intersect(a: TimeRange, b: TimeRange): TimeRange {
  return { first: a.first > b.first ? a.first : b.first, last: a.last < b.last ? a.last : b.last }
}

const MIRRORED: Readonly<Partial<Record<Operator, Operator>>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' }

export function isTime(expr: Expr): boolean {
  return expr.kind === 'ref' && expr.name.toLowerCase() === 'time'
}

function instant(expr: Expr, constants: Constants): bigint {
  let bound = fold(expr, constants)
  if (expr.kind === 'string' && looksLikeTime(expr.value)) {
    const value = parseTimeLiteral(expr.value, constants.zone)
    if (value === undefined) throw new StatementError('invalid timestamp string')
    bound = { kind: 'time', value }
  }
  if (bound.kind === 'float') return floatToInt64(bound.value)
  if (bound.kind === 'integer' || bound.kind === 'duration') return bound.value
  if (bound.kind !== 'time') {
    throw new StatementError(`invalid operation: time and ${printKind(bound)} are not compatible`)
  }
  if (bound.value > MIN_TIME && bound.value <= MAX_TIME) return bound.value
  const shown = formatRfc3339(bound.value).replace(/\.\d+/, '')
  throw new StatementError(`time ${shown} ${bound.value > 0n ? 'overflows' : 'underflows'} time literal`)
}

function rangeOf(op: Operator, time: bigint): TimeRange {
  if (op === '=') return { first: time, last: time }
  if (op === '>' || op === '>=') return { ...ALL_TIME, first: op === '>' ? time + 1n : time }
  if (op === '<' || op === '<=') return { ...ALL_TIME, last: op === '<' ? time - 1n : time }
  throw new StatementError(`invalid time comparison operator: ${op}`)
}

/**
 * Splits a `WHERE` into a time range and a filter. As on the server, time comparisons are ANDed even if joined by
 * `OR`.
 */
export function splitCondition(
  where: Expr | undefined,
  constants: Constants,
): { range: TimeRange; filter?: Expr; overreaches: boolean } {
  let range = ALL_TIME
  let overreaches = false
  const restrict = (part: TimeRange): void => {
    overreaches ||= part.first < MIN_TIME || part.last > MAX_TIME
    range = intersect(range, part)
  }
  const withoutTime = (expr: Expr): Expr | undefined => {
    if (expr.kind === 'boolean') return expr
    if (expr.kind === 'paren') {
      const inner = withoutTime(expr.inner)
      return inner && 'op' in inner ? { ...expr, inner } : inner
    }
    if (expr.kind === 'logical') {
      const operands = expr.operands.flatMap((operand) => withoutTime(operand) ?? [])
      return operands.length === 0 ? undefined : join(expr.op, operands)
    }
    if (expr.kind !== 'binary') throw new StatementError(`invalid condition expression: ${print(expr)}`)
    const { op, left, right } = expr
    if (isTime(left)) restrict(rangeOf(op, instant(right, constants)))
    else if (isTime(right)) restrict(rangeOf(MIRRORED[op] ?? op, instant(left, constants)))
    else return fold(expr, constants)
    return undefined
  }
  const rest = where && withoutTime(where)
  const filter = rest?.kind === 'paren' ? rest.inner : rest
  return { range, overreaches, filter: filter?.kind === 'boolean' && filter.value ? undefined : filter }
}
