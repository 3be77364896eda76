import { ValidationError } from '@influx-orm/core'
import { isDate } from '../values/dates.js'
import { cellText } from '../values/spreadsheet-text.js'
import { looksNumeric } from '../values/units.js'
import { mayBeTime, namesIn, namesTime, toHeader, type Header } from './header.js'
import { loosely } from './names.js'
import type { CsvRecord } from './records.js'

/** `units` are the notes that loggers put around a header. A `headless` row is data above the first header. */
export type RowKind = 'data' | 'header' | 'title' | 'units' | 'headless'

const MAX_UNIT_ROWS = 10

function isNumber(cell: string): boolean {
  return looksNumeric(cellText(cell))
}

/** Follows plain CSV from header to header. Files that were joined repeat theirs, and a logger that is set up anew changes it. */
export class Sections {
  /** The lines of the headers that differ from the one before. */
  readonly changes = { count: 0, firstLine: 0 }
  /** The first cells of the rows above the first data, which joined files repeat. */
  readonly #titles = new Set<string>()
  /** How many more rows may be units. None once the header has data. */
  #unitRows = MAX_UNIT_ROWS

  constructor(
    /** The header of the latest row. */
    public header: Header,
    /** The names in `--time`. */
    private readonly given: readonly string[],
  ) {}

  /** Takes each record in turn. */
  kindOf(record: CsvRecord): RowKind {
    const { line, cells } = record
    const { header } = this
    const at = header.time[0]!
    if (line <= header.line) {
      if (line === header.line) return 'header'
      const time = cells[at] ?? ''
      const hasTime = isDate(cellText(time)) || /^\d{9}/.test(time)
      if (hasTime && cells.some((cell, index) => index !== at && isNumber(cell))) return 'headless'
      this.#titles.add(cells[0]!)
      return 'title'
    }
    if (!mayBeTime(cells[at]) || cells[at] === header.cells[at]) {
      if (this.#takeHeader(record)) return 'header'
      if (this.#titles.has(cells[0]!) && cells[0] !== '') return 'units'
      if (this.#unitRows > 0 && !cells.some(isNumber) && !/\d{4}/.test(cells[at] ?? '')) {
        this.#unitRows--
        return 'units'
      }
    }
    this.#unitRows = 0
    return 'data'
  }

  #takeHeader({ line, cells }: CsvRecord): boolean {
    const { header } = this
    const names = namesIn(cells)
    if (names.some(isDate)) return false
    const loose = new Set(names.map(loosely))
    const fields = header.cells.filter((name, index) => name !== '' && !header.time.includes(index))
    const known = fields.filter((name) => loose.has(loosely(name))).length
    const hasTime = namesTime(names, this.given)
    const hasNumbers = names.some((name) => isNumber(name) && !header.cells.includes(name))
    const isSameWidth = names.findLastIndex(Boolean) === header.cells.findLastIndex(Boolean)
    if (!hasTime && (hasNumbers || known * 2 <= fields.length)) return false
    if (names.filter(Boolean).length < 2 && !isSameWidth) return false
    // A row of units may name the time again, as in "time,°C".
    if (this.#unitRows > 0 && known === 0 && isSameWidth) return false

    this.#unitRows = MAX_UNIT_ROWS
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
