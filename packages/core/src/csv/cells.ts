import { CARRIAGE_RETURN, COMMA, LINE_FEED, QUOTE } from '../bytes/ascii.js'
import type { Cursor } from '../bytes/cursor.js'
import { unescapeCsv } from '../bytes/escapes.js'
import { narrow, parseDecimal, parseInteger } from '../bytes/numbers.js'
import { decodeString } from '../bytes/strings.js'
import { excerpt } from '../util/checks.js'
import { ResponseError } from '../errors.js'
import type { ColumnShape, Decoding } from '../result/plan.js'
import { parseDuration } from '../time/duration.js'
import { parseRfc3339, toDate } from '../time/instant.js'

// Every reader here relies on a line feed at or before `limit`, so an unquoted cell needs no bounds check.

const SPECIAL_FLOATS = new Map([
  ['+Inf', Infinity],
  ['Inf', Infinity],
  ['-Inf', -Infinity],
  ['NaN', NaN],
])

/** Whether a cell ends at this byte. */
export function endsCell(bytes: Buffer, at: number): boolean {
  const byte = bytes[at]
  return byte === COMMA || byte === LINE_FEED || (byte === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED)
}

function readQuoted(bytes: Buffer, cursor: Cursor, limit: number): string | undefined {
  const start = cursor.at + 1
  let isPlain = true
  for (let at = start; at < limit; at++) {
    const byte = bytes[at]!
    if (byte === QUOTE && bytes[at + 1] !== QUOTE) {
      cursor.at = at + 1
      return isPlain ? decodeString(bytes, cursor.view, start, at) : unescapeCsv(bytes, start, at)
    }
    if (byte === QUOTE) at++
    if (byte === QUOTE || byte === CARRIAGE_RETURN) isPlain = false
  }
  return undefined
}

/** Reads a cell as text, or returns `undefined` if its closing quotation mark is still to come. */
export function readCellText(bytes: Buffer, cursor: Cursor, limit: number): string | undefined {
  const start = cursor.at
  if (bytes[start] === QUOTE) return readQuoted(bytes, cursor, limit)
  skipCell(bytes, cursor)
  return decodeString(bytes, cursor.view, start, cursor.at)
}

/** Moves past an unquoted cell. */
export function skipCell(bytes: Buffer, cursor: Cursor): void {
  let at = cursor.at
  // Most bytes of a cell sort after the comma, so one comparison passes them.
  while (bytes[at]! > COMMA || !endsCell(bytes, at)) at++
  cursor.at = at
}

function parseValue(text: string, { type }: ColumnShape, decoding: Decoding): unknown {
  switch (type) {
    case 'double':
      return parseDecimal(text) ?? SPECIAL_FLOATS.get(text)
    case 'long':
    case 'unsignedLong':
    case 'duration': {
      const span = type === 'duration' ? parseDuration(text) : undefined
      const integer = span?.months === 0 ? span.nanoseconds : parseInteger(text)
      return integer === undefined || decoding === 'bigint' ? integer : narrow(integer)
    }
    case 'dateTime': {
      const time = parseRfc3339(text)
      return time === undefined || decoding === 'nanoseconds' ? time : toDate(time)
    }
    case 'boolean':
      return text === 'true' ? true : text === 'false' ? false : undefined
    case 'base64Binary':
      return /^[\w+/-]*={0,2}$/.test(text) ? Buffer.from(text, 'base64') : undefined
    default:
      return text
  }
}

/** The value of a cell's text. An empty cell is `null`: Flux writes an empty string the same way. */
export function cellValue(text: string, column: ColumnShape, decoding: Decoding): unknown {
  if (text === '' || decoding === 'skip') return null
  const value = parseValue(text, column, decoding)
  if (value !== undefined) return value
  throw new ResponseError(`The ${column.type!} column ${excerpt(column.name)} holds ${excerpt(text)}.`)
}
