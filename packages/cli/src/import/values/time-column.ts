import { ValidationError, type Precision } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal'
import { plainNumber } from '../../points/numbers.js'
import { counted } from '../../words.js'
import { DATE_ORDERS, needsOrder, parseDate, splitTime, type DateOrder } from './dates.js'
import { fromEpoch, fromExcel, unitOf, UNITS } from './epochs.js'
import { Zone } from './zone.js'

/** The order of a date's numbers, or `excel` for the day numbers of spreadsheets. */
export type DateFormat = DateOrder | 'excel'

/** How a cell that is a number is read. `digits` is a date such as 20240315. */
type Numeric = Precision | 'excel' | 'digits'

interface TimeOptions {
  readonly dateFormat?: DateFormat
  readonly precision?: Precision
  readonly timezone?: string
}

const NUMBER = /^-?\d{1,30}(?:[.,]\d{1,30})?(?:e[+-]?\d\d?)?$/i
const DIGITS =
  /^(?:1[89]|2[01])\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])(?:[0-5]\d){0,2})?$/
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }
const MAX_EXCEL_DAY = 132_000

function guessNumeric(text: string): Numeric | undefined {
  // Ten digits are more likely seconds than a date with its hour.
  return text.length !== 10 && DIGITS.test(text) ? 'digits' : unitOf(Number(text.replace(',', '.')))
}

/** The column of times. It learns how they are written from the cells that it observes. */
export class TimeColumn {
  readonly #zone: Zone
  #numeric: Numeric | undefined
  #isNumericGuessed = false
  #order: DateOrder | undefined
  #lastDate = ''
  #lastDay = NaN

  // What the observed cells have shown.
  #orders = DATE_ORDERS
  #ambiguous: string | undefined
  #decisive = ''
  #observedDate = ''
  #unreadable: string | undefined
  #hasDates = false
  #hasOnlyDateHours = true
  readonly #numbers = new Map<Numeric | undefined, { count: number; example: string }>()

  // For the hour that clocks repeat.
  #lastReading = NaN
  #direction = 0
  #repeatedRows = 0
  readonly #repeats = new Map<string, { reading: number; isSecondPass: boolean }>()

  constructor({ dateFormat, precision, timezone = 'UTC' }: TimeOptions) {
    this.#zone = new Zone(timezone)
    this.#order = dateFormat === 'excel' ? undefined : dateFormat
    this.#numeric =
      precision ?? (dateFormat === 'excel' ? 'excel' : dateFormat === 'ymd' ? 'digits' : undefined)
  }

  /** How the times are read, in words. */
  get description(): string {
    const numeric = this.#numeric
    if (numeric && numeric !== 'excel' && numeric !== 'digits') return `${UNITS[numeric].name} since 1970`
    const kind =
      numeric === 'excel' ? 'spreadsheet days' : this.#order ? `dates, ${ORDER_NAMES[this.#order]}` : 'dates'
    return `${kind}, in ${this.#zone.name} unless they name a zone`
  }

  /** Whether more rows are needed to tell the day from the month. */
  get isAmbiguous(): boolean {
    return this.#orders.length > 1 && this.#ambiguous !== undefined
  }

  /** Learns from a cell, and says whether it can be a time. */
  observe(text: string, line: number): boolean {
    const example = (): string => `${excerpt(text)} on line ${line}`
    if (NUMBER.test(text)) {
      this.#hasOnlyDateHours &&= text.length === 10 && DIGITS.test(text)
      getOrCreate(this.#numbers, guessNumeric(text), () => ({ count: 0, example: example() })).count++
      return true
    }
    const date = splitTime(text)?.date ?? ''
    const isDate = date !== '' && (date === this.#observedDate || this.#observeDate(date, example()))
    if (isDate) this.#observedDate = date
    else this.#unreadable ??= example()
    this.#hasDates ||= isDate
    return isDate
  }

  /** Fixes what the observed cells have shown, and throws if they leave a doubt. */
  settle(): void {
    if (this.isAmbiguous) {
      const readings = this.#orders.map((order) => ORDER_NAMES[order]).join(' or ')
      const flags = this.#orders.map((order) => `--date-format ${order}`).join(' or ')
      throw new ValidationError(`Dates such as ${this.#ambiguous!} could be ${readings}. Give ${flags}.`)
    }
    if (this.#orders.length < DATE_ORDERS.length) this.#order ??= this.#orders[0]

    const [commonest] = [...this.#numbers].sort(([, a], [, b]) => b.count - a.count)
    if (!commonest && !this.#hasDates && this.#unreadable) {
      throw new ValidationError(
        `No time can be read, such as ${this.#unreadable}. Check --time and --date-format. A zone must be UTC or an offset.`,
      )
    }
    if (!commonest || this.#numeric) return
    const [numeric, { example }] = commonest
    if (!this.#hasDates && (numeric === undefined || this.#hasOnlyDateHours)) {
      throw new ValidationError(
        `The unit of times such as ${example} is unclear. Give --precision s, ms, us or ns for a count since 1970, --date-format excel for a spreadsheet's days, or --date-format ymd for years and digits such as 2024031508.`,
      )
    }
    this.#numeric = numeric
    this.#isNumericGuessed = true
  }

  /** Nanoseconds since 1970. The order within a `series`, which is any JSON, places the hour that clocks repeat. */
  read(text: string, series: unknown): bigint {
    if (text === '') throw new ValidationError('The time is empty.')
    if (NUMBER.test(text)) {
      const numeric = this.#numeric
      if (!numeric || (this.#isNumericGuessed && guessNumeric(text) !== numeric)) {
        throw new ValidationError(
          `The time ${excerpt(text)} is not in the unit of the others. If it is, give --precision.`,
        )
      }
      const number = plainNumber(text.replace(',', '.'), '.')!
      if (numeric === 'excel' && Number(number) > 60 && Number(number) < MAX_EXCEL_DAY) {
        return BigInt(this.#inZone(fromExcel(number), text, series)) * 1_000_000n
      }
      if (numeric !== 'excel' && numeric !== 'digits') return fromEpoch(number, numeric)
    }
    const written = splitTime(/^\d{4}$/.test(text) ? `${text}-01` : text)
    const reading = written ? this.#dayOf(written.date) + written.clock : NaN
    if (!written || Number.isNaN(reading)) throw new ValidationError(`Cannot read the time ${excerpt(text)}.`)
    const time = written.offset === undefined ? this.#inZone(reading, text, series) : reading - written.offset
    return BigInt(time) * 1_000_000n + BigInt(written.nanoseconds)
  }

  warnings(): string[] {
    if (this.#repeatedRows === 0) return []
    const rows = counted(this.#repeatedRows, 'row')
    return [
      `${rows} fell in an hour that clocks in ${this.#zone.name} repeat. The order of the rows decided which.`,
    ]
  }

  #observeDate(date: string, example: string): boolean {
    if (this.#order || !needsOrder(date)) return !Number.isNaN(parseDate(date, this.#order))
    const isDay = (order: DateOrder): boolean => !Number.isNaN(parseDate(date, order))
    // Those who write dates with points put the day first.
    const possible = date.includes('.') && isDay('dmy') ? ['dmy'] : DATE_ORDERS.filter(isDay)
    if (possible.length === 0) return false
    const left = this.#orders.filter((order) => possible.includes(order))
    if (left.length === 0) {
      throw new ValidationError(
        `The dates ${this.#decisive} and ${example} have day and month in different orders. Mend the file, or give --date-format.`,
      )
    }
    if (left.length < this.#orders.length) this.#decisive = example
    this.#orders = left
    if (left.length > 1) this.#ambiguous ??= example
    return true
  }

  #dayOf(date: string): number {
    if (date !== this.#lastDate) this.#lastDay = parseDate((this.#lastDate = date), this.#order)
    return this.#lastDay
  }

  #inZone(reading: number, text: string, series: unknown): number {
    const [first, second] = this.#zone.timesOf(reading)
    if (first === undefined) {
      throw new ValidationError(
        `The time ${excerpt(text)} does not exist in ${this.#zone.name}: clocks skip it.`,
      )
    }
    if (second === undefined) {
      this.#direction += Math.sign(reading - this.#lastReading) || 0
      this.#lastReading = reading
      return first
    }
    // A series passes through the hour twice, and the second pass starts where its clock turns back.
    const isNewestFirst = this.#direction < 0
    const key = JSON.stringify([Math.floor(reading / 86_400_000), series])
    const last = this.#repeats.get(key)
    const isSecondPass =
      last !== undefined &&
      (last.isSecondPass || (isNewestFirst ? reading >= last.reading : reading <= last.reading))
    this.#repeats.set(key, { reading, isSecondPass })
    this.#repeatedRows++
    return isSecondPass === isNewestFirst ? first : second
  }
}
