import { WriteError, type Dropped, type InfluxError } from '../errors.js'

/** `1 point`, `2 points`. */
export function points(count: number): string {
  return count === 1 ? '1 point' : `${count} points`
}

/** How much of what was dropped an error carries. */
export interface ReportLimits {
  readonly points: number
  readonly characters: number
}

/** Where `onDrop` has been given every point, an error needs only a sample. */
export const SAMPLE_ONLY: ReportLimits = { points: 10_000, characters: 2 ** 24 }

/** About what an error and its stack take, against the characters of a line. */
const ERROR_WEIGHT = 1_000

/** Collects dropped points for one {@link WriteError}. */
export class DropReport {
  readonly #dropped: { lines: string[]; inputs: unknown[]; error: InfluxError }[] = []
  #points = 0
  #characters = 0
  #isSample = false
  #firstError: InfluxError | undefined
  #firstFailure: InfluxError | undefined

  constructor(private readonly limits: ReportLimits) {}

  /** `isFailure` marks points whose whole request failed, which is graver than a fault of their own. */
  add({ lines, inputs, error }: Dropped, isFailure: boolean): void {
    this.#firstError ??= error
    if (isFailure) this.#firstFailure ??= error
    this.#isSample ||= this.#points >= this.limits.points || this.#characters >= this.limits.characters
    if (this.#isSample) return
    let last = this.#dropped.at(-1)
    if (last?.error !== error) {
      this.#dropped.push((last = { lines: [], inputs: [], error }))
      this.#characters += ERROR_WEIGHT
    }
    for (const input of inputs) last.inputs.push(input)
    for (const line of lines) {
      last.lines.push(line)
      this.#characters += line.length
    }
    this.#points += lines.length + inputs.length
  }

  /** The error, if anything was dropped or if there is an `interruption`. `note` is added to its counts. */
  toError(stored: number, failed: number, interruption?: InfluxError, note = ''): WriteError | undefined {
    const cause = interruption ?? this.#firstFailure ?? this.#firstError
    if (cause === undefined) return undefined
    const sample = this.#isSample ? `; only ${this.#points} are kept in this error, and onDrop gets all` : ''
    const message = `${cause.message} (${points(stored)} stored, ${failed} not${note}${sample})`
    return new WriteError(message, { stored, failed, dropped: this.#dropped, cause })
  }
}
