import { cellText } from './spreadsheet-text.js'

/** pandas writes 13.0 in a column that has gaps. */
const DIGITS = /^(\d{1,6})(?:\.0)?$/
/** A date that has its day, month and year. */
const WHOLE_DATE = /^\d{6}|\d[^\d:]+\d+[^\d:]+\d|\d\W*\p{L}{3}.*\d|\p{L}{3}\W*\d+\D+\d/u

/** Joins a time that is spread over several columns, such as a date and an hour, or a year, a month and a day. */
export class TimeParts {
  /**
   * The width of a time of day in one column of digits: 2 (HH), 4 (HHMM) or 6 (HHMMSS). Leading zeros may be
   * missing.
   */
  #digits = 0

  /** With `isObserving`, the longest time of day seen sets the width for all rows. */
  join(cells: readonly string[], columns: readonly number[], isObserving = false): string {
    if (columns.length === 1) return cellText(cells[columns[0]!] ?? '').trim()
    const parts = columns.map((index) => cellText(cells[index] ?? '').trim())
    const clock = parts.slice(WHOLE_DATE.test(parts[0]!) ? 1 : 3)
    // A missing hour is not midnight.
    if (this.#digits > 0 && clock.includes('')) return ''
    if (clock.length === 0 || !clock.every((part) => DIGITS.test(part))) return parts.join(' ').trim()

    const digits = clock.map((part) => part.replace(DIGITS, '$1'))
    const { length } = digits[0]!
    if (isObserving) this.#digits = Math.max(this.#digits, length + (length % 2))
    const isPacked = digits.length === 1 && length <= this.#digits
    const numbers = isPacked
      ? digits[0]!.padStart(this.#digits, '0').match(/../g)!
      : digits.map((part) => part.padStart(2, '0'))
    return `${parts.slice(0, -clock.length).join(' ')} ${numbers[0]}:${numbers.slice(1).join(':') || '00'}`
  }
}
