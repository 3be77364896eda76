import type { Connection } from '../connection.js'
import type { InfluxError } from '../errors.js'
import type { Batch } from './batch.js'
import { Delivery } from './delivery.js'
import type { Ledger } from './ledger.js'
import type { WriteSettings } from './options.js'

interface Job {
  readonly batch: Batch
  readonly sequence: number
  readonly queuedAt: number
}

/** The batches that wait or are under way. They start in order, as many at once as is allowed and safe. */
export class Outbox {
  /** The points and bytes of the batches that are not settled. */
  points = 0
  bytes = 0
  /** Once set, batches are handed back with this error and not sent. */
  #stopped: InfluxError | undefined

  readonly #delivery: Delivery
  readonly #queue: Job[] = []
  readonly #running = new Set<Job>()
  #waiting: (() => void)[] = []
  #sequence = 0

  constructor(
    connection: Connection,
    private readonly settings: WriteSettings,
    private readonly ledger: Ledger,
    signal: AbortSignal | undefined,
  ) {
    this.#delivery = new Delivery(connection, settings, ledger, signal)
  }

  put(batch: Batch): void {
    if (this.#stopped) return this.ledger.drop({ lines: batch.lines(), inputs: [], error: this.#stopped })
    this.points += batch.size
    this.bytes += batch.bytes.length
    this.#queue.push({ batch, sequence: ++this.#sequence, queuedAt: performance.now() })
    this.#start()
  }

  /** Hands back the batches that have not started, and all later ones. */
  stop(error: InfluxError): void {
    this.#stopped ??= error
    for (const { batch } of this.#queue.splice(0)) {
      this.#release(batch)
      this.ledger.drop({ lines: batch.lines(), inputs: [], error })
    }
    this.#wake()
  }

  /** Resolves when the next batch settles. */
  progress(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  /** Resolves once every batch put in so far has settled, however many follow. */
  async settled(): Promise<void> {
    const last = this.#sequence
    while (this.#oldest() <= last) await this.progress()
  }

  #oldest(): number {
    const [running] = this.#running
    return (running ?? this.#queue[0])?.sequence ?? Infinity
  }

  #start(): void {
    while (this.#queue.length > 0 && this.#running.size < this.settings.concurrency) {
      const job = this.#queue[0]!
      // A batch that rewrites a point must not pass the batch that holds the earlier value.
      for (const other of this.#running) if (other.batch.mayOverlap(job.batch)) return
      this.#queue.shift()
      this.#running.add(job)
      void this.#run(job)
    }
  }

  async #run(job: Job): Promise<void> {
    const isFree = await this.#delivery.deliver(job.batch, job.queuedAt)
    this.#running.delete(job)
    if (isFree) job.batch.giveBack?.()
    this.#release(job.batch)
    this.#start()
    this.#wake()
  }

  #release(batch: Batch): void {
    this.points -= batch.size
    this.bytes -= batch.bytes.length
  }

  #wake(): void {
    const waiting = this.#waiting
    this.#waiting = []
    for (const resolve of waiting) resolve()
  }
}
