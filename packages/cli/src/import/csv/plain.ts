import { ValidationError, type StoredField } from '@influx-orm/core'
import { excerpt, setOwn } from '@influx-orm/core/internal'
import type { ExactPoint } from '../../points/encode.js'
import { counted } from '../../words.js'
import { LookaheadEnded, type Input } from '../input/input.js'
import type { BadRow, ImportSourceOptions } from '../options.js'
import { toRows, type ColumnPlan, type ImportPlan, type Reader, type Row } from '../reader.js'
import { isMarkUnsettled, settleColumns } from '../values/field-column.js'
import { TimeColumn } from '../values/time-column.js'
import { assignColumns, type Columns } from './columns.js'
import { findHeader, tidyName, type Header } from './header.js'
import { checkWidth, csvRecords, type CsvRecord } from './records.js'

/** How many rows decide the types. More are looked at only while dates or numbers are ambiguous. */
const SAMPLE_ROWS = 10_000

/** Reads a table with a header. */
export class PlainCsv implements Reader {
  readonly #time: TimeColumn
  /** Without the empty cells at the header's end. */
  readonly #width: number
  readonly #unnamedWithValues = new Set<number>()

  private constructor(
    private readonly input: Input,
    private readonly measurement: string,
    private readonly header: Header,
    private readonly columns: Columns,
    options: ImportSourceOptions,
  ) {
    this.#time = new TimeColumn(options)
    this.#width = header.cells.findLastIndex(Boolean) + 1
  }

  /** Looks through the input until it is clear how to read it. `storedFields` lists a measurement's fields. */
  static async open(
    input: Input,
    head: string,
    options: ImportSourceOptions,
    storedFields: (measurement: string) => Promise<StoredField[]>,
  ): Promise<PlainCsv> {
    const { measurement } = options
    if (measurement === undefined)
      throw new ValidationError('Plain CSV names no measurement. Give --measurement.')
    const header = await findHeader(head, options)
    const columns = assignColumns(header, options, await storedFields(measurement))
    const reader = new PlainCsv(input, measurement, header, columns, options)
    await reader.#survey()
    return reader
  }

  get plan(): ImportPlan {
    const { time, tags, fields } = this.columns
    const columns = this.header.cells.map((name, index): ColumnPlan => {
      return time.includes(index)
        ? { name: name || `column ${index + 1}`, role: 'time' }
        : { name, role: 'skipped' }
    })
    for (const { index, name } of tags) columns[index] = { name, role: 'tag' }
    for (const { index, name, type } of fields) columns[index] = { name, role: type ?? 'empty' }
    return {
      format: 'csv',
      columns: columns.filter(({ name }) => name !== ''),
      delimiter: this.header.delimiter,
      times: this.#time.description,
    }
  }

  async *rows(reject: (row: BadRow) => void): AsyncGenerator<Row[]> {
    for await (const records of this.#records(this.input.read())) {
      yield toRows(records, (record) => this.#toPoint(record), reject)
    }
  }

  warnings(): string[] {
    const marked = this.columns.fields.filter(({ missing }) => missing.count > 0)
    return [
      ...this.#time.warnings(),
      ...Array.from(this.#unnamedWithValues, (index) => `Column ${index + 1} has no name, and was left out.`),
      ...marked.map(
        ({ name, missing }) =>
          `${excerpt(name)} has ${counted(missing.count, 'cell')} such as ${excerpt(missing.example)}, read as empty.`,
      ),
    ]
  }

  async *#records(text: AsyncIterable<string>): AsyncGenerator<CsvRecord[]> {
    const { line, delimiter, isPadded, cells: names } = this.header
    const at = this.columns.time[0]!
    // Files that were joined repeat their header.
    const isHeader = ({ cells }: CsvRecord): boolean =>
      cells[at]?.endsWith(names[at]!) === true &&
      cells.every((cell, index) => tidyName(cell) === names[index])
    for await (const records of csvRecords(text, delimiter, isPadded)) {
      yield records.filter((record) => record.line > line && !isHeader(record))
    }
  }

  async #survey(): Promise<void> {
    const { fields } = this.columns
    const { delimiter } = this.header
    let rows = 0
    try {
      for await (const records of this.#records(this.input.look())) {
        for (const { line, cells } of records) {
          // A row of units or of totals has no time, and says nothing about the types.
          if (!this.#time.observe(this.#timeText(cells), line) || cells.length < this.#width) continue
          if (cells.slice(this.#width).join('') !== '') continue
          for (const field of fields) field.observe(cells[field.index]!, line)
        }
        rows += records.length
        if (rows >= SAMPLE_ROWS && !this.#time.isAmbiguous && !isMarkUnsettled(fields, delimiter)) break
      }
    } catch (error) {
      if (!(error instanceof LookaheadEnded)) throw error
    }
    this.#time.settle()
    settleColumns(fields, delimiter)
  }

  #timeText(cells: readonly string[]): string {
    const { time } = this.columns
    return (time.length === 1 ? (cells[time[0]!] ?? '') : time.map((index) => cells[index]).join(' ')).trim()
  }

  #toPoint(record: CsvRecord): ExactPoint {
    checkWidth(record, this.#width)
    const { cells } = record
    const tags: ExactPoint['tags'] = {}
    const fields: ExactPoint['fields'] = {}
    for (const { index, name } of this.columns.tags) {
      // What looks the same must be the same series.
      const value = cells[index]!.trim().normalize()
      if (value !== '') setOwn(tags, name, value)
    }
    const time = this.#time.read(this.#timeText(cells), tags)
    for (const column of this.columns.fields) {
      const value = column.read(cells[column.index]!)
      if (value !== undefined) setOwn(fields, column.name, value)
    }
    for (const index of this.columns.unnamed) if (cells[index]) this.#unnamedWithValues.add(index)
    return { measurement: this.measurement, tags, fields, time }
  }
}
