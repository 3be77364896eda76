import type { ApiError } from '../../api-error.js'
import { power } from '../../go/float.js'
import { GoRegex } from '../../go/regex.js'
import { compareStrings } from '../../go/strings.js'
import { internal, invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import {
  Bytes,
  Duration,
  FluxRecord,
  isNull,
  stringify,
  Time,
  typeName,
  Unsigned,
  type Value,
} from './values.js'

type Operator = (left: Value, right: Value) => Value

const NUMBERS = new Set(['int', 'uint', 'float'])
const ORDERED = new Set([...NUMBERS, 'string', 'time'])

export function mismatch(left: string, operator: string, right: string): ApiError {
  return invalid(`unsupported binary expression ${left} ${operator} ${right}`)
}

/** Whether the server has an operator for scalars of these types. */
export function isDefined(left: string, operator: string, right: string): boolean {
  if (operator.endsWith('~')) return left === 'string' && right === 'regexp'
  if ('+-*/%^'.includes(operator)) {
    return left === right && (NUMBERS.has(left) || (left === 'string' && operator === '+'))
  }
  if (NUMBERS.has(left) && NUMBERS.has(right)) return true
  return (
    left === right && (ORDERED.has(left) || (left === 'bool' && (operator === '==' || operator === '!=')))
  )
}

function arithmetic(
  operator: string,
  floats: (left: number, right: number) => number,
  integers: (left: bigint, right: bigint) => bigint,
): Operator {
  return (left, right) => {
    if (typeof left === 'number' && typeof right === 'number') return floats(left, right)
    if (typeof left === 'bigint' && typeof right === 'bigint') return BigInt.asIntN(64, integers(left, right))
    if (left instanceof Unsigned && right instanceof Unsigned) {
      return new Unsigned(BigInt.asUintN(64, integers(left.value, right.value)))
    }
    if (operator === '+' && typeof left === 'string' && typeof right === 'string') {
      checkLimit('valueLength', left.length + right.length)
      return left + right
    }
    throw mismatch(typeName(left), operator, typeName(right))
  }
}

function divisor(value: bigint, message: string): bigint {
  if (value === 0n) throw invalid(message)
  return value
}

function numberIn(value: Value): number | bigint | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return value
  return value instanceof Unsigned ? value.value : undefined
}

/** Negative, zero or positive. NaN if either operand is NaN. */
function order(left: Value, operator: string, right: Value): number {
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right)
  const times = left instanceof Time && right instanceof Time
  let one = times ? left.value : numberIn(left)
  let other = times ? right.value : numberIn(right)
  if (one === undefined || other === undefined) throw mismatch(typeName(left), operator, typeName(right))
  if (typeof one !== typeof other) [one, other] = [Number(one), Number(other)]
  if (one === other) return 0
  return one < other ? -1 : one > other ? 1 : NaN
}

export function equal(left: Value, right: Value, operator = '=='): boolean {
  if (typeof left !== 'object' && typeof left === typeof right) return left === right
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((element, index) => equal(element, right[index]))
  }
  if (left instanceof Bytes && right instanceof Bytes) return left.text === right.text
  if (left instanceof FluxRecord) throw unsupported('comparing records')
  return order(left, operator, right) === 0
}

function matches(text: Value, operator: string, regex: Value): boolean {
  if (typeof text === 'string' && regex instanceof GoRegex) return regex.test(text)
  throw mismatch(typeName(text), operator, typeName(regex))
}

/** The binary operators, for operands that are not null. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  '+': arithmetic(
    '+',
    (left, right) => left + right,
    (left, right) => left + right,
  ),
  '-': arithmetic(
    '-',
    (left, right) => left - right,
    (left, right) => left - right,
  ),
  '*': arithmetic(
    '*',
    (left, right) => left * right,
    (left, right) => left * right,
  ),
  '/': arithmetic(
    '/',
    (left, right) => left / right,
    (left, right) => left / divisor(right, 'cannot divide by zero'),
  ),
  '%': arithmetic(
    '%',
    (left, right) => left % right,
    (left, right) => left % divisor(right, 'cannot mod zero'),
  ),
  '^': (left, right) => {
    if (!isDefined(typeName(left), '^', typeName(right))) throw mismatch(typeName(left), '^', typeName(right))
    return power(Number(numberIn(left)), Number(numberIn(right)))
  },
  '==': equal,
  '!=': (left, right) =>
    typeof left === 'object' ? order(left, '!=', right) !== 0 : !equal(left, right, '!='),
  '<': (left, right) => order(left, '<', right) < 0,
  '<=': (left, right) => order(left, '<=', right) <= 0,
  '>': (left, right) => order(left, '>', right) > 0,
  '>=': (left, right) => order(left, '>=', right) >= 0,
  '=~': (left, right) => matches(left, '=~', right),
  '!~': (left, right) => !matches(left, '!~', right),
}

export function negate(value: Value): Value {
  if (isNull(value)) return value
  if (typeof value === 'number') return -value
  if (typeof value === 'bigint') return BigInt.asIntN(64, -value)
  if (value instanceof Duration) return value.times(-1n)
  throw unsupported(`negating a value of type ${typeName(value)}`)
}

export function interpolate(before: string, value: Value): string {
  if (value === null) throw unsupported('interpolating an empty cell, which fails on InfluxDB')
  const text = stringify(value)
  if (text === undefined) throw invalid('invalid interpolation type')
  checkLimit('valueLength', before.length + text.length)
  return before + text
}

export function elementAt(array: Value, index: Value): Value {
  if (!Array.isArray(array) || typeof index !== 'bigint') throw internal('cannot index with a null value')
  if (index >= 0n && index < array.length) return array[Number(index)]
  throw invalid(`cannot access element ${index} of array of length ${array.length}`)
}

export function dictionaryKey(key: Value): string {
  const text = stringify(key)
  if (text === undefined) throw invalid('null value cannot be used as a dictionary key')
  return text
}
