import {
  ALL_TIME,
  isUnsignedDuration,
  MAX_TIME,
  MIN_TIME,
  now,
  toRangeBound,
  type Span,
} from '@influx-orm/core/internal/time'
import { checkKeys, invalid } from '@influx-orm/core/internal/util'
import type { FieldColumn, ModelDescription } from '../model/description.js'
import { warnOnce } from '../model/warnings.js'
import { conjuncts, isJunction, type Predicate } from './condition.js'
import type { Range } from './types.js'
import { toPredicate } from './where.js'

/** The time range and conditions of a checked query. */
export interface Scope {
  /** Inclusive, in nanoseconds. `undefined` is no limit. */
  readonly start: bigint | undefined
  /** Exclusive. */
  readonly stop: bigint | undefined
  readonly where: Predicate | undefined
  /** Whether nothing can match, so that no request is needed. */
  readonly isEmpty: boolean
}

/** Checks a range and a `where`. Durations count from this process's clock, so that all dialects agree. */
export function toScope(
  model: ModelDescription,
  { range = {}, where }: { range?: Range; where?: unknown },
): Scope {
  checkKeys(range, ['start', 'stop'], 'range')
  const present = now()
  const start = range.start === undefined ? MIN_TIME : toRangeBound(range.start, 'range.start', present)
  const stop = range.stop === undefined ? MAX_TIME + 1n : toRangeBound(range.stop, 'range.stop', present)
  if (range.start !== undefined && range.stop !== undefined && start > stop) {
    throw invalid(
      'range.start',
      'is after range.stop. A time before now is a negative duration, such as "-1h".',
    )
  }
  if (range.stop === undefined && isUnsignedDuration(range.start)) {
    warnOnce(
      model,
      `A query of ${model.label} starts in the future. For a time before now, write a negative duration such as "-1h". For one after it, write "+1h".`,
    )
  }
  const predicate = where === undefined ? true : toPredicate(model, where)
  return {
    start: start <= MIN_TIME ? undefined : start,
    stop: stop > MAX_TIME ? undefined : stop,
    where: typeof predicate === 'boolean' ? undefined : predicate,
    isEmpty: predicate === false || start >= stop || start > MAX_TIME || stop <= MIN_TIME,
  }
}

/** A scope's range, with open ends replaced by the earliest and latest storable times. */
export function spanOf({ start = ALL_TIME.start, stop = ALL_TIME.stop }: Scope): Span {
  return { start, stop }
}

/** The part of a scope that also lies in these times. */
export function narrowed<S extends Scope>(scope: S, start: bigint | undefined, stop: bigint | undefined): S {
  const later =
    start === undefined || (scope.start !== undefined && scope.start > start) ? scope.start : start
  const earlier = stop === undefined || (scope.stop !== undefined && scope.stop < stop) ? scope.stop : stop
  return {
    ...scope,
    start: later,
    stop: earlier,
    isEmpty: scope.isEmpty || (later ?? MIN_TIME) >= (earlier ?? MAX_TIME + 1n),
  }
}

/**
 * A field that every matching entity is certain to have, if any. `required` does not count, since stored data
 * may be older than the model.
 */
export function certainField(model: ModelDescription, where: Predicate | undefined): FieldColumn | undefined {
  const tested = conjuncts(where).flatMap((part) =>
    !isJunction(part) && part.column.role === 'field' && part.kind !== 'missing' ? [part.column] : [],
  )
  const only = model.fields.length === 1 && model.otherFields === undefined ? model.fields[0] : undefined
  return tested[0] ?? only
}
