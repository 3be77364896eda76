import { getOrCreate } from '../util/collections.js'
import { packColumns, type Columns } from '../result/columns.js'
import type { Decoding, Planner } from '../result/plan.js'
import { QueryResult } from '../result/query-result.js'
import type { Statement } from '../result/statement.js'

/** Some rows of a result, by column. */
export interface Slab {
  length: number
  readonly columns: readonly { name: string; decoding: Decoding; values: unknown[] }[]
}

/** The key of the method that reads a result by column. The ESM and CommonJS builds share it. */
export const SLABS: unique symbol = Symbol.for('influx-orm.slabs')

/** The result of SQL. It is one table, so its columns are filled straight from the cells, without row objects. */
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
    for await (const slab of this[SLABS]((decoding) => decoding)) {
      for (const { name, values } of slab.columns) {
        const all = getOrCreate(columns, name, () => [])
        while (all.length < count) all.push(null)
        for (const value of values) all.push(value)
      }
      count += slab.length
    }
    return packColumns(columns, count)
  }

  /** Streams the result by column. `decode` may change how a column is decoded. */
  async *[SLABS](decode: (decoding: Decoding) => Decoding): AsyncGenerator<Slab, void> {
    /** The slab that is being filled. It was given to the parser as the row for its first cells. */
    let open: Slab | undefined
    const planner: Planner<Slab> = (table) => {
      const decodings = this.#planner(table).decodings.map(decode)
      const empty = (): Slab => ({
        length: 0,
        columns: table.columns.map(({ name }, index) => ({ name, decoding: decodings[index]!, values: [] })),
      })
      open = undefined
      return {
        decodings,
        build(cells) {
          const slab = (open ??= empty())
          for (let index = 0; index < cells.length; index++) slab.columns[index]!.values.push(cells[index])
          return ++slab.length === 1 ? slab : undefined
        },
      }
    }
    for await (const slabs of this.#statement.read(() => planner, undefined)) {
      open = undefined
      yield* slabs
    }
  }
}
