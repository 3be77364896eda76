import { CARRIAGE_RETURN, COMMA, LINE_FEED, QUOTE } from '../bytes/ascii.js'
import { readShortNumber, type Cursor } from '../bytes/numbers.js'
import { readUtcMilliseconds } from '../bytes/times.js'
import { ResponseError } from '../errors.js'
import { oneLine } from '../http/failures.js'
import type { ColumnShape, Decoding, RowPlan } from '../result/plan.js'
import { cellValue, endsCell, readCellText, skipCell } from './cells.js'
import type { Schema } from './schema.js'

/** The quickest way to read a column's usual cells. Any other cell of it is read as `General`. */
const enum Path {
  Skip,
  Text,
  Float,
  Integer,
  Date,
  General,
}

function pathOf({ type }: ColumnShape, decoding: Decoding): Path {
  if (decoding === 'skip') return Path.Skip
  if (type === 'string') return Path.Text
  if (type === 'double') return Path.Float
  if (type === 'long' && decoding !== 'bigint') return Path.Integer
  return type === 'dateTime' && decoding !== 'nanoseconds' ? Path.Date : Path.General
}

/** Reads the rows under one header. They may belong to several tables. */
export class Block<Row> {
  readonly #decodings: readonly Decoding[]
  readonly #paths: readonly Path[]
  readonly #cells: unknown[]
  #table: unknown

  constructor(
    private readonly schema: Schema,
    private readonly plan: RowPlan<Row>,
  ) {
    this.#decodings = plan.decodings
    this.#paths = schema.columns.map((column, index) => pathOf(column, plan.decodings[index]!))
    this.#cells = schema.columns.map(() => null)
  }

  /** Reads the row whose first comma is at the cursor. Returns false if it goes on past `limit`. */
  readRow(bytes: Buffer, cursor: Cursor, limit: number, rows: Row[]): boolean {
    const cells = this.#cells
    const start = cursor.at
    for (let column = 0; column < cells.length; column++) {
      if (bytes[cursor.at++] !== COMMA) throw this.#misshapen(bytes, start)
      const value = this.#readCell(column, bytes, cursor, limit)
      if (value === undefined) return false
      cells[column] = value
    }
    if (bytes[cursor.at] === CARRIAGE_RETURN) cursor.at++
    if (bytes[cursor.at++] !== LINE_FEED) throw this.#misshapen(bytes, start)

    if (this.plan.startTable) this.#noteTable(rows)
    const row = this.plan.build(cells)
    if (row !== undefined) rows.push(row)
    return true
  }

  /** Ends the block. One without rows is an empty table, whose group key is in its defaults. */
  end(rows: Row[]): void {
    if (this.#table !== undefined || !this.plan.startTable) return
    this.#cells.forEach((_, column) => (this.#cells[column] = this.#valueOf('', column)))
    this.#noteTable(rows)
  }

  #readCell(column: number, bytes: Buffer, cursor: Cursor, limit: number): unknown {
    const path = this.#paths[column]!
    const start = cursor.at
    if (path === Path.Skip && bytes[start] !== QUOTE) {
      skipCell(bytes, cursor)
      return null
    }
    if (path === Path.Float || path === Path.Integer || path === Path.Date) {
      const value =
        path === Path.Date
          ? readUtcMilliseconds(bytes, cursor)
          : readShortNumber(bytes, cursor, path === Path.Float)
      if (!Number.isNaN(value) && endsCell(bytes, cursor.at))
        return path === Path.Date ? new Date(value) : value
      cursor.at = start
    }
    const text = readCellText(bytes, cursor, limit)
    if (text === undefined || (path === Path.Text && text !== '')) return text
    return this.#valueOf(text, column)
  }

  #valueOf(text: string, column: number): unknown {
    return cellValue(
      text || this.schema.defaults[column]!,
      this.schema.columns[column]!,
      this.#decodings[column]!,
    )
  }

  #noteTable(rows: Row[]): void {
    const table = this.schema.hasTables ? this.#cells[1] : null
    if (table === this.#table) return
    this.#table = table
    const row = this.plan.startTable!(this.#cells)
    if (row !== undefined) rows.push(row)
  }

  #misshapen(bytes: Buffer, start: number): ResponseError {
    const row = oneLine(bytes.toString('utf8', start, Math.min(start + 200, bytes.indexOf(LINE_FEED, start))))
    return new ResponseError(`A row does not have the ${this.#cells.length} cells of its header: ${row}`)
  }
}
