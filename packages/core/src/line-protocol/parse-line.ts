import { BACKSLASH, COMMA, EQUALS, LINE_FEED, MINUS, NINE, QUOTE, SPACE, TAB, ZERO } from '../bytes/ascii.js'
import { excerpt } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { isReserved } from './names.js'

/** The most characters in one line. InfluxDB itself takes at most 1 MiB in each string field. */
export const MAX_LINE_LENGTH = 16 * 1024 * 1024

/** One field of a line, with the type that its syntax gives it. */
export type ParsedField = { key: string } & (
  | { type: 'float'; value: number }
  | { type: 'integer' | 'unsigned'; value: bigint }
  | { type: 'string'; value: string }
  | { type: 'boolean'; value: boolean }
)

/** One line of line protocol, without its escapes. Tags and fields are in the order written. */
export interface ParsedLine {
  measurement: string
  tags: [key: string, value: string][]
  fields: ParsedField[]
  /** As written: the precision is not applied. */
  time: bigint | undefined
  /** How many characters of the line the measurement and the tags take. */
  seriesLength: number
}

/** A line that InfluxDB would not parse. */
export class LineSyntaxError extends ValidationError {
  protected static override readonly kind: string = 'LineSyntaxError'

  constructor(
    line: string,
    /** The fault in the server's words, such as `missing fields`. */
    readonly reason: string,
  ) {
    super(`Cannot parse the line ${excerpt(line)}: ${reason.slice(0, 200)}.`)
  }
}

/** InfluxDB's limit, in bytes, on the series and one field key together, with four bytes between them. */
const MAX_KEY_BYTES = 65_535
const BOOLEANS = new Map([
  ...['t', 'T', 'true', 'True', 'TRUE'].map((word) => [word, true] as const),
  ...['f', 'F', 'false', 'False', 'FALSE'].map((word) => [word, false] as const),
])

const DECIMAL = /^-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/
const WHOLE = /^(?:-?\d+i|\d+u)$/
/** What the server takes for a float with an exponent, before it tries to read it. */
const FLOAT_LIKE = /^(?=.+[eE])-?(?:[\d.eE]|(?<=[eE])[+-])+$/

/** The index of the first character, from `index` on, that is not a blank to InfluxDB. */
export function skipBlanks(line: string, index: number): number {
  for (; index < line.length; index++) {
    const code = line.charCodeAt(index)
    if (code !== SPACE && code !== TAB && code !== 0) break
  }
  return index
}

/** The end of a name. A backslash hides the character after it, and is not itself hidden by another. */
function endOfName(line: string, index: number, stopAtEquals: boolean): number {
  for (; index < line.length; index++) {
    const code = line.charCodeAt(index)
    const isStop = code === COMMA || code === SPACE || (code === EQUALS && stopAtEquals)
    if (isStop && line.charCodeAt(index - 1) !== BACKSLASH) break
  }
  return index
}

function unescape(text: string, escapes: RegExp): string {
  return text.includes('\\') ? text.replace(escapes, '$1') : text
}

/** Reads the tags that start at the comma at `index`, and returns where they end. */
function readTags(line: string, index: number, tags: ParsedLine['tags']): number {
  while (line.charCodeAt(index) === COMMA) {
    const equals = endOfName(line, index + 1, true)
    if (equals === index + 1) throw new LineSyntaxError(line, 'missing tag key')
    const first = line[equals + 1]
    if (line[equals] !== '=' || first === undefined || first === ',' || first === ' ') {
      throw new LineSyntaxError(line, 'missing tag value')
    }
    const end = endOfName(line, equals + 2, true)
    if (end === line.length) throw new LineSyntaxError(line, 'missing fields')
    if (line.charCodeAt(end) === EQUALS) throw new LineSyntaxError(line, 'invalid tag format')
    tags.push([
      unescape(line.slice(index + 1, equals), /\\([, =])/g),
      unescape(line.slice(equals + 1, end), /\\([, =])/g),
    ])
    index = end
  }
  return index
}

function checkTagKeys(line: string, tags: ParsedLine['tags']): void {
  let previous = ''
  let rising = true
  for (const [key] of tags) {
    if (isReserved('tag', key) || key === '\0') {
      throw new LineSyntaxError(line, `cannot use reserved tag key "${key.replace('\0', '\\x00')}"`)
    }
    rising &&= key > previous
    previous = key
  }
  if (!rising && new Set(tags.map(([key]) => key)).size < tags.length) {
    throw new LineSyntaxError(line, 'duplicate tags')
  }
}

/** A 64-bit integer from its digits, or `undefined` if it does not fit. */
function toInteger(digits: string, signed: boolean): bigint | undefined {
  if (digits.length < 16) return BigInt(Number(digits))
  if (digits.length > 21 && digits.replace(/^-?0*/, '').length > 20) return undefined
  const value = BigInt(digits)
  return (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) === value ? value : undefined
}

function outOfRange(digits: string, signed: boolean): string {
  return `strconv.${signed ? 'ParseInt' : 'ParseUint'}: parsing "${digits}": value out of range`
}

/** A field whose value is not in quotes. */
function bareField(line: string, key: string, text: string): ParsedField {
  if (DECIMAL.test(text)) {
    const value = Number(text)
    if (Number.isFinite(value)) return { key, type: 'float', value }
    throw new LineSyntaxError(line, 'invalid float')
  }
  if (WHOLE.test(text)) {
    const signed = text.endsWith('i')
    const type = signed ? 'integer' : 'unsigned'
    const digits = text.slice(0, -1)
    const value = toInteger(digits, signed)
    if (value !== undefined) return { key, type, value }
    throw new LineSyntaxError(line, `unable to parse ${type} ${digits}: ${outOfRange(digits, signed)}`)
  }
  const value = BOOLEANS.get(text)
  if (value !== undefined) return { key, type: 'boolean', value }
  if (!/^[\d.nN-]/.test(text)) throw new LineSyntaxError(line, 'invalid boolean')
  const isFloat = text.length < 1000 && FLOAT_LIKE.test(text) && text.indexOf('.') === text.lastIndexOf('.')
  throw new LineSyntaxError(line, isFloat ? 'invalid float' : 'invalid number')
}

/**
 * Checks the fields and returns where they end. Each value without quotes is put in `bare`.
 * The server does this before it reads the fields, and by other rules for backslashes and stray quotes.
 */
function scanFields(line: string, start: number, bare: ParsedField[]): number {
  let quoted = false
  let equals = 0
  let commas = 0
  let keyStart = start
  let index = start
  for (; index < line.length; index++) {
    const code = line.charCodeAt(index)
    if (code === BACKSLASH) index++
    else if (code === QUOTE && equals > commas) quoted = !quoted
    else if (quoted) continue
    else if (code === SPACE) break
    else if (code === COMMA) {
      commas++
      keyStart = index + 1
    } else if (code === EQUALS) {
      equals++
      if (index === keyStart) throw new LineSyntaxError(line, 'missing field key')
      let end = index + 1
      if (line.charCodeAt(end) === QUOTE) continue
      while (end < line.length && line.charCodeAt(end) !== COMMA && line.charCodeAt(end) !== SPACE) end++
      if (end === index + 1) throw new LineSyntaxError(line, 'missing field value')
      bare.push(bareField(line, line.slice(keyStart, index), line.slice(index + 1, end)))
      index = end - 1
    }
  }
  if (quoted) throw new LineSyntaxError(line, 'unbalanced quotes')
  if (commas !== equals - 1) throw new LineSyntaxError(line, 'invalid field format')
  return Math.min(index, line.length)
}

function endOfValue(text: string, index: number): number {
  for (let quoted = false; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code === BACKSLASH && (text[index + 1] === '"' || text[index + 1] === '\\')) index++
    else if (code === QUOTE) quoted = !quoted
    else if (code === COMMA && !quoted) break
  }
  return index
}

function checkKeyLength(line: string, bytes: number): void {
  if (bytes > MAX_KEY_BYTES) {
    throw new LineSyntaxError(line, `max key length exceeded: ${bytes} > ${MAX_KEY_BYTES}`)
  }
}

/** Reads fields that {@link scanFields} has checked. */
function readFields(line: string, text: string, seriesBytes: number): ParsedField[] {
  const fields: ParsedField[] = []
  for (let start = 0; start < text.length;) {
    let equals = text.indexOf('=', start)
    while (equals > 0 && text.charCodeAt(equals - 1) === BACKSLASH) equals = text.indexOf('=', equals + 1)
    if (equals < 0 || equals === text.length - 1) {
      const rest = text.slice(start, equals < 0 ? undefined : equals)
      throw new LineSyntaxError(line, `invalid value: field-key=${rest}`)
    }
    const written = text.slice(start, equals)
    if (seriesBytes > 0) checkKeyLength(line, seriesBytes + 4 + Buffer.byteLength(written))
    const key = unescape(written, /\\([, ="])/g)
    const end = endOfValue(text, equals + 1)
    fields.push(
      text.charCodeAt(equals + 1) === QUOTE
        ? { key, type: 'string', value: unescape(text.slice(equals + 2, end - 1), /\\(["\\])/g) }
        : bareField(line, key, text.slice(equals + 1, end)),
    )
    start = end + 1
  }
  return fields
}

function readTime(line: string, start: number): bigint | undefined {
  let end = line.charCodeAt(start) === MINUS ? start + 1 : start
  for (; end < line.length; end++) {
    const code = line.charCodeAt(end)
    if (code === SPACE || code === LINE_FEED) break
    if (code < ZERO || code > NINE) throw new LineSyntaxError(line, 'bad timestamp')
  }
  if (end === start) return undefined
  const digits = line.slice(start, end)
  if (digits === '-') throw new LineSyntaxError(line, 'strconv.ParseInt: parsing "-": invalid syntax')
  const time = toInteger(digits, true)
  if (time === undefined) throw new LineSyntaxError(line, outOfRange(digits, true))
  if (end < line.length && /[^ ]/.test(line.slice(end))) throw new LineSyntaxError(line, 'point is invalid')
  return time
}

/** Parses one line as InfluxDB 1 and 2 do. A byte-order mark or a carriage return gets no tolerance. */
export function parseLine(line: string): ParsedLine {
  if (line.length > MAX_LINE_LENGTH) {
    throw new LineSyntaxError(line, `line is longer than ${MAX_LINE_LENGTH} characters`)
  }
  const start = skipBlanks(line, 0)
  const nameEnd = endOfName(line, start, false)
  if (nameEnd === start) throw new LineSyntaxError(line, 'missing measurement')
  if (nameEnd === line.length) throw new LineSyntaxError(line, 'missing fields')
  const tags: ParsedLine['tags'] = []
  const seriesLength = readTags(line, nameEnd, tags)
  checkTagKeys(line, tags)

  // A character takes at most three bytes, so a short line needs no counting.
  const isLong = line.length * 3 > MAX_KEY_BYTES
  const seriesBytes = isLong ? Buffer.byteLength(line.slice(start, seriesLength)) : 0
  checkKeyLength(line, seriesBytes)

  const fieldsStart = skipBlanks(line, seriesLength)
  const bare: ParsedField[] = []
  const fieldsEnd = scanFields(line, fieldsStart, bare)
  const text = line.slice(fieldsStart, fieldsEnd)
  const isPlain = !isLong && !text.includes('"') && !text.includes('\\')
  return {
    measurement: unescape(line.slice(start, nameEnd), /\\([, ="])/g),
    tags,
    fields: isPlain ? bare : readFields(line, text, seriesBytes),
    time: readTime(line, skipBlanks(line, fieldsEnd)),
    seriesLength,
  }
}
