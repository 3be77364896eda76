const WEEK = 604_800_000_000_000n

/** A server makes a shard for each new week, and times a request out that needs hundreds. */
const MAX_NEW_WEEKS = 10

/** Cuts batches of items into stretches, each of which reaches only a few weeks that no earlier one did. */
export class Stretches<Item> {
  /** Whether the last stretch has been read to its end. */
  isDone = false
  readonly #weeks = new Set<bigint>()
  readonly #batches: AsyncIterator<Item[]>
  #rest: Item[] | undefined

  constructor(
    batches: AsyncIterable<Item[]>,
    private readonly timeOf: (item: Item) => unknown,
  ) {
    this.#batches = batches[Symbol.asyncIterator]()
  }

  async *next(): AsyncGenerator<Item[]> {
    const limit = this.#weeks.size + MAX_NEW_WEEKS
    for (;;) {
      const next = this.#rest ? { done: false as const, value: this.#rest } : await this.#batches.next()
      if (next.done) break
      const batch = next.value
      const end = batch.findIndex((item) => !this.#admit(item, limit))
      this.#rest = end < 0 ? undefined : batch.slice(end)
      yield end < 0 ? batch : batch.slice(0, end)
      if (end >= 0) return
    }
    this.isDone = true
  }

  /** Lets go of the source. It does not wait, as a pipe without data would hold it up. */
  close(): void {
    this.#batches.return?.().catch(() => {})
  }

  #admit(item: Item, limit: number): boolean {
    const time = this.timeOf(item)
    if (typeof time !== 'bigint') return true
    const week = BigInt.asIntN(64, time) / WEEK
    if (this.#weeks.size === limit) return this.#weeks.has(week)
    this.#weeks.add(week)
    return true
  }
}
