import { CLOSE_BRACE, COMMA, OPEN_BRACE } from '../bytes/ascii.js'
import { ChunkParser } from '../bytes/chunk-parser.js'
import { cursorIn, sameBytes, viewOf, type Cursor } from '../bytes/cursor.js'
import { readJsonCell } from '../bytes/json-cell.js'
import { malformedJson, peek, readJsonKey, readJsonValue, UNFINISHED } from '../bytes/json.js'
import { ResponseError } from '../errors.js'
import type { ColumnShape, Planner, RowPlan } from '../result/plan.js'
import { decodeTimeText } from '../time/sql-time.js'

const MAX_COLUMNS = 10_000

/**
 * Parses InfluxDB 3's JSON lines. Rows omit their nulls, so a column that is not in `known` is added when it
 * first appears.
 */
export class SqlParser<Row> extends ChunkParser<Row> {
  readonly #columns: ColumnShape[] = []
  readonly #positions = new Map<string, number>()
  /** The bytes of each column's `"name":`. */
  readonly #keys: DataView[] = []
  readonly #cells: unknown[] = []
  #plan: RowPlan<Row> | undefined
  #lastBrace = 0

  constructor(
    private readonly planner: Planner<Row>,
    known: readonly string[] = [],
  ) {
    super()
    for (const name of known) this.#addColumn(name)
  }

  protected parse(bytes: Buffer, rows: Row[]): number {
    const cursor = cursorIn(bytes)
    this.#lastBrace = bytes.lastIndexOf(CLOSE_BRACE)
    for (let next = peek(bytes, cursor); next !== undefined; next = peek(bytes, cursor)) {
      const start = cursor.at
      if (next !== OPEN_BRACE) throw malformedJson(bytes, start)
      if (!this.#readCells(bytes, cursor)) return start
      const row = this.#currentPlan().build(this.#cells)
      if (row !== undefined) rows.push(row)
    }
    return cursor.at
  }

  protected finish(rest: Buffer): void {
    if (rest.length > 0) throw new ResponseError('The response was cut short inside a row.')
  }

  /** Reads the object at the cursor. Returns false if the bytes end inside it. */
  #readCells(bytes: Buffer, cursor: Cursor): boolean {
    const cells = this.#cells
    for (let position = 0; position < cells.length; position++) cells[position] = null
    cursor.at++
    for (let position = -1; ;) {
      const next = peek(bytes, cursor)
      if (next === undefined) return false
      if (next === CLOSE_BRACE) break
      if (position >= 0) {
        if (next !== COMMA) throw malformedJson(bytes, cursor.at)
        cursor.at++
      }
      position = this.#readKey(position + 1, bytes, cursor)
      if (position < 0) return false
      const decoding = this.#currentPlan().decodings[position]!
      const value =
        cursor.at < this.#lastBrace
          ? readJsonCell(bytes, cursor, decoding, CLOSE_BRACE)
          : readJsonValue(bytes, cursor, decoding)
      if (value === UNFINISHED) return false
      const isTimeText = (decoding === 'date' || decoding === 'nanoseconds') && typeof value === 'string'
      cells[position] = isTimeText ? decodeTimeText(value, decoding) : value
    }
    cursor.at++
    return true
  }

  /** The position of the column whose key is at the cursor, or -1 if the bytes end inside it. */
  #readKey(expected: number, bytes: Buffer, cursor: Cursor): number {
    const key = this.#keys[expected]
    const length = key?.byteLength ?? 0
    // Columns keep their order, so comparing bytes usually avoids decoding the name.
    if (
      length >= 4 &&
      cursor.at + length <= bytes.length &&
      sameBytes(cursor.view, cursor.at, key!, 0, length)
    ) {
      cursor.at += length
      return expected
    }
    const name = peek(bytes, cursor) === undefined ? UNFINISHED : readJsonKey(bytes, cursor)
    return name === UNFINISHED ? -1 : (this.#positions.get(name) ?? this.#addColumn(name))
  }

  #currentPlan(): RowPlan<Row> {
    return (this.#plan ??= this.planner({ columns: [...this.#columns] }))
  }

  #addColumn(name: string): number {
    if (this.#columns.length === MAX_COLUMNS)
      throw new ResponseError(`The response has over ${MAX_COLUMNS} columns.`)
    this.#positions.set(name, this.#columns.length)
    this.#columns.push({ name, type: undefined, isGroupKey: false })
    this.#keys.push(viewOf(Buffer.from(`${JSON.stringify(name)}:`)))
    this.#cells.push(null)
    this.#plan = undefined
    return this.#columns.length - 1
  }
}
