import { fullYear, type DateOrder } from './dates.js'

const CLOCK = String.raw`(?<clock>(?:[01]\d|2[0-3])(?:[0-5]\d(?:[0-5]\d(?:\d{3})?)?)?)?`

/** One way to write a date and its clock time in digits alone, such as 240315101000. */
export class DigitLayout {
  readonly #pattern: RegExp

  constructor(
    readonly order: DateOrder,
    year: string,
  ) {
    const parts: Record<string, string> = {
      y: `(?<year>${year})`,
      m: '(?<month>0[1-9]|1[0-2])',
      d: String.raw`(?<day>0[1-9]|[12]\d|3[01])`,
    }
    this.#pattern = new RegExp(`^${order.replace(/./g, (letter) => parts[letter]!)}${CLOCK}$`)
  }

  fits(text: string): boolean {
    return this.#pattern.test(text)
  }

  /** The same time in the basic format of ISO 8601. Digits that may be in that format already stay as they are. */
  expand(text: string): string {
    const parts: Partial<Record<string, string>> | undefined = this.#pattern.exec(text)?.groups
    if (!parts) return this === FULL_YEAR_FIRST ? text : ''
    const { year, month, day, clock = '' } = parts
    return `${fullYear(year!)}${month!}${day!}${clock.replace(/(?<=^\d{6})(?=\d)/, '.')}`
  }
}

/** The likeliest first. */
export const DIGIT_LAYOUTS: readonly DigitLayout[] = [
  String.raw`(?:1[89]|2[01])\d\d`,
  String.raw`\d\d`,
].flatMap((year) => (['ymd', 'dmy', 'mdy'] as const).map((order) => new DigitLayout(order, year)))

/** Such as 20240315. */
export const FULL_YEAR_FIRST: DigitLayout = DIGIT_LAYOUTS[0]!
