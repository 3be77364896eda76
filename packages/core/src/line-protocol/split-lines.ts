import {
  BACKSLASH,
  CARRIAGE_RETURN,
  COMMA,
  EQUALS,
  HASH,
  LINE_FEED,
  QUOTE,
  SPACE,
  TAB,
} from '../bytes/ascii.js'
import { MAX_LINE_LENGTH, skipBlanks } from './parse-line.js'

const BYTE_ORDER_MARK = '\uFEFF'

/** Where in a line the scan is. `closed` is just past a string with a line break; `ignored` ends with the line. */
type Place = 'start' | 'series' | 'fields' | 'string' | 'closed' | 'ignored'

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === CARRIAGE_RETURN
}

/**
 * Cuts line protocol, arriving in any pieces, into lines. A line break inside a string stays in its line;
 * blank lines and comments are dropped. A line past {@link MAX_LINE_LENGTH} is truncated just past
 * the limit, where `parseLine` rejects it.
 *
 * By default it cuts where the server does. With `lenient` it also removes a leading byte-order mark and the
 * blanks and carriage returns around a line, and a string that is never closed costs only its own line.
 */
export class LineSplitter {
  private readonly lenient: boolean
  private begun = false
  /** The part of the current line that came in earlier pieces. */
  private held = ''
  private place: Place = 'start'
  private escaped = false
  /** Equals signs less commas among the fields: above zero, a quote opens a string. */
  private openValues = 0
  /** In lenient mode, the offset in the line of the first line break in the open string, or -1. */
  private firstBreak = -1

  constructor(options: { lenient?: boolean } = {}) {
    this.lenient = options.lenient ?? false
  }

  /** Takes more text, and returns the lines that it completes. */
  push(text: string): string[] {
    if (!this.begun && this.lenient && text.startsWith(BYTE_ORDER_MARK)) {
      this.begun = true
      text = text.slice(1)
    }
    this.begun ||= text !== ''
    const lines: string[] = []
    this.scan(text, lines)
    return lines
  }

  /** Returns the lines that the end of the input completes. */
  end(): string[] {
    const lines: string[] = []
    while (this.place === 'string' && this.firstBreak >= 0) this.scan(this.abandonString('', lines), lines)
    this.finish('', lines)
    return lines
  }

  private scan(text: string, lines: string[]): void {
    let start = 0
    for (;;) {
      const limit = start + MAX_LINE_LENGTH + 1 - this.held.length
      const stop = this.advance(text, start, Math.min(text.length, limit))
      if (stop === text.length && stop < limit) break
      const atLineEnd = stop < limit && text.charCodeAt(stop) === LINE_FEED
      if (!atLineEnd && this.firstBreak >= 0) {
        text = this.abandonString(text.slice(start), lines)
        start = 0
      } else if (atLineEnd) {
        this.finish(text.slice(start, stop), lines)
        start = stop + 1
      } else {
        this.finish(text.slice(start, stop), lines)
        this.place = 'ignored'
        start = stop
      }
    }
    if (this.place !== 'ignored') this.held += text.slice(start)
  }

  /** Scans up to `end`, and stops early at the end of the line or where a string proves unclosed. */
  private advance(text: string, start: number, end: number): number {
    let { place, escaped, openValues } = this
    let index = start
    for (; index < end; index++) {
      const code = text.charCodeAt(index)
      if (place === 'start') {
        if (this.lenient && isBlank(code)) continue
        place = this.lenient && code === HASH ? 'ignored' : 'series'
      } else if (place === 'closed') {
        // Anything else after the quote means that it was the opening quote of a later line.
        if (code !== COMMA && code !== LINE_FEED && !isBlank(code)) break
        place = 'fields'
        this.firstBreak = -1
      }
      if (code === LINE_FEED) {
        if (place !== 'string' && (this.lenient || !escaped)) break
        if (this.lenient && this.firstBreak < 0) this.firstBreak = this.held.length + index - start
        escaped = false
      } else if (escaped) escaped = false
      else if (code === BACKSLASH) escaped = true
      else if (place === 'series') {
        if (code === SPACE) place = 'fields'
      } else if (place === 'fields') {
        if (code === EQUALS) openValues++
        else if (code === COMMA) openValues--
        else if (code === QUOTE && openValues > 0) place = 'string'
      } else if (place === 'string' && code === QUOTE) place = this.firstBreak < 0 ? 'fields' : 'closed'
    }
    this.place = place
    this.escaped = escaped
    this.openValues = openValues
    return index
  }

  /** Ends the line at the open string's first line break, and returns the text after that. */
  private abandonString(rest: string, lines: string[]): string {
    const text = this.held + rest
    const lineEnd = this.firstBreak
    this.held = ''
    this.finish(text.slice(0, lineEnd), lines)
    return text.slice(lineEnd + 1)
  }

  private finish(rest: string, lines: string[]): void {
    const line = this.place === 'ignored' ? '' : this.tidy(this.held + rest)
    if (line !== '' && line.charCodeAt(0) !== HASH) lines.push(line)
    this.held = ''
    this.place = 'start'
    this.escaped = false
    this.openValues = 0
    this.firstBreak = -1
  }

  private tidy(line: string): string {
    if (line.length > MAX_LINE_LENGTH) return line
    let start = skipBlanks(line, 0)
    let end = line.length
    if (this.lenient) {
      while (isBlank(line.charCodeAt(start))) start++
      while (end > start && isBlank(line.charCodeAt(end - 1))) end--
    } else if (line.charCodeAt(end - 1) === LINE_FEED) end--
    return line.slice(start, end)
  }
}
