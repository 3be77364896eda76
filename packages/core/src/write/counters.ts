import type { Logger } from '../config/options.js'
import type { Dropped, InfluxError, WriteError } from '../errors.js'
import { callHook } from '../util/hooks.js'
import { DropReport, points, type ReportLimits } from './drop-report.js'
import type { WriteSettings, WriteStats } from './options.js'

/** A warning is emitted only after this many transient errors in a row. */
const ATTEMPTS_BEFORE_WARNING = 3

type RetryEvent = Parameters<NonNullable<WriteSettings['onRetry']>>[0]

export interface CountersOptions {
  readonly logger: Logger | undefined
  readonly reportLimits: ReportLimits
  /** Whether the outcome may never be awaited, so that problems need a process warning. */
  readonly isBackground?: boolean
  /** Called after points are dropped. `isRequestFailure` means that their whole request failed. */
  readonly afterDrop?: (error: InfluxError, isRequestFailure: boolean) => void
}

/** Counts the outcome of each point, calls the hooks, and keeps the dropped points for the next error. */
export class Counters {
  #accepted = 0
  #acknowledged = 0
  #retried = 0
  #dropped = 0
  /** The counts when {@link takeError} was last called. */
  #reported = { acknowledged: 0, dropped: 0 }
  #report: DropReport
  #lastError: WriteError | undefined
  #warnedOf: Set<string> | undefined

  constructor(
    private readonly settings: WriteSettings,
    private readonly options: CountersOptions,
  ) {
    this.#report = new DropReport(options.reportLimits)
  }

  /** How many points were dropped since the last {@link takeError}. */
  get unreported(): number {
    return this.#dropped - this.#reported.dropped
  }

  /** The latest error of {@link takeError} that reported dropped points. */
  get lastError(): WriteError | undefined {
    return this.#lastError
  }

  /** `open` is the number of points in the open batch, which are counted here only once it is queued. */
  stats(open: number): WriteStats {
    const [accepted, acknowledged, dropped] = [this.#accepted + open, this.#acknowledged, this.#dropped]
    return {
      accepted,
      acknowledged,
      retried: this.#retried,
      dropped,
      buffered: accepted - acknowledged - dropped,
    }
  }

  accept(count: number): void {
    this.#accepted += count
  }

  acknowledge(count: number): void {
    this.#acknowledged += count
    callHook('onAcknowledge', this.settings.onAcknowledge, { points: count })
  }

  retry(event: RetryEvent, isTransient: boolean): void {
    const { attempt, delay, error } = event
    this.#retried += event.points
    this.options.logger?.warn(
      `Sending ${points(event.points)} again in ${Math.round(delay)} ms: ${error.message}`,
    )
    if (!this.settings.onRetry && (attempt === ATTEMPTS_BEFORE_WARNING || !isTransient)) {
      this.#warnOnce('onRetry', 'cannot deliver, and keeps trying', error)
    }
    callHook('onRetry', this.settings.onRetry, event)
  }

  /** Drops accepted points. Pass `count` for points lost in a damaged spool, whose lines are not available. */
  drop(dropped: Dropped, count: number = dropped.lines.length + dropped.inputs.length): void {
    this.#drop(dropped, count, false)
  }

  /** Drops points that never reached the queue. */
  dropUnqueued(dropped: Dropped): void {
    this.#accepted += dropped.lines.length + dropped.inputs.length
    this.drop(dropped)
  }

  /** Drops lines whose whole request failed. */
  fail(lines: readonly string[], error: InfluxError): void {
    this.#drop({ lines, inputs: [], error }, lines.length, true)
  }

  /** Reports an error of the spool's disk, which by itself drops no points. */
  spoolFailed(error: InfluxError): void {
    const onError = this.settings.spool?.onError
    this.options.logger?.warn(error.message)
    if (!onError) this.#warnOnce('spool.onError', 'cannot use its spool', error)
    callHook('spool.onError', onError, error)
  }

  /**
   * Returns an error for the points dropped since the last call, or for the `interruption`, and starts a new
   * report.
   */
  takeError(interruption?: InfluxError, note?: string): WriteError | undefined {
    const stored = this.#acknowledged - this.#reported.acknowledged
    const error = this.#report.toError(stored, this.unreported, interruption, note)
    this.#reported = { acknowledged: this.#acknowledged, dropped: this.#dropped }
    if (!error) return undefined
    this.#report = new DropReport(this.options.reportLimits)
    if (error.dropped.length > 0) this.#lastError = error
    return error
  }

  #drop(dropped: Dropped, count: number, isRequestFailure: boolean): void {
    const { error } = dropped
    this.#dropped += count
    this.#report.add(dropped, isRequestFailure)
    // An overflow drops points one at a time, so logging each would flood the log.
    if (error.code !== 'buffer_full' || this.#dropped % 10_000 < count || this.unreported === count) {
      this.options.logger?.warn(`Dropped ${points(count)}, ${this.#dropped} in all: ${error.message}`)
    }
    if (!this.settings.onDrop) this.#warnOnce('onDrop', `dropped ${points(count)}`, error)
    callHook('onDrop', this.settings.onDrop, dropped)
    this.options.afterDrop?.(error, isRequestFailure)
  }

  #warnOnce(hook: string, problem: string, error: InfluxError): void {
    if (!this.options.isBackground || this.options.logger || this.#warnedOf?.has(hook)) return
    ;(this.#warnedOf ??= new Set()).add(hook)
    process.emitWarning(
      `A writer of influx-orm ${problem}: ${error.message} Give it ${hook}, or the client a logger, to be told every time.`,
    )
  }
}
