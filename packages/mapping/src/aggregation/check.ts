import { addDuration, MIN_TIME, now, toDuration } from '@influx-orm/core/internal/time'
import {
  checkKeys,
  describe,
  invalid,
  isPlainObject,
  suggest,
  wholeNumber,
} from '@influx-orm/core/internal/util'
import type { Column, ModelDescription } from '../model/description.js'
import type { Predicate } from '../query/condition.js'
import { toOrderBy, type SortKey } from '../query/order.js'
import { FILTER_KEYS } from '../query/read.js'
import { toScope, type Scope } from '../query/scope.js'
import { columnOf, toPredicate } from '../query/where.js'
import { fixedDuration } from './definitions/arguments.js'
import type { Call, Computation } from './definitions/definition.js'
import { DEFINITIONS } from './definitions/index.js'
import type { AggregateQuery, Fill } from './types.js'
import { toWindows, type Windows } from './windows.js'

const WINDOW_KEYS = ['offset', 'timeZone', 'fill'] as const
const KEYS = [
  ...FILTER_KEYS,
  ...WINDOW_KEYS,
  'select',
  'groupBy',
  'every',
  'lookback',
  'maxGap',
  'orderBy',
  'limit',
]

/** One checked aggregate. */
export interface CheckedAggregate extends Computation {
  readonly alias: string
  /** Such as `mean`. */
  readonly name: string
  /** What narrows it, beside the query's own conditions. */
  readonly where: Predicate | boolean
}

/** A checked query for aggregates. */
export interface Aggregation extends Scope {
  readonly aggregates: readonly CheckedAggregate[]
  readonly groupBy: readonly Column[]
  readonly windows: Windows | undefined
  readonly fill: Fill | undefined
  /** Where steps and `fill` begin to look, if that is before `start`. */
  readonly lookbackStart: bigint | undefined
  readonly maxGap: bigint | undefined
  /** The present, until which a last value holds. */
  readonly now: bigint
  /** By the names in a row. */
  readonly orderBy: readonly SortKey<string>[]
  readonly limit: number | undefined
}

function takers(option: string): string[] {
  return [...DEFINITIONS].flatMap(([name, { options }]) => (options?.includes(option) ? [name] : []))
}

/** Checks one entry of `select`. */
export function toAggregate(model: ModelDescription, alias: string, given: unknown): CheckedAggregate {
  const path = `select.${alias}`
  const { where, ...entries } = isPlainObject(given) ? given : {}
  const [name, extra] = Object.keys(entries).filter((key) => takers(key).length === 0)
  const unknown = [name, extra].find((key) => key !== undefined && !DEFINITIONS.has(key))
  if (unknown !== undefined) {
    const options = [name, extra].flatMap((key) => DEFINITIONS.get(key ?? '')?.options ?? [])
    const known = extra === undefined ? [...DEFINITIONS.keys()] : ['where', ...options]
    throw invalid(
      `${path}.${unknown}`,
      `is not an aggregate or one of its options. ${suggest(unknown, known)}`,
    )
  }
  if (name === undefined || extra !== undefined)
    throw invalid(path, `must be one aggregate, such as { mean: 'temp' }, got ${describe(given)}.`)

  const definition = DEFINITIONS.get(name)!
  for (const [key, value] of Object.entries(entries)) {
    if (key !== name && value !== undefined && !definition.options?.includes(key))
      throw invalid(`${path}.${key}`, `belongs to ${takers(key).join(' and ')} only.`)
  }
  const call: Call = {
    model,
    argument: entries[name],
    path: `${path}.${name}`,
    option: (key) => [entries[key], `${path}.${key}`],
  }
  return {
    ...definition.define(call),
    alias,
    name,
    where: where === undefined || toPredicate(model, where, `${path}.where`),
  }
}

function toGroups(model: ModelDescription, groupBy: unknown): Column[] {
  if (!Array.isArray(groupBy))
    throw invalid('groupBy', `must be a list of tags or fields, got ${describe(groupBy)}.`)
  return Array.from(new Set(groupBy), (property) => columnOf(model, property, 'groupBy'))
}

function checkFill(fill: unknown): void {
  if (
    fill === undefined ||
    fill === null ||
    fill === 'previous' ||
    fill === 'linear' ||
    Number.isFinite(fill)
  )
    return
  throw invalid('fill', `must be null, "previous", "linear" or a number, got ${describe(fill)}.`)
}

function toLookbackStart(lookback: unknown, start: bigint | undefined): bigint | undefined {
  if (lookback === undefined) return undefined
  const { months, nanoseconds } = toDuration(lookback, 'lookback')
  if (months < 0 || nanoseconds < 0n) throw invalid('lookback', 'must not be negative. Write it as "1h".')
  // Without a start, all earlier values are in the range already.
  if (start === undefined) return undefined
  const earlier = addDuration(start, { months: -months, nanoseconds: -nanoseconds })
  return earlier === start ? undefined : earlier < MIN_TIME ? MIN_TIME : earlier
}

/** Checks a query for aggregates against a model. */
export function toAggregation(
  model: ModelDescription,
  query: {
    [Key in keyof AggregateQuery<never>]: Key extends 'range' | 'fill' ? AggregateQuery<never>[Key] : unknown
  },
): Aggregation {
  checkKeys(query, KEYS, 'the query of aggregate')
  const { select, every, fill, maxGap, limit } = query
  if (!isPlainObject(select) || Object.keys(select).length === 0) {
    throw invalid('select', "must name at least one aggregate, as in { average: { mean: 'temp' } }.")
  }
  const needsWindows = WINDOW_KEYS.find((key) => query[key] !== undefined)
  if (needsWindows && every === undefined) throw invalid(needsWindows, 'needs every, the length of a window.')
  checkFill(fill)
  const groupBy = toGroups(model, query.groupBy ?? [])
  const labels = [...groupBy.map((column) => column.property), ...(every === undefined ? [] : ['time'])]
  const clash = Object.keys(select).find((alias) => alias === '__proto__' || labels.includes(alias))
  if (clash) throw invalid(`select.${clash}`, 'has a name that each row has already. Choose another.')

  const names = [...Object.keys(select), ...labels]
  const scope = toScope(model, query)
  return {
    ...scope,
    aggregates: Object.entries(select).map(([alias, given]) => toAggregate(model, alias, given)),
    groupBy,
    windows: every === undefined ? undefined : toWindows(query),
    fill,
    lookbackStart: toLookbackStart(query.lookback, scope.start),
    maxGap: maxGap === undefined ? undefined : fixedDuration(maxGap, 'maxGap'),
    now: now(),
    orderBy: toOrderBy(query.orderBy, (name) => {
      if (names.includes(name)) return name
      throw invalid(
        `orderBy.${name}`,
        `is not an aggregate or a group of this query. ${suggest(name, names)}`,
      )
    }),
    limit: limit === undefined ? undefined : wholeNumber(limit, 0, 'limit'),
  }
}
