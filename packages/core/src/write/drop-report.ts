import { WriteError, type Dropped, type InfluxError } from '../errors.js'

/** `1 point`, `2 points`. */
export function points(count: number): string {
  return count === 1 ? '1 point' : `${count} points`
}

/** Limits how many dropped points an error carries. */
export interface ReportLimits {
  readonly points: number
  readonly characters: number
}

/** If `onDrop` receives every point, an error needs only a sample. */
export const SAMPLE_ONLY: ReportLimits = { points: 10_000, characters: 2 ** 24 }

/** The approximate size of an error and its stack, counted against the limit on characters. */
const ERROR_CHARACTERS = 1_000

/** Collects dropped points for one {@link WriteError}. */
export class DropReport {
  readonly #dropped: { lines: string[]; inputs: unknown[]; error: InfluxError }[] = []
  #points = 0
  #characters = 0
  #isSample = false
  #firstError: InfluxError | undefined
  #firstFailure: InfluxError | undefined

  constructor(private readonly limits: ReportLimits) {}

  /**
   * `isRequestFailure` marks points whose whole request failed. That takes priority over a rejected line as the
   * `cause`.
   */
  add({ lines, inputs, error }: Dropped, isRequestFailure: boolean): void {
    this.#firstError ??= error
    if (isRequestFailure) this.#firstFailure ??= error
    this.#isSample ||= this.#points >= this.limits.points || this.#characters >= this.limits.characters
    if (this.#isSample) return
    let last = this.#dropped.at(-1)
    if (last?.error !== error) {
      this.#dropped.push((last = { lines: [], inputs: [], error }))
      this.#characters += ERROR_CHARACTERS
    }
    for (const input of inputs) last.inputs.push(input)
    for (const line of lines) {
      last.lines.push(line)
      this.#characters += line.length
    }
    this.#points += lines.length + inputs.length
  }

  /**
   * Returns an error if anything was dropped or there is an `interruption`. `note` is appended to the counts
   * in its message.
   */
  toError(stored: number, failed: number, interruption?: InfluxError, note = ''): WriteError | undefined {
    const cause = interruption ?? this.#firstFailure ?? this.#firstError
    if (cause === undefined) return undefined
    const sample = this.#isSample ? `; only ${this.#points} are kept in this error, and onDrop gets all` : ''
    const message = `${cause.message} (${points(stored)} stored, ${failed} not${note}${sample})`
    return new WriteError(message, { stored, failed, dropped: this.#dropped, cause })
  }
}
