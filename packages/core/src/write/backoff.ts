import type { RetryPolicy } from '../config/retry-policy.js'
import type { InfluxError } from '../errors.js'
import { requestedDelay, retryDelay } from '../http/retry.js'

/** The state of an outage. All batches of a writer share it, so that none hurries a server that asked for rest. */
export class Backoff {
  /** No request starts before this moment, on the clock of `performance.now()`. */
  notBefore = 0
  /** When the failures began, or `Infinity` while all is well. */
  since = Infinity
  lastFailure: { readonly at: number; readonly error: InfluxError } | undefined
  #steps = 0

  constructor(private readonly policy: RetryPolicy) {}

  succeeded(): void {
    this.#steps = 0
    this.since = Infinity
  }

  /** Notes a failed request, and moves `notBefore`, though by its own choice never past `deadline`. */
  failed(error: InfluxError, startedAt: number, deadline: number): void {
    const at = performance.now()
    // Requests that were under way together count as one failure.
    if (this.#steps === 0 || startedAt >= this.lastFailure!.at) this.#steps++
    this.since = Math.min(this.since, at)
    this.lastFailure = { at, error }
    const chosen = Math.min(at + retryDelay(this.policy, this.#steps, error), deadline)
    this.notBefore = Math.max(this.notBefore, chosen, at + requestedDelay(error))
  }
}
