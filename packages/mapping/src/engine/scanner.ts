import { isFileLimit } from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import type { CompiledQuery, Dialect, Explanation, Scan, Source } from '../dialects/dialect.js'
import { matcher } from '../hydration/matcher.js'
import type { TablePlanner } from '../hydration/table.js'
import type { Column, TagColumn } from '../model/description.js'
import { allOf, conjuncts, testsOf, type Predicate, type Test } from '../query/condition.js'
import { spanOf, type Scope } from '../query/scope.js'
import { describeFilter, divide } from './filter.js'
import { drain, readPieces } from './pieces.js'

/** A scan of the entities in a scope. With the order `latest`, a `limit` of 1 asks for one row of each series. */
export interface ScopedScan extends Scope, Scan {
  /** How many of the first rows to skip. They count towards `limit`. */
  readonly skip?: number
}

/** A scan that is ready to be read, with the conditions that the server was not given. */
export interface PreparedScan {
  readonly query: CompiledQuery
  readonly inClient: Predicate | undefined
}

/** Adds columns to those that a scan fetches. */
export function withColumns<S extends Pick<Scan, 'tags' | 'fields'>>(scan: S, columns: readonly Column[]): S {
  const { tags, fields } = scan
  const moreTags = columns.flatMap(({ role, name }) => (role === 'tag' ? [name] : []))
  const moreFields = columns.filter((column) => column.role === 'field')
  return {
    ...scan,
    tags: tags === 'all' ? tags : [...new Set([...tags, ...moreTags])],
    fields:
      fields === 'all'
        ? fields
        : [...new Map([...fields, ...moreFields].map((field) => [field.name, field])).values()],
  }
}

/** Skips the rows that fail a predicate, before the planner builds them. */
export function filtered<Row>(
  planner: TablePlanner<Row>,
  predicate: Predicate | undefined,
): TablePlanner<Row> {
  if (!predicate) return planner
  return (table) => {
    const [matches, build] = [matcher(table, predicate), planner(table)]
    return (cells) => (matches(cells) ? build(cells) : undefined)
  }
}

/** A scan of one field gives only the rows that have it, so that need not be tested. */
function withoutNeedlessTest({ where, fields }: Scan): Predicate | undefined {
  if (fields === 'all' || fields.length > 1) return where
  const others = conjuncts(where).filter(
    (part) => part.kind !== 'present' || part.column.name !== fields[0]!.name,
  )
  return others.some((part) => testsOf(part).some(({ column }) => column.role === 'field'))
    ? where
    : allOf(...others)
}

function storedTag(name: string): TagColumn {
  const absent = { missing: undefined, convert: undefined, values: undefined }
  return { role: 'tag', name, property: name, path: name, type: 'string', required: false, ...absent }
}

async function isOnePiece(query: CompiledQuery, span: Span): Promise<boolean> {
  for await (const { start, stop } of query.pieces?.(span, 'asc', false) ?? [])
    return start === span.start && stop === span.stop
  return true
}

/** Reads rows for one call: the server does what its dialect lists, and the client the rest. */
export class Scanner {
  constructor(
    readonly dialect: Dialect,
    readonly source: Source,
  ) {}

  async prepare(scan: ScopedScan): Promise<PreparedScan> {
    const { onServer, inClient } = await divide(this.dialect, this.source, withoutNeedlessTest(scan))
    const sent = inClient
      ? {
          ...withColumns(
            scan,
            testsOf(inClient).map(({ column }) => column),
          ),
          limit: undefined,
        }
      : scan
    return { query: await this.dialect.scan(this.source, { ...sent, where: onServer }), inClient }
  }

  /** What a scan would send. `clientSteps` are those that follow it. */
  async explain(scan: ScopedScan, clientSteps: readonly string[]): Promise<Explanation[]> {
    const { query, inClient } = await this.prepare(scan)
    return explained(query, spanOf(scan), [...describeFilter(inClient), ...clientSteps])
  }

  /** The rows of a scan. Only with the order `latest` can there be more than its limit. */
  async *rows<Row>(
    scan: ScopedScan,
    planner: TablePlanner<Row>,
    signal?: AbortSignal,
  ): AsyncGenerator<Row[], void> {
    if (scan.isEmpty) return
    const { skip = 0, order } = scan
    const limit = order === 'latest' ? undefined : scan.limit
    const prepared = await this.prepare(scan)
    let position = 0
    const batches =
      order === 'series'
        ? this.#bySeries(scan, prepared, planner, signal)
        : this.#inPieces(
            scan,
            prepared,
            planner,
            signal,
            limit === undefined ? undefined : () => position >= limit,
          )
    if (limit === undefined && skip === 0) return yield* batches
    // If the server applied the limit, few rows are left, and draining them keeps the connection open.
    // A filter in the client or a per-series LIMIT can leave many, so then the response is abandoned.
    const mayHaveManyLeft = prepared.inClient !== undefined || (order !== 'asc' && order !== 'desc')
    for await (const batch of batches) {
      const [from, to] = [Math.max(0, skip - position), Math.max(0, (limit ?? Infinity) - position)]
      position += batch.length
      const rows = from === 0 && to >= batch.length ? batch : batch.slice(from, to)
      if (rows.length > 0) yield rows
      if (mayHaveManyLeft && to <= batch.length) return
    }
  }

  #inPieces<Row>(
    scan: ScopedScan,
    { query, inClient }: PreparedScan,
    planner: TablePlanner<Row>,
    signal: AbortSignal | undefined,
    isDone: (() => boolean) | undefined,
  ): AsyncGenerator<Row[], void> {
    const order = scan.order === 'desc' || scan.order === 'latest' ? 'desc' : 'asc'
    const read = (piece: Span): AsyncIterable<Row[]> =>
      query.read(piece, () => filtered(planner, inClient), signal)
    return readPieces(query, spanOf(scan), order, read, isDone)
  }

  /** Pieces of time would interleave the series. So where they are needed, each series is read on its own. */
  async *#bySeries<Row>(
    scan: ScopedScan,
    { query, inClient }: PreparedScan,
    planner: TablePlanner<Row>,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Row[], void> {
    const span = spanOf(scan)
    try {
      if (await isOnePiece(query, span))
        return yield* query.read(span, () => filtered(planner, inClient), signal)
    } catch (error) {
      if (!isFileLimit(error)) throw error
    }
    for (const tests of await this.#seriesOf(scan, signal)) {
      yield* this.rows(
        { ...scan, order: 'asc', skip: 0, where: allOf(scan.where, ...tests) },
        planner,
        signal,
      )
    }
  }

  /** For each series in a scan, the tests that match it alone. */
  async #seriesOf(scan: ScopedScan, signal: AbortSignal | undefined): Promise<Test[][]> {
    const names = new Set<string>()
    const found = new Map<string, Map<string, string>>()
    const planner: TablePlanner<never> = (table) => {
      const series = table.series()
      const tags = Array.from(table.layout.tags.keys(), (name) => ({ name, read: table.tag(name) }))
      for (const { name } of tags) names.add(name)
      return (cells) =>
        void found.set(series(cells), new Map(tags.map(({ name, read }) => [name, read(cells)])))
    }
    await drain(this.rows({ ...scan, order: 'latest', limit: 1, skip: 0 }, planner, signal))
    return Array.from(found.values(), (tags) =>
      Array.from(names, (name): Test => ({
        kind: 'eq',
        column: storedTag(name),
        value: tags.get(name) ?? '',
      })),
    )
  }
}

/** A query's explanation, with what the client does after it. None if nothing would be sent. */
export async function explained(
  query: CompiledQuery,
  span: Span,
  clientSteps: readonly string[],
): Promise<Explanation[]> {
  const explanation = await query.explain(span)
  return !explanation ? [] : [clientSteps.length === 0 ? explanation : { ...explanation, clientSteps }]
}
