import type { Logger } from '../config/options.js'
import { WriteError, type Dropped, type InfluxError } from '../errors.js'
import { callHook } from '../hooks.js'
import type { WriteSettings } from './options.js'

/** `1 point`, `2 points`. */
export function points(count: number): string {
  return count === 1 ? '1 point' : `${count} points`
}

/** How much of what was dropped the next error carries. */
interface Keep {
  readonly points: number
  readonly characters: number
}

/** Where `onDrop` has been given every point, an error needs only a sample. */
export const KEPT_BESIDE_HOOK: Keep = { points: 10_000, characters: 2 ** 24 }

/** About what an error and its stack take, against the characters of a line. */
const ERROR_WEIGHT = 1_000

/** Fewer failures in a row than this are a blip. */
const ATTEMPTS_BEFORE_WARNING = 3

export interface LedgerOptions {
  readonly logger: Logger | undefined
  readonly keep: Keep
  /** Whether nobody may be awaiting the outcome, so that trouble must be told in another way. */
  readonly isBackground?: boolean
  /** Called when points are dropped for a fault of their own. */
  readonly onRefusal?: (error: InfluxError) => void
  /** Called when a request has failed as a whole. */
  readonly onFailure?: (error: InfluxError) => void
}

/** Counts what becomes of each point, tells the hooks, and keeps the dropped points for the next error. */
export class Ledger {
  /** Counted by a background writer, once points leave its open batch. */
  accepted = 0
  acknowledged = 0
  retried = 0
  dropped = 0
  /** What {@link takeError} last returned. */
  lastError: WriteError | undefined

  #reportedAcknowledged = 0
  #reportedDropped = 0
  #kept: { lines: string[]; inputs: unknown[]; error: InfluxError }[] = []
  #keptPoints = 0
  #keptCharacters = 0
  #firstRefusal: InfluxError | undefined
  #firstFailure: InfluxError | undefined
  readonly #warnedOf = new Set<'onRetry' | 'onDrop'>()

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
    callHook('onAcknowledge', this.hooks.onAcknowledge, { points: count })
  }

  retry(count: number, attempt: number, delay: number, error: InfluxError): void {
    this.retried += count
    this.options.logger?.warn(`Sending ${points(count)} again in ${Math.round(delay)} ms: ${error.message}`)
    if (attempt === ATTEMPTS_BEFORE_WARNING)
      this.#warnOnce('onRetry', 'cannot deliver, and keeps trying', error)
    callHook('onRetry', this.hooks.onRetry, { points: count, attempt, delay, error })
  }

  /** Gives up points for a fault of their own. */
  drop(dropped: Dropped): void {
    const count = dropped.lines.length + dropped.inputs.length
    this.dropped += count
    this.#firstRefusal ??= dropped.error
    this.#keep(dropped)
    // An overflow comes point by point, and would flood the log.
    if (dropped.error.code !== 'buffer_full' || this.dropped % 10_000 < count || this.unreported === count) {
      this.options.logger?.warn(`Dropped ${points(count)}, ${this.dropped} in all: ${dropped.error.message}`)
    }
    this.#warnOnce('onDrop', `dropped ${points(count)}`, dropped.error)
    callHook('onDrop', this.hooks.onDrop, dropped)
    this.options.onRefusal?.(dropped.error)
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
    const sample =
      this.#keptPoints < failed
        ? `; only ${this.#keptPoints} are kept in this error, and onDrop gets all`
        : ''
    this.#reportedAcknowledged = this.acknowledged
    this.#reportedDropped = this.dropped
    this.#kept = []
    this.#keptPoints = this.#keptCharacters = 0
    this.#firstFailure = this.#firstRefusal = undefined
    if (cause === undefined) return undefined
    const message = `${cause.message} (${points(stored)} stored, ${failed} not${note}${sample})`
    return (this.lastError = new WriteError(message, { stored, failed, dropped, cause }))
  }

  #warnOnce(hook: 'onRetry' | 'onDrop', trouble: string, error: InfluxError): void {
    const { isBackground, logger } = this.options
    if (!isBackground || logger || this.hooks[hook] || this.#warnedOf.has(hook)) return
    this.#warnedOf.add(hook)
    process.emitWarning(
      `A writer of influx-orm ${trouble}: ${error.message} Give it ${hook}, or the client a logger, to hear of each time.`,
    )
  }

  #keep({ lines, inputs, error }: Dropped): void {
    const { keep } = this.options
    if (this.#keptPoints >= keep.points || this.#keptCharacters >= keep.characters) return
    let last = this.#kept.at(-1)
    if (last?.error !== error) {
      this.#kept.push((last = { lines: [], inputs: [], error }))
      this.#keptCharacters += ERROR_WEIGHT
    }
    for (const input of inputs) last.inputs.push(input)
    for (const line of lines) {
      last.lines.push(line)
      this.#keptCharacters += line.length
    }
    this.#keptPoints += lines.length + inputs.length
  }
}
