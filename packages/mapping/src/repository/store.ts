import type { CallOptions, QueryResult, ReadOptions, Schema } from '@influx-orm/core'
import {
  bucketOf,
  checkKeys,
  languageFor,
  READ_OPTIONS,
  Rows,
  schemaIn,
  statementOf,
  withoutProfiles,
  type Connection,
  type Planner,
  type Statement,
} from '@influx-orm/core/internal'
import type { Aggregation } from '../aggregation/check.js'
import { AggregateTable } from '../aggregation/table.js'
import type { Dialect, Explanation, Location } from '../dialects/dialect.js'
import { fluxDialect } from '../dialects/flux/dialect.js'
import { influxQlDialect } from '../dialects/influxql/dialect.js'
import { checkedHydrator, hydrator } from '../hydration/hydrator.js'
import type { Values } from '../hydration/instances.js'
import { located, type Located } from '../hydration/located.js'
import type { ModelDescription } from '../model/description.js'
import type { Read } from '../query/read.js'

/** The query language of a repository. `auto` is InfluxQL wherever that is sure to read the right bucket. */
export type DialectName = 'auto' | 'influxql' | 'flux'

const DIALECTS = { influxql: influxQlDialect, flux: fluxDialect }

/** Skips `offset` rows and gives `limit`. */
async function* cut<T>(
  batches: AsyncIterable<T[]>,
  { offset, limit = Infinity, order }: Read,
): AsyncGenerator<T[], void> {
  let position = 0
  for await (const batch of batches) {
    const from = Math.max(0, offset - position)
    const to = Math.max(0, offset + limit - position)
    position += batch.length
    const rows = from === 0 && to >= batch.length ? batch : batch.slice(from, to)
    if (rows.length > 0) yield rows
    // Only there can much be left. A short rest is read, which keeps the connection for the next request.
    if (order === 'series' && position >= offset + limit) return
  }
}

/** One model's entities on one server: runs checked queries in the right dialect. */
export class Store {
  constructor(
    private readonly connection: Connection,
    private readonly model: ModelDescription,
    readonly measurement: string,
    private readonly ownBucket: string | undefined,
    private readonly dialectName: DialectName,
  ) {}

  get location(): Location {
    return { bucket: bucketOf(this.connection.settings, this.ownBucket), measurement: this.measurement }
  }

  entities<T>(query: Read, options: ReadOptions): Rows<T> {
    return this.#rows(query, options, (planner: Planner<T>) => planner)
  }

  /** Entities with their exact times and, where the order keeps series apart, their series. */
  locate<T>(query: Read, options: ReadOptions): Rows<Located<T>> {
    return this.#rows(query, options, located<T>)
  }

  /** Reads the result of a hand-written query into entities. */
  hydrate<T>(result: QueryResult<unknown>, options: CallOptions, byProperty = false): Rows<T> {
    return new Rows((leave) => this.#hydrate(statementOf(result)!, byProperty, options, leave))
  }

  /** Counts the entities of a query by reading them, without building any. */
  async tally(query: Read, options: ReadOptions): Promise<number> {
    const nothing: Planner<true> = (table) => ({
      decodings: table.columns.map(() => 'skip'),
      build: () => true,
    })
    let count = 0
    for await (const batch of this.#rows(query, options, () => nothing).batches()) count += batch.length
    return count
  }

  async aggregate(query: Aggregation, options: ReadOptions): Promise<Values[]> {
    checkKeys(options, READ_OPTIONS, 'the options of a query')
    const table = new AggregateTable(query)
    const parts = query.isEmpty
      ? []
      : (await this.#dialectFor(query, options)).aggregate(this.location, query)
    for (const part of parts) {
      for await (const batch of part.prepare(this.connection, options).read(() => part.cells, undefined)) {
        for (const cells of batch) for (const cell of cells) table.add(cell)
      }
      for (const cell of part.rest?.() ?? []) table.add(cell)
    }
    return table.rows()
  }

  async explain(query: Read | Aggregation, options: CallOptions): Promise<Explanation[]> {
    if (query.isEmpty) return []
    if ('figures' in query) {
      return (await this.#dialectFor(query, options))
        .aggregate(this.location, query)
        .map((part) => part.explain())
    }
    const otherTags = await this.#otherTags(options, query)
    return [(await this.#dialect(options)).read(this.location, withTags(query, otherTags)).explain()]
  }

  /** What the bucket holds, asked in this repository's dialect. */
  async schema(options: CallOptions): Promise<Schema> {
    return schemaIn(this.connection, (await this.#dialect(options)).name)
  }

  /** The stored tags that the model does not declare, where a catch-all must tell them from fields. */
  async #otherTags({ signal, timeout }: CallOptions, query?: Read): Promise<Set<string> | undefined> {
    const { model } = this
    const isBySeries = query?.order === 'series' || query?.order === 'latest'
    if (isBySeries || (model.otherTags === undefined && model.otherFields === undefined)) return undefined
    const schema = await this.schema({ signal, timeout })
    const keys = await schema.tagKeys(this.measurement, { bucket: this.location.bucket, signal, timeout })
    return new Set(keys.filter((key) => !model.byName.has(key)))
  }

  #rows<T, Row>(query: Read, options: ReadOptions, wrap: (planner: Planner<T>) => Planner<Row>): Rows<Row> {
    checkKeys(options, READ_OPTIONS, 'the options of a query')
    return new Rows((leave) => this.#read(query, options, wrap, leave))
  }

  async *#read<T, Row>(
    query: Read,
    options: ReadOptions,
    wrap: (planner: Planner<T>) => Planner<Row>,
    leave: AbortSignal | undefined,
  ): AsyncGenerator<Row[], void> {
    if (query.isEmpty) return
    const dialect = await this.#dialect(options)
    const otherTags = await this.#otherTags(options, query)
    const planner = wrap(hydrator(this.model, { select: query.select, otherTags }))
    const statement = dialect
      .read(this.location, withTags(query, otherTags))
      .prepare(this.connection, options)
    const batches = statement.read(() => planner, leave)
    yield* query.offset === 0 && query.limit === undefined ? batches : cut(batches, query)
  }

  async *#hydrate<T>(
    statement: Statement,
    byProperty: boolean,
    options: CallOptions,
    leave: AbortSignal | undefined,
  ): AsyncGenerator<T[], void> {
    const planner = withoutProfiles(
      checkedHydrator<T>(this.model, { byProperty, otherTags: await this.#otherTags(options) }),
    )
    yield* statement.read(() => planner, leave)
  }

  async #dialect(options: CallOptions): Promise<Dialect> {
    const name = this.dialectName
    return DIALECTS[
      name === 'auto' ? await languageFor(this.connection, this.location.bucket, options) : name
    ]
  }

  /** Only Flux knows the calendar, so `auto` turns to it for months where the server has it. */
  async #dialectFor({ windows }: Aggregation, options: CallOptions): Promise<Dialect> {
    const dialect = await this.#dialect(options)
    const mayTurn = this.dialectName === 'auto' && this.connection.settings.database === undefined
    return windows?.every.months && mayTurn && (await this.connection.generation(options)) === 2
      ? fluxDialect
      : dialect
  }
}

function withTags(query: Read, otherTags: ReadonlySet<string> | undefined): Read {
  return otherTags ? { ...query, tags: [...query.tags, ...otherTags] } : query
}
