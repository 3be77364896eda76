import { ValidationError, type Precision } from '@influx-orm/core'
import { pluralize } from '../../format.js'
import { unitOf, UNITS } from './epochs.js'

/** The first months of 1970, in nanoseconds. */
const FIRST_MONTHS = 1e16

/**
 * Detects Unix timestamps whose unit differs from the rest. Without a `given` unit, timestamps are nanoseconds,
 * and one that looks coarser is rejected, since it would fall in early 1970. With a `given` unit, a mismatch is
 * only a warning.
 */
export class UnitCheck {
  #hasFitting = false
  #hasNegative = false
  #mismatches = 0
  #firstMismatch = ''

  constructor(private readonly given: Precision | undefined) {}

  check(count: bigint | string): void {
    const value = Number(count)
    const unit = unitOf(value)
    // Data that starts before 1970 passes through its first months.
    this.#hasNegative ||= value < 0
    if (unit === (this.given ?? 'ns')) return void (this.#hasFitting = true)
    if (this.#hasNegative && !this.given) return
    if (unit !== undefined && !this.given) {
      throw new ValidationError(
        `The time ${count} looks like ${UNITS[unit].name}, not nanoseconds. Give --precision ${unit} if all times are in that unit, or --precision ns if it is in 1970.`,
      )
    }
    const isCutShort = !this.given && value > 0 && value < FIRST_MONTHS
    if ((unit === undefined && !isCutShort) || this.#mismatches++ > 0) return
    this.#firstMismatch = `${count} ${unit ? `looks like ${UNITS[unit].name}` : 'falls in 1970'}`
  }

  warnings(): string[] {
    if (!this.#hasFitting || this.#mismatches === 0) return []
    return [
      `${pluralize(this.#mismatches, 'time')} may be in another unit than the rest: ${this.#firstMismatch}. All were read as ${UNITS[this.given ?? 'ns'].name}.`,
    ]
  }
}

/** Throws if most timestamps look like seconds, milliseconds or microseconds. */
export function checkNanoseconds(times: readonly bigint[]): void {
  const units = times.map((time) => unitOf(Number(time)))
  for (const unit of ['s', 'ms', 'us'] as const) {
    if (units.filter((other) => other === unit).length <= times.length / 2) continue
    throw new ValidationError(
      `Times such as ${times[units.indexOf(unit)]!} look like ${UNITS[unit].name}, and line protocol has nanoseconds. Give --precision ${unit}, or --precision ns.`,
    )
  }
}
