import { ValidationError } from '@influx-orm/core'
import { excerpt, suggest } from '@influx-orm/core/internal'
import { Readable } from 'node:stream'
import { timeColumns, type ImportSourceOptions } from '../options.js'
import { csvRecords, type CsvRecord } from './records.js'

const DELIMITERS = [',', ';', '\t', '|']
const USUAL_TIME_NAMES = ['_time', 'timestamp', 'datetime', 'date', 'time']
const MAX_TITLE_ROWS = 100

interface Dialect {
  readonly delimiter: string
  /** Whether blanks follow some cells. */
  readonly isPadded: boolean
}

/** Where a table starts, and how its cells are set apart. */
export interface Header extends CsvRecord, Dialect {
  /** The names of the time's columns. */
  readonly time: readonly string[]
}

/** A name without stray blanks. */
export function tidyName(name: string): string {
  return name
    .normalize()
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
}

function loosely(name: string): string {
  return tidyName(name)
    .toLowerCase()
    .replace(/(?<=.)[ _]/g, '')
}

/** The position of a name, or else of the only one that differs in no more than case and spaces; -1 if neither. */
export function indexOfName(names: readonly string[], name: string): number {
  const exact = names.indexOf(name)
  if (exact >= 0) return exact
  const loose = names.map(loosely)
  const index = loose.indexOf(loosely(name))
  return index === loose.lastIndexOf(loosely(name)) ? index : -1
}

/** As {@link indexOfName}, for a column that `flag` names. */
export function findColumn(names: readonly string[], name: string, flag: string): number {
  const index = indexOfName(names, name)
  if (index >= 0) return index
  const choices = names
    .filter(Boolean)
    .slice(0, 30)
    .map((choice) => choice.slice(0, 60))
  throw new ValidationError(`There is no column ${excerpt(name)} for ${flag}. ${suggest(name, choices)}`)
}

function dialectOf(head: string, delimiter: string): Dialect {
  const unquoted = head.replace(/"[^"]*"/g, '""')
  return { delimiter, isPadded: unquoted.includes(` ${delimiter}`) || /\S +$/m.test(unquoted) }
}

async function firstRecords(head: string, { delimiter, isPadded }: Dialect): Promise<CsvRecord[]> {
  const records: CsvRecord[] = []
  try {
    for await (const batch of csvRecords(Readable.from([head.slice(0, 128 * 1024)]), delimiter, isPadded)) {
      for (const { line, cells } of batch.slice(0, MAX_TITLE_ROWS))
        records.push({ line, cells: cells.map(tidyName) })
    }
  } catch (error) {
    // Under the wrong delimiter, or where the head is cut, quotes may not pair up.
    if (!(error instanceof ValidationError)) throw error
  }
  return records
}

function widthOf({ cells }: CsvRecord): number {
  return cells.filter(Boolean).length
}

/** The rows that name the time's column, in a table with this delimiter. */
function candidates(
  records: CsvRecord[],
  dialect: Dialect,
  given: readonly string[],
): (Header & { score: number })[] {
  return records.flatMap((record, index) => {
    const has = (name: string): boolean => indexOfName(record.cells, name) >= 0
    const time = given.length > 0 ? given : USUAL_TIME_NAMES.filter(has)
    if (time.length === 0 || !has(time[0]!)) return []
    // A line of a title may read "Date: …" too, but has no times below it.
    const column = indexOfName(record.cells, time[0]!)
    const hasTimes = records.slice(index + 1, index + 4).some(({ cells }) => /\d/.test(cells[column] ?? ''))
    return [{ ...record, ...dialect, time, score: widthOf(record) + (hasTimes ? 0.5 : 0) }]
  })
}

/** Finds the header below any title, as the widest row that names the time's column. */
export async function findHeader(head: string, options: ImportSourceOptions): Promise<Header> {
  const stated = options.delimiter ?? /^"?sep=(.)/i.exec(head)?.[1]
  const given = timeColumns(options)
  const tables = await Promise.all(
    (stated ? [stated] : DELIMITERS).map(async (delimiter) => {
      const dialect = dialectOf(head, delimiter)
      return { dialect, records: await firstRecords(head, dialect) }
    }),
  )
  const [best] = tables
    .flatMap(({ records, dialect }) => candidates(records, dialect, given))
    .sort((a, b) => b.score - a.score)
  if (best && given.length === 0 && best.time.length > 1 && best.time.join() !== 'date,time') {
    throw new ValidationError(
      `The columns ${best.time.join(' and ')} could each be the time. Choose with --time.`,
    )
  }
  if (best) return best
  // pandas writes an index of times as a first column without a name.
  const indexed = tables.find(
    ({ records: [first, second] }) => first?.cells[0] === '' && /^\d{4}-/.test(second?.cells[0] ?? ''),
  )
  if (indexed && given.length === 0) return { ...indexed.records[0]!, ...indexed.dialect, time: [''] }

  const [widest] = tables
    .flatMap(({ records }) => records.slice(0, 20))
    .sort((a, b) => widthOf(b) - widthOf(a))
  if (!widest || widthOf(widest) < 2) {
    throw new ValidationError(
      'No table was found. Name what sets its cells apart with --delimiter, or give --format.',
    )
  }
  if (given.length > 0) findColumn(widest.cells, given[0]!, '--time')
  throw new ValidationError(
    `Name the time's column with --time. The header reads ${excerpt(widest.cells.join(', '), 200)}.`,
  )
}
