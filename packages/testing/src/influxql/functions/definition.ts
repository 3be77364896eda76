import type { FieldType } from '../../storage/state.js'
import type { Point, ReadOptions } from '../run/stream.js'
import type { Expr } from '../syntax/ast.js'
import type { Value } from '../values.js'

export const NUMERIC: readonly FieldType[] = ['float', 'integer', 'unsigned']
export const ANY_TYPE: readonly FieldType[] = [...NUMERIC, 'boolean', 'string']

export interface CallContext {
  /** The type of the values. */
  readonly type: FieldType
  /** The number or the duration that the call has as its last argument, if any. */
  readonly parameter: number | bigint | undefined
  readonly options: ReadOptions
  /** Whether the order of the input is undefined. See `Stream`. */
  readonly hasNoOrder: boolean
}

interface FunctionBase {
  readonly accepts: readonly FieldType[]
  /** Default: the type of its input. */
  readonly returns?: FieldType
  /** The minimum and maximum number of arguments. Default: one. */
  readonly arity?: readonly [number, number]
  /** Validates the second argument, and returns the server's error message. */
  readonly checkParameter?: (parameter: Expr, name: string) => string | undefined
}

/** A function of all the points in a window. */
export interface Aggregate extends FunctionBase {
  readonly kind: 'aggregate'
  /** Picks stored points, so that their time and their other fields can be selected. */
  readonly selects?: true
  /** Storage runs it on each series, so it sees points out of time order. */
  readonly inStorage?: true
  /** Needs its points in order of time even where the query around it does not. */
  readonly needsOrder?: true
  /** A value for the window, or points with times of their own. There is at least one point. */
  reduce(points: Point[], context: CallContext): Value | Point[]
}

/** Takes the points of one series in turn. */
export interface Stepper {
  /** The value for this point's time, a point with a time of its own, or `undefined` for nothing. */
  step(point: Point): Value | Point
  finish?(): Point | undefined
}

/** A function of the points of a series, one after the other. */
export interface Transformation extends FunctionBase {
  readonly kind: 'transformation'
  /** Whether it takes the result of an aggregate, and then starts a window before the range. */
  readonly input: 'raw' | 'windows' | 'windows and one before'
  start(context: CallContext): Stepper
}
