import { ValidationError, type FieldValue, type StoredType } from '@influx-orm/core'
import { excerpt } from '@influx-orm/core/internal'
import { toFieldValue } from '../../points/field-values.js'
import { losesDigits, plainNumber, type DecimalMark } from '../../points/numbers.js'

/** What stands for no value among numbers and booleans. Among text it is text. */
const MISSING = /^\s*(?:#?n\/?a|n\.a\.|nan|null|nil|none|\\N|--?|[–—?.])?\s*$/i
/** Failed sums, which a column of numbers may hold. */
const FAILED = /^(?:[+-]?inf(?:inity)?|#[A-Z/\d]+[!?])$/i
/** Postcodes and the like would lose their zeros, and IP addresses their points. */
const CODE = /^(?:0\d{3,}|\d{1,3}(?:\.\d{1,3}){3})$/
const BOOLEAN = /^\s*(?:true|false)\s*$/i

interface Example {
  readonly text: string
  readonly line?: number
}

function place(name: string, { text, line }: Example): string {
  return `${excerpt(name)} holds ${excerpt(text)}${line === undefined ? '' : ` on line ${line}`}`
}

/** A column of plain CSV that becomes a field. It learns its type and decimal mark from the cells it observes. */
export class FieldColumn {
  /** Cells such as `n/a`. */
  readonly missing = { count: 0, example: '' }
  /** How many cells are numbers only with each mark. */
  readonly votes = { '.': 0, ',': 0 }
  /** A cell such as 1,234, whose value depends on the mark. */
  ambiguous: Example | undefined
  readonly #kinds = { float: 0, boolean: 0, string: 0 }
  #hasCodes = false
  #tooLong: Example | undefined
  #type: StoredType | undefined
  #delimiter = ','

  constructor(
    readonly index: number,
    readonly name: string,
    private readonly declared: StoredType | undefined,
    private mark: DecimalMark | undefined,
  ) {
    this.#type = declared
  }

  /** The commonest kind of cell, so that one slip does not turn numbers into text. */
  get type(): StoredType | undefined {
    if (this.#type) return this.#type
    const { float, boolean, string } = this.#kinds
    if (float + boolean + string === 0) return undefined
    if (this.#hasCodes || string > Math.max(float, boolean)) return 'string'
    return float >= boolean ? 'float' : 'boolean'
  }

  get isNumeric(): boolean {
    return this.type !== undefined && this.type !== 'string' && this.type !== 'boolean'
  }

  observe(text: string, line?: number): void {
    if (MISSING.test(text) || FAILED.test(text)) return
    const [withPoint, withComma] = [plainNumber(text, '.'), plainNumber(text, ',')]
    const number = withPoint ?? withComma
    this.#hasCodes ||= CODE.test(text)
    this.#kinds[number !== undefined ? 'float' : BOOLEAN.test(text) ? 'boolean' : 'string']++
    if (number === undefined) return
    if (losesDigits(number)) this.#tooLong ??= { text, line }
    if (withPoint === undefined) this.votes[',']++
    else if (withComma === undefined) this.votes['.']++
    else if (withPoint !== withComma && this.ambiguous?.text.includes(',') !== true)
      this.ambiguous = { text, line }
  }

  /** The mark that is given, or shown by this column, or by the others, or else usual with this delimiter. */
  markAmong(others: DecimalMark | undefined, delimiter: string): DecimalMark | undefined {
    const { votes, ambiguous } = this
    if (this.mark) return this.mark
    if (votes['.'] + votes[','] > 0) return votes['.'] >= votes[','] ? '.' : ','
    if (!ambiguous || ambiguous.text.includes(',') || delimiter === ';') return others
    // Without semicolons a point is usual, and what looks like a decimal comma elsewhere may be a list.
    return others === ',' ? undefined : '.'
  }

  /** Fixes what the observed cells have shown, and throws if they leave a doubt. */
  settle(others: DecimalMark | undefined, delimiter: string): void {
    this.#delimiter = delimiter
    this.mark = this.markAmong(others, delimiter)
    const { ambiguous } = this
    const tooLong = this.#tooLong
    this.#type = this.type
    this.ambiguous = this.#tooLong = undefined
    if (tooLong && this.#isGuessedFloat) throw this.#roundingError(tooLong)
    if (!this.isNumeric || this.mark || !ambiguous) return
    throw new ValidationError(
      `${place(this.name, ambiguous)}, where the mark could set apart thousands or decimals. Give --decimal . or --decimal ,`,
    )
  }

  read(text: string): FieldValue | undefined {
    if (text === '') return undefined
    if (this.#type === undefined || (this.mark === undefined && this.isNumeric && /[.,]/.test(text))) {
      this.observe(text)
      this.settle(undefined, this.#delimiter)
    }
    if (this.#type === 'string') return text
    if (MISSING.test(text)) {
      if (text.trim() !== '' && this.missing.count++ === 0) this.missing.example = text
      return undefined
    }
    const value = toFieldValue(text, this.#type ?? 'float', this.name, this.mark)
    if (text.length > 15 && this.#isGuessedFloat && losesDigits(plainNumber(text, this.mark ?? '.')!)) {
      throw this.#roundingError({ text })
    }
    return value
  }

  get #isGuessedFloat(): boolean {
    return this.#type === 'float' && this.declared === undefined
  }

  #roundingError(example: Example): ValidationError {
    return new ValidationError(
      `${place(this.name, example)}, which a float would round. Give --types ${this.name}=integer, or =string, or =float.`,
    )
  }
}

/** The mark that the columns of numbers show, if they agree. */
function sharedMark(columns: readonly FieldColumn[]): DecimalMark | undefined {
  const shown = (['.', ','] as const).filter((mark) =>
    columns.some((column) => column.isNumeric && column.votes[mark] > 0),
  )
  return shown.length === 1 ? shown[0] : undefined
}

/** Whether more rows are needed to tell what a number such as 1,234 means. */
export function isMarkUnsettled(columns: readonly FieldColumn[], delimiter: string): boolean {
  const shared = sharedMark(columns)
  return columns.some(
    (column) => column.isNumeric && column.ambiguous && !column.markAmong(shared, delimiter),
  )
}

export function settleColumns(columns: readonly FieldColumn[], delimiter: string): void {
  const shared = sharedMark(columns)
  for (const column of columns) column.settle(shared, delimiter)
}
