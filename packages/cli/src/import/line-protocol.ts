import {
  LineSplitter,
  MAX_LINE_LENGTH,
  parseLine,
  type ParsedLine,
} from '@influx-orm/core/internal/line-protocol'
import { toPoint, type ExactPoint } from '../points/encode.js'
import { countLineFeeds, withLineFeeds } from './input/decode.js'
import { LookaheadEnded, type Input } from './input/input.js'
import { rejectOptions, type ImportSourceOptions } from './options.js'
import { SKIPPED, toRows, type Reader, type ReadRow } from './reader.js'
import { NO_ORIGIN, originAfter, SourceDatabases, type Origin } from './source-databases.js'
import { UNITS } from './values/epochs.js'
import { checkNanoseconds, UnitCheck } from './values/unit-check.js'

interface Numbered {
  readonly line: number
  readonly text: string
  readonly origin: Origin
}

/** Blank lines, comments, Markdown's fences, and the statement with which `influx_inspect export` starts. */
const NO_DATA = /^\s*(?:#|$|```|CREATE DATABASE \S+(?: WITH .*)?\s*$)/

/** Splits text into line protocol lines with their line numbers. A string value can span several lines of the file. */
class NumberedLines {
  readonly #splitter = new LineSplitter({ lenient: true })
  /** The file's lines that the splitter has consumed but not yet returned. */
  #pending: Numbered[] = []
  #rest = ''
  #line = 0
  #origin = NO_ORIGIN

  push(text: string): Numbered[] {
    const pieces = text.split('\n')
    pieces[0] = this.#rest + pieces[0]!
    this.#rest = pieces.pop()!
    // An overlong line is rejected anyway, so the rest of it need not be kept.
    if (this.#rest.length > MAX_LINE_LENGTH) this.#rest = this.#rest.slice(0, MAX_LINE_LENGTH + 1)
    return pieces.flatMap((piece) => this.#take(piece))
  }

  end(): Numbered[] {
    return [...this.#take(this.#rest), ...this.#number(this.#splitter.end())]
  }

  #take(text: string): Numbered[] {
    this.#line++
    if (this.#pending.length === 0 && NO_DATA.test(text)) {
      this.#origin = originAfter(text, this.#origin)
      return []
    }
    this.#pending.push({ line: this.#line, text, origin: this.#origin })
    return this.#number(this.#splitter.push(`${text}\n`))
  }

  #number(lines: string[]): Numbered[] {
    if (lines.length === 0) return []
    const pending = this.#pending
    let at = 0
    const skipBlanks = (): void => {
      while (at < pending.length && /^[ \t\r]*(?:#|$)/.test(pending[at]!.text)) at++
    }
    const numbered = lines.map((text) => {
      const line = pending[at]?.line ?? this.#line
      at += 1 + countLineFeeds(text)
      skipBlanks()
      return { line, text, origin: this.#origin }
    })
    this.#pending = pending.slice(at)
    return numbered
  }
}

/** The first lines of a text, each parsed if it is line protocol. */
function parseHead(head: string, count: number): (ParsedLine | undefined)[] {
  const lines = new NumberedLines()
  return [...lines.push(head.replace(/\r\n?/g, '\n')), ...lines.end()].slice(0, count).map(({ text }) => {
    try {
      return parseLine(text)
    } catch {
      return undefined
    }
  })
}

/** Whether a text starts as line protocol. One line among several proves nothing: `Station id=5` may be a title. */
export function isLineProtocol(head: string): boolean {
  const lines = parseHead(head, 5)
  return lines.filter(Boolean).length > lines.length / 3
}

/**
 * Throws before anything is sent if an export has several databases. A stream is checked only up to the lookahead
 * limit.
 */
async function checkDatabases(input: Input, databases: SourceDatabases): Promise<void> {
  const lines = new NumberedLines()
  try {
    for await (const piece of withLineFeeds(input.peek())) {
      for (const { origin } of lines.push(piece)) databases.takes(origin)
    }
    for (const { origin } of lines.end()) databases.takes(origin)
  } catch (error) {
    if (!(error instanceof LookaheadEnded)) throw error
  }
}

/** Reads line protocol. */
export async function lineProtocol(
  input: Input,
  head: string,
  options: ImportSourceOptions,
): Promise<Reader> {
  rejectOptions(
    options,
    ['time', 'tags', 'skip', 'types', 'lowercase', 'delimiter', 'decimal'],
    'line-protocol',
  )
  rejectOptions(
    options,
    ['dateFormat', 'timezone', 'missing', 'columns', 'header', 'skipHeader'],
    'line-protocol',
  )
  const { precision, sourceDatabase } = options
  if (precision === undefined) checkNanoseconds(parseHead(head, 1000).flatMap((line) => line?.time ?? []))
  const databases = new SourceDatabases(sourceDatabase)
  if (sourceDatabase === undefined && head.includes('CONTEXT-DATABASE'))
    await checkDatabases(input, databases)

  const unit = UNITS[precision ?? 'ns'].nanoseconds
  const units = new UnitCheck(precision)
  const read = ({ text }: Numbered): ExactPoint => {
    const point = toPoint(parseLine(text))
    point.measurement = options.measurement ?? point.measurement
    if (point.time !== undefined) units.check(point.time)
    point.time &&= point.time * unit
    return point
  }
  const readerOf = ({ origin }: Numbered): ReadRow<Numbered> =>
    databases.takes(origin) ? read : () => SKIPPED.otherDatabase
  return {
    plan: { format: 'line-protocol', columns: [] },
    warnings: () => [...units.warnings(), ...databases.warnings()],
    async *rows(outcomes) {
      const lines = new NumberedLines()
      // Where lines end in line feeds, a carriage return inside a string is data.
      const text = head.includes('\n') ? input.read() : withLineFeeds(input.read())
      for await (const piece of text) yield* toRows(lines.push(piece), readerOf, outcomes)
      yield* toRows(lines.end(), readerOf, outcomes)
      databases.checkFound()
    },
  }
}
