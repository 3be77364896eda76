import { viewOf } from '../bytes/cursor.js'
import { tagValueProblem } from './names.js'
import type { Prepared } from './prepared.js'
import { MAX_NUMBER_BYTES, putFloat, putInteger, putSixDigits } from './put-number.js'
import { maxTextBytes, putPlainTag, putString } from './put-text.js'

/** Room past the end, into which a whole word may be written for fewer bytes. */
const SLACK = 4

/** Writes the parts of line protocol straight into one reused buffer, with no strings in between. */
export class LineBuffer {
  bytes = Buffer.allocUnsafe(512)
  length = 0
  #view = viewOf(this.bytes)

  /** A trial only shows whether items can be encoded, so an encoder may leave out what it has checked. */
  constructor(readonly isTrial = false) {}

  /** Makes room for more bytes, and returns a view of the whole buffer. */
  reserve(count: number): DataView {
    if (this.length + count + SLACK > this.bytes.length) this.#grow(count)
    return this.#view
  }

  byte(byte: number): void {
    this.reserve(1).setUint8(this.length++, byte)
  }

  copy({ words, length }: Prepared): void {
    const view = this.reserve(length)
    const at = this.length
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i]!, true)
    this.length = at + length
  }

  /** Writes text that needs no escaping. */
  text(text: string): void {
    this.reserve(maxTextBytes(text))
    this.length += this.bytes.write(text, this.length)
  }

  /** Writes a few ASCII characters. */
  ascii(text: string): void {
    const view = this.reserve(text.length)
    const at = this.length
    for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i))
    this.length = at + text.length
  }

  /** Writes a tag's value, escaped. Returns false if line protocol cannot carry it. */
  tagValue(text: string): boolean {
    if (this.#advance(putPlainTag(this.reserve(maxTextBytes(text)), this.length, text))) return true
    if (tagValueProblem(text) !== undefined) return false
    this.text(text.replace(/[,= ]/g, '\\$&'))
    return true
  }

  /** Writes a string field, quoted and escaped. Returns false if it holds a lone surrogate. */
  string(text: string): boolean {
    return this.#advance(putString(this.reserve(maxTextBytes(text)), this.length, text))
  }

  /** Writes a safe integer. */
  integer(value: number): void {
    this.length = putInteger(this.reserve(MAX_NUMBER_BYTES), this.length, value)
  }

  /** Writes a finite number so that it reads back the same. */
  float(value: number): void {
    const isWritten = this.#advance(putFloat(this.reserve(MAX_NUMBER_BYTES), this.length, value))
    if (!isWritten) this.ascii(String(value))
  }

  /** Writes a number below a million as six digits. */
  sixDigits(value: number): void {
    this.length = putSixDigits(this.reserve(6), this.length, value)
  }

  #advance(next: number): boolean {
    if (next >= 0) this.length = next
    return next >= 0
  }

  #grow(count: number): void {
    const larger = Buffer.allocUnsafe(Math.max(this.bytes.length * 4, this.length + count + SLACK))
    this.bytes.copy(larger, 0, 0, this.length)
    this.bytes = larger
    this.#view = viewOf(larger)
  }
}
