import { LineSplitter, MAX_LINE_LENGTH, parseLine, type ParsedLine } from '@influx-orm/core/internal'
import { toPoint, type ExactPoint } from '../points/encode.js'
import { countLineFeeds, withLineFeeds } from './input/decode.js'
import type { Input } from './input/input.js'
import { refuseOptions, type ImportSourceOptions } from './options.js'
import { toRows, type Reader } from './reader.js'
import { checkNanoseconds, UNITS } from './values/epochs.js'

interface Numbered {
  readonly line: number
  readonly text: string
}

/** Blank lines, comments, Markdown's fences, and the statement with which `influx_inspect export` starts. */
const NO_DATA = /^\s*(?:#|$|```|CREATE DATABASE \S+(?: WITH .*)?\s*$)/

/** Cuts text into lines of line protocol, which may span several of the file, and numbers them. */
class NumberedLines {
  readonly #splitter = new LineSplitter({ lenient: true })
  /** The file's lines that the splitter has taken and not yet given back. */
  #pending: Numbered[] = []
  #rest = ''
  #line = 0

  push(text: string): Numbered[] {
    const pieces = text.split('\n')
    pieces[0] = this.#rest + pieces[0]!
    this.#rest = pieces.pop()!
    // Past the limit a line is refused whatever else it holds.
    if (this.#rest.length > MAX_LINE_LENGTH) this.#rest = this.#rest.slice(0, MAX_LINE_LENGTH + 1)
    return pieces.flatMap((piece) => this.#take(piece))
  }

  end(): Numbered[] {
    return [...this.#take(this.#rest), ...this.#number(this.#splitter.end())]
  }

  #take(text: string): Numbered[] {
    this.#line++
    if (this.#pending.length === 0 && NO_DATA.test(text)) return []
    this.#pending.push({ line: this.#line, text })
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
      return { line, text }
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

/** Reads line protocol. */
export function lineProtocol(input: Input, head: string, options: ImportSourceOptions): Reader {
  refuseOptions(
    options,
    ['time', 'tags', 'skip', 'types', 'lowercase', 'delimiter', 'decimal', 'dateFormat', 'timezone'],
    'line protocol',
  )
  if (options.precision === undefined) {
    const times = parseHead(head, 1000).flatMap((line) => line?.time ?? [])
    checkNanoseconds(times, 'line protocol')
  }
  const unit = UNITS[options.precision ?? 'ns'].nanoseconds
  const read = ({ text }: Numbered): ExactPoint => {
    const point = toPoint(parseLine(text))
    point.measurement = options.measurement ?? point.measurement
    point.time &&= point.time * unit
    return point
  }
  return {
    plan: { format: 'line-protocol', columns: [] },
    warnings: () => [],
    async *rows(reject) {
      const lines = new NumberedLines()
      // Where lines end in line feeds, a carriage return inside a string is data.
      const text = head.includes('\n') ? input.read() : withLineFeeds(input.read())
      for await (const piece of text) yield toRows(lines.push(piece), read, reject)
      yield toRows(lines.end(), read, reject)
    },
  }
}
