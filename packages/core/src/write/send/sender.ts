import type { Batch } from '../batch/batch.js'
import type { Queue, QueuedBatch } from '../queue/queue.js'
import type { Delivery } from './delivery.js'

/** Takes batches from a queue in order, and sends as many concurrently as is allowed and safe. */
export class Sender {
  readonly #inFlight = new Set<Batch>()
  #due = 0

  constructor(
    private readonly queue: Queue,
    private readonly delivery: Delivery,
    private readonly concurrency: number,
    private readonly onProgress: () => void,
  ) {}

  get isIdle(): boolean {
    return this.#inFlight.size === 0
  }

  /**
   * Starts sending everything in the queue. Later batches wait for the next call, unless they are merged into
   * these.
   */
  sendQueued(): void {
    this.#due = this.queue.end
    this.resume()
  }

  /** Starts no further batch. */
  stop(): void {
    this.#due = 0
  }

  /** Starts the batches that are due, up to the concurrency limit. */
  resume(): void {
    while (this.#inFlight.size < this.concurrency) {
      const next = this.queue.take(this.#due, this.#mayStart)
      if (!next) return
      this.#inFlight.add(next.batch)
      void this.#send(next)
    }
  }

  /** A batch that rewrites a point must not overtake the batch that holds the earlier value. */
  readonly #mayStart = (batch: Batch): boolean => {
    for (const other of this.#inFlight) if (other.mayOverlap(batch)) return false
    return true
  }

  async #send(queued: QueuedBatch): Promise<void> {
    const outcome = await this.delivery.deliver(queued)
    this.#inFlight.delete(queued.batch)
    if (outcome === 'settled') this.queue.settle(queued)
    this.resume()
    this.onProgress()
  }
}
