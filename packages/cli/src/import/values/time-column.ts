import { ValidationError, type Precision } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import { plainNumber } from '../../points/numbers.js'
import { DATE_ORDERS, needsOrder, parseDate, splitTime, type DateOrder, type WallClockTime } from './dates.js'
import { DIGIT_LAYOUTS, FULL_YEAR_FIRST, type DigitLayout } from './digit-dates.js'
import { fromEpoch, fromExcel, unitOf, UNITS } from './epochs.js'
import { LocalClock } from './local-clock.js'
import { UnitCheck } from './unit-check.js'
import type { Zone } from './zone.js'

/** The order of a date's numbers, or `excel` for the day numbers of spreadsheets. */
export type DateFormat = DateOrder | 'excel'

/** How a cell that is a number is read. `digits` is a date such as 20240315. */
type Numeric = Precision | 'excel' | 'digits'

interface TimeOptions {
  readonly dateFormat?: DateFormat
  readonly precision?: Precision
}

const NUMBER = /^-?\d{1,30}(?:[.,]\d{1,30})?(?:e[+-]?\d\d?)?$/i
/** A Unix timestamp from 2001 to 2033, in any unit. */
const RECENT_EPOCH = /^1\d{9}(?:\d{3})*$/
const ORDER_NAMES = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }
const MAX_EXCEL_DAY = 132_000

function guessNumeric(text: string): Numeric | undefined {
  // Ten digits are more likely seconds than a date with its hour.
  return text.length !== 10 && FULL_YEAR_FIRST.fits(text) ? 'digits' : unitOf(Number(text.replace(',', '.')))
}

/** The time column. It infers the time format from the cells that it observes. */
export class TimeColumn {
  readonly #clock: LocalClock
  readonly #unitCheck: UnitCheck | undefined
  #numeric: Numeric | undefined
  #isNumericGuessed = false
  #digits = FULL_YEAR_FIRST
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
  readonly #numbers = new Map<Numeric | undefined, { count: number; example: string }>()
  readonly #digitLayouts = new Map<DigitLayout, number>()

  constructor(
    private readonly options: TimeOptions,
    zone: Zone,
  ) {
    const { dateFormat, precision } = options
    this.#clock = new LocalClock(zone)
    this.#unitCheck = precision && new UnitCheck(precision)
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
    return `${kind}, in ${this.#clock.zone.name} unless they name a zone`
  }

  /** Whether more rows are needed to tell the day from the month. */
  get isAmbiguous(): boolean {
    return this.#orders.length > 1 && this.#ambiguous !== undefined
  }

  /** Observes a cell, and returns whether it can be a time. */
  observe(text: string, line: number): boolean {
    const example = (): string => `${excerpt(text)} on line ${line}`
    if (NUMBER.test(text)) {
      this.#observeDigits(text)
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

  /** Finalizes the inferred format. Throws if it is ambiguous. */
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
    if (!commonest || this.options.precision || this.#numeric === 'excel') return
    const [numeric, { example }] = commonest
    const layout = this.#commonDigitLayout()
    if (layout && this.options.dateFormat) [this.#numeric, this.#digits] = ['digits', layout]
    if (this.#numeric) return
    const hasTwoReadings = layout !== undefined && (numeric !== 'digits' || layout !== FULL_YEAR_FIRST)
    if (hasTwoReadings || (!this.#hasDates && numeric === undefined)) {
      throw new ValidationError(
        `The unit of times such as ${example} is unclear. Give --precision s, ms, us or ns for a count since 1970, --date-format excel for a spreadsheet's days, or --date-format ymd, dmy or mdy for a date in digits.`,
      )
    }
    this.#numeric = numeric
    this.#isNumericGuessed = true
  }

  /**
   * Returns nanoseconds since 1970. The order of rows within a `series` (any JSON key) resolves the repeated DST
   * hour.
   */
  read(text: string, series: unknown): bigint {
    if (text === '') throw new ValidationError('The time is empty.')
    if (!NUMBER.test(text)) return this.place(this.#wallClockOf(text), text, series)
    const numeric = this.#numeric
    if (!numeric || (this.#isNumericGuessed && guessNumeric(text) !== numeric)) {
      throw new ValidationError(
        `The time ${excerpt(text)} is not in the unit of the others. If it is, give --precision.`,
      )
    }
    const number = plainNumber(text.replace(',', '.'), '.')!
    if (numeric !== 'excel' && numeric !== 'digits') {
      this.#unitCheck?.check(number)
      return fromEpoch(number, numeric)
    }
    if (numeric === 'excel' && Number(number) > 60 && Number(number) < MAX_EXCEL_DAY) {
      return this.place({ clock: fromExcel(number), nanoseconds: 0, offset: undefined }, text, series)
    }
    const date = /^\d{4}$/.test(text) ? `${text}-01` : this.#digits.expand(text)
    return this.place(this.#wallClockOf(date), text, series)
  }

  /** As {@link read}, for a `text` that the caller has parsed. */
  place(wallClock: WallClockTime | undefined, text: string, series: unknown): bigint {
    if (!wallClock || Number.isNaN(wallClock.clock))
      throw new ValidationError(`Cannot read the time ${excerpt(text)}.`)
    const { clock, nanoseconds, offset } = wallClock
    const time = offset === undefined ? this.#clock.timeOf(wallClock, text, series) : clock - offset
    return BigInt(time) * 1_000_000n + BigInt(nanoseconds)
  }

  warnings(): string[] {
    return [...this.#clock.warnings(), ...(this.#unitCheck?.warnings() ?? [])]
  }

  #observeDigits(text: string): void {
    const { dateFormat } = this.options
    for (const layout of DIGIT_LAYOUTS) {
      const isInQuestion = dateFormat
        ? layout.order === dateFormat
        : layout === FULL_YEAR_FIRST || !RECENT_EPOCH.test(text)
      if (isInQuestion && layout.fits(text))
        this.#digitLayouts.set(layout, (this.#digitLayouts.get(layout) ?? 0) + 1)
    }
  }

  /**
   * A layout that fits half of the numbers makes them ambiguous. It must fit nearly all for them to be read as
   * dates.
   */
  #commonDigitLayout(): DigitLayout | undefined {
    const numbers = [...this.#numbers.values()].reduce((sum, { count }) => sum + count, 0)
    const fits = (layout: DigitLayout): number => this.#digitLayouts.get(layout) ?? 0
    const [best] = DIGIT_LAYOUTS.toSorted((a, b) => fits(b) - fits(a))
    const isEnough =
      this.options.dateFormat && this.#numeric !== 'digits'
        ? fits(best!) >= numbers * 0.9
        : fits(best!) * 2 >= numbers
    return isEnough ? best : undefined
  }

  #observeDate(date: string, example: string): boolean {
    if (this.#order || !needsOrder(date)) return !Number.isNaN(parseDate(date, this.#order))
    const isDay = (order: DateOrder): boolean => !Number.isNaN(parseDate(date, order))
    // Dates written with dots put the day first.
    const possible = date.includes('.') && isDay('dmy') ? ['dmy'] : DATE_ORDERS.filter(isDay)
    if (possible.length === 0) return false
    const left = this.#orders.filter((order) => possible.includes(order))
    if (left.length === 0) {
      throw new ValidationError(
        `The dates ${this.#decisive} and ${example} have day and month in different orders. Fix the file, or give --date-format.`,
      )
    }
    if (left.length < this.#orders.length) this.#decisive = example
    this.#orders = left
    if (left.length > 1) this.#ambiguous ??= example
    return true
  }

  #wallClockOf(text: string): WallClockTime | undefined {
    const written = splitTime(text)
    if (!written) return undefined
    const { date, clock, nanoseconds, offset } = written
    if (date !== this.#lastDate) this.#lastDay = parseDate((this.#lastDate = date), this.#order)
    return { clock: this.#lastDay + clock, nanoseconds, offset }
  }
}
