import { ValidationError } from '@influx-orm/core'
import { setOwn } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../../points/encode.js'
import { pluralize } from '../../format.js'
import { LookaheadEnded, type Input } from '../input/input.js'
import { rejectOptions, timeColumns, type ImportSourceOptions } from '../options.js'
import {
  SKIPPED,
  toRows,
  unlessEmpty,
  type ColumnPlan,
  type ImportPlan,
  type Outcomes,
  type Reader,
  type ReadRow,
  type Row,
  type Skip,
} from '../reader.js'
import { isMarkUnsettled, settleColumns } from '../values/field-column.js'
import { cellText } from '../values/spreadsheet-text.js'
import { TimeColumn } from '../values/time-column.js'
import { TimeParts } from '../values/time-parts.js'
import { Zone } from '../values/zone.js'
import { Roles, type Columns, type StoredColumns } from './columns.js'
import { findHeader, type Dialect, type Header } from './header.js'
import { checkWidth, csvRecords, type CsvRecord } from './records.js'
import { Sections, type RowKind } from './sections.js'

/**
 * The number of rows sampled to infer types. Sampling continues while dates or numbers are ambiguous, or have
 * units.
 */
const SAMPLE_ROWS = 10_000

/** The flag's zone, or the one that the file states: in the name of the time's column, or on a `#timezone` line. */
function zoneOf(head: string, { cells, time, line }: Header, { timezone }: ImportSourceOptions): Zone {
  if (timezone !== undefined) return new Zone(timezone, '--timezone')
  const named = /(?:GMT|UTC) ?[+-]\d\d?(?::?\d\d)?/i.exec(time.map((index) => cells[index]).join())
  if (named) return new Zone(named[0].replace(' ', ''), "The zone in the time's column name")
  const stated = /^#timezone[ ,;\t]+([^\s,;]+)/im.exec(head.split(/\r\n?|\n/, line).join('\n'))
  return new Zone(stated?.[1] ?? 'UTC', '#timezone')
}

/** Reads a table with a header. */
export class PlainCsv implements Reader {
  readonly #timeParts = new TimeParts()
  readonly #unnamedWithValues = new Set<number>()
  /** Tracks headers during the actual read. Sampling uses its own instance. */
  readonly #sections: Sections

  private constructor(
    private readonly input: Input,
    private readonly options: ImportSourceOptions,
    private readonly dialect: Dialect,
    private readonly first: Header,
    private readonly roles: Roles,
    private readonly time: TimeColumn,
  ) {
    this.#sections = new Sections(first, timeColumns(options))
  }

  /** Samples the input to infer how to read it. `storedColumns` fetches a measurement's columns from the server. */
  static async open(
    input: Input,
    head: string,
    options: ImportSourceOptions,
    storedColumns: (measurement: string) => Promise<StoredColumns>,
  ): Promise<PlainCsv> {
    rejectOptions(options, ['header', 'skipHeader', 'sourceDatabase'], 'csv')
    const { measurement } = options
    if (measurement === undefined)
      throw new ValidationError('Plain CSV names no measurement. Give --measurement.')
    const { header, dialect } = await findHeader(head, options)
    const roles = new Roles(options, await storedColumns(measurement))
    const time = new TimeColumn(options, zoneOf(head, header, options))
    const reader = new PlainCsv(input, options, dialect, header, roles, time)
    await reader.#sample()
    return reader
  }

  /** The first header's columns, and then the fields that later ones add. */
  get plan(): ImportPlan {
    const { header, tags, fields } = this.roles.of(this.first)
    const columns = header.cells.map((name, index): ColumnPlan => {
      return header.time.includes(index)
        ? { name: name || `column ${index + 1}`, role: 'time' }
        : { name, role: 'skipped' }
    })
    for (const { index, name } of tags) columns[index] = { name, role: 'tag' }
    const places = new Map(fields.map(({ index, field }) => [field, index]))
    for (const field of this.roles.fields.values()) {
      columns[places.get(field) ?? columns.length] = { name: field.name, role: field.type ?? 'empty' }
    }
    return {
      format: 'csv',
      columns: columns.filter(({ name }) => name !== ''),
      delimiter: this.dialect.delimiter,
      times: this.time.description,
    }
  }

  async *rows(outcomes: Outcomes): AsyncGenerator<Row[]> {
    const sections = this.#sections
    let columns: Columns
    const readers: Partial<Record<RowKind, ReadRow<CsvRecord>>> = {
      data: (record) => this.#toPoint(record, columns),
      units: () => SKIPPED.units,
      headless: () => {
        throw new ValidationError(
          'The row is above the header. If it has the same columns, name them with --columns.',
        )
      },
    }
    const readerOf = (record: CsvRecord): ReadRow<CsvRecord> | undefined => {
      const kind = sections.kindOf(record)
      columns = this.roles.of(sections.header)
      return readers[kind]
    }
    for await (const records of this.#records(this.input.read())) yield* toRows(records, readerOf, outcomes)
  }

  warnings(): string[] {
    const { count, firstLine } = this.#sections.changes
    const changes = `The header changes ${count > 1 ? `${pluralize(count, 'time')}, first ` : ''}on line ${firstLine}. Each row was read under the header above it.`
    return [
      ...(count > 0 ? [changes] : []),
      ...this.roles.warnings,
      ...this.time.warnings(),
      ...Array.from(
        this.#unnamedWithValues,
        (index) =>
          `Column ${index + 1} has no name, and was left out. To store it, name all columns with --columns.`,
      ),
      ...[...this.roles.fields.values()].flatMap((field) => field.warnings()),
    ]
  }

  #records(text: AsyncIterable<string>): AsyncGenerator<CsvRecord[]> {
    return csvRecords(text, this.dialect.delimiter, this.dialect.isPadded)
  }

  async #sample(): Promise<void> {
    const { roles, time } = this
    const { delimiter } = this.dialect
    const sections = new Sections(this.first, timeColumns(this.options))
    roles.of(this.first)
    let rows = 0
    try {
      for await (const records of this.#records(this.input.peek())) {
        for (const record of records) {
          const kind = sections.kindOf(record)
          const columns = roles.of(sections.header)
          if (kind === 'data') this.#observe(record, columns)
        }
        if ((rows += records.length) < SAMPLE_ROWS) continue
        const fields = [...roles.fields.values()]
        if (
          !time.isAmbiguous &&
          !isMarkUnsettled(fields, delimiter) &&
          !fields.some((field) => field.hasUnits)
        )
          break
      }
    } catch (error) {
      if (!(error instanceof LookaheadEnded)) throw error
    }
    roles.checkFlags(this.first)
    time.settle()
    settleColumns([...roles.fields.values()], delimiter)
  }

  #observe({ line, cells }: CsvRecord, { header, width, fields }: Columns): void {
    // A row of totals has no time, and says nothing about the types.
    if (!this.time.observe(this.#timeParts.join(cells, header.time, true), line)) return
    if (cells.length < width || cells.slice(width).join('') !== '') return
    for (const { index, field } of fields) field.observe(cells[index]!, line)
  }

  #toPoint(record: CsvRecord, columns: Columns): ExactPoint | Skip {
    checkWidth(record, columns.width)
    const { cells } = record
    const tags: ExactPoint['tags'] = {}
    const fields: ExactPoint['fields'] = {}
    for (const { index, name } of columns.tags) {
      // Normalize Unicode, so that tag values that look the same belong to the same series.
      const value = cellText(cells[index]!).trim().normalize()
      if (value !== '') setOwn(tags, name, value)
    }
    const time = this.time.read(this.#timeParts.join(cells, columns.header.time), tags)
    for (const { index, field } of columns.fields) {
      const value = field.read(cells[index]!)
      if (value !== undefined) setOwn(fields, field.name, value)
    }
    for (const index of columns.unnamed) if (cells[index]) this.#unnamedWithValues.add(index)
    return unlessEmpty({ measurement: this.options.measurement!, tags, fields, time })
  }
}
