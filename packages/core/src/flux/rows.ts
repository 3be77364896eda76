import type { Planner } from '../result/plan.js'
import { rawPlanner, type Row, type RowOptions } from '../result/raw-rows.js'
import { Rows } from '../result/rows.js'
import { readTables, type FluxTable, type ReadWith } from './tables.js'

/** The rows of annotated CSV, which can also be read table by table. */
export class FluxRows<T = Row> extends Rows<T> {
  readonly #read: ReadWith
  readonly #planner: Planner<T>

  /** @internal */
  constructor(read: ReadWith, options: RowOptions) {
    const planner = rawPlanner<T>(options)
    super((signal) => read(planner, signal))
    this.#read = read
    this.#planner = planner
  }

  /** Streams the tables, each with its result name, group key and column types. */
  tables(): AsyncIterableIterator<FluxTable<T>> {
    return readTables(this.#read, this.#planner)
  }
}
