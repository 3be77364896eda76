import type { Connection } from '../../connection.js'
import { AbortError, HttpError, type InfluxError } from '../../errors.js'
import { onAbort } from '../../http/abort.js'
import { MAX_DELAY } from '../../time/duration.js'
import { Batch } from '../batch/batch.js'
import type { Counters } from '../counters.js'
import type { WriteSettings } from '../options.js'
import { Backoff } from './backoff.js'
import { clarify, classify, type WriteFailure } from './classify.js'
import { postBatch } from './post.js'

/** The state that `Delivery` and `Retrier` share. */
export interface SendContext {
  readonly connection: Connection
  readonly settings: WriteSettings
  readonly counters: Counters
  /** Aborts the requests and the waits between them. */
  readonly signal: AbortSignal | undefined
  /** Called after each failure that will be retried. */
  readonly onRetry: () => void
}

/** The final outcome of a request that was not acknowledged. `request` includes running out of retries. */
export type Rejection = Exclude<WriteFailure, { kind: 'transient' | 'unclear' }>

/**
 * Retries requests according to the retry policy. With a spool it never gives up, since the points are safe
 * on disk.
 */
export class Retrier {
  readonly #backoff: Backoff
  /**
   * The last unrecognised message that a probe showed to be about lines, so that bisecting needs no more
   * probes.
   */
  #knownReason: string | undefined

  constructor(private readonly context: SendContext) {
    const { retry, spool } = context.settings
    // A spool retries even where retries are turned off, and must then still pause between them.
    this.#backoff = new Backoff(
      spool ? { ...retry, maxRetries: Infinity, maxTime: retry.maxTime || 1 } : retry,
    )
  }

  /** Sends a batch until the server acknowledges or rejects it, or the policy gives up. Never rejects. */
  async send(batch: Batch, queuedAt: number): Promise<Rejection | undefined> {
    const { settings, counters, signal } = this.context
    const backoff = this.#backoff
    const mayGiveUp = settings.spool === undefined
    let failingSince = Infinity

    for (let attempt = 1; ; attempt++) {
      for (;;) {
        if (mayGiveUp && backoff.hasExpired(queuedAt, failingSince)) {
          return { kind: 'request', error: backoff.lastFailure!.error }
        }
        if (signal?.aborted) return { kind: 'request', error: new AbortError(signal.reason) }
        if (backoff.delay === 0) break
        await this.#pause(backoff.delay)
      }

      const startedAt = performance.now()
      const posted = await this.#post(batch)
      const failure = posted?.kind === 'unclear' ? await this.#probe(posted.error) : posted
      if (!failure || failure.kind === 'lines' || failure.kind === 'too-large') {
        backoff.succeeded()
        return failure
      }
      const { error } = failure
      const isTransient = failure.kind === 'transient'
      if (signal?.aborted) return { kind: 'request', error: new AbortError(signal.reason) }
      if (mayGiveUp && !isTransient) {
        if (error instanceof HttpError) backoff.succeeded()
        return { kind: 'request', error }
      }

      const at = performance.now()
      failingSince = Math.min(failingSince, at)
      backoff.failed({ at, error, isTransient }, startedAt)
      const { maxRetries, maxTime } = settings.retry
      if (
        mayGiveUp &&
        (attempt > maxRetries || maxTime === 0 || backoff.hasExpired(queuedAt, failingSince))
      ) {
        return { kind: 'request', error }
      }
      counters.retry({ points: batch.size, attempt, delay: backoff.delay, error }, isTransient)
      this.context.onRetry()
    }
  }

  /**
   * The error, if any, that should end a wait for the spool that began at `since`. That is an error that
   * someone must fix or, unless `waitsOutOutage` is set, an outage that has lasted for `maxTime`.
   */
  stopReason(since: number, waitsOutOutage: boolean): InfluxError | undefined {
    const failure = this.#backoff.lastFailure
    if (!failure) return undefined
    const needsAction = !failure.isTransient && failure.at >= since
    return needsAction || (!waitsOutOutage && this.#backoff.hasExpired(since)) ? failure.error : undefined
  }

  #post(batch: Batch): Promise<WriteFailure | undefined> {
    const { connection, settings, signal } = this.context
    return postBatch(connection, settings, batch, signal).then(() => undefined, classify)
  }

  /** Finds out whether an unrecognised rejection is about the lines, since bisecting is costly if it is not. */
  async #probe(error: HttpError): Promise<Exclude<WriteFailure, { kind: 'unclear' }>> {
    if (error.reason === this.#knownReason) return { kind: 'lines', error }
    const failure = clarify(error, await this.#post(Batch.of([])))
    if (failure.kind === 'lines') this.#knownReason = error.reason
    return failure
  }

  /** Ends early on abort. A spool's pause does not keep the process alive, since its points are on disk. */
  #pause(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer)
        unsubscribe()
        resolve()
      }
      const timer = setTimeout(end, Math.min(Math.ceil(milliseconds), MAX_DELAY))
      if (this.context.settings.spool) timer.unref()
      const unsubscribe = onAbort(this.context.signal, end)
    })
  }
}
