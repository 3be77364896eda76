// Each put writes UTF-8 at a position and returns the next one, or -1 if it cannot write the text.
import { BACKSLASH, COMMA, EQUALS, QUOTE, SPACE } from '../bytes/ascii.js'

/** The most bytes that a text takes, escaped and quoted. */
export function maxTextBytes(text: string): number {
  return text.length * 3 + 2
}

/** One code unit beyond ASCII. A lone surrogate gives -1. */
function putWide(view: DataView, start: number, text: string, index: number): number {
  const code = text.codePointAt(index)!
  let at = start
  if (code < 0x800) {
    view.setUint8(at++, 0xc0 | (code >> 6))
  } else if (code >= 0xd800 && code <= 0xdfff) {
    // The second half of a pair was written with the first.
    return index > 0 && text.codePointAt(index - 1)! > 0xffff ? at : -1
  } else {
    if (code > 0xffff) view.setUint8(at++, 0xf0 | (code >> 18))
    view.setUint8(at++, code > 0xffff ? 0x80 | ((code >> 12) & 0x3f) : 0xe0 | (code >> 12))
    view.setUint8(at++, 0x80 | ((code >> 6) & 0x3f))
  }
  view.setUint8(at, 0x80 | (code & 0x3f))
  return at + 1
}

/** Whether a tag's value has no backslash, control character or surrogate, and so is sure to be written. */
export function isPlainTag(text: string): boolean {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code < SPACE || code === BACKSLASH || code >= 0xd800) return false
  }
  return true
}

/** A tag's value, escaped. One with a backslash, a control character or a lone surrogate gives -1. */
export function putPlainTag(view: DataView, start: number, text: string): number {
  let at = start
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code < 0x80) {
      if (code === SPACE || code === COMMA || code === EQUALS) view.setUint8(at++, BACKSLASH)
      else if (code < SPACE || code === BACKSLASH) return -1
      view.setUint8(at++, code)
    } else {
      at = putWide(view, at, text, index)
      if (at < 0) return -1
    }
  }
  return at
}

/** A string field, quoted and escaped. One with a lone surrogate gives -1. */
export function putString(view: DataView, start: number, text: string): number {
  view.setUint8(start, QUOTE)
  let at = start + 1
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    if (code < 0x80) {
      if (code === QUOTE || code === BACKSLASH) view.setUint8(at++, BACKSLASH)
      view.setUint8(at++, code)
    } else {
      at = putWide(view, at, text, index)
      if (at < 0) return -1
    }
  }
  view.setUint8(at, QUOTE)
  return at + 1
}
