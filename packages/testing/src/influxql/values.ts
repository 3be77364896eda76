import { floatToInt64 } from '../go/float.js'
import type { GoRegex } from '../go/regex.js'
import { compareOrdered, compareStrings } from '../go/strings.js'
import type { FieldValue } from '../storage/state.js'
import type { Arithmetic, Comparison, DataType, Operator } from './syntax/ast.js'

/**
 * `undefined` is a field that a stored point lacks, and `null` any other gap. They differ in one way: beside
 * a boolean, `null` counts as false. Whether a bigint is unsigned is known from the type of its expression.
 */
export type Value = FieldValue | null | undefined

/** Which operands are unsigned, and whether two integers divide into a float. */
export interface OperandTypes {
  readonly leftUnsigned: boolean
  readonly rightUnsigned: boolean
  readonly floatDivision: boolean
}

export function isNumeric(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint'
}

/** Orders two values of one type. */
export function compareValues(a: Value, b: Value): number {
  return typeof a === 'string' ? compareStrings(a, b as string) : compareOrdered(a as number, b as number)
}

/** Wraps an integer around at 64 bits. */
export function wrap(value: bigint, type: DataType = 'integer'): bigint {
  return type === 'unsigned' ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value)
}

/** Converts a number to a numeric type. Anything else stays as it is. */
export function cast(value: Value, type: DataType): Value {
  if (!isNumeric(value)) return value
  if (type === 'float') return Number(value)
  if (type !== 'integer' && type !== 'unsigned') return value
  if (typeof value === 'bigint') return wrap(value, type)
  const isUpperHalf = type === 'unsigned' && value >= 2 ** 63 && value < 2 ** 64
  return isUpperHalf ? BigInt(value) : wrap(floatToInt64(value), type)
}

type Ordering = Exclude<Comparison, '=~' | '!~'>

const ORDERINGS: Readonly<Record<Ordering, (a: number | bigint, b: number | bigint) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
}

const ON_FLOATS: Readonly<Partial<Record<Operator, (a: number, b: number) => number>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0 ? 0 : a / b),
  '%': (a, b) => a % b,
}

const ON_INTEGERS: Readonly<Record<Arithmetic, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? 0n : a / b),
  '%': (a, b) => (b === 0n ? 0n : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
}

const ON_BOOLEANS: Readonly<Partial<Record<Operator | 'AND' | 'OR', (a: boolean, b: boolean) => boolean>>> = {
  AND: (a, b) => a && b,
  OR: (a, b) => a || b,
  '&': (a, b) => a && b,
  '|': (a, b) => a || b,
  '^': (a, b) => a !== b,
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
}

function isOrdering(op: string): op is Ordering {
  return op in ORDERINGS
}

function onIntegers(op: Ordering | Arithmetic, left: bigint, right: bigint, types: OperandTypes): Value {
  const type = types.leftUnsigned || types.rightUnsigned ? 'unsigned' : 'integer'
  if (op === '=' || op === '!=') return ORDERINGS[op](wrap(left, type), wrap(right, type))
  if (isOrdering(op)) return ORDERINGS[op](left, right)
  if (op === '/' && type === 'integer' && types.floatDivision)
    return ON_FLOATS[op]!(Number(left), Number(right))
  return wrap(ON_INTEGERS[op](wrap(left, type), wrap(right, type)), type)
}

/** Applies an operator. Operands that do not suit it make a comparison false and anything else null. */
export function operate(
  op: Operator | 'AND' | 'OR',
  left: Value,
  right: Value | GoRegex,
  types: OperandTypes,
): Value {
  if (left === null && typeof right === 'boolean') left = false
  if (typeof left === 'boolean' && ON_BOOLEANS[op]) {
    return right === null
      ? ON_BOOLEANS[op](left, false)
      : typeof right === 'boolean' && ON_BOOLEANS[op](left, right)
  }
  if (op === 'AND' || op === 'OR') return null
  if (op === '=~' || op === '!~') {
    return typeof left === 'string' ? (right as GoRegex).test(left) === (op === '=~') : null
  }
  if (typeof left === 'bigint' && typeof right === 'bigint') return onIntegers(op, left, right, types)
  if (isNumeric(left) && isNumeric(right)) {
    return (isOrdering(op) ? ORDERINGS[op] : ON_FLOATS[op])?.(Number(left), Number(right)) ?? null
  }
  if (typeof left === 'string' && typeof right === 'string' && (op === '=' || op === '!=')) {
    return (left === right) === (op === '=')
  }
  return isOrdering(op) ? false : null
}
