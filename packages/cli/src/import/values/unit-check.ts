import { ValidationError, type Precision } from '@influx-orm/core'
import { counted } from '../../words.js'
import { unitOf, UNITS } from './epochs.js'

/** Of 1970, in nanoseconds. */
const FIRST_MONTHS = 1e16

/**
 * Watches counts since 1970 for a change of unit. Where the unit is not `given` it is nanoseconds, and a count that
 * looks coarser is rejected, as it would fall in the first months of 1970. A given unit is obeyed, with a warning.
 */
export class UnitCheck {
  #hasFitting = false
  #hasNegative = false
  #strays = 0
  #firstStray = ''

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
        `The time ${count} looks like ${UNITS[unit].name}, not nanoseconds. Give --precision ${unit} if all times are such, or --precision ns if it is in 1970.`,
      )
    }
    const isCutShort = !this.given && value > 0 && value < FIRST_MONTHS
    if ((unit === undefined && !isCutShort) || this.#strays++ > 0) return
    this.#firstStray = `${count} ${unit ? `looks like ${UNITS[unit].name}` : 'falls in 1970'}`
  }

  warnings(): string[] {
    if (!this.#hasFitting || this.#strays === 0) return []
    return [
      `${counted(this.#strays, 'time')} may be in another unit than the rest: ${this.#firstStray}. All were read as ${UNITS[this.given ?? 'ns'].name}.`,
    ]
  }
}

/** Stops at counts that are mostly of one coarser unit than nanoseconds. */
export function checkNanoseconds(times: readonly bigint[]): void {
  const units = times.map((time) => unitOf(Number(time)))
  for (const unit of ['s', 'ms', 'us'] as const) {
    if (units.filter((other) => other === unit).length <= times.length / 2) continue
    throw new ValidationError(
      `Times such as ${times[units.indexOf(unit)]!} look like ${UNITS[unit].name}, and line protocol has nanoseconds. Give --precision ${unit}, or --precision ns.`,
    )
  }
}
