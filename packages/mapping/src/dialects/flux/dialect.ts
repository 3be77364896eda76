import type { FluxFragment } from '@influx-orm/core'
import {
  fluxBucketOf,
  fluxStatement,
  isOneShard,
  overlap,
  typesByShard,
  type Span,
  type Survey,
  type TableShape,
} from '@influx-orm/core/internal'
import { plannerFor, type Layout } from '../../hydration/table.js'
import { isBySeries, type CompiledQuery, type Dialect, type Source } from '../dialect.js'
import { fluxLayout, storedTags } from '../layouts.js'
import { isSelector, scanScript, summaryScript } from './scripts.js'
import { canExpress, checkNames } from './source.js'
import { unescaping } from './strings.js'
import { StoredValues } from './values.js'

/** Cuts a span wherever a field's type changes, since Flux would stop reading a series there. */
async function* cutAtTypeChanges(
  survey: Survey,
  span: Span,
  order: 'asc' | 'desc',
  mayStop: boolean,
): AsyncGenerator<Span, void> {
  let rest = span
  const types = new Map<string, string>()
  function* cutAt(time: bigint): Generator<Span> {
    const [before, after] = [
      overlap(rest, { start: rest.start, stop: time }),
      overlap(rest, { start: time, stop: rest.stop }),
    ]
    const piece = order === 'asc' ? before : after
    rest = order === 'asc' ? after : before
    types.clear()
    if (piece.start < piece.stop) yield piece
  }
  const [near, far] = order === 'asc' ? (['start', 'stop'] as const) : (['stop', 'start'] as const)
  const surveyed = (await isOneShard(survey, span)) ? [] : typesByShard(survey, span, order)
  for await (const { shards, isLast } of surveyed) {
    for (const shard of shards) {
      if ([...shard.types].some(([field, type]) => (types.get(field) ?? type) !== type))
        yield* cutAt(shard[near])
      for (const [field, type] of shard.types) types.set(field, type)
    }
    if (mayStop && !isLast) yield* cutAt(shards.at(-1)![far])
  }
  if (rest.start < rest.stop) yield rest
}

function compiled(
  { connection, bucket, options }: Source,
  { filter }: StoredValues,
  script: (span: Span) => FluxFragment,
  layoutOf: (shape: TableShape) => Layout,
): Required<CompiledQuery> {
  return {
    explain: (span) => Promise.resolve({ dialect: 'flux', text: script(span).toString(), params: {} }),
    read: (span, createPlanner, signal) =>
      fluxStatement(connection, script(span), options)().read(
        () => plannerFor(unescaping(createPlanner()), layoutOf),
        signal,
      ),
    pieces: (span, order, mayStop) =>
      cutAtTypeChanges({ connection, bucket, filter, options }, span, order, mayStop),
  }
}

async function inFluxBucket(source: Source): Promise<Source> {
  return { ...source, bucket: await fluxBucketOf(source.connection, source.bucket, source.options) }
}

/** Flux, which finds a bucket by its org and name. */
export const fluxDialect: Dialect = {
  name: 'flux',
  partials: ['count', 'sum', 'mean', 'stddev', 'min', 'max', 'first', 'last'],
  combinesAggregates: false,
  // String fields are escaped by the time that they are tested, so a pattern would see another text.
  canTest: () =>
    Promise.resolve((test) => canExpress(test) && (test.kind !== 'matches' || test.column.role === 'tag')),

  async scan(source, scan) {
    if (scan.tags !== 'all') checkNames(scan.tags)
    const target = await inFluxBucket(source)
    const values = new StoredValues(target, scan.fields, scan.where)
    const { fields } = values
    // Once series are merged, the group key no longer tells tags from fields.
    const tags = fields === 'all' && !isBySeries(scan.order) ? await storedTags(source, 'flux') : []
    const layoutOf = (shape: TableShape): Layout =>
      fluxLayout(
        shape,
        ({ name, isGroupKey }) =>
          isGroupKey ||
          (fields === 'all' ? tags.includes(name) : !fields.some((field) => field.name === name)),
      )
    return compiled(target, values, (span) => scanScript(values, scan, span), layoutOf)
  },

  async summarize(source, summary) {
    checkNames(summary.tags)
    const target = await inFluxBucket(source)
    const values = new StoredValues(target, [summary.partials[0]!.column!], summary.where)
    const layoutOf = (shape: TableShape): Layout =>
      fluxLayout(shape, ({ isGroupKey }) => isGroupKey, isSelector(summary) ? '_time' : '_start')
    return compiled(target, values, (span) => summaryScript(values, summary, span), layoutOf)
  },
}
