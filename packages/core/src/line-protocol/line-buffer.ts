import { BACKSLASH, COMMA, DOT, EQUALS, MINUS, QUOTE, SPACE } from '../bytes/ascii.js'
import { viewOf } from '../bytes/cursor.js'
import { tagValueProblem } from './names.js'
import type { Prepared } from './prepared.js'

/** Floats with up to four decimals, below this size, are written from one 31-bit integer. */
const SHORT_FLOAT_LIMIT = 200_000

/** Room past the end, into which a whole word may be written for fewer bytes. */
const SLACK = 4

/** The four digits of each number below 10,000 as one word, the first in its lowest byte. */
const DIGIT_WORDS = new Int32Array(10_000)
for (let high = 0; high < 100; high++) {
  const pair = (value: number): number => (value / 10) | 0 | ((value % 10) << 8)
  for (let low = 0; low < 100; low++)
    DIGIT_WORDS[high * 100 + low] = 0x30303030 | pair(high) | (pair(low) << 16)
}

/** Writes a number below 10,000 without leading zeros, and returns the next position. */
function writeSmall(view: DataView, at: number, value: number): number {
  const zeros = value < 100 ? (value < 10 ? 3 : 2) : value < 1000 ? 1 : 0
  view.setInt32(at, DIGIT_WORDS[value]! >>> (zeros * 8), true)
  return at + 4 - zeros
}

/** The same below 100,000,000. */
function writeMedium(view: DataView, start: number, value: number): number {
  if (value < 10_000) return writeSmall(view, start, value)
  const high = (value / 10_000) | 0
  const at = writeSmall(view, start, high)
  view.setInt32(at, DIGIT_WORDS[value - high * 10_000]!, true)
  return at + 4
}

/** Writes the parts of line protocol straight into one reused buffer, with no strings in between. */
export class LineBuffer {
  bytes = Buffer.allocUnsafe(512)
  length = 0
  #view = viewOf(this.bytes)

  /**
   * A trial buffer lets an encoder check an item at little cost: it leaves out the parts that cannot be refused.
   * As a subclass it would halve the speed of every encoder.
   */
  constructor(private readonly isTrial = false) {}

  byte(byte: number): void {
    this.#reserve(1)[this.length++] = byte
  }

  copy({ words, length }: Prepared): void {
    // One byte, by which an encoder can still tell that it has written something.
    if (this.isTrial) return this.byte(0)
    this.#reserve(length)
    const view = this.#view
    const at = this.length
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i]!, true)
    this.length = at + length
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
    if (this.isTrial) return
    const bytes = this.#reserve(17)
    const view = this.#view
    let at = this.length
    if (value < 0) bytes[at++] = MINUS
    const size = Math.abs(value)
    if (size < 100_000_000) {
      this.length = writeMedium(view, at, size | 0)
      return
    }
    // Two halves, so that the digits come from 32-bit arithmetic.
    const high = Math.floor(size / 100_000_000)
    const low = (size - high * 100_000_000) | 0
    const middle = (low / 10_000) | 0
    at = writeMedium(view, at, high | 0)
    view.setInt32(at, DIGIT_WORDS[middle]!, true)
    view.setInt32(at + 4, DIGIT_WORDS[low - middle * 10_000]!, true)
    this.length = at + 8
  }

  /** Writes a finite number so that it reads back the same. */
  float(value: number): void {
    if (this.isTrial) return
    const size = Math.abs(value)
    const scaled = (size * 10_000 + 0.5) | 0
    // Division rounds as a parser does, so if it gives the value back, so will these digits.
    if (size >= SHORT_FLOAT_LIMIT || scaled / 10_000 !== size) return this.ascii(String(value))
    const bytes = this.#reserve(12)
    let at = this.length
    if (value < 0 || Object.is(value, -0)) bytes[at++] = MINUS
    const whole = (scaled / 10_000) | 0
    const fraction = DIGIT_WORDS[scaled - whole * 10_000]!
    at = writeMedium(this.#view, at, whole)
    bytes[at] = DOT
    this.#view.setInt32(at + 1, fraction, true)
    // The last digits are the highest bytes, so leading zero bits count the trailing zeros.
    const kept = 4 - (Math.clz32(fraction ^ 0x30303030) >>> 3)
    this.length = kept === 0 ? at : at + 1 + kept
  }

  /** Writes a number below a million as six digits. */
  sixDigits(value: number): void {
    this.#reserve(6)
    const high = (value / 10_000) | 0
    this.#view.setInt32(this.length, DIGIT_WORDS[high]! >>> 16, true)
    this.#view.setInt32(this.length + 2, DIGIT_WORDS[value - high * 10_000]!, true)
    this.length += 6
  }

  #unusualTagValue(text: string): boolean {
    if (tagValueProblem(text) !== undefined) return false
    this.text(text.replace(/[,= ]/g, '\\$&'))
    return true
  }

  #reserve(count: number): Buffer {
    return this.length + count + SLACK <= this.bytes.length ? this.bytes : this.#grow(count)
  }

  #grow(count: number): Buffer {
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 4, this.length + count + SLACK))
    this.bytes.copy(larger, 0, 0, this.length)
    this.#view = viewOf(larger)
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
