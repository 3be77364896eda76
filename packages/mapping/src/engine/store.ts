import type { CallOptions, QueryResult, ReadOptions } from '@influx-orm/core'
import { bucketOf, type Connection } from '@influx-orm/core/internal/client'
import { languageFor, READ_OPTIONS, Rows, statementOf } from '@influx-orm/core/internal/query'
import { checkKeys } from '@influx-orm/core/internal/util'
import type { Location } from '../dialects/dialect.js'
import { fluxDialect } from '../dialects/flux/dialect.js'
import { handWrittenPlanner, type HandWritten } from '../dialects/hand-written.js'
import { influxQlDialect } from '../dialects/influxql/dialect.js'
import { sqlDialect } from '../dialects/sql/dialect.js'
import { storedTags } from '../dialects/stored-columns.js'
import type { TablePlanner } from '../hydration/table.js'
import type { ModelDescription } from '../model/description.js'
import { Scanner, type ScopedScan } from './scanner.js'

/** The query language of a repository. `auto` is SQL on InfluxDB 3, and InfluxQL where that reads the right bucket. */
export type DialectName = 'auto' | 'influxql' | 'flux' | 'sql'

const DIALECTS = { influxql: influxQlDialect, flux: fluxDialect, sql: sqlDialect }

/** Checks the options of a read. */
export function checkReadOptions(options: ReadOptions): void {
  checkKeys(options, READ_OPTIONS, 'the options of a query')
}

/** One model's entities on one server, and the dialect in which they are read. */
export class Store {
  constructor(
    readonly connection: Connection,
    readonly model: ModelDescription,
    readonly measurement: string,
    private readonly ownBucket: string | undefined,
    readonly dialectName: DialectName,
  ) {}

  get location(): Location {
    return { bucket: bucketOf(this.connection.settings, this.ownBucket), measurement: this.measurement }
  }

  /** The scanner of one call. With `auto`, the first call asks the server which dialect that is. */
  async scanner(options: ReadOptions): Promise<Scanner> {
    const { connection, dialectName, location } = this
    const name =
      dialectName === 'auto' ? await languageFor(connection, location.bucket, options) : dialectName
    return new Scanner(DIALECTS[name], { connection, options, ...location })
  }

  /** The rows of a scan. Nothing is sent until they are read, or at all if nothing can match. */
  rows<Row>(scan: ScopedScan, planner: TablePlanner<Row>, options: ReadOptions): Rows<Row> {
    checkReadOptions(options)
    return new Rows((signal) => this.#rows(scan, planner, options, signal))
  }

  /** Reads the result of a hand-written query into entities. */
  hydrate<T>(result: QueryResult<unknown>, query: HandWritten, options: CallOptions): Rows<T> {
    return new Rows((signal) => this.#hydrate<T>(result, query, options, signal))
  }

  async *#rows<Row>(
    scan: ScopedScan,
    planner: TablePlanner<Row>,
    options: ReadOptions,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Row[], void> {
    if (!scan.isEmpty) yield* (await this.scanner(options)).rows(scan, planner, signal)
  }

  async *#hydrate<T>(
    result: QueryResult<unknown>,
    query: HandWritten,
    options: CallOptions,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<T[], void> {
    const { model } = this
    // A catch-all must tell tags from fields, which the rows alone do not.
    const scanner =
      model.otherTags !== undefined || model.otherFields !== undefined
        ? await this.scanner(options)
        : undefined
    const planner = handWrittenPlanner<T>(
      model,
      query,
      scanner ? await storedTags(scanner.source, scanner.dialect.name) : [],
    )
    yield* statementOf(result)!.read(() => planner, signal)
  }
}
