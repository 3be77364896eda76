/** Sends a query and yields its rows in batches. The signal aborts when the consumer stops iterating. */
export type OpenBatches<Row> = (signal: AbortSignal | undefined) => AsyncGenerator<Row[], void>

const DONE: IteratorReturnResult<undefined> = { done: true, value: undefined }

/**
 * Iterates over the items of batches. An async generator would cost several promises for each item, and its
 * `return()` cannot interrupt a wait for the server.
 */
export class RowIterator<Row> implements AsyncIterableIterator<Row> {
  readonly #abort = new AbortController()
  readonly #batches: AsyncGenerator<Row[], void>
  #rows: readonly Row[] = []
  #index = 0
  #filling: Promise<boolean> | undefined

  constructor(open: OpenBatches<Row>) {
    this.#batches = open(this.#abort.signal)
  }

  next(): Promise<IteratorResult<Row, undefined>> {
    if (this.#index < this.#rows.length)
      return Promise.resolve({ done: false, value: this.#rows[this.#index++]! })
    return (this.#filling ??= this.#fill()).then((hasMore) => (hasMore ? this.next() : DONE))
  }

  async return(): Promise<IteratorReturnResult<undefined>> {
    this.#rows = []
    this.#abort.abort()
    await this.#batches.return()
    return DONE
  }

  [Symbol.asyncIterator](): this {
    return this
  }

  async #fill(): Promise<boolean> {
    try {
      const { done, value } = await this.#batches.next()
      if (done || this.#abort.signal.aborted) return false
      this.#rows = value
      this.#index = 0
      return true
    } catch (error) {
      if (this.#abort.signal.aborted) return false
      throw error
    } finally {
      this.#filling = undefined
    }
  }
}
