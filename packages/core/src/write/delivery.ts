import type { Connection } from '../connection.js'
import { HttpError, InfluxError, messageOf } from '../errors.js'
import { isPassing, sleep } from '../http/retry.js'
import { Backoff } from './backoff.js'
import { Batch } from './batch.js'
import type { Ledger } from './ledger.js'
import type { WriteSettings } from './options.js'
import { postBatch } from './post.js'
import { adviceOn, findBlame, isAboutLines } from './rejection.js'

/** A server can fail with 500 while it shuts down or its disk is full, and a write is safe to repeat. */
function isWorthRetrying(error: unknown): error is InfluxError {
  return (
    isPassing(error) || (error instanceof HttpError && error.status === 500 && error.code === 'server_error')
  )
}

/** Gets batches to the server. Each of their points ends in the ledger, as acknowledged or as dropped. */
export class Delivery {
  readonly #backoff: Backoff
  /** The least size that the server has refused as too large. */
  #tooLarge = Infinity

  constructor(
    private readonly connection: Connection,
    private readonly settings: WriteSettings,
    private readonly ledger: Ledger,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#backoff = new Backoff(settings.retry)
  }

  /**
   * Never rejects. The parts of a batch go one after another, so that its later points still win. Returns whether
   * the batch's bytes are free, which after any failure a socket may still be sending.
   */
  async deliver(batch: Batch, queuedAt: number): Promise<boolean> {
    let isFree = false
    const parts = [batch]
    for (let part = parts.pop(); part; part = parts.pop()) {
      if (part.size > 1 && part.bytes.length >= this.#tooLarge) {
        parts.push(...part.halves().reverse())
        continue
      }
      try {
        isFree = (await this.#send(part, queuedAt)) && part === batch
        this.ledger.acknowledge(part.size)
      } catch (error) {
        parts.push(...this.#salvage(part, error).reverse())
      }
    }
    return isFree
  }

  async #send(batch: Batch, queuedAt: number): Promise<boolean> {
    const backoff = this.#backoff
    const { maxRetries, maxTime } = this.settings.retry
    let failingSince = Infinity
    // Time spent queued during an outage counts, or a long queue would take hours to give up.
    const deadline = (): number => Math.min(failingSince, Math.max(queuedAt, backoff.since)) + maxTime

    for (let attempt = 1; ; attempt++) {
      while (backoff.lastFailure) {
        if (backoff.notBefore > deadline()) throw backoff.lastFailure.error
        if (backoff.notBefore <= performance.now()) break
        await sleep(backoff.notBefore - performance.now(), this.signal)
      }
      const startedAt = performance.now()
      try {
        const isFree = await postBatch(this.connection, this.settings, batch, this.signal)
        backoff.succeeded()
        return isFree && attempt === 1
      } catch (error) {
        if (!isWorthRetrying(error)) {
          if (error instanceof HttpError) backoff.succeeded()
          throw error
        }
        failingSince = Math.min(failingSince, performance.now())
        backoff.failed(error, startedAt, attempt > maxRetries ? 0 : deadline())
        if (attempt > maxRetries || backoff.notBefore > deadline() || performance.now() >= deadline())
          throw error
        this.ledger.retry(batch.size, attempt, Math.max(0, backoff.notBefore - performance.now()), error)
      }
    }
  }

  /** Settles what a failure decides, and returns the parts that are still to be sent. */
  #salvage(batch: Batch, error: unknown): Batch[] {
    const isTooLarge = error instanceof HttpError && error.status === 413
    if (isTooLarge && batch.size > 1) {
      this.#tooLarge = Math.min(this.#tooLarge, batch.bytes.length)
      return batch.halves()
    }
    if (!isTooLarge && !isAboutLines(error)) {
      const failure =
        error instanceof InfluxError
          ? error
          : new InfluxError('connection_failed', messageOf(error), { cause: error })
      this.ledger.fail(batch.lines(), failure)
      return []
    }

    const blame = findBlame(batch.lines(), error.reason)
    // Writing a point twice stores it once, so halving finds the bad lines whatever the server kept.
    if (!blame) return batch.halves()
    const refusal = isTooLarge
      ? error
      : new HttpError('write_rejected', error.message + adviceOn(error.reason), error)
    this.ledger.drop({ lines: blame.refused, inputs: [], error: refusal })
    if (blame.others.length === 0) return []
    if (!blame.othersStored) return [Batch.of(blame.others)]
    this.ledger.acknowledge(blame.others.length)
    return []
  }
}
