import { OPEN_BRACE } from '../bytes/ascii.js'
import { ChunkParser } from '../bytes/chunk-parser.js'
import {
  malformedJson,
  peek,
  readJsonKey,
  readJsonMembers,
  readJsonValue,
  UNFINISHED,
} from '../bytes/json.js'
import { cursorIn, type Cursor } from '../bytes/cursor.js'
import { ResponseError } from '../errors.js'
import type { ColumnShape, Decoding, Planner, RowPlan } from '../result/plan.js'
import { parseRfc3339, toDate } from '../time/instant.js'

const MAX_COLUMNS = 10_000

/** InfluxDB 3 writes its times in UTC, without a zone. */
function decodeTime(value: unknown, decoding: Decoding): unknown {
  if (typeof value !== 'string' || (decoding !== 'date' && decoding !== 'nanoseconds')) return value
  const time = parseRfc3339(`${value}Z`) ?? parseRfc3339(value)
  if (time === undefined) return value
  return decoding === 'date' ? toDate(time) : time
}

/** Reads InfluxDB 3's JSON lines. A row leaves out its nulls, so columns are learnt as they appear. */
export class SqlParser<Row> extends ChunkParser<Row> {
  readonly #columns: ColumnShape[] = []
  readonly #positions = new Map<string, number>()
  readonly #cells: unknown[] = []
  #plan: RowPlan<Row> | undefined

  constructor(private readonly planner: Planner<Row>) {
    super()
  }

  protected parse(bytes: Buffer, rows: Row[]): number {
    const cursor = cursorIn(bytes)
    for (let next = peek(bytes, cursor); next !== undefined; next = peek(bytes, cursor)) {
      const start = cursor.at
      if (next !== OPEN_BRACE) throw malformedJson(bytes, start)
      this.#cells.fill(null)
      if (!readJsonMembers(bytes, cursor, () => this.#readCell(bytes, cursor))) return start
      const row = (this.#plan ??= this.planner({ columns: [] })).build(this.#cells)
      if (row !== undefined) rows.push(row)
    }
    return cursor.at
  }

  protected finish(rest: Buffer): void {
    if (rest.length > 0) throw new ResponseError('The answer was cut short inside a row.')
  }

  #readCell(bytes: Buffer, cursor: Cursor): boolean {
    const name = readJsonKey(bytes, cursor)
    if (name === UNFINISHED) return false
    const position = this.#positions.get(name) ?? this.#addColumn(name)
    const decoding = this.#plan!.decodings[position]!
    const value = readJsonValue(bytes, cursor, decoding)
    this.#cells[position] = decodeTime(value, decoding)
    return value !== UNFINISHED
  }

  #addColumn(name: string): number {
    if (this.#columns.length === MAX_COLUMNS)
      throw new ResponseError(`The answer has over ${MAX_COLUMNS} columns.`)
    this.#positions.set(name, this.#columns.length)
    this.#columns.push({ name, type: undefined, isGroupKey: false })
    this.#plan = this.planner({ columns: [...this.#columns] })
    return this.#columns.length - 1
  }
}
