import { ValidationError } from '@influx-orm/core'
import { MAX_LINE_LENGTH } from '@influx-orm/core/internal/line-protocol'
import { Parser } from 'csv-parse'
import { countLineFeeds, withLineFeeds } from '../input/decode.js'

/** The cells of one row, and the line on which it starts. */
export interface CsvRecord {
  readonly line: number
  readonly cells: readonly string[]
}

/** A blank line, the fence of a Markdown block, or the mark with which DOS ends a file. */
const NO_ROW = /^(?:\s*|```\w*|\cZ)$/

const PROBLEMS: Readonly<Partial<Record<string, string>>> = {
  CSV_QUOTE_NOT_CLOSED: 'opens a quote that is never closed',
  CSV_MAX_RECORD_SIZE: 'starts a row of more than 16 MiB. Look for a quote that is never closed',
}

/** Collects the records of each chunk in an array, which is several times faster than an object stream. */
class BatchParser extends Parser {
  line = 1
  readonly records: CsvRecord[] = []

  override push(cells: string[] | null): boolean {
    if (cells === null) return true
    const isEmpty = cells.length === 1 ? NO_ROW.test(cells[0]!) : cells.every((cell) => cell === '')
    if (!isEmpty) this.records.push({ line: this.line, cells })
    this.line++
    for (const cell of cells) this.line += countLineFeeds(cell)
    return true
  }

  /** Parses more text, or flushes the parser if `text` is omitted. */
  feed(text?: string): Promise<Error | null | undefined> {
    return new Promise((resolve) => (text === undefined ? this.end(resolve) : this.write(text, resolve)))
  }
}

/**
 * The non-empty rows of CSV. Unquoted whitespace is trimmed before each cell, and with `isPadded` also after it.
 * Trailing trim is optional because it makes the parser fail on a cell such as `"Big" Joe`.
 */
export async function* csvRecords(
  pieces: AsyncIterable<string>,
  delimiter: string,
  isPadded: boolean,
): AsyncGenerator<CsvRecord[]> {
  const parser = new BatchParser({
    delimiter,
    ltrim: true,
    rtrim: isPadded,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_LINE_LENGTH,
  })
  // Its errors are taken from the callbacks.
  parser.on('error', () => {})

  async function* parse(text?: string): AsyncGenerator<CsvRecord[]> {
    const error = await parser.feed(text)
    yield parser.records.splice(0)
    if (!error) return
    const problem =
      PROBLEMS[(error as { code?: string }).code ?? ''] ??
      'has text after a closing quote. Write a quote in a cell as ""'
    throw new ValidationError(`Line ${parser.line} ${problem}.`, [], { cause: error })
  }

  for await (const text of withLineFeeds(pieces)) yield* parse(text)
  yield* parse()
}

/** Rejects a row that does not fit its header, since its values may have shifted into other columns. */
export function checkWidth({ line, cells }: CsvRecord, width: number): void {
  // The parser leaves a quote in place where it is not closed at the end of a cell.
  const runaway = cells.find((cell) => cell.startsWith('"') && /^"[^"\n]*\n[^"]*[,;\t|]"/.test(cell))
  if (runaway) {
    const last = line + countLineFeeds(cells.join(''))
    throw new ValidationError(`A quote is not closed, so the row runs on to line ${last}.`)
  }
  if (cells.length === width || (cells.length > width && cells.slice(width).join('') === '')) return
  throw new ValidationError(`The row has ${cells.length} cells, and the header ${width}.`)
}
