import { LINE_FEED } from '../../bytes/ascii.js'
import { LineBuffer } from '../../line-protocol/line-buffer.js'
import type { Encode } from '../../line-protocol/point.js'
import { Batch, type Amount, type BatchLimits } from './batch.js'
import { BufferPool } from './buffer-pool.js'

/** Collects lines in an open batch, and passes each batch on when it is full or sealed. */
export class Batcher implements Amount {
  readonly #out = new LineBuffer()
  readonly #pool = new BufferPool()
  #ends = new Uint32Array(16)
  #size = 0

  constructor(
    private readonly limits: BatchLimits,
    private readonly onBatch: (batch: Batch, isFull: boolean) => void,
    /** Called when `add` gives a batch its first point. */
    private readonly onOpen?: () => void,
  ) {}

  /** How many points the open batch holds. */
  get size(): number {
    return this.#size
  }

  get byteLength(): number {
    return this.#out.length
  }

  /** Adds one line. If the encoder throws, nothing of the line is kept. */
  add(encode: Encode, item: unknown): void {
    const out = this.#out
    const start = out.length
    try {
      encode(item, out)
    } catch (error) {
      out.length = start
      throw error
    }
    out.byte(LINE_FEED)
    const full = out.length > this.limits.maxBatchBytes ? this.#cut() : undefined
    this.#count(out.length)
    if (this.#size === 1) this.onOpen?.()
    // Only now that the line is counted, because a hook may add another.
    if (full) this.onBatch(full, true)
    if (this.#size >= this.limits.batchSize) this.seal(true)
  }

  /** Copies in lines that are already encoded. */
  addLines({ bytes, ends }: Batch): void {
    const out = this.#out
    const { batchSize, maxBatchBytes } = this.limits
    for (let index = 0; index < ends.length;) {
      const start = ends[index - 1] ?? 0
      const shift = out.length - start
      for (; index < ends.length && this.#size < batchSize; index++) {
        if (this.#size > 0 && ends[index]! + shift > maxBatchBytes) break
        this.#count(ends[index]! + shift)
      }
      const end = ends[index - 1] ?? 0
      out.reserve(end - start)
      out.length += bytes.copy(out.bytes, out.length, start, end)
      if (index < ends.length || this.#size === batchSize) this.seal(true)
    }
  }

  /** Passes on the open batch, if there is one. */
  seal(isFull = false): void {
    const batch = this.#cut()
    if (batch) this.onBatch(batch, isFull)
  }

  #count(end: number): void {
    if (this.#size === this.#ends.length) {
      const larger = new Uint32Array(this.#size * 4)
      larger.set(this.#ends)
      this.#ends = larger
    }
    this.#ends[this.#size++] = end
  }

  /** Takes out the counted lines. A line that is not yet counted moves to the front of the next batch. */
  #cut(): Batch | undefined {
    if (this.#size === 0) return undefined
    const out = this.#out
    const end = this.#ends[this.#size - 1]!
    const { bytes, lease } = this.#pool.copyOf(out.bytes.subarray(0, end))
    const batch = new Batch(bytes, this.#ends.slice(0, this.#size), lease)
    out.bytes.copyWithin(0, end, out.length)
    out.length -= end
    this.#size = 0
    return batch
  }
}
