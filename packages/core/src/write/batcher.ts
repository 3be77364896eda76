import { LINE_FEED } from '../bytes/ascii.js'
import { LineBuffer } from '../line-protocol/line-buffer.js'
import type { Encode } from '../line-protocol/point.js'
import { Batch } from './batch.js'
import { Spares } from './spares.js'

/** Encodes items into the open batch, and hands each batch on when it is full. */
export class Batcher {
  readonly #out = new LineBuffer()
  readonly #spares = new Spares()
  #ends = new Uint32Array(16)
  #size = 0

  constructor(
    private readonly limits: { readonly batchSize: number; readonly maxBatchBytes: number },
    private readonly onBatch: (batch: Batch) => void,
    /** Called when a batch gets its first point. */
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

    if (this.#size === this.#ends.length) {
      const larger = new Uint32Array(this.#size * 4)
      larger.set(this.#ends)
      this.#ends = larger
    }
    this.#ends[this.#size++] = out.length
    if (this.#size === 1) this.onOpen?.()
    // Only now that the line is counted, because a hook may add another.
    if (full) this.onBatch(full)
    if (this.#size >= this.limits.batchSize) this.seal()
  }

  /** Hands on the open batch, if there is one. */
  seal(): void {
    const batch = this.#cut()
    if (batch) this.onBatch(batch)
  }

  /** Takes out the counted lines. A line that is not yet counted moves to the front of the next batch. */
  #cut(): Batch | undefined {
    if (this.#size === 0) return undefined
    const out = this.#out
    const end = this.#ends[this.#size - 1]!
    const { bytes, giveBack } = this.#spares.copyOf(out.bytes.subarray(0, end))
    const batch = new Batch(bytes, this.#ends.slice(0, this.#size), giveBack)
    out.bytes.copyWithin(0, end, out.length)
    out.length -= end
    this.#size = 0
    return batch
  }
}
