import { power, roundHalfAway } from '../../go/float.js'
import { isNumeric, type Value, wrap } from '../values.js'

export interface MathFunction {
  readonly arity: 1 | 2
  readonly onFloats: (x: number, y: number) => number
  /** Given where an integer stays one. */
  readonly onInteger?: (x: bigint) => bigint
}

const same = (x: bigint): bigint => x

/** The functions that work on one row at a time. */
export const MATH_FUNCTIONS: ReadonlyMap<string, MathFunction> = new Map<string, MathFunction>([
  ['abs', { arity: 1, onFloats: Math.abs, onInteger: (x) => (x < 0n ? wrap(-x) : x) }],
  ['acos', { arity: 1, onFloats: Math.acos }],
  ['asin', { arity: 1, onFloats: Math.asin }],
  ['atan', { arity: 1, onFloats: Math.atan }],
  ['atan2', { arity: 2, onFloats: Math.atan2 }],
  ['ceil', { arity: 1, onFloats: Math.ceil, onInteger: same }],
  ['cos', { arity: 1, onFloats: Math.cos }],
  ['exp', { arity: 1, onFloats: Math.exp }],
  ['floor', { arity: 1, onFloats: Math.floor, onInteger: same }],
  ['ln', { arity: 1, onFloats: Math.log }],
  ['log', { arity: 2, onFloats: (x, base) => Math.log(x) / Math.log(base) }],
  ['log10', { arity: 1, onFloats: Math.log10 }],
  ['log2', { arity: 1, onFloats: Math.log2 }],
  ['pow', { arity: 2, onFloats: power }],
  ['round', { arity: 1, onFloats: roundHalfAway, onInteger: same }],
  ['sin', { arity: 1, onFloats: Math.sin }],
  ['sqrt', { arity: 1, onFloats: Math.sqrt }],
  ['tan', { arity: 1, onFloats: Math.tan }],
])

export function applyMath({ arity, onFloats, onInteger }: MathFunction, args: readonly Value[]): Value {
  const [x, y] = args
  if (args.length !== arity || !args.every(isNumeric)) return null
  return typeof x === 'bigint' && onInteger ? onInteger(x) : onFloats(Number(x), Number(y))
}
