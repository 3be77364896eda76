import { ValidationError, type FieldValue, type StoredType } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import { toFieldValue } from '../../points/field-values.js'
import { losesDigits, plainNumber, type DecimalMark } from '../../points/numbers.js'
import { pluralize } from '../../format.js'
import { cellText } from './spreadsheet-text.js'
import { isKnownUnit, looksNumeric, splitUnit, type Quantity } from './units.js'

/** Placeholders for a missing value in a numeric or boolean column. In a text column they are ordinary text. */
const GAP =
  /^\s*[<([]?(?:#?n[/.]?[adv]\.?|k\.\s?a\.|na[nt]|null|nil|none|undefined|unavailable|unknown|missing|empty|blank|no[ _]?(?:data|value)|not[ _]available|\\N|[-–—−?.*_/ ]+)?[>)\]]?\s*$/i
const MAX_GAP_LENGTH = 60
/** Results of failed calculations, which can appear in a numeric column. */
const FAILED = /^(?:[+-]?inf(?:inity)?|#[A-Z/\d]+[!?])$/i
/** Postcodes and the like would lose their zeros. */
const CODE = /^0\d{3,}$/
const IP_ADDRESS = /^\d{1,3}(?:\.\d{1,3}){3}$/
const BOOLEAN = /^\s*(?:true|false)\s*$/i
/** The maximum number of distinct units that are tracked for one column. */
const MAX_UNITS = 5

interface Example {
  readonly text: string
  readonly line?: number
}

/** What is known of a field before its cells are seen. */
export interface FieldHints {
  /** The type in `--types`. */
  readonly given: StoredType | undefined
  /** The type that the server has for it. */
  readonly stored: StoredType | undefined
  readonly mark: DecimalMark | undefined
  /** The cells in `--missing`. */
  readonly missing: readonly string[]
}

function quoted({ text, line }: Example): string {
  return `${excerpt(text)}${line === undefined ? '' : ` on line ${line}`}`
}

function isNumericType(type: StoredType | undefined): boolean {
  return type !== undefined && type !== 'string' && type !== 'boolean'
}

/** A column of plain CSV that becomes a field. It learns its type, decimal mark and unit from the cells it observes. */
export class FieldColumn {
  /** How many cells parse as numbers only with each decimal mark. */
  readonly votes = { '.': 0, ',': 0 }
  /** A cell such as 1,234, whose value depends on the mark. */
  ambiguous: Example | undefined
  private mark: DecimalMark | undefined
  readonly #declared: StoredType | undefined
  readonly #kinds = { float: 0, boolean: 0, string: 0 }
  /** The numbers that were observed with each unit. Those without one are under `''`, except zero. */
  readonly #units = new Map<string, Example & { count: number }>()
  #hasCodes = false
  #tooLong: Example | undefined
  #type: StoredType | undefined
  #unit: string | undefined
  #delimiter = ','

  // For the warnings.
  readonly #gaps = { count: 0, example: '' }
  #numberAsText: string | undefined

  constructor(
    readonly name: string,
    private readonly hints: FieldHints,
  ) {
    // A stored float type is still inferred, so that integers that a float would round are rejected.
    this.#type = this.#declared = hints.given ?? (hints.stored === 'float' ? undefined : hints.stored)
    this.mark = hints.mark
  }

  /** The most common kind of cell, so that one typo does not turn a numeric column into text. */
  get type(): StoredType | undefined {
    if (this.#type) return this.#type
    const { float, boolean, string } = this.#kinds
    if (float + boolean + string === 0) return undefined
    if (float > 0 && this.hints.stored === 'float') return 'float'
    if (this.#hasCodes || string > Math.max(float, boolean)) return 'string'
    return float >= boolean ? 'float' : 'boolean'
  }

  get isNumeric(): boolean {
    return isNumericType(this.type)
  }

  /** Whether most of its numbers have a unit. */
  get hasUnits(): boolean {
    let lead = 0
    for (const [unit, { count }] of this.#units) lead += unit === '' ? -count : count
    return this.isNumeric && this.#units.size > 0 && lead >= 0
  }

  observe(cell: string, line?: number): void {
    const text = cellText(cell)
    if (this.#isGap(text) || FAILED.test(text)) return
    const { number: written, unit } = this.#split(text)
    const [withPoint, withComma] = [plainNumber(written, '.'), plainNumber(written, ',')]
    const number = withPoint ?? withComma
    this.#hasCodes ||= text !== cell || CODE.test(text) || IP_ADDRESS.test(text)
    this.#kinds[number !== undefined ? 'float' : BOOLEAN.test(text) ? 'boolean' : 'string']++
    if (number === undefined) return
    if ((unit !== '' || Number(number) !== 0) && (this.#units.size < MAX_UNITS || this.#units.has(unit))) {
      getOrCreate(this.#units, unit, () => ({ text, line, count: 0 })).count++
    }
    if (losesDigits(number)) this.#tooLong ??= { text, line }
    if (withPoint === undefined) this.votes[',']++
    else if (withComma === undefined) this.votes['.']++
    else if (withPoint !== withComma && this.ambiguous?.text.includes(',') !== true)
      this.ambiguous = { text, line }
  }

  /**
   * The decimal mark: the given one, or else this column's, the other columns', or the usual one for this
   * delimiter.
   */
  markAmong(others: DecimalMark | undefined, delimiter: string): DecimalMark | undefined {
    const { votes, ambiguous } = this
    if (this.mark) return this.mark
    if (votes['.'] + votes[','] > 0) return votes['.'] >= votes[','] ? '.' : ','
    if (!ambiguous || ambiguous.text.includes(',') || delimiter === ';') return others
    // Without semicolons a point is usual, and what looks like a decimal comma elsewhere may be a list.
    return others === ',' ? undefined : '.'
  }

  /** Finalizes the inferred type, decimal mark and unit. Throws if they are ambiguous. */
  settle(others: DecimalMark | undefined, delimiter: string): void {
    this.#delimiter = delimiter
    this.mark = this.markAmong(others, delimiter)
    const { ambiguous } = this
    const tooLong = this.#tooLong
    this.#type = this.type
    this.ambiguous = this.#tooLong = undefined
    if (this.#kinds.float > 0) this.#unit ??= this.#onlyUnit()
    if (tooLong && this.#isGuessedFloat) throw this.#roundingError(tooLong)
    if (!this.isNumeric || this.mark || !ambiguous) return
    throw new ValidationError(
      `${excerpt(this.name)} holds ${quoted(ambiguous)}, where the mark could be a thousands separator or a decimal mark. Give --decimal . or --decimal ,`,
    )
  }

  read(cell: string): FieldValue | undefined {
    const text = cellText(cell)
    if (text === '') return undefined
    if (this.#isGap(text)) {
      if (text.trim() !== '' && this.#gaps.count++ === 0) this.#gaps.example = text
      return undefined
    }
    if (this.#isUnsettledFor(text)) {
      this.observe(cell)
      this.settle(undefined, this.#delimiter)
    }
    if (this.#type === 'string') {
      if (this.#numberAsText === undefined && looksNumeric(text) && !IP_ADDRESS.test(text))
        this.#numberAsText = text
      return text
    }
    const number = this.#unit ? this.#withoutUnit(text, this.#unit) : text
    const value = toFieldValue(number, this.#type ?? 'float', this.name, this.mark)
    if (number.length > 15 && this.#isGuessedFloat && losesDigits(plainNumber(number, this.mark ?? '.')!)) {
      throw this.#roundingError({ text })
    }
    return value
  }

  warnings(): string[] {
    const warnings: string[] = []
    const name = excerpt(this.name)
    const { count, example } = this.#gaps
    if (this.#unit) warnings.push(`${name} has the unit ${excerpt(this.#unit)}, which was left out.`)
    if (count > 0)
      warnings.push(`${name} has ${pluralize(count, 'cell')} such as ${excerpt(example)}, read as empty.`)
    if (this.#numberAsText !== undefined && this.hints.given === undefined) {
      const why =
        this.hints.stored === 'string'
          ? 'The server has that type for it already.'
          : `For numbers give --types ${this.name}=float, and name any words for gaps with --missing. To confirm strings give --types ${this.name}=string.`
      warnings.push(
        `${name} holds numbers such as ${excerpt(this.#numberAsText)}, but is stored as strings. ${why}`,
      )
    }
    return warnings
  }

  #isGap(text: string): boolean {
    const { missing } = this.hints
    if (missing.length > 0 && missing.includes(text.trim())) return true
    return this.#type !== 'string' && text.length <= MAX_GAP_LENGTH && GAP.test(text)
  }

  /** Whether this cell needs a type, unit or decimal mark that has not been inferred yet. */
  #isUnsettledFor(text: string): boolean {
    if (this.#type === undefined) return true
    return this.isNumeric && (this.#unit === undefined || (this.mark === undefined && /[.,]/.test(text)))
  }

  /** Any word after a number is a unit where the field is known to be numeric. */
  #split(text: string): Quantity {
    const quantity = splitUnit(text)
    const isNumeric = isNumericType(this.hints.given ?? this.hints.stored)
    return quantity && (isNumeric || isKnownUnit(quantity.unit)) ? quantity : { number: text, unit: '' }
  }

  #onlyUnit(): string {
    if (!this.hasUnits) return ''
    const [first, second] = this.#units
    if (!second) return first![0]
    throw new ValidationError(
      `${excerpt(this.name)} mixes units: it holds ${quoted(first![1])} and ${quoted(second[1])}. Convert them to one, or give --types ${this.name}=string.`,
    )
  }

  #withoutUnit(text: string, unit: string): string {
    const quantity = splitUnit(text)
    if (quantity?.unit === unit) return quantity.number
    if (/^\s*0(?:[.,]0+)?\s*$/.test(text)) return '0'
    throw new ValidationError(
      `${excerpt(this.name)} holds ${excerpt(text)}, and its other cells are in ${excerpt(unit)}.`,
    )
  }

  get #isGuessedFloat(): boolean {
    return this.#type === 'float' && this.#declared === undefined
  }

  #roundingError(example: Example): ValidationError {
    return new ValidationError(
      `${excerpt(this.name)} holds ${quoted(example)}, which a float would round. Give --types ${this.name}=integer, or =string, or =float.`,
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
