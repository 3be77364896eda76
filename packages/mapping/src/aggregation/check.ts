import { checkKeys, describe, invalid, isPlainObject, suggest, toDuration } from '@influx-orm/core/internal'
import type { FieldColumn, ModelDescription, TagColumn } from '../model/description.js'
import { FILTER_KEYS } from '../query/read.js'
import { toScope, type Scope } from '../query/scope.js'
import { columnOf } from '../query/where.js'
import type { AggregateQuery, Fill } from './types.js'
import { toWindows, type Windows } from './windows.js'

const OF_ANY_FIELD = ['count', 'first', 'last'] as const
const FUNCTIONS = [
  ...OF_ANY_FIELD,
  'sum',
  'min',
  'max',
  'spread',
  'mean',
  'median',
  'stddev',
  'percentile',
  'rate',
] as const
const KEYS = [...FILTER_KEYS, 'select', 'groupBy', 'every', 'offset', 'timeZone', 'fill']

/** One checked figure. */
export type Figure = { readonly alias: string; readonly column: FieldColumn } & (
  | { readonly kind: Exclude<(typeof FUNCTIONS)[number], 'percentile' | 'rate'> }
  | { readonly kind: 'percentile'; readonly percent: number }
  | { readonly kind: 'rate'; readonly per: bigint }
)

/** A checked query for aggregates. */
export interface Aggregation extends Scope {
  readonly figures: readonly Figure[]
  readonly groupBy: readonly TagColumn[]
  readonly windows: Windows | undefined
  readonly fill: Fill | undefined
}

function fieldFor(model: ModelDescription, kind: string, property: unknown, path: string): FieldColumn {
  const column = columnOf(model, property, path)
  if (column.role === 'tag')
    throw invalid(path, `needs a field, and ${column.path} is a tag. Use groupBy or distinct().`)
  const isNumeric = column.type !== 'string' && column.type !== 'boolean' && !column.convert
  if (isNumeric || OF_ANY_FIELD.some((name) => name === kind)) return column
  throw invalid(path, `needs a numeric field without a converter, which ${column.path} is not.`)
}

function toFigure(model: ModelDescription, alias: string, given: unknown): Figure {
  const { per, ...rest } = isPlainObject(given) ? given : {}
  const [entry, extra] = Object.entries(rest)
  if (!entry || extra)
    throw invalid(
      `select.${alias}`,
      `must be one aggregate, such as { mean: 'temp' }, got ${describe(given)}.`,
    )
  const [name, argument] = entry
  const path = `select.${alias}.${name}`
  const kind = FUNCTIONS.find((known) => known === name)
  if (!kind) throw invalid(path, `is not an aggregate. ${suggest(name, FUNCTIONS)}`)
  if (per !== undefined && kind !== 'rate') throw invalid(`select.${alias}.per`, 'belongs to rate only.')

  if (kind === 'percentile') {
    const [property, percent] = Array.isArray(argument) ? (argument as unknown[]) : []
    if (typeof percent !== 'number' || !(percent >= 0 && percent <= 100)) {
      throw invalid(path, "must be a field and a percentage from 0 to 100, such as ['temp', 95].")
    }
    if (percent > 0 && percent < 1)
      throw invalid(
        path,
        `takes a percentage, not a fraction. Did you mean ${Number((percent * 100).toPrecision(10))}?`,
      )
    return { alias, kind, percent, column: fieldFor(model, kind, property, path) }
  }
  const column = fieldFor(model, kind, argument, path)
  if (kind !== 'rate') return { alias, kind, column }
  const unit = toDuration(per ?? '1s', `select.${alias}.per`)
  if (unit.months !== 0 || unit.nanoseconds <= 0n)
    throw invalid(`select.${alias}.per`, 'must be a positive, fixed duration.')
  return { alias, kind, column, per: unit.nanoseconds }
}

function toGroups(model: ModelDescription, groupBy: unknown): TagColumn[] {
  if (!Array.isArray(groupBy)) throw invalid('groupBy', `must be a list of tags, got ${describe(groupBy)}.`)
  return Array.from(new Set(groupBy), (property) => {
    const column = columnOf(model, property, 'groupBy')
    if (column.role === 'tag') return column
    throw invalid('groupBy', `takes tags, and ${column.path} is a field.`)
  })
}

/** Checks a query for aggregates against a model. */
export function toAggregation(
  model: ModelDescription,
  query: Omit<AggregateQuery<never, unknown, unknown>, 'where'> & { where?: unknown },
): Aggregation {
  checkKeys(query, KEYS, 'the query of aggregate')
  const { select, every, fill } = query
  if (!isPlainObject(select) || Object.keys(select).length === 0) {
    throw invalid('select', "must name at least one aggregate, as in { average: { mean: 'temp' } }.")
  }
  const needsWindows = (['offset', 'timeZone', 'fill'] as const).find((key) => query[key] !== undefined)
  if (needsWindows && every === undefined) throw invalid(needsWindows, 'needs every, the length of a window.')
  if (
    fill !== undefined &&
    fill !== null &&
    fill !== 'previous' &&
    fill !== 'linear' &&
    !Number.isFinite(fill)
  ) {
    throw invalid('fill', `must be null, "previous", "linear" or a number, got ${describe(fill)}.`)
  }
  const groupBy = toGroups(model, query.groupBy ?? [])
  const taken = ['__proto__', ...groupBy.map((tag) => tag.property), ...(every === undefined ? [] : ['time'])]
  const clash = Object.keys(select).find((alias) => taken.includes(alias))
  if (clash) throw invalid(`select.${clash}`, 'has a name that each row has already. Choose another.')

  const scope = toScope(model, query)
  const figures = Object.entries(select).map(([alias, given]) => toFigure(model, alias, given))
  return {
    ...scope,
    figures,
    groupBy,
    fill,
    windows: every === undefined ? undefined : toWindows(query, scope),
  }
}
