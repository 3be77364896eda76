import { types } from 'node:util'
import { describe, invalid, isDate, isPlainObject } from '../util/checks.js'
import { toRe2 } from '../template/regex.js'
import type { DurationParts } from '../time/duration.js'
import { toStorableTime } from '../time/instant.js'
import { isInt64, isTyped, type Duration, type Instant, type Unsigned } from '../values/typed-values.js'

/** A value for Flux. A number is a float, a bigint an int, a plain object a record and a `Map` a dictionary. */
export type FluxValue =
  | string
  | number
  | bigint
  | boolean
  | Date
  | RegExp
  | Uint8Array
  | Unsigned
  | Duration
  | Instant
  | readonly FluxValue[]
  | ReadonlyMap<FluxValue, FluxValue>
  | { readonly [name: string]: FluxValue }

/** A checked value, which can be written as text or as a syntax tree. */
export type Literal =
  | { readonly kind: 'string' | 'regex'; readonly value: string }
  | { readonly kind: 'int' | 'uint' | 'time'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'duration'; readonly value: DurationParts }
  | { readonly kind: 'bytes'; readonly value: Uint8Array }
  | { readonly kind: 'array'; readonly value: readonly Literal[] }
  | { readonly kind: 'record'; readonly value: readonly (readonly [string, Literal])[] }
  | { readonly kind: 'dictionary'; readonly value: readonly (readonly [Literal, Literal])[] }

const MAX_DEPTH = 32

function toScalar(value: unknown, path: string): Literal | undefined {
  if (typeof value === 'number') return { kind: 'float', value }
  if (typeof value === 'boolean') return { kind: 'bool', value }
  if (typeof value === 'string') {
    if (!value.isWellFormed()) throw invalid(path, 'holds a lone surrogate, which UTF-8 cannot carry.')
    return { kind: 'string', value }
  }
  if (typeof value === 'bigint') {
    if (!isInt64(value)) throw invalid(path, 'does not fit a 64-bit int. For a uint, use unsigned().')
    return { kind: 'int', value }
  }
  if (isTyped(value, 'unsigned')) return { kind: 'uint', value: value.value }
  if (isTyped(value, 'duration')) return { kind: 'duration', value }
  if (isTyped(value, 'instant')) return { kind: 'time', value: value.nanoseconds }
  if (isDate(value)) return { kind: 'time', value: toStorableTime(value, path) }
  if (types.isRegExp(value)) return { kind: 'regex', value: toRe2(value) }
  return types.isUint8Array(value) ? { kind: 'bytes', value } : undefined
}

/** Checks a user's value. `path` names it in the error. */
export function toLiteral(value: unknown, path: string, depth = 0): Literal {
  const scalar = toScalar(value, path)
  if (scalar) return scalar
  if (depth === MAX_DEPTH) throw invalid(path, `nests deeper than ${MAX_DEPTH} levels.`)
  const inner = (item: unknown, step: string): Literal => toLiteral(item, path + step, depth + 1)
  if (Array.isArray(value))
    return { kind: 'array', value: Array.from(value, (item, index) => inner(item, `[${index}]`)) }
  if (types.isMap(value)) {
    return {
      kind: 'dictionary',
      value: Array.from(value, ([key, item]) => [inner(key, ' key'), inner(item, ' value')]),
    }
  }
  if (isPlainObject(value) && Object.keys(value).every((key) => key.isWellFormed())) {
    return {
      kind: 'record',
      value: Object.entries(value).map(([key, item]) => [key, inner(item, `.${key}`)]),
    }
  }
  throw invalid(path, `is ${describe(value)}, for which Flux has no value.`)
}
