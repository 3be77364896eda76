import { CARRIAGE_RETURN, COMMA, LINE_FEED } from '../bytes/ascii.js'
import { ChunkParser } from '../bytes/chunk-parser.js'
import { cursorIn, type Cursor } from '../bytes/cursor.js'
import { oneLine } from '../util/checks.js'
import { QueryError, ResponseError } from '../errors.js'
import type { Planner, RowPlan } from '../result/plan.js'
import { Block } from './block.js'
import { endsCell, readCellText } from './cells.js'
import { toSchema, type Annotations } from './schema.js'

const MAX_COLUMNS = 100_000

/** The plan of Flux's error table: its first row ends the result. */
const ERROR_PLAN: RowPlan<never> = {
  decodings: ['natural', 'natural'],
  build([message, reference]) {
    const suffix =
      typeof reference === 'string' || typeof reference === 'number' ? ` (reference ${reference})` : ''
    throw new QueryError(
      `The query failed: ${typeof message === 'string' ? oneLine(message) : 'no message'}${suffix}`,
    )
  },
}

function notAnnotatedCsv(line: string): ResponseError {
  return new ResponseError(`This is not Flux's CSV, whose lines start with # or a comma: ${oneLine(line)}`)
}

/** Reads a whole line as text cells, or returns `undefined` if it goes on past `limit`. */
function readLine(bytes: Buffer, cursor: Cursor, limit: number): string[] | undefined {
  const cells: string[] = []
  do {
    const text = readCellText(bytes, cursor, limit)
    if (text === undefined) return undefined
    if (cells.push(text) > MAX_COLUMNS) throw new ResponseError(`A line has over ${MAX_COLUMNS} cells.`)
    if (bytes[cursor.at] === CARRIAGE_RETURN) cursor.at++
  } while (bytes[cursor.at++] === COMMA)
  if (bytes[cursor.at - 1] !== LINE_FEED) throw notAnnotatedCsv(cells.join(','))
  return cells
}

/** Whether a line has only commas, which is how a spreadsheet saves the blank line between two blocks. */
function isOnlyCommas(bytes: Buffer, start: number): boolean {
  let at = start
  while (bytes[at] === COMMA) at++
  return at - start > 2 && endsCell(bytes, at)
}

/**
 * Reads Flux's annotated CSV. A `file` may lack its last line break; in a response, that means it was cut.
 * If HTTP does not mark the end of a response, only the blank line after its last table shows that it is whole.
 */
export class AnnotatedCsvParser<Row> extends ChunkParser<Row> {
  #annotations: Annotations = {}
  #block: Block<Row> | undefined
  #awaitsError = false

  constructor(
    private readonly planner: Planner<Row>,
    private readonly origin: 'response' | 'unframed response' | 'file',
  ) {
    super()
  }

  protected parse(bytes: Buffer, rows: Row[]): number {
    const limit = bytes.lastIndexOf(LINE_FEED)
    const cursor = cursorIn(bytes)
    const isFile = this.origin === 'file'
    while (cursor.at <= limit) {
      const start = cursor.at
      const isWhole =
        this.#block && bytes[start] === COMMA && !(isFile && isOnlyCommas(bytes, start))
          ? this.#block.readRow(bytes, cursor, limit, rows)
          : this.#readOtherLine(bytes, cursor, limit, rows)
      if (!isWhole) return start
    }
    return cursor.at
  }

  protected finish(rest: Buffer, rows: Row[]): void {
    const last = this.origin === 'file' && rest.length > 0 ? Buffer.concat([rest, Buffer.from('\n')]) : rest
    if (
      this.parse(last, rows) < last.length ||
      Object.keys(this.#annotations).length > 0 ||
      this.#awaitsError ||
      (this.#block && this.origin === 'unframed response')
    ) {
      if (!this.#block && /^[^#,]/.test(rest.toString('latin1', 0, 1))) throw notAnnotatedCsv(rest.toString())
      throw new ResponseError('The CSV was cut short.')
    }
    this.#endBlock(rows)
  }

  #readOtherLine(bytes: Buffer, cursor: Cursor, limit: number, rows: Row[]): boolean {
    const cells = readLine(bytes, cursor, limit)
    if (cells === undefined) return false
    const first = cells.shift()!.replace(/^\ufeff/, '')
    if (first === '#datatype' || first === '#group' || first === '#default') {
      this.#endBlock(rows)
      this.#annotations[first] = cells
    } else if (first === '') {
      if (cells.some((cell) => cell !== '')) this.#startBlock(cells)
      else this.#endBlock(rows)
    } else if (!first.startsWith('#')) {
      throw notAnnotatedCsv([first, ...cells].join(','))
    }
    return true
  }

  #startBlock(names: string[]): void {
    const schema = toSchema(this.#annotations, names)
    this.#annotations = {}
    this.#awaitsError ||= schema.isError
    const result = schema.hasTables ? schema.defaults[0] : undefined
    this.#block = new Block(
      schema,
      schema.isError ? ERROR_PLAN : this.planner({ columns: schema.columns, result }),
    )
  }

  #endBlock(rows: Row[]): void {
    this.#block?.end(rows)
    this.#block = undefined
  }
}
