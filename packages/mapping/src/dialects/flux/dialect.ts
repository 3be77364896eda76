import { flux, type FluxFragment } from '@influx-orm/core'
import {
  preventAggregatePushdown,
  fluxBucketOf,
  fluxRange,
  fluxStatement,
  type ColumnShape,
  type Planner,
  type TableShape,
} from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import { plannerFor, type Layout, type TablePlanner } from '../../hydration/table.js'
import type { Predicate } from '../../query/condition.js'
import { isBySeries, type CompiledQuery, type Dialect, type Scan, type Source } from '../dialect.js'
import { fluxLayout } from '../layouts.js'
import { storedFields } from '../stored-columns.js'
import { scanScript, summaryScript, timeColumnOf } from './scripts.js'
import { canExpress, checkNames, fieldsRead, pipe, storageFilter } from './source.js'
import { isEscapedCopy, restoringStrings, withEscapedCopies } from './strings.js'
import { cutAtTypeChanges } from './type-changes.js'

const MAX_LOOKUP_FILTER = 10_000

/** What sets one kind of Flux query apart. */
interface Shape {
  /** The fields that it wants. Those that it tests are read too. */
  readonly fields: Scan['fields']
  readonly where: Predicate | undefined
  /** Goes on from the stored values. */
  script(stored: FluxFragment, span: Span): FluxFragment
  /** The columns of the result that can hold strings. */
  readonly strings: readonly string[]
  readonly isTag: (column: ColumnShape) => boolean
  readonly timeColumn?: string
}

async function compiled(source: Source, shape: Shape): Promise<CompiledQuery> {
  const { connection, options } = source
  const bucket = await fluxBucketOf(connection, source.bucket, options)
  const filter = storageFilter(source.measurement, shape.fields, shape.where)
  // A type look-up repeats its filter for each shard, so it leaves out long conditions and looks at more series.
  const lookupFilter =
    filter.body.length > MAX_LOOKUP_FILTER
      ? storageFilter(
          source.measurement,
          shape.fields === 'all' ? 'all' : fieldsRead(shape.fields, shape.where).map((name) => ({ name })),
          undefined,
        )
      : filter
  const script = (span: Span): FluxFragment =>
    withEscapedCopies(shape.script(pipe([fluxRange(bucket, span), filter]), span), shape.strings)
  const layoutOf = (table: TableShape): Layout => {
    const { time, tags, fields } = fluxLayout(
      table,
      (column) => !isEscapedCopy(column.name) && shape.isTag(column),
      shape.timeColumn,
    )
    return { time, tags, fields: new Map([...fields].filter(([name]) => !isEscapedCopy(name))) }
  }
  const plan =
    <Row>(planner: TablePlanner<Row>): Planner<Row> =>
    (table) =>
      plannerFor(
        restoringStrings(
          planner,
          table.columns.map(({ name }) => name),
        ),
        layoutOf,
      )(table)
  return {
    explain: (span) => Promise.resolve({ dialect: 'flux', text: script(span).toString(), params: {} }),
    read: (span, createPlanner, signal) =>
      fluxStatement(connection, script(span), options)().read(() => plan(createPlanner()), signal),
    pieces: (span, order, mayStop) =>
      cutAtTypeChanges({ connection, bucket, filter: lookupFilter, options }, span, order, mayStop),
  }
}

function mayBeString({ type }: { type: string | undefined }): boolean {
  return type === 'string' || type === undefined
}

/** Flux, which finds a bucket by its org and name. */
export const fluxDialect: Dialect = {
  name: 'flux',
  partials: ['count', 'sum', 'mean', 'stddev', 'min', 'max', 'first', 'last'],
  combinesAggregates: false,
  canTest: () => Promise.resolve(canExpress),

  async scan(source, scan) {
    const { fields, where } = scan
    if (scan.tags !== 'all') checkNames(scan.tags)
    const known = fields === 'all' ? await storedFields(source, 'flux') : fields
    const names = fieldsRead(known, where)
    return compiled(source, {
      fields,
      where,
      script: (stored) => scanScript(stored, scan),
      strings: [...new Set(known.filter(mayBeString).map(({ name }) => name))],
      // Once series are merged, the group key no longer tells tags from fields.
      isTag: ({ name, isGroupKey }) => (isBySeries(scan.order) ? isGroupKey : !names.includes(name)),
    })
  },

  summarize(source, summary) {
    checkNames(summary.tags)
    const { kind, column, alias } = summary.partials[0]!
    return compiled(source, {
      fields: [column!],
      where: summary.where,
      script: (stored, span) =>
        summaryScript(summary.grid ? stored : flux`${stored}${preventAggregatePushdown(span)}`, summary),
      strings: (kind === 'first' || kind === 'last') && mayBeString(column!) ? [alias] : [],
      isTag: ({ isGroupKey }) => isGroupKey,
      timeColumn: timeColumnOf(summary),
    })
  },
}
