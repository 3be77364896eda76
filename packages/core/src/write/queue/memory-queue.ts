import { Batch, type Amount, type BatchLimits } from '../batch/batch.js'
import type { Queue, QueuedBatch } from './queue.js'

/** How much a queue may hold in memory before producers wait. */
export interface BufferLimits {
  readonly maxBuffered: number
  readonly maxBufferedBytes: number
}

/** Whether `held` and `open` together reach the limits, multiplied by `factor`. */
export function reaches(limits: BufferLimits, factor: number, held: Amount, open: Amount): boolean {
  return (
    held.size + open.size >= limits.maxBuffered * factor ||
    held.byteLength + open.byteLength >= limits.maxBufferedBytes * factor
  )
}

/** A queue in memory. Batches that wait are merged, so that a slow server gets fewer and larger requests. */
export class MemoryQueue implements Queue {
  #waiting: QueuedBatch[] = []
  readonly #taken = new Set<QueuedBatch>()
  readonly #held = { size: 0, byteLength: 0 }
  #end = 0

  constructor(private readonly limits: BatchLimits & BufferLimits) {}

  get start(): number {
    const [taken] = this.#taken
    return (taken ?? this.#waiting[0])?.position ?? this.#end
  }

  get end(): number {
    return this.#end
  }

  get byteLength(): number {
    return this.#held.byteLength
  }

  get hasWaiting(): boolean {
    return this.#waiting.length > 0
  }

  isFull(open: Amount): boolean {
    return reaches(this.limits, 1, this.#held, open)
  }

  isOverflowing(open: Amount): boolean {
    return reaches(this.limits, 2, this.#held, open)
  }

  put(batch: Batch, isOnDisk = false): void {
    this.#waiting.push({ batch, position: this.#end, queuedAt: performance.now(), isOnDisk })
    this.#end += batch.size
    this.#held.size += batch.size
    this.#held.byteLength += batch.byteLength
  }

  /** Leaves out the positions of points that will never be put. */
  skip(count: number): void {
    this.#end += count
  }

  take(due: number, mayStart: (batch: Batch) => boolean): QueuedBatch | undefined {
    const first = this.#waiting[0]
    if (!first || first.position >= due) return undefined
    const next = this.#mergeInto(first)
    if (!mayStart(next.batch)) return undefined
    this.#waiting.shift()
    this.#taken.add(next)
    return next
  }

  settle(queued: QueuedBatch): void {
    this.#taken.delete(queued)
    this.#uncount(queued.batch)
    queued.batch.lease?.release()
  }

  evict(): Batch[] {
    const batches = this.#waiting.filter(({ isOnDisk }) => !isOnDisk).map(({ batch }) => batch)
    this.#waiting = this.#waiting.filter(({ isOnDisk }) => isOnDisk)
    for (const batch of batches) this.#uncount(batch)
    return batches
  }

  #uncount(batch: Batch): void {
    this.#held.size -= batch.size
    this.#held.byteLength -= batch.byteLength
  }

  /** Joins the first waiting batch with as many of the next as fit in one request. */
  #mergeInto(first: QueuedBatch): QueuedBatch {
    let { size, byteLength } = first.batch
    let count = 1
    for (; count < this.#waiting.length; count++) {
      const { batch, isOnDisk } = this.#waiting[count]!
      size += batch.size
      byteLength += batch.byteLength
      if (size > this.limits.batchSize || byteLength > this.limits.maxBatchBytes) break
      if (isOnDisk !== first.isOnDisk) break
    }
    if (count === 1) return first
    const parts = this.#waiting.slice(0, count)
    const batches = parts.map(({ batch }) => batch)
    const merged = { ...first, batch: Batch.concat(batches), queuedAt: parts.at(-1)!.queuedAt }
    for (const batch of batches) batch.lease?.release()
    this.#waiting.splice(0, count, merged)
    return merged
  }
}
