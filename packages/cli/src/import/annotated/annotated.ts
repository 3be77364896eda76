import { ValidationError } from '@influx-orm/core'
import { excerpt, getOrCreate } from '@influx-orm/core/internal/util'
import { Readable } from 'node:stream'
import { matchNames } from '../csv/names.js'
import { csvRecords, type CsvRecord } from '../csv/records.js'
import type { Input } from '../input/input.js'
import { rejectOptions, type ImportSourceOptions } from '../options.js'
import {
  SKIPPED,
  toRows,
  type ImportPlan,
  type Outcomes,
  type Reader,
  type ReadRow,
  type Row,
} from '../reader.js'
import { TimeColumn } from '../values/time-column.js'
import { UnitCheck } from '../values/unit-check.js'
import { Zone } from '../values/zone.js'
import { Annotations, isTypedHeader, type DeclaredColumn } from './annotations.js'
import { annotatedDelimiter } from './detect.js'
import { planTable, type Table } from './table.js'

/** Matches a comment, but not a spreadsheet error such as #REF!, which is data. */
const COMMENT = /^#(?!N\/A$|[A-Z/\d]+[!?]$)/
const MAX_WARNINGS = 100

/** Reads Flux's annotated CSV, pivoted or not, and the influx CLI's extended form of it. */
export class AnnotatedCsv implements Reader {
  readonly plan: ImportPlan = { format: 'annotated-csv', columns: [] }
  readonly #delimiter: string
  readonly #hasTypes: boolean
  readonly #annotations = new Annotations()
  readonly #units = new UnitCheck(undefined)
  readonly #timesByZone = new Map<string, TimeColumn>()
  readonly #warnings = new Map<string, string>()
  /** Names in `--tags` and `--skip` that no table has had so far. Tables can have different columns. */
  readonly #unmatched: Record<'tags' | 'skip', Set<string>>
  /** The current header, without the columns that annotations add. */
  #table: Table | 'errors' | undefined
  #read: ReadRow<CsvRecord> | undefined

  constructor(
    private readonly input: Input,
    head: string,
    private readonly options: ImportSourceOptions,
  ) {
    rejectOptions(options, ['types', 'lowercase', 'columns', 'missing', 'sourceDatabase'], 'annotated-csv')
    const text = [...(options.header ?? []), head].join('\n')
    this.#delimiter = options.delimiter ?? annotatedDelimiter(text) ?? ','
    this.#hasTypes = annotatedDelimiter(text.replace(/^,result,table,/gm, '')) !== undefined
    this.#unmatched = { tags: new Set(options.tags), skip: new Set(options.skip) }
    // A wrong --timezone is reported before any row is read.
    this.#times()
  }

  async *rows(outcomes: Outcomes): AsyncGenerator<Row[]> {
    const { header = [], skipHeader = 0 } = this.options
    const readerOf = (record: CsvRecord): ReadRow<CsvRecord> | undefined => this.#readerOf(record)
    for await (const records of csvRecords(Readable.from([header.join('\n')]), this.#delimiter, false)) {
      yield* toRows(
        records.map(({ cells }) => ({ line: 0, cells })),
        readerOf,
        outcomes,
      )
    }
    for await (const records of csvRecords(this.input.read(), this.#delimiter, false)) {
      yield* toRows(
        records.filter(({ line }) => line > skipHeader),
        readerOf,
        outcomes,
      )
    }
  }

  warnings(): string[] {
    return [
      ...Object.entries(this.#unmatched).flatMap(([flag, names]) =>
        Array.from(names, (name) => `No table has a column ${excerpt(name)} for --${flag}.`),
      ),
      ...this.#warnings.values(),
      ...this.#units.warnings(),
      ...[...this.#timesByZone.values()].flatMap((times) => times.warnings()),
    ]
  }

  #readerOf(record: CsvRecord): ReadRow<CsvRecord> | undefined {
    const { line, cells } = record
    const table = this.#table
    if (COMMENT.test(cells[0]!)) return this.#takeComment(record)
    if (table === 'errors') {
      throw new ValidationError(
        `The export ends on line ${line} in the error ${excerpt(cells[1] ?? '', 200)}.`,
      )
    }
    const hasNumber = cells.some((cell) => /^-?\d/.test(cell))
    const isTitle = !table && this.#hasTypes && this.#annotations.isEmpty && !isTypedHeader(cells)
    // A title line that could be data is counted as skipped, so that it is not dropped silently.
    if (isTitle) return hasNumber && cells.length > 1 ? () => SKIPPED.units : undefined
    // After a header, a row can be a new header only if it has no numbers.
    if ((!table || !hasNumber) && this.#takeHeader(record, table)) return undefined
    this.#annotations.markUsed()
    return (this.#read ??= this.#plan(table!))
  }

  #takeComment(record: CsvRecord): ReadRow<CsvRecord> | undefined {
    const table = this.#table
    const scope = this.#annotations.take(record, table !== undefined)
    if (scope) this.#read = undefined
    if (scope === 'columns') this.#table = undefined
    const isRow =
      !scope &&
      typeof table === 'object' &&
      record.cells.length > 1 &&
      record.cells.length === table.columns.length
    return isRow ? () => SKIPPED.comment : undefined
  }

  /** Consumes a header or `sep=` line, or returns `false` for data. `table` is the current table. */
  #takeHeader({ line, cells }: CsvRecord, table: Table | undefined): boolean {
    const annotations = this.#annotations
    if (/^sep=.?$/i.test(cells[0]!)) return true
    const isTyped = isTypedHeader(cells)
    let columns: readonly DeclaredColumn[] | undefined
    if (!table) {
      if (cells.join() === ',error,reference') {
        this.#table = 'errors'
        return true
      }
      columns = annotations.columnsOf(cells)
    } else if (isTyped) {
      annotations.forgetColumns()
      columns = annotations.columnsOf(cells)
    } else if (!(columns = rearranged(table, { line, cells }))) return false
    if (![...columns, ...annotations.added].some(({ type }) => type !== '')) {
      throw new ValidationError(`The table on line ${line} has no #datatype row. Export it with annotations.`)
    }
    this.#table = { line, columns }
    this.#read = undefined
    return true
  }

  #plan({ line, columns: own }: Table): ReadRow<CsvRecord> {
    const { options } = this
    const columns = [...own, ...this.#annotations.added]
    const names = columns.map(({ name }) => name)
    for (const flag of ['tags', 'skip'] as const) {
      const found = matchNames(names, options[flag]).filter(({ index }) => index >= 0)
      for (const part of found.flatMap(({ parts }) => parts)) this.#unmatched[flag].delete(part)
    }
    const warn = (name: string, warning: string): void => {
      if (this.#warnings.has(name) || this.#warnings.size === MAX_WARNINGS) return
      this.#warnings.set(name, name === '' ? warning : `${excerpt(name)} ${warning}`)
    }
    const units = options.precision ? undefined : this.#units
    return planTable({ line, columns }, { options, times: this.#times(), units, warn })
  }

  #times(): TimeColumn {
    const { timezone, precision = 'ns', dateFormat } = this.options
    const name = timezone ?? this.#annotations.timezone ?? 'UTC'
    return getOrCreate(this.#timesByZone, name, () => {
      return new TimeColumn({ precision, dateFormat }, new Zone(name, timezone ? '--timezone' : '#timezone'))
    })
  }
}

/**
 * The columns of a header that is repeated without annotations, possibly reordered. `undefined` if the cells are
 * data.
 */
function rearranged({ columns }: Table, { line, cells }: CsvRecord): DeclaredColumn[] | undefined {
  const names = cells.map((cell) => cell.trim())
  const found = names.map((name) => columns.find((column) => column.name === name))
  const known = found.filter((column) => column?.name).length
  if (known < 2 || known * 2 <= columns.filter(({ name }) => name !== '').length) return undefined
  if (names.every((name, index) => name === columns[index]?.name)) return columns.slice(0, names.length)
  const unknown = names.find((name, index) => name !== '' && !found[index])
  if (unknown !== undefined) {
    throw new ValidationError(
      `The header on line ${line} has the column ${excerpt(unknown)}, and no #datatype row above it.`,
    )
  }
  return found.map((column) => column ?? { ...columns[0]!, name: '', type: 'ignored' })
}
