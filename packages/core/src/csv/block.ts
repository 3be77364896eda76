import { CARRIAGE_RETURN, COMMA, LINE_FEED, QUOTE } from '../bytes/ascii.js'
import { sameBytes, type Cursor } from '../bytes/cursor.js'
import { readPlainNumber } from '../bytes/numbers.js'
import { readUtcMilliseconds } from '../bytes/times.js'
import { oneLine } from '../util/checks.js'
import { ResponseError } from '../errors.js'
import type { ColumnShape, Decoding, RowPlan } from '../result/plan.js'
import { exactDate } from '../time/exact-date.js'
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

/** Neighbouring columns that are the same throughout a table, and where the row before had them. */
interface Run {
  readonly lastColumn: number
  /** The chunk in which it was seen. */
  cursor: Cursor | undefined
  start: number
  /** With the byte that ends its last cell. */
  length: number
}

/** The runs, by their first column. Rows must not share a `Date` or bytes, so those are read for each. */
function findRuns({ columns, hasTables }: Schema, paths: readonly Path[]): (Run | undefined)[] {
  const repeats = columns.map(
    ({ isGroupKey, type }, index) =>
      (isGroupKey || (hasTables && index < 2)) &&
      (paths[index] === Path.Skip || (type !== 'dateTime' && type !== 'base64Binary')),
  )
  return repeats.map((isRepeated, index) => {
    if (!isRepeated || repeats[index - 1]) return undefined
    const end = repeats.indexOf(false, index)
    return { lastColumn: (end < 0 ? repeats.length : end) - 1, cursor: undefined, start: 0, length: 0 }
  })
}

/** Moves past a run whose bytes are those of the row before. Its cells then still hold the right values. */
function skipRepeat(run: Run, cursor: Cursor, limit: number): boolean {
  const { at, view } = cursor
  const canCompare = run.cursor === cursor && run.length >= 4 && at + run.length <= limit
  if (!canCompare || !sameBytes(view, at, view, run.start, run.length)) return false
  cursor.at = at + run.length - 1
  return true
}

/** Reads the rows under one header. They may belong to several tables. */
export class Block<Row> {
  readonly #decodings: readonly Decoding[]
  readonly #paths: readonly Path[]
  readonly #runs: readonly (Run | undefined)[]
  readonly #cells: unknown[]
  #table: unknown

  constructor(
    private readonly schema: Schema,
    private readonly plan: RowPlan<Row>,
  ) {
    this.#decodings = plan.decodings
    this.#paths = schema.columns.map((column, index) => pathOf(column, plan.decodings[index]!))
    this.#runs = findRuns(schema, this.#paths)
    this.#cells = schema.columns.map(() => null)
  }

  /** Reads the row whose first comma is at the cursor. Returns false if it goes on past `limit`. */
  readRow(bytes: Buffer, cursor: Cursor, limit: number, rows: Row[]): boolean {
    const cells = this.#cells
    const start = cursor.at
    for (let column = 0; column < cells.length; column++) {
      if (bytes[cursor.at++] !== COMMA) throw this.#misshapen(bytes, start)
      const run = this.#runs[column]
      if (run) {
        if (!skipRepeat(run, cursor, limit) && !this.#readRun(run, column, bytes, cursor, limit)) return false
        column = run.lastColumn
      } else if ((cells[column] = this.#readCell(column, bytes, cursor, limit)) === undefined) {
        return false
      }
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

  #readRun(run: Run, firstColumn: number, bytes: Buffer, cursor: Cursor, limit: number): boolean {
    const start = cursor.at
    for (let column = firstColumn; column <= run.lastColumn; column++) {
      if (column > firstColumn && bytes[cursor.at++] !== COMMA) throw this.#misshapen(bytes, start)
      if ((this.#cells[column] = this.#readCell(column, bytes, cursor, limit)) === undefined) return false
    }
    run.cursor = cursor
    run.start = start
    run.length = cursor.at - start + 1
    return true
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
          : readPlainNumber(bytes, cursor, path === Path.Float)
      if (!Number.isNaN(value) && endsCell(bytes, cursor.at))
        return path === Path.Date ? exactDate(value, cursor.nanoseconds) : value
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

  #misshapen(bytes: Buffer, within: number): ResponseError {
    const start = bytes.lastIndexOf(LINE_FEED, within) + 1
    const row = oneLine(bytes.toString('utf8', start, Math.min(start + 200, bytes.indexOf(LINE_FEED, start))))
    return new ResponseError(`A row does not have the ${this.#cells.length} cells of its header: ${row}`)
  }
}
