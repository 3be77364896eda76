import { ValidationError } from '@influx-orm/core'
import { isDate } from '../values/dates.js'
import { cellText } from '../values/spreadsheet-text.js'
import { looksNumeric } from '../values/units.js'
import { mayBeTime, namesIn, namesTime, toHeader, type Header } from './header.js'
import { looseName } from './names.js'
import type { CsvRecord } from './records.js'

/**
 * `units` rows are the notes that data loggers write around a header. A `headless` row is data above the first
 * header.
 */
export type RowKind = 'data' | 'header' | 'title' | 'units' | 'headless'

const MAX_UNIT_ROWS = 10
/**
 * Matches the time cell of a row of units. The other cells of such a row may look like numbers, such as `1` or
 * `2 m`.
 */
const TIME_UNIT = /^(?:UTC|GMT|TS|\[.*\]|\(.*\))$/

function isNumber(cell: string): boolean {
  return looksNumeric(cellText(cell))
}

/**
 * Tracks the current header of plain CSV. Concatenated files repeat their header, and a reconfigured logger
 * changes it.
 */
export class Sections {
  /** How often the header changes, and the line of the first change. */
  readonly changes = { count: 0, firstLine: 0 }
  /** The first cells of the rows above the first data, which joined files repeat. */
  readonly #titles = new Set<string>()
  /** How many more rows can be rows of units. Zero once the header has data. */
  #unitRows = MAX_UNIT_ROWS
  #lastData: readonly string[] = []

  constructor(
    /** The header of the latest row. */
    public header: Header,
    /** The names in `--time`. */
    private readonly given: readonly string[],
  ) {}

  /** Classifies a record. Call it for each record, in order. */
  kindOf(record: CsvRecord): RowKind {
    const { line, cells } = record
    const { header } = this
    const at = header.time[0]!
    if (line <= header.line) return line === header.line ? 'header' : this.#kindAboveHeader(cells)
    const time = cells[at] ?? ''
    if (!mayBeTime(time) || time === header.cells[at]) {
      if (this.#takeHeader(record)) return 'header'
      if (this.#titles.has(cells[0]!) && cells[0] !== '') return 'units'
      if (this.#unitRows > 0 && (TIME_UNIT.test(time) || (!cells.some(isNumber) && !/\d{4}/.test(time)))) {
        this.#unitRows--
        return 'units'
      }
    } else if (cells.length > header.cells.length) this.#checkNoHeaderAtEnd(record)
    this.#unitRows = 0
    this.#lastData = cells
    return 'data'
  }

  /** A row that could be data is rejected or counted as skipped, never dropped silently. */
  #kindAboveHeader(given: readonly string[]): RowKind {
    // An earlier part of the file may have another delimiter.
    const cells = given.length === 1 ? given[0]!.split(/[,;\t|]/) : given
    const at = this.header.time[0]!
    const timeAt = cells.findIndex((cell) => isDate(cellText(cell)) || /^\d{9}/.test(cell))
    const hasNumber = cells.some((cell, index) => index !== timeAt && isNumber(cell))
    if (hasNumber && (timeAt === at || timeAt === 0)) return 'headless'
    this.#titles.add(given[0]!)
    const isAsWide = cells.length === this.header.cells.length
    return (hasNumber && timeAt >= 0) || (isAsWide && timeAt === at) ? 'units' : 'title'
  }

  /** If a file without a final line break was concatenated with another, the next header is at the end of a row. */
  #checkNoHeaderAtEnd({ line, cells }: CsvRecord): void {
    const names = this.header.cells
    const rest = namesIn(cells.slice(names.length))
    if (!rest.some((name) => name !== '' && names.includes(name)) || rest.join() === names.slice(1).join())
      return
    throw new ValidationError(
      `Line ${line} holds a row and then another header. Put a line break between them.`,
    )
  }

  /** Whether a row has only distinct words, where the data before it had a number. */
  #isRenamed(names: readonly string[]): boolean {
    const last = this.#lastData
    const isWords =
      new Set([...names, '']).size === names.length + 1 && names.every((name, index) => name !== last[index])
    return isWords && names.length >= Math.max(3, last.length) && last.some(isNumber)
  }

  #takeHeader({ line, cells }: CsvRecord): boolean {
    const { header } = this
    const names = namesIn(cells)
    if (names.some(isDate)) return false
    const loose = new Set(names.map(looseName))
    const fields = header.cells.filter((name, index) => name !== '' && !header.time.includes(index))
    const known = fields.filter((name) => loose.has(looseName(name))).length
    const hasTime = namesTime(names, this.given)
    const hasNumbers = names.some((name) => isNumber(name) && !header.cells.includes(name))
    const isSameWidth = names.findLastIndex(Boolean) === header.cells.findLastIndex(Boolean)
    if (!hasTime && (hasNumbers || (known * 2 <= fields.length && !this.#isRenamed(names)))) return false
    if (names.filter(Boolean).length < 2 && !isSameWidth) return false
    // A row of units may name the time again, as in "time,°C".
    if (this.#unitRows > 0 && known === 0 && isSameWidth) return false

    this.#unitRows = MAX_UNIT_ROWS
    this.#lastData = []
    if (isSameWidth && names.every((name, index) => name === (header.cells[index] ?? ''))) return true
    this.header = this.#headerOf({ line, cells: names }, hasTime)
    if (this.changes.count++ === 0) this.changes.firstLine = line
    return true
  }

  #headerOf(record: CsvRecord, hasTime: boolean): Header {
    const { cells, time } = this.header
    // The index of pandas has no name to look for.
    if (!hasTime && cells[time[0]!] === '' && record.cells[0] === '') return { ...record, time: [0] }
    try {
      return toHeader(record, this.given)
    } catch (error) {
      const { message } = error as Error
      throw new ValidationError(`The header changes on line ${record.line}. ${message}`, [], { cause: error })
    }
  }
}
