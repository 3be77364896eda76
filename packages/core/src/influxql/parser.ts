import { CLOSE_BRACE, CLOSE_BRACKET, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../bytes/ascii.js'
import { ChunkParser } from '../bytes/chunk-parser.js'
import { malformedJson, peek, readJsonKey, readJsonValue, UNFINISHED } from '../bytes/json.js'
import { cursorIn, type Cursor } from '../bytes/cursor.js'
import { readJsonCell } from '../bytes/json-cell.js'
import { isRecord } from '../util/checks.js'
import { ResponseError } from '../errors.js'
import type { Decoding, Planner, RowPlan } from '../result/plan.js'
import { queryError } from '../result/query-error.js'

/** Where the parser is in `{"results":[{"series":[{"values":[ … ]}]}]}`. Odd levels are objects, even ones lists. */
const Level = { Top: 0, Document: 1, Results: 2, Result: 3, SeriesList: 4, Series: 5, Values: 6 } as const

/** For each object level, the key that leads one level down. */
const CHILD_KEYS: Partial<Record<number, string>> = {
  [Level.Document]: 'results',
  [Level.Result]: 'series',
  [Level.Series]: 'values',
}

function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string')
}

/** Parses the JSON of `/query`: one document, or a sequence of them when chunked. It buffers at most one row. */
export class InfluxQlParser<Row> extends ChunkParser<Row> {
  #level: number = Level.Top
  #series: Record<string, unknown> = {}
  #plan: RowPlan<Row> | undefined
  #cells: unknown[] = []
  #lastBracket = 0
  #hasResults = false
  #isPartial = false

  /** `mayBeEmpty`: whether a body without any document means no rows, as it does on InfluxDB 3. */
  constructor(
    private readonly planner: Planner<Row>,
    private mayBeEmpty = false,
  ) {
    super()
  }

  protected parse(bytes: Buffer, rows: Row[]): number {
    const cursor = cursorIn(bytes)
    this.#lastBracket = bytes.lastIndexOf(CLOSE_BRACKET)
    for (let next = peek(bytes, cursor); next !== undefined; next = peek(bytes, cursor)) {
      const start = cursor.at
      if (!this.#step(next, bytes, cursor, rows)) return start
    }
    return cursor.at
  }

  protected finish(rest: Buffer): void {
    if (rest.length > 0 || this.#level !== Level.Top || this.#isPartial) {
      throw new ResponseError(
        'The response was cut short, by the connection or by a row limit of the server.',
      )
    }
    if (!this.#hasResults && !this.mayBeEmpty)
      throw new ResponseError('The response contains no InfluxQL results. Check the url.')
  }

  /** Reads one row, member or delimiter. Returns false if the bytes end inside it. */
  #step(next: number, bytes: Buffer, cursor: Cursor, rows: Row[]): boolean {
    const level = this.#level
    const inObject = level % 2 === 1
    if (level === Level.Values && next === OPEN_BRACKET) return this.#readRows(bytes, cursor, rows)
    if (inObject && next === QUOTE) return this.#readMember(bytes, cursor)

    if (level !== Level.Top && next === (inObject ? CLOSE_BRACE : CLOSE_BRACKET)) this.#level--
    else if (!inObject && level !== Level.Values && next === OPEN_BRACE) this.#enterObject()
    else if (level === Level.Top || next !== COMMA) throw malformedJson(bytes, cursor.at)
    cursor.at++
    return true
  }

  #enterObject(): void {
    this.#level++
    this.mayBeEmpty = false
    if (this.#level === Level.Document) this.#isPartial = false
    this.#series = {}
  }

  #readMember(bytes: Buffer, cursor: Cursor): boolean {
    const key = readJsonKey(bytes, cursor)
    if (key === UNFINISHED) return false
    if (key === CHILD_KEYS[this.#level] && peek(bytes, cursor) === OPEN_BRACKET) {
      if (this.#level === Level.Series) this.#planSeries()
      this.#hasResults = true
      this.#level++
      cursor.at++
      return true
    }
    const value = readJsonValue(bytes, cursor, 'natural')
    if (value === UNFINISHED) return false
    if (key === 'error') throw queryError(typeof value === 'string' ? value : 'no message')
    if (key === 'partial') this.#isPartial ||= value === true
    if (key === 'name' || key === 'tags' || key === 'columns') {
      if ('values' in this.#series)
        throw new ResponseError(`The response has a series' ${key} after its values.`)
      this.#series[key] = value
    }
    return true
  }

  #planSeries(): void {
    const { name = '', tags = {}, columns } = this.#series
    if (
      typeof name !== 'string' ||
      !isRecord(tags) ||
      !isStringList(Object.values(tags)) ||
      !isStringList(columns)
    ) {
      throw new ResponseError('The response has a series without a readable name, tags and columns.')
    }
    this.#series.values = true
    this.#plan = this.planner({
      measurement: name,
      tags: tags as Record<string, string>,
      columns: columns.map((column) => ({ name: column, type: undefined, isGroupKey: false })),
    })
    this.#cells = columns.map(() => null)
  }

  /** Reads consecutive rows. Returns false only if the first one is incomplete. */
  #readRows(bytes: Buffer, cursor: Cursor, rows: Row[]): boolean {
    const plan = this.#plan!
    const cells = this.#cells
    const first = cursor.at
    for (;;) {
      const start = cursor.at
      if (!this.#readCells(plan.decodings, cells, bytes, cursor)) {
        cursor.at = start
        return start > first
      }
      const row = plan.build(cells)
      if (row !== undefined) rows.push(row)
      if (
        cursor.at >= this.#lastBracket ||
        bytes[cursor.at] !== COMMA ||
        bytes[cursor.at + 1] !== OPEN_BRACKET
      )
        return true
      cursor.at++
    }
  }

  #readCells(decodings: readonly Decoding[], cells: unknown[], bytes: Buffer, cursor: Cursor): boolean {
    const start = cursor.at
    const last = cells.length - 1
    for (let column = 0; column <= last; column++) {
      // A cell before the last bracket ends there at the latest, so its reader needs no bounds check.
      if (++cursor.at > this.#lastBracket) return false
      const value = readJsonCell(bytes, cursor, decodings[column]!, CLOSE_BRACKET)
      if (value === UNFINISHED) return false
      const separator = column === last ? CLOSE_BRACKET : COMMA
      if (cursor.at > this.#lastBracket) return false
      if (bytes[cursor.at] !== separator && peek(bytes, cursor) !== separator)
        throw malformedJson(bytes, start)
      cells[column] = value
    }
    cursor.at++
    return true
  }
}
