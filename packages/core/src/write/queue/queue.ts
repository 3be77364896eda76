import type { InfluxError } from '../../errors.js'
import type { Amount, Batch } from '../batch/batch.js'

/** A batch in a queue. Points are numbered in the order of their arrival, and that number is their position. */
export interface QueuedBatch {
  readonly batch: Batch
  /** The position of its first point. */
  readonly position: number
  /** When its newest point was queued, on the clock of `performance.now()`. */
  readonly queuedAt: number
  /** Whether a spool holds it too, so that stopping the writer does not lose it. */
  readonly isOnDisk: boolean
}

/** Holds batches, in order, until they are settled: each of their points acknowledged or dropped. */
export interface Queue {
  /** The position of the oldest point that is not settled, or `end` if there is none. */
  readonly start: number
  /** The position that the next point gets. */
  readonly end: number
  /** The bytes that count against `maxBufferedBytes`. */
  readonly byteLength: number
  /** Whether a producer should wait. `open` is the batch that is still being filled. */
  isFull(open: Amount): boolean
  /** Whether further points must be dropped. `canWait` is false for a call that has no promise to hold back. */
  isOverflowing(open: Amount, canWait: boolean): boolean
  put(batch: Batch): void
  /** The next batch to send, if it starts before the position `due` and `mayStart` allows it. */
  take(due: number, mayStart: (batch: Batch) => boolean): QueuedBatch | undefined
  /** Forgets a batch that was taken, and reuses its memory. */
  settle(queued: QueuedBatch): void
  /** Removes and returns the batches that are not taken and that only memory holds. */
  evict(reason: InfluxError): Batch[]
}
