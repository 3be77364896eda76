import { checkKeys, list, oneOf } from '../util/checks.js'
import { readText } from '../http/response.js'
import type { Planner } from '../result/plan.js'
import { QueryResult, STATEMENT } from '../result/query-result.js'
import { rawPlanner, type Row, type RowOptions } from '../result/raw-rows.js'
import type { Statement } from '../result/statement.js'
import { readTables, type FluxTable } from './tables.js'

/** The format of raw CSV. Omitted options take the server's default, which has no annotations. */
export interface CsvDialect {
  header?: boolean
  delimiter?: string
  annotations?: readonly ('datatype' | 'group' | 'default')[]
  commentPrefix?: string
  dateTimeFormat?: 'RFC3339' | 'RFC3339Nano'
}

/** One of Flux's profilers. */
export type Profiler = 'query' | 'operator'

/** A query's rows, and what the profilers measured. Durations are in nanoseconds. */
export interface Profiled<T> {
  readonly rows: T[]
  /** The query as a whole, such as `TotalDuration` and `MaxAllocated`. */
  readonly query: Row | undefined
  /** One row for each operation, such as `Label` and `DurationSum`. */
  readonly operators: Row[]
}

/** The parts of a request that depend on how the result is read. */
export interface RequestVariant {
  readonly dialect?: CsvDialect
  readonly profilers?: readonly Profiler[]
}

const PROFILER_RESULT = '_profiler'
const PROFILERS = ['query', 'operator'] as const

/** Skips the profilers' tables, since a script can turn profilers on by itself. */
export function withoutProfiles<T>(planner: Planner<T>): Planner<T> {
  return (table) =>
    table.result === PROFILER_RESULT
      ? { decodings: table.columns.map(() => 'skip'), build: () => undefined }
      : planner(table)
}

/** The result of a Flux query. */
export class FluxResult<T = Row> extends QueryResult<T> {
  readonly #prepare: (variant: RequestVariant) => Statement
  readonly #planner: Planner<T>

  /** @internal */
  constructor(prepare: (variant: RequestVariant) => Statement, options: RowOptions) {
    const planner = withoutProfiles(rawPlanner<T>(options))
    super(prepare({}), planner)
    this.#prepare = prepare
    this.#planner = planner
  }

  /**
   * Streams the tables, each with its result name, group key and column types.
   *
   * @example
   * ```ts
   * for await (const table of client.flux('from(bucket: "plant") |> range(start: -1h)').tables()) {
   *   console.log(table.groupKey, await table.toArray())
   * }
   * ```
   */
  tables(): AsyncIterableIterator<FluxTable<T>> {
    return readTables((planner, signal) => this[STATEMENT].read(() => planner, signal), this.#planner)
  }

  /** Streams the server's raw CSV. Without a dialect it has all three annotations. */
  override bytes(dialect?: CsvDialect): AsyncIterable<Uint8Array> {
    if (dialect === undefined) return super.bytes()
    checkKeys(
      dialect,
      ['header', 'delimiter', 'annotations', 'commentPrefix', 'dateTimeFormat'],
      'the dialect',
    )
    return { [Symbol.asyncIterator]: () => this.#prepare({ dialect }).bytes() }
  }

  /**
   * The server's raw CSV, up to 256 MiB. Without a dialect it has all three annotations.
   *
   * @example
   * ```ts
   * const csv = await client.flux('buckets()').text({ annotations: [], delimiter: ';' })
   * ```
   */
  override async text(dialect?: CsvDialect): Promise<string> {
    return readText(this.bytes(dialect))
  }

  /**
   * Runs the query with profilers on. Needs InfluxDB 2.
   *
   * @example
   * ```ts
   * const { query, operators } = await client.flux('from(bucket: "plant") |> range(start: -1h)').profile()
   * console.log(query?.TotalDuration, operators.length)
   * ```
   */
  async profile(profilers: readonly Profiler[] = PROFILERS): Promise<Profiled<T>> {
    for (const profiler of list(profilers, 'profilers')) oneOf(profiler, PROFILERS, 'profilers')
    const rows: T[] = []
    const profiles: Row[] = []
    const planner: Planner<T> = (table) => {
      if (table.result !== PROFILER_RESULT) return this.#planner(table)
      const plan = rawPlanner<Row>({})(table)
      return { decodings: plan.decodings, build: (cells) => void profiles.push(plan.build(cells)!) }
    }
    for await (const batch of this.#prepare({ profilers }).read(() => planner, undefined)) {
      for (const row of batch) rows.push(row)
    }
    return {
      rows,
      query: profiles.find((row) => row._measurement === 'profiler/query'),
      operators: profiles.filter((row) => row._measurement === 'profiler/operator'),
    }
  }
}
