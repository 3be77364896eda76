import type { Span } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import type { Aggregation, CheckedAggregate } from '../aggregation/check.js'
import type { ValueReducer } from '../aggregation/definitions/definition.js'
import type { PartialResult, Summary } from '../dialects/dialect.js'
import type { ModelDescription } from '../model/description.js'
import { allOf, testsOf, type Predicate } from '../query/condition.js'
import { everyField } from '../query/read.js'
import { certainField, spanOf } from '../query/scope.js'
import { divide } from './filter.js'
import { withColumns, type Scanner, type ScopedScan } from './scanner.js'

/** The most windows that are asked for by their bounds: five years of months. */
const MAX_BOUNDS = 60

/** An aggregate, and its position in the query. */
export interface Placed {
  readonly aggregate: CheckedAggregate
  readonly position: number
}

/** An aggregate whose state comes from partial results. */
export interface Pushed extends Placed {
  readonly partials: readonly PartialResult[]
  readonly pushdown: NonNullable<ValueReducer['pushdown']>
}

/**
 * What a server is asked for, fastest first. If one does not fit the data, the next is tried.
 * - `whole`: final results where they need no merging, such as a mean without its count.
 * - `merged`: partial results, which can be merged over series, windows and pieces.
 * - `values`: the raw values, from which the client computes every aggregate.
 */
export const STRATEGIES = ['whole', 'merged', 'values'] as const
export type Strategy = (typeof STRATEGIES)[number]

/** How a query's aggregates are divided between the server and the client. */
export interface AggregatePlan {
  readonly summaries: readonly { readonly summary: Summary; readonly aggregates: readonly Pushed[] }[]
  /** Whether it asks for results that cannot be merged, and so must read its range in one piece. */
  readonly isWhole: boolean
  /** One scan serves all aggregates that the client computes from values. */
  readonly inClient: { readonly scan: ScopedScan; readonly aggregates: readonly Placed[] } | undefined
}

function ownConditions({ where }: CheckedAggregate): Predicate | undefined {
  return typeof where === 'boolean' ? undefined : where
}

/** The partial results of an aggregate, if the dialect lists them all. */
function toPushed(
  { dialect }: Scanner,
  model: ModelDescription,
  placed: Placed,
  where: Predicate | undefined,
  isAlone: boolean,
): Pushed | undefined {
  const { reducer, column } = placed.aggregate
  const pushdown = reducer.input === 'values' ? reducer.pushdown : undefined
  if (!pushdown || column?.role === 'tag') return undefined
  // If every entity has some field, counting that field counts the entities.
  const field = column ?? certainField(model, where)
  const partials = pushdown.partials
    .slice(0, isAlone ? pushdown.enoughAlone : undefined)
    .map((wanted): PartialResult => {
      const kind = wanted === 'entities' && field ? 'count' : wanted
      return { kind, column: field, alias: `${kind}(${field?.name ?? ''})` }
    })
  return partials.every(({ kind }) => dialect.partials.includes(kind))
    ? { ...placed, partials, pushdown }
    : undefined
}

function scanFor(model: ModelDescription, query: Aggregation, placed: readonly Placed[]): ScopedScan {
  const aggregates = placed.map(({ aggregate }) => aggregate)
  const hasSteps = aggregates.some(({ reducer }) => reducer.input !== 'values')
  const needsEntities = aggregates.some(({ column }) => column?.role !== 'field')
  const certain = certainField(model, query.where)
  const scan: ScopedScan = {
    ...query,
    start: (hasSteps ? query.lookbackStart : undefined) ?? query.start,
    order: hasSteps ? 'interleaved' : 'unordered',
    limit: undefined,
    tags: [],
    fields: !needsEntities ? [] : certain ? [certain] : everyField(model),
  }
  return withColumns(scan, [
    ...query.groupBy,
    ...aggregates.flatMap(({ column }) => column ?? []),
    ...aggregates.flatMap((aggregate) => testsOf(ownConditions(aggregate)).map(({ column }) => column)),
  ])
}

/** The calendar windows of a query, if asking for each saves the server the pass that counts the values of a mean. */
function boundsFor({ dialect, source }: Scanner, query: Aggregation): Span[] | undefined {
  const savesPass = query.aggregates.some(
    ({ reducer }) => reducer.input === 'values' && reducer.pushdown?.enoughAlone !== undefined,
  )
  if (!savesPass || query.start === undefined) return undefined
  const bounds = query.windows?.splitByMonths(spanOf(query), query.now, MAX_BOUNDS)
  const where = allOf(query.where, ...query.aggregates.map(ownConditions))
  return bounds && dialect.takesBounds?.(source, where) ? bounds : undefined
}

/** Pushes down each aggregate that the server computes correctly. */
export async function planAggregates(
  scanner: Scanner,
  model: ModelDescription,
  query: Aggregation,
  strategy: Strategy,
): Promise<AggregatePlan> {
  const { dialect, source } = scanner
  const canGroup = strategy !== 'values' && query.groupBy.every(({ role }) => role === 'tag')
  const bounds = canGroup && strategy === 'whole' ? boundsFor(scanner, query) : undefined
  const grid = canGroup && !bounds ? query.windows?.gridFor(spanOf(query)) : undefined
  const isAlone = strategy === 'whole' && dialect.combinesAggregates && (!grid || query.windows!.isGrid(grid))
  const isExact = new Map<Predicate | undefined, Promise<boolean>>()
  const batches = new Map<unknown, { where: Predicate | undefined; aggregates: Pushed[] }>()
  const inClient: Placed[] = []
  for (const [position, aggregate] of query.aggregates.entries()) {
    if (aggregate.where === false) continue
    const own = ownConditions(aggregate)
    const where = allOf(query.where, own)
    const pushed = canGroup ? toPushed(scanner, model, { aggregate, position }, where, isAlone) : undefined
    const canFilter = async (): Promise<boolean> => !(await divide(dialect, source, where)).inClient
    if (pushed && (await getOrCreate(isExact, own, canFilter))) {
      getOrCreate(batches, dialect.combinesAggregates ? own : aggregate, () => ({
        where,
        aggregates: [],
      })).aggregates.push(pushed)
    } else inClient.push({ aggregate, position })
  }

  const shared = { tags: query.groupBy.map(({ name }) => name), fields: everyField(model), grid, bounds }
  return {
    summaries: Array.from(batches.values(), ({ where, aggregates }) => {
      const byAlias = new Map(
        aggregates.flatMap(({ partials }) => partials.map((partial) => [partial.alias, partial])),
      )
      return { summary: { ...shared, where, partials: [...byAlias.values()] }, aggregates }
    }),
    isWhole:
      bounds !== undefined ||
      [...batches.values()].some(({ aggregates }) =>
        aggregates.some(({ partials, pushdown }) => partials.length < pushdown.partials.length),
      ),
    inClient:
      inClient.length === 0 ? undefined : { scan: scanFor(model, query, inClient), aggregates: inClient },
  }
}
