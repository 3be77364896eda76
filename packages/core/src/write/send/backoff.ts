import type { WriteRetryPolicy } from '../../config/retry-policy.js'
import type { InfluxError } from '../../errors.js'
import { requestedDelay, retryDelay } from '../../http/retry.js'

/** A failed request that will be retried. */
export interface Failure {
  readonly at: number
  readonly error: InfluxError
  /**
   * False for an error that someone must fix, such as a wrong token. Only a writer with a spool retries
   * those.
   */
  readonly isTransient: boolean
}

/**
 * The backoff state of a writer. All batches share it, so that none is sent while the server has asked for a
 * pause. Times come from `performance.now()`.
 */
export class Backoff {
  #notBefore = 0
  /** The end of the latest pause that the server asked for. */
  #requestedUntil = 0
  /** When the failures began, or `Infinity` if the last request succeeded. */
  #since = Infinity
  #lastFailure: Failure | undefined
  #steps = 0

  constructor(private readonly policy: WriteRetryPolicy) {}

  get lastFailure(): Failure | undefined {
    return this.#lastFailure
  }

  /** How long the next request must wait. */
  get delay(): number {
    return this.#lastFailure ? Math.max(0, this.#notBefore - performance.now()) : 0
  }

  succeeded(): void {
    this.#steps = 0
    this.#since = Infinity
  }

  failed(failure: Failure, startedAt: number): void {
    const { at, error } = failure
    // Requests that were in flight together count as one failure.
    if (this.#steps === 0 || startedAt >= this.#lastFailure!.at) this.#steps++
    this.#since = Math.min(this.#since, at)
    this.#lastFailure = failure
    const requested = requestedDelay(error)
    if (requested > 0) this.#requestedUntil = Math.max(this.#requestedUntil, at + requested)

    const { maxRetries, maxTime } = this.policy
    const step = maxRetries === 0 || maxTime === 0 ? 0 : retryDelay(this.policy, this.#steps, error)
    // Shorten one wait per outage, to make a last attempt at maxTime. Doing that for each batch would flood
    // the server.
    const deadline = this.#deadline(this.#since)
    const next = at < deadline ? Math.min(at + step, deadline) : at + step
    this.#notBefore = Math.max(this.#notBefore, this.#requestedUntil, next)
  }

  /**
   * Whether to give up on points queued at `queuedAt`, because the failures or the server's `Retry-After` go
   * past the deadline. `failingSince` is when their own request first failed.
   */
  hasExpired(queuedAt: number, failingSince = Infinity): boolean {
    if (!this.#lastFailure) return false
    // Time spent queued during an outage counts, or a long queue would take hours to give up.
    const deadline = this.#deadline(Math.min(failingSince, Math.max(queuedAt, this.#since)))
    return Math.max(this.#lastFailure.at, this.#requestedUntil) > deadline
  }

  #deadline(start: number): number {
    return start + (this.#requestedUntil > start ? this.policy.maxTimeWithRetryAfter : this.policy.maxTime)
  }
}
