import type { Span } from '@influx-orm/core/internal/time'
import type { Aggregation } from '../aggregation/check.js'
import { Groups } from '../aggregation/groups.js'
import { toResults, toRows, windowsToFill, type Results } from '../aggregation/rows.js'
import { States } from '../aggregation/states.js'
import { StepTracker } from '../aggregation/steps.js'
import type { CompiledQuery, Explanation } from '../dialects/dialect.js'
import type { Values } from '../hydration/instances.js'
import type { TablePlanner } from '../hydration/table.js'
import type { ModelDescription } from '../model/description.js'
import { spanOf } from '../query/scope.js'
import { planAggregates, STRATEGIES, type AggregatePlan, type Placed } from './aggregate-plan.js'
import { readUntilLimit } from './limited-windows.js'
import { drain, readPieces } from './pieces.js'
import { addingValues, mergingPartials, PlanDoesNotFit, type Attempt } from './reducing.js'
import { explained, filtered, type Scanner } from './scanner.js'

/** Starts one attempt to read a piece. `commit` is called if that attempt reads it to its end. */
type StartAttempt = (attempt: Attempt) => { planner: TablePlanner<never>; commit?: () => void }

/** Reads a span into the total. Each attempt has states of its own, so a retry starts clean. */
async function reduceInto(
  total: Attempt,
  query: CompiledQuery,
  span: Span,
  startPiece: (piece: Span) => StartAttempt,
): Promise<void> {
  async function* readPiece(piece: Span): AsyncGenerator<never[], void> {
    const start = startPiece(piece)
    let commit: (() => void) | undefined
    yield* query.read(piece, () => {
      const states = new States(total.query.aggregates)
      const attempt = start({ ...total, states })
      commit = () => {
        total.states.absorb(states)
        attempt.commit?.()
      }
      return attempt.planner
    })
    commit?.()
  }
  await drain(readPieces(query, span, 'asc', readPiece))
}

async function runPlan(
  scanner: Scanner,
  query: Aggregation,
  groups: Groups,
  plan: AggregatePlan,
): Promise<Results> {
  const total = { query, groups, states: new States(query.aggregates) }
  for (const { summary, aggregates } of plan.summaries) {
    const compiled = await scanner.dialect.summarize(scanner.source, summary)
    const span = spanOf(query)
    await reduceInto(total, compiled, span, (piece) => {
      if (plan.isWhole && (piece.start !== span.start || piece.stop !== span.stop)) throw new PlanDoesNotFit()
      return (attempt) => ({ planner: mergingPartials(attempt, aggregates, summary, piece) })
    })
  }
  if (plan.inClient) {
    const { scan, aggregates } = plan.inClient
    const prepared = await scanner.prepare(scan)
    const trackers = aggregates.map(({ aggregate: { reducer }, position }) =>
      reducer.input === 'values' ? undefined : new StepTracker(query, position, reducer, total.states),
    )
    await reduceInto(total, prepared.query, spanOf(scan), () => (attempt) => {
      const forks = trackers.map((tracker) => tracker?.fork(attempt.states))
      return {
        planner: filtered(addingValues(attempt, aggregates, forks), prepared.inClient),
        commit: () => forks.forEach((fork) => fork?.commit()),
      }
    })
    for (const tracker of trackers) tracker?.finish()
  }
  return toResults(query, total.states)
}

async function resultsOf(
  scanner: Scanner,
  model: ModelDescription,
  query: Aggregation,
  groups: Groups,
): Promise<Results> {
  for (let tried = 0; ; tried++) {
    try {
      return await runPlan(
        scanner,
        query,
        groups,
        await planAggregates(scanner, model, query, STRATEGIES[tried]!),
      )
    } catch (error) {
      if (!(error instanceof PlanDoesNotFit)) throw error
    }
  }
}

/** The same query over its lookback, if `fill` draws on earlier windows. */
function lookbackOf(query: Aggregation): Aggregation | undefined {
  const { fill, lookbackStart, start } = query
  const isUsed = lookbackStart !== undefined && (fill === 'previous' || fill === 'linear')
  return isUsed ? { ...query, start: lookbackStart, stop: start, lookbackStart: undefined } : undefined
}

/** The rows of a query for aggregates. `getScanner` is called only if a server must be asked. */
export async function aggregateRows(
  getScanner: () => Promise<Scanner>,
  model: ModelDescription,
  query: Aggregation,
): Promise<Values[]> {
  const groups = new Groups(query.groupBy)
  const none: Results = new Map()
  // Too many windows are rejected before anything is read.
  if (query.fill !== undefined) windowsToFill(query, query.windows!, none)
  if (query.isEmpty) return toRows(query, none, none, groups.whole)
  const scanner = await getScanner()
  const lookback = lookbackOf(query)
  const earlier = lookback ? await resultsOf(scanner, model, lookback, groups) : none
  return toRows(
    query,
    await readUntilLimit(query, (part) => resultsOf(scanner, model, part, groups)),
    earlier,
    groups.whole,
  )
}

/** What {@link aggregateRows} would send. */
export async function explainAggregates(
  scanner: Scanner,
  model: ModelDescription,
  query: Aggregation,
): Promise<Explanation[]> {
  const lookback = lookbackOf(query)
  const explanations = lookback ? await explainAggregates(scanner, model, lookback) : []
  const { summaries, inClient } = await planAggregates(scanner, model, query, 'whole')
  const list = (placed: readonly Placed[]): string =>
    placed.map(({ aggregate }) => aggregate.alias).join(', ')
  for (const { summary, aggregates } of summaries) {
    const compiled = await scanner.dialect.summarize(scanner.source, summary)
    explanations.push(
      ...(await explained(compiled, spanOf(query), [`merge the partial results of ${list(aggregates)}`])),
    )
  }
  if (inClient)
    explanations.push(
      ...(await scanner.explain(inClient.scan, [`compute ${list(inClient.aggregates)} from the values`])),
    )
  return explanations
}
