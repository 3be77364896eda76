import { toColumns, type Columns } from './columns.js'
import { RowIterator, type OpenBatches } from './row-iterator.js'

interface Observer<Row> {
  next?(row: Row): void
  error?(error: unknown): void
  complete?(): void
}

/**
 * A stream of rows. It is lazy: each read sends the query again, and stopping early aborts the request.
 * RxJS's `from()` also accepts it.
 *
 * @example
 * ```ts
 * for await (const reading of climate.stream({ range: { start: '-1d' } })) {
 *   if (reading.temp > 40) break
 * }
 * ```
 */
export class Rows<Row> implements AsyncIterable<Row> {
  readonly #open: OpenBatches<Row>

  constructor(open: OpenBatches<Row>) {
    this.#open = open
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
    return new RowIterator(this.#open)
  }

  /**
   * Yields the rows in arrays, as they arrive. This is the fastest way to read many.
   *
   * @example
   * ```ts
   * let count = 0
   * for await (const rows of client.influxql('SELECT * FROM climate').batches()) count += rows.length
   * ```
   */
  batches(): AsyncIterableIterator<Row[]> {
    const open = this.#open
    return new RowIterator(async function* (signal) {
      for await (const rows of open(signal)) yield [rows]
    })
  }

  /**
   * Reads all rows into an array.
   *
   * @example
   * ```ts
   * const rows = await client.influxql('SELECT * FROM climate LIMIT 100').toArray()
   * ```
   */
  async toArray(): Promise<Row[]> {
    const batches: Row[][] = []
    let count = 0
    for await (const rows of this.#open(undefined)) {
      batches.push(rows)
      count += rows.length
    }
    if (batches.length <= 1) return batches[0] ?? []
    // Allocated once, because a growing array is copied repeatedly, and each copy is garbage to collect.
    const all = new Array<Row>(count)
    count = 0
    for (const rows of batches) for (const row of rows) all[count++] = row
    return all
  }

  /**
   * The first row, if there is one. The rest is not read.
   *
   * @example
   * ```ts
   * const row = await client.influxql<{ mean: number }>('SELECT mean(temp) FROM climate').first()
   * ```
   */
  async first(): Promise<Row | undefined> {
    for await (const rows of this.#open(undefined)) if (rows.length > 0) return rows[0]
    return undefined
  }

  /**
   * Reads the whole result as columns, which are typed arrays if the values fit them.
   *
   * @example
   * ```ts
   * const result = client.influxql<{ time: Date; temp: number }>('SELECT temp FROM climate')
   * const { temp } = await result.columns() // a Float64Array
   * ```
   */
  columns(): Promise<Columns<Row>> {
    return toColumns(this.#open(undefined))
  }

  static {
    // RxJS also accepts an async iterator, but then notices an unsubscribe only when the next row arrives.
    const observable = (Symbol as { observable?: symbol }).observable ?? '@@observable'
    Object.defineProperty(this.prototype, observable, {
      value(this: Rows<unknown>) {
        return {
          subscribe: (observer: Observer<unknown>) => subscribe(this[Symbol.asyncIterator](), observer),
        }
      },
    })
  }
}

function subscribe<Row>(rows: AsyncIterableIterator<Row>, observer: Observer<Row>): { unsubscribe(): void } {
  const forward = async (): Promise<void> => {
    for await (const row of rows) observer.next?.(row)
  }
  forward().then(
    () => observer.complete?.(),
    (error: unknown) => observer.error?.(error),
  )
  return { unsubscribe: () => void rows.return?.() }
}
