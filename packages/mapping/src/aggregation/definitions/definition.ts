import type { Column, ModelDescription } from '../../model/description.js'
import type { Interpolation } from '../types.js'
import type { ResultType } from './results.js'

export type Numeric = number | bigint

/** What a server can compute of one field, for the client to merge. `entities` counts rows with any field. */
export type PartialKind = 'count' | 'entities' | 'sum' | 'mean' | 'stddev' | 'min' | 'max' | 'first' | 'last'

interface ReducerBase<State> {
  create(): State
  /** May change and return `state`. */
  merge(state: State, other: State): State
  /** The stored value of the result, or `null`. */
  finish(state: State): unknown
}

/** Reduces single values, which come in any order. */
export interface ValueReducer<State = unknown, Value = unknown> extends ReducerBase<State> {
  readonly input: 'values'
  /** May change and return `state`. */
  add(state: State, value: Value, time: bigint): State
  /** How many values a state holds, if it holds them. */
  size?(state: State): number
  /** A faster way to the state of many values. */
  readonly pushdown?: {
    readonly partials: readonly PartialKind[]
    /** How many of the first partials are enough where a state is merged with no other. Default: all. */
    readonly enoughAlone?: number
    toState(values: readonly unknown[], time: bigint): State
  }
}

/** Reduces one series' steps in a window to a state. The states of a group's series are then merged. */
export interface StepReducer<State = unknown> extends ReducerBase<State> {
  readonly input: 'steps'
  /** Must not change `state`, which a retry starts from again. */
  add(state: State, from: Numeric, to: Numeric, nanoseconds: number): State
}

/** Reduces steps that are cut at the edges of windows, so that each segment lies in one. */
export interface SegmentReducer<State = unknown, Value = unknown> extends ReducerBase<State> {
  readonly input: 'segments'
  readonly interpolate: Interpolation
  /** `from` and `to` are the values at the segment's ends. */
  add(state: State, from: Value, to: Value, nanoseconds: number): State
}

export type Reducer = ValueReducer | StepReducer | SegmentReducer

/** How one aggregate of a query is computed. */
export interface Computation {
  /** What it reads. `undefined` is the entities themselves. */
  readonly column: Column | undefined
  /** Whether its values must be numbers. */
  readonly isNumeric: boolean
  readonly result: ResultType
  readonly reducer: Reducer
}

/** An aggregate as a query gives it. */
export interface Call {
  readonly model: ModelDescription
  /** Such as `'temp'` in `{ mean: 'temp' }`. */
  readonly argument: unknown
  /** Names the argument in errors, as in `select.avg.mean`. */
  readonly path: string
  /** An option's value, and its name in errors. */
  option(name: string): [value: unknown, path: string]
}

/** All that there is to know about one aggregate. Its reducer alone can compute it. */
export interface Definition {
  /** The keys that it takes beside its own and `where`. */
  readonly options?: readonly string[]
  /** Checks a call, or throws a `ValidationError`. */
  define(call: Call): Computation
}
