import { toColumns, type Columns } from './columns.js'
import { RowIterator, type OpenBatches } from './row-iterator.js'

interface Observer<Row> {
  next?(row: Row): void
  error?(error: unknown): void
  complete?(): void
}

/** Rows that stream. It is cold: each way of reading starts anew, and leaving early aborts the request. */
export class Rows<Row> implements AsyncIterable<Row> {
  readonly #open: OpenBatches<Row>

  constructor(open: OpenBatches<Row>) {
    this.#open = open
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<Row> {
    return new RowIterator(this.#open)
  }

  /** The rows in arrays, as they arrive. This is the fastest way to read many. */
  batches(): AsyncIterableIterator<Row[]> {
    const open = this.#open
    return new RowIterator(async function* (signal) {
      for await (const rows of open(signal)) yield [rows]
    })
  }

  async toArray(): Promise<Row[]> {
    const batches: Row[][] = []
    let count = 0
    for await (const rows of this.#open(undefined)) {
      batches.push(rows)
      count += rows.length
    }
    if (batches.length <= 1) return batches[0] ?? []
    // Sized once: an array that grows is copied again and again, and each copy is work for the collector.
    const all = new Array<Row>(count)
    count = 0
    for (const rows of batches) for (const row of rows) all[count++] = row
    return all
  }

  /** The first row. The rest is not read. */
  async first(): Promise<Row | undefined> {
    for await (const rows of this.#open(undefined)) if (rows.length > 0) return rows[0]
    return undefined
  }

  /** The whole result by column, in typed arrays where the values fit them. */
  columns(): Promise<Columns<Row>> {
    return toColumns(this.#open(undefined))
  }

  static {
    // RxJS would take the async iterator too, but then notices an unsubscribe only when the next row arrives.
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
