import { BACKSLASH, COMMA, DOT, EQUALS, MINUS, QUOTE, SPACE, ZERO } from '../bytes/ascii.js'
import { tagValueProblem } from './names.js'

/** Floats with up to four decimals, below this size, are written from one 31-bit integer. */
const SHORT_FLOAT_LIMIT = 200_000

function countDigits(value: number): number {
  if (value < 10_000) return value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4
  if (value < 100_000_000) return value < 1_000_000 ? (value < 100_000 ? 5 : 6) : value < 10_000_000 ? 7 : 8
  return value < 1_000_000_000 ? 9 : 10
}

/** Writes the parts of line protocol straight into one reused buffer, with no strings in between. */
export class LineBuffer {
  bytes = Buffer.allocUnsafe(1024)
  length = 0

  byte(byte: number): void {
    this.#reserve(1)[this.length++] = byte
  }

  /** Copies prepared bytes. For a few bytes a loop beats the call into `set`. */
  copy(source: Uint8Array): void {
    const bytes = this.#reserve(source.length)
    const at = this.length
    for (let i = 0; i < source.length; i++) bytes[at + i] = source[i]!
    this.length = at + source.length
  }

  /** Writes text that needs no escaping. */
  text(text: string): void {
    this.length += this.#reserve(text.length * 3).write(text, this.length)
  }

  /** Writes a few ASCII characters. */
  ascii(text: string): void {
    const bytes = this.#reserve(text.length)
    const at = this.length
    for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i)
    this.length = at + text.length
  }

  /** Writes a tag's value, escaped. Returns false if line protocol cannot carry it. */
  tagValue(text: string): boolean {
    const bytes = this.#reserve(text.length * 3)
    let at = this.length
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code < 0x80) {
        if (code === SPACE || code === COMMA || code === EQUALS) bytes[at++] = BACKSLASH
        else if (code < SPACE || code === BACKSLASH) return this.#unusualTagValue(text)
        bytes[at++] = code
      } else {
        at = writeWide(bytes, at, text, i)
        if (at < 0) return false
      }
    }
    this.length = at
    return true
  }

  /** Writes a string field, quoted and escaped. Returns false if it holds a lone surrogate. */
  string(text: string): boolean {
    const bytes = this.#reserve(text.length * 3 + 2)
    let at = this.length
    bytes[at++] = QUOTE
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i)
      if (code < 0x80) {
        if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH
        bytes[at++] = code
      } else {
        at = writeWide(bytes, at, text, i)
        if (at < 0) return false
      }
    }
    bytes[at++] = QUOTE
    this.length = at
    return true
  }

  /** Writes a safe integer. */
  integer(value: number): void {
    if (value < 0) this.byte(MINUS)
    const size = Math.abs(value)
    if (size <= 0x7fffffff) return this.digits(size, countDigits(size))
    // Two halves, so that the digits come from 32-bit arithmetic.
    const high = Math.floor(size / 100_000_000)
    this.digits(high, countDigits(high))
    this.digits(size - high * 100_000_000, 8)
  }

  /** Writes a finite number so that it reads back the same. */
  float(value: number): void {
    const size = Math.abs(value)
    const scaled = (size * 10_000 + 0.5) | 0
    // Division rounds as a parser does, so if it gives the value back, so will these digits.
    if (size >= SHORT_FLOAT_LIMIT || scaled / 10_000 !== size) return this.ascii(String(value))
    if (value < 0 || Object.is(value, -0)) this.byte(MINUS)
    const whole = (scaled / 10_000) | 0
    this.digits(whole, countDigits(whole))
    const fraction = scaled - whole * 10_000
    if (fraction === 0) return
    this.byte(DOT)
    this.digits(fraction, 4)
    while (this.bytes[this.length - 1] === ZERO) this.length--
  }

  /** Writes exactly `count` digits of a number below 2^31, with leading zeros. */
  digits(value: number, count: number): void {
    const bytes = this.#reserve(count)
    const start = this.length
    let rest = value | 0
    for (let at = start + count - 1; at >= start; at--) {
      const next = (rest / 10) | 0
      bytes[at] = ZERO + rest - next * 10
      rest = next
    }
    this.length = start + count
  }

  #unusualTagValue(text: string): boolean {
    if (tagValueProblem(text) !== undefined) return false
    this.text(text.replace(/[,= ]/g, '\\$&'))
    return true
  }

  #reserve(count: number): Buffer {
    return this.length + count <= this.bytes.length ? this.bytes : this.#grow(count)
  }

  #grow(count: number): Buffer {
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 4, this.length + count))
    this.bytes.copy(larger, 0, 0, this.length)
    return (this.bytes = larger)
  }
}

/** Writes one non-ASCII code unit as UTF-8, and returns the next position, or -1 for a lone surrogate. */
function writeWide(bytes: Buffer, start: number, text: string, index: number): number {
  const code = text.codePointAt(index)!
  let at = start
  if (code < 0x800) {
    bytes[at++] = 0xc0 | (code >> 6)
  } else if (code >= 0xd800 && code <= 0xdfff) {
    // The second half of a pair was written with the first.
    return index > 0 && text.codePointAt(index - 1)! > 0xffff ? at : -1
  } else {
    if (code > 0xffff) bytes[at++] = 0xf0 | (code >> 18)
    bytes[at++] = code > 0xffff ? 0x80 | ((code >> 12) & 0x3f) : 0xe0 | (code >> 12)
    bytes[at++] = 0x80 | ((code >> 6) & 0x3f)
  }
  bytes[at++] = 0x80 | (code & 0x3f)
  return at
}
