import { getOrCreate } from '../util/collections.js'
import { packColumns, type Columns } from '../result/columns.js'
import type { Decoding, Planner } from '../result/plan.js'
import { QueryResult } from '../result/query-result.js'
import type { Statement } from '../result/statement.js'

/** Consecutive rows of a result, stored by column. */
export interface ColumnChunk {
  length: number
  readonly columns: readonly { name: string; decoding: Decoding; values: unknown[] }[]
}

/** The key of the method that reads a result by column. The ESM and CommonJS builds share it. */
export const COLUMN_CHUNKS: unique symbol = Symbol.for('influx-orm.column-chunks')

/** The result of an SQL query. It is a single table, so its columns are filled without creating row objects. */
export class SqlResult<T> extends QueryResult<T> {
  readonly #statement: Statement
  readonly #planner: Planner<T>

  constructor(statement: Statement, planner: Planner<T>) {
    super(statement, planner)
    this.#statement = statement
    this.#planner = planner
  }

  override async columns(): Promise<Columns<T>> {
    const columns = new Map<string, unknown[]>()
    let count = 0
    for await (const chunk of this[COLUMN_CHUNKS]((decoding) => decoding)) {
      for (const { name, values } of chunk.columns) {
        const all = getOrCreate(columns, name, () => [])
        while (all.length < count) all.push(null)
        for (const value of values) all.push(value)
      }
      count += chunk.length
    }
    return packColumns(columns, count)
  }

  /** Streams the result by column. `decode` may change how a column is decoded. */
  async *[COLUMN_CHUNKS](decode: (decoding: Decoding) => Decoding): AsyncGenerator<ColumnChunk, void> {
    /** The chunk being filled. `build` returns it once, for its first row, and appends later rows to it. */
    let open: ColumnChunk | undefined
    const planner: Planner<ColumnChunk> = (table) => {
      const decodings = this.#planner(table).decodings.map(decode)
      const empty = (): ColumnChunk => ({
        length: 0,
        columns: table.columns.map(({ name }, index) => ({ name, decoding: decodings[index]!, values: [] })),
      })
      open = undefined
      return {
        decodings,
        build(cells) {
          const chunk = (open ??= empty())
          for (let index = 0; index < cells.length; index++) chunk.columns[index]!.values.push(cells[index])
          return ++chunk.length === 1 ? chunk : undefined
        },
      }
    }
    for await (const chunks of this.#statement.read(() => planner, undefined)) {
      open = undefined
      yield* chunks
    }
  }
}
