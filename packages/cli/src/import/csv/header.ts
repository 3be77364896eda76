import { ValidationError } from '@influx-orm/core'
import { excerpt } from '@influx-orm/core/internal/util'
import { Readable } from 'node:stream'
import { timeColumns, type ImportSourceOptions } from '../options.js'
import { isDate } from '../values/dates.js'
import { cellText } from '../values/spreadsheet-text.js'
import { indexOfName, matchNames, noSuchColumn, numberDuplicates, tidyName } from './names.js'
import { csvRecords, type CsvRecord } from './records.js'

const DELIMITERS = [',', ';', '\t', '|']
const USUAL_TIME_NAMES = ['_time', 'timestamp', 'datetime', 'date', 'time']
const MAX_TITLE_ROWS = 100

/** How the cells of a table are delimited. */
export interface Dialect {
  readonly delimiter: string
  /** Whether blanks follow some cells. */
  readonly isPadded: boolean
}

/** The row that names the columns below it. One from `--columns` is on line 0. */
export interface Header extends CsvRecord {
  /** The positions of the time's columns. */
  readonly time: readonly number[]
}

interface Table {
  readonly dialect: Dialect
  readonly records: readonly CsvRecord[]
}

/** The names in a row that may be a header. */
export function namesIn(cells: readonly string[]): string[] {
  return cells.map((cell) => tidyName(cellText(cell)))
}

/** Whether a cell is a date or starts with a digit, which distinguishes data rows from titles and headers. */
export function mayBeTime(cell = ''): boolean {
  return /^(?:=")?\s*-?\d/.test(cell) || isDate(cellText(cell))
}

/** Whether a row has the first column named in `--time` or, without that flag, a usual name for a time column. */
export function namesTime(names: readonly string[], given: readonly string[]): boolean {
  return timeMatches(names, given)[0]! >= 0
}

function timeMatches(names: readonly string[], given: readonly string[]): number[] {
  const distinct = numberDuplicates(names)
  if (given.length > 0) return matchNames(distinct, given).map(({ index }) => index)
  const usual = USUAL_TIME_NAMES.map((name) => indexOfName(distinct, name)).filter((index) => index >= 0)
  return usual.length > 0 ? usual : [-1]
}

/** Builds a header from a row of names. Throws if the time columns are missing or ambiguous. */
export function toHeader({ line, cells }: CsvRecord, given: readonly string[]): Header {
  const time = timeMatches(cells, given)
  if (given.length > 0 && time.includes(-1)) {
    throw noSuchColumn(cells, matchNames(numberDuplicates(cells), given)[time.indexOf(-1)]!.name, '--time')
  }
  if (time[0]! < 0) {
    throw new ValidationError(
      `Name the time's column with --time. The header reads ${excerpt(cells.join(', '), 200)}.`,
    )
  }
  const names = time.map((index) => cells[index]!)
  if (given.length === 0 && time.length > 1 && names.join().toLowerCase() !== 'date,time') {
    throw new ValidationError(
      `The columns ${names.join(' and ')} could each be the time. Choose with --time.`,
    )
  }
  return { line, cells, time }
}

async function tableOf(head: string, delimiter: string): Promise<Table> {
  const unquoted = head.replace(/"[^"]*"/g, '""')
  const isPadded = unquoted.includes(` ${delimiter}`) || /\S +$/m.test(unquoted)
  const records: CsvRecord[] = []
  try {
    for await (const batch of csvRecords(Readable.from([head.slice(0, 128 * 1024)]), delimiter, isPadded)) {
      for (const { line, cells } of batch.slice(0, MAX_TITLE_ROWS))
        records.push({ line, cells: namesIn(cells) })
    }
  } catch (error) {
    // Under the wrong delimiter, or where the head is cut, quotes may not pair up.
    if (!(error instanceof ValidationError)) throw error
  }
  return { dialect: { delimiter, isPadded }, records }
}

function widthOf({ cells }: CsvRecord): number {
  return cells.filter(Boolean).length
}

/** The rows that name the time's column. A line of a title may read "Date: …" too, but has no times below it. */
function candidates({ dialect, records }: Table, given: readonly string[]) {
  const found = records.flatMap((record, index) => {
    const [column = -1, ...others] = timeMatches(record.cells, given)
    return column < 0 ? [] : [{ record, index, column, isWhole: !others.includes(-1) }]
  })
  return found.map(({ record, index, column, isWhole }, at) => {
    const startsTimes = (end: number | undefined): boolean =>
      widthOf(record) > 1 &&
      !record.cells.some(isDate) &&
      records.slice(index + 1, end).some(({ cells }) => mayBeTime(cells[column]))
    const score = isWhole ? widthOf(record) + (startsTimes(index + 4) ? 0.5 : 0) : 0
    return { dialect, record, score, hasOwnRows: startsTimes(found[at + 1]?.index) }
  })
}

/** The table in which most rows have a cell for each of these names. */
function bestFit(tables: readonly Table[], names: readonly string[]): Table {
  const fit = ({ records }: Table): number =>
    records.filter(
      ({ cells }) => cells.length === names.length || cells.findLastIndex(Boolean) + 1 === names.length,
    ).length
  return tables.toSorted((a, b) => fit(b) - fit(a))[0]!
}

/**
 * Finds the first header, skipping title lines. The delimiter is the one that gives the widest row with a time
 * column.
 */
export async function findHeader(
  head: string,
  options: ImportSourceOptions,
): Promise<{ header: Header; dialect: Dialect }> {
  const stated = options.delimiter ?? /^"?sep=(.)/i.exec(head)?.[1]
  const given = timeColumns(options)
  const tables = await Promise.all(
    (stated ? [stated] : DELIMITERS).map((delimiter) => tableOf(head, delimiter)),
  )
  if (options.columns) {
    const header = toHeader({ line: 0, cells: namesIn(options.columns) }, given)
    return { header, dialect: bestFit(tables, options.columns).dialect }
  }

  const all = tables.flatMap((table) => candidates(table, given))
  const [best] = all.toSorted((a, b) => b.score - a.score)
  if (best) {
    const earlier = all.find(
      ({ dialect, record, hasOwnRows }) =>
        dialect === best.dialect && record.line < best.record.line && hasOwnRows,
    )
    return { header: toHeader((earlier ?? best).record, given), dialect: best.dialect }
  }
  // pandas writes an index of times as a first column without a name.
  const indexed = tables.find(
    ({ records: [first, second] }) => first?.cells[0] === '' && /^\d{4}-/.test(second?.cells[0] ?? ''),
  )
  if (indexed && given.length === 0)
    return { header: { ...indexed.records[0]!, time: [0] }, dialect: indexed.dialect }

  const [widest] = tables
    .flatMap(({ records }) => records.slice(0, 20))
    .sort((a, b) => widthOf(b) - widthOf(a))
  if (!widest || widthOf(widest) < 2) {
    throw new ValidationError(
      'No table was found. Set the delimiter with --delimiter, or the format with --format.',
    )
  }
  const isData = ({ cells }: CsvRecord): boolean => cells.some((cell) => isDate(cell) || /^\d{8}/.test(cell))
  const { dialect, records } = tables.find(({ records }) => records.includes(widest))!
  const named = records.find(
    (record) => widthOf(record) * 2 > widthOf(widest) && !isData(record) && record.line <= widest.line,
  )
  if (named) return { header: toHeader(isData(widest) ? named : widest, given), dialect }
  throw new ValidationError(
    `No header was found above ${excerpt(widest.cells.join(', '), 200)}. Name the columns with --columns, as in --columns time,site,temp.`,
  )
}
