import { setOwn, oneLine } from '../util/checks.js'
import { ResponseError } from '../errors.js'
import type { Decoding } from '../result/plan.js'
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  LOWER_F,
  LOWER_N,
  LOWER_T,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
} from './ascii.js'
import type { Cursor } from './cursor.js'
import { unescapeJson } from './escapes.js'
import { parseJsonNumber } from './numbers.js'
import { decodeString } from './strings.js'

/** Returned in place of a value when the bytes end inside it. */
export const UNFINISHED = Symbol('unfinished')

export const MAX_DEPTH = 64
/** Longer than any float written out in full. */
const MAX_NUMBER_LENGTH = 400

/** The error for bytes that are not the JSON that was expected. */
export function malformedJson(bytes: Buffer, at: number): ResponseError {
  return new ResponseError(
    `The response is not the JSON of InfluxDB at: ${oneLine(bytes.toString('utf8', at, at + 80))}`,
  )
}

/** Moves past white space, and returns the next byte, or `undefined` at the end. */
export function peek(bytes: Buffer, cursor: Cursor): number | undefined {
  while (cursor.at < bytes.length && bytes[cursor.at]! <= SPACE) cursor.at++
  return cursor.at < bytes.length ? bytes[cursor.at] : undefined
}

/** Reads the string whose quotation mark is at the cursor. */
export function readJsonString(bytes: Buffer, cursor: Cursor): string | typeof UNFINISHED {
  const start = cursor.at
  let isEscaped = false
  for (let at = start + 1, { length } = bytes; at < length; at++) {
    const byte = bytes[at]!
    if (byte === QUOTE) {
      cursor.at = at + 1
      return isEscaped
        ? unescapeString(bytes, start, at + 1)
        : decodeString(bytes, cursor.view, start + 1, at)
    }
    if (byte === BACKSLASH) {
      isEscaped = true
      at++
    }
  }
  return UNFINISHED
}

function unescapeString(bytes: Buffer, start: number, end: number): string {
  try {
    return (
      unescapeJson(bytes, start + 1, end - 1) ?? (JSON.parse(bytes.toString('utf8', start, end)) as string)
    )
  } catch {
    throw malformedJson(bytes, start)
  }
}

function readWord<T>(bytes: Buffer, cursor: Cursor, word: string, value: T): T | typeof UNFINISHED {
  if (cursor.at + word.length > bytes.length) return UNFINISHED
  for (let i = 1; i < word.length; i++) {
    if (bytes[cursor.at + i] !== word.charCodeAt(i)) throw malformedJson(bytes, cursor.at)
  }
  cursor.at += word.length
  return value
}

function readNumber(bytes: Buffer, cursor: Cursor, decoding: Decoding): unknown {
  const start = cursor.at
  let at = start
  for (; at - start <= MAX_NUMBER_LENGTH; at++) {
    if (at === bytes.length) return UNFINISHED
    const byte = bytes[at]!
    if (byte === COMMA || byte === CLOSE_BRACKET || byte === CLOSE_BRACE || byte <= SPACE) break
  }
  const value = parseJsonNumber(bytes.toString('latin1', start, at), decoding)
  if (value === undefined || at - start > MAX_NUMBER_LENGTH) throw malformedJson(bytes, start)
  cursor.at = at
  return value
}

/** Reads `"key":`. */
export function readJsonKey(bytes: Buffer, cursor: Cursor): string | typeof UNFINISHED {
  if (bytes[cursor.at] !== QUOTE) throw malformedJson(bytes, cursor.at)
  const key = readJsonString(bytes, cursor)
  if (key === UNFINISHED || peek(bytes, cursor) === undefined) return UNFINISHED
  if (bytes[cursor.at] !== COLON) throw malformedJson(bytes, cursor.at)
  cursor.at++
  return key
}

/** Calls `readMember` for each member of the array or object at the cursor. False if the bytes end first. */
export function readJsonMembers(bytes: Buffer, cursor: Cursor, readMember: () => boolean): boolean {
  const close = bytes[cursor.at++] === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET
  for (let isFirst = true; ; isFirst = false) {
    const next = peek(bytes, cursor)
    if (next === undefined) return false
    if (next === close) break
    if (!isFirst && next !== COMMA) throw malformedJson(bytes, cursor.at)
    if (!isFirst) cursor.at++
    if (peek(bytes, cursor) === undefined || !readMember()) return false
  }
  cursor.at++
  return true
}

function readContainer(bytes: Buffer, cursor: Cursor, depth: number): unknown {
  if (depth > MAX_DEPTH) throw new ResponseError(`The response nests deeper than the limit of ${MAX_DEPTH}.`)
  const container = bytes[cursor.at] === OPEN_BRACE ? {} : []
  const isWhole = readJsonMembers(bytes, cursor, () => {
    const key = Array.isArray(container) ? String(container.length) : readJsonKey(bytes, cursor)
    const value = key === UNFINISHED ? key : readJsonValue(bytes, cursor, 'natural', depth)
    if (value !== UNFINISHED) setOwn(container, key as string, value)
    return value !== UNFINISHED
  })
  return isWhole ? container : UNFINISHED
}

/** Reads any JSON value, with exact integers, or returns {@link UNFINISHED}. */
export function readJsonValue(bytes: Buffer, cursor: Cursor, decoding: Decoding, depth = 0): unknown {
  switch (peek(bytes, cursor)) {
    case undefined:
      return UNFINISHED
    case QUOTE:
      return readJsonString(bytes, cursor)
    case LOWER_N:
      return readWord(bytes, cursor, 'null', null)
    case LOWER_T:
      return readWord(bytes, cursor, 'true', true)
    case LOWER_F:
      return readWord(bytes, cursor, 'false', false)
    case OPEN_BRACE:
    case OPEN_BRACKET:
      return readContainer(bytes, cursor, depth + 1)
    default:
      return readNumber(bytes, cursor, decoding)
  }
}
