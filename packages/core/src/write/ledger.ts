import type { Logger } from '../config/options.js'
import { messageOf, WriteError, type Dropped, type InfluxError } from '../errors.js'
import type { WriteSettings } from './options.js'

/** `1 point`, `2 points`. */
export function points(count: number): string {
  return count === 1 ? '1 point' : `${count} points`
}

export interface LedgerOptions {
  readonly logger: Logger | undefined
  /** How many dropped points the next error carries. */
  readonly keep: number
  /** Called when a request has failed as a whole, as opposed to for some of its lines. */
  readonly onFailure?: (error: InfluxError) => void
}

/** Counts what becomes of each point, tells the hooks, and keeps the dropped points for the next error. */
export class Ledger {
  acknowledged = 0
  retried = 0
  dropped = 0

  #reportedAcknowledged = 0
  #reportedDropped = 0
  #kept: Dropped[] = []
  #keptCount = 0
  #firstRefusal: InfluxError | undefined
  #firstFailure: InfluxError | undefined

  constructor(
    private readonly hooks: WriteSettings,
    private readonly options: LedgerOptions,
  ) {}

  /** How many points were dropped since the last {@link takeError}. */
  get unreported(): number {
    return this.dropped - this.#reportedDropped
  }

  acknowledge(count: number): void {
    this.acknowledged += count
    this.#call('onAcknowledge', this.hooks.onAcknowledge, { points: count })
  }

  retry(count: number, attempt: number, delay: number, error: InfluxError): void {
    this.retried += count
    this.options.logger?.warn(`Sending ${points(count)} again in ${Math.round(delay)} ms: ${error.message}`)
    this.#call('onRetry', this.hooks.onRetry, { points: count, attempt, delay, error })
  }

  /** Gives up points for a fault of their own. */
  drop(dropped: Dropped): void {
    const count = dropped.lines.length + dropped.inputs.length
    this.dropped += count
    this.#firstRefusal ??= dropped.error
    if (this.#keptCount < this.options.keep) {
      this.#kept.push(dropped)
      this.#keptCount += count
    }
    // An overflow comes point by point, and would flood the log.
    if (dropped.error.code !== 'buffer_full' || this.dropped % 10_000 < count || this.unreported === count) {
      this.options.logger?.warn(`Dropped ${points(count)}, ${this.dropped} in all: ${dropped.error.message}`)
    }
    this.#call('onDrop', this.hooks.onDrop, dropped)
  }

  /** Gives up lines whose request failed. */
  fail(lines: readonly string[], error: InfluxError): void {
    this.#firstFailure ??= error
    this.drop({ lines, inputs: [], error })
    this.options.onFailure?.(error)
  }

  /** The error for what was dropped since the last call, if anything was or if there is an `interruption`. */
  takeError(interruption?: InfluxError, note = ''): WriteError | undefined {
    const stored = this.acknowledged - this.#reportedAcknowledged
    const failed = this.unreported
    const cause = interruption ?? this.#firstFailure ?? this.#firstRefusal
    const dropped = this.#kept
    this.#reportedAcknowledged = this.acknowledged
    this.#reportedDropped = this.dropped
    this.#kept = []
    this.#keptCount = 0
    this.#firstFailure = this.#firstRefusal = undefined
    if (cause === undefined) return undefined
    const message = `${cause.message} (${points(stored)} stored, ${failed} not${note})`
    return new WriteError(message, { stored, failed, dropped, cause })
  }

  /** A hook that throws or rejects must not stop the other points. */
  #call<Event>(name: string, hook: ((event: Event) => unknown) | undefined, event: Event): void {
    if (!hook) return
    const warn = (error: unknown): void =>
      process.emitWarning(`influx-orm: ${name} failed: ${messageOf(error)}`)
    try {
      const result = hook(event)
      if (result instanceof Promise) result.catch(warn)
    } catch (error) {
      warn(error)
    }
  }
}
