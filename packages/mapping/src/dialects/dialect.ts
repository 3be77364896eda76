import type { ReadOptions } from '@influx-orm/core'
import type { Connection } from '@influx-orm/core/internal/client'
import type { Span } from '@influx-orm/core/internal/time'
import type { PartialKind } from '../aggregation/definitions/definition.js'
import type { Grid } from '../aggregation/windows.js'
import type { TablePlanner } from '../hydration/table.js'
import type { FieldColumn } from '../model/description.js'
import type { Predicate, Test } from '../query/condition.js'

/** InfluxDB 3 plans a query recursively. 300 conditions, or 165 fields in InfluxQL, have crashed it. */
export const MAX_TERMS_ON_3 = 100

/** Where a repository's entities are. */
export interface Location {
  readonly bucket: string
  readonly measurement: string
}

/** Where one call reads, and with what options. */
export interface Source extends Location {
  readonly connection: Connection
  readonly options: ReadOptions
}

/** A query as it is sent. */
export interface Explanation {
  readonly dialect: 'influxql' | 'flux' | 'sql'
  readonly text: string
  /** The values that the server binds. Flux has none: its values are escaped literals. */
  readonly params: Readonly<Record<string, unknown>>
  /** What the client does with this query's rows, such as filtering or sorting. Left out if there is nothing. */
  readonly clientSteps?: readonly string[]
}

/**
 * The order of a scan's rows. With all but the first two, each row has every tag of its series.
 * - `asc`, `desc`: by time over all series.
 * - `series`: one series after another, each oldest first.
 * - `interleaved`: each series oldest first.
 * - `latest`: each series newest first.
 * - `unordered`: whatever is cheapest.
 */
export type ScanOrder = 'asc' | 'desc' | 'series' | 'interleaved' | 'latest' | 'unordered'

/** Whether the rows of this order come with all their tags. */
export function isBySeries(order: ScanOrder): boolean {
  return order !== 'asc' && order !== 'desc'
}

/** Asks for the points that have at least one of `fields`. */
export interface Scan {
  readonly where: Predicate | undefined
  readonly tags: readonly string[] | 'all'
  readonly fields: readonly FieldColumn[] | 'all'
  readonly order: ScanOrder
  /** How many rows are needed, or with `latest` how many of each series. A dialect may give more. */
  readonly limit: number | undefined
}

/** One partial result. In the rows it is a field named `alias`. */
export interface PartialResult {
  readonly alias: string
  readonly kind: PartialKind
  /** `undefined` for `entities`. */
  readonly column: FieldColumn | undefined
}

/** Asks for partial results. A group and window may have several rows, each with a time in that window. */
export interface Summary {
  readonly where: Predicate | undefined
  readonly tags: readonly string[]
  /** The fields that make a row an entity. */
  readonly fields: Scan['fields']
  readonly grid: Grid | undefined
  /** In place of a grid: the windows themselves, which cover the whole span that is read. */
  readonly bounds?: readonly Span[]
  readonly partials: readonly PartialResult[]
}

/** A query that can be sent for any span of time. */
export interface CompiledQuery {
  /** `undefined` if nothing can match, so that nothing is sent. */
  explain(span: Span): Promise<Explanation | undefined>
  /** `createPlanner` is called for each attempt. A request is tried again only until it has given a row. */
  read<Row>(
    span: Span,
    createPlanner: () => TablePlanner<Row>,
    signal?: AbortSignal,
  ): AsyncGenerator<Row[], void>
  /** Splits a span at the times that one request cannot read across. With `mayStop`, it looks ahead only a little. */
  pieces?(span: Span, order: 'asc' | 'desc', mayStop: boolean): AsyncIterable<Span>
}

/** One query language. It lists what its servers were shown to get right, and the client does the rest. */
export interface Dialect {
  readonly name: Explanation['dialect']
  readonly partials: readonly PartialKind[]
  /** Whether one summary can serve several aggregates, with one row for each group and window. */
  readonly combinesAggregates: boolean
  /** Whether a summary with this predicate may have `bounds`. Default: no. */
  takesBounds?(source: Source, where: Predicate | undefined): boolean
  /** Returns which of a predicate's tests the server may be given. */
  canTest(source: Source, where: Predicate): Promise<(test: Test) => boolean>
  scan(source: Source, scan: Scan): Promise<CompiledQuery>
  summarize(source: Source, summary: Summary): Promise<CompiledQuery>
}
