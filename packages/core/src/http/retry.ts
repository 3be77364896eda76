import type { RetryPolicy } from '../config/retry-policy.js'
import { AbortError, ConnectionError, HttpError } from '../errors.js'
import { MAX_DELAY } from '../time/duration.js'
import { onAbort } from './abort.js'
import { isMisconfiguration } from './failures.js'

/**
 * Whether a read may succeed if it is retried. A plain 500 does not count, since servers also send it for bad
 * queries.
 */
export function isTransient(error: unknown): boolean {
  if (error instanceof ConnectionError) return !isMisconfiguration(error.cause)
  return error instanceof HttpError && (error.status === 408 || error.status === 429 || error.status > 501)
}

/** What the server's `Retry-After` asks for, in milliseconds. */
export function requestedDelay(error: unknown): number {
  return (error instanceof HttpError ? error.retryAfter : undefined) ?? 0
}

/** How long to wait after this many failures in a row. */
export function retryDelay(policy: RetryPolicy, failures: number, error: unknown): number {
  // `|| 0`: an interval of 0 times a power that has overflowed is NaN.
  const step = Math.min(policy.maxDelay, policy.interval * policy.exponentialBase ** (failures - 1) || 0)
  return Math.max(requestedDelay(error), step * (0.5 + Math.random() / 2))
}

/** Waits, or rejects with an {@link AbortError}. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => {
        unsubscribe()
        resolve()
      },
      Math.min(Math.ceil(milliseconds), MAX_DELAY),
    )
    const unsubscribe = onAbort(signal, (reason) => {
      clearTimeout(timer)
      reject(new AbortError(reason))
    })
  })
}

/** Tracks the failed attempts of one read-only request. */
export class Attempts {
  #failures = 0
  readonly #started = performance.now()

  constructor(
    private readonly policy: RetryPolicy,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Waits until the next attempt is due, or throws the error if it should not be retried. */
  async failed(error: unknown): Promise<void> {
    if (!isTransient(error) || ++this.#failures > this.policy.maxRetries) throw error
    const delay = retryDelay(this.policy, this.#failures, error)
    if (performance.now() - this.#started + delay > this.policy.maxTime) throw error
    await sleep(delay, this.signal)
  }
}

/** Runs a read-only request until it succeeds, or the policy gives up. */
export async function withRetries<T>(
  policy: RetryPolicy,
  signal: AbortSignal | undefined,
  attempt: () => Promise<T>,
): Promise<T> {
  const attempts = new Attempts(policy, signal)
  for (;;) {
    try {
      return await attempt()
    } catch (error) {
      await attempts.failed(error)
    }
  }
}
