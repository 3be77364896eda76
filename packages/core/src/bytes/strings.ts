import { sameBytes } from './cursor.js'

const SLOT_BITS = 12
const SLOTS = 1 << SLOT_BITS
const SLOT_BYTES = 64
const GOLDEN = 0x9e3779b1

// Tags repeat from row to row, and decoding UTF-8 costs a call into C++. A fixed table holds recent short strings.
const slotStrings = new Array<string>(SLOTS).fill('')
const slotLengths = new Uint8Array(SLOTS)
const slotView = new DataView(new ArrayBuffer(SLOTS * SLOT_BYTES))

/** Up to three bytes are their own key. */
function decodeTiny(bytes: Buffer, start: number, length: number): string {
  let word = 0
  for (let offset = 0; offset < length; offset++) word = (word << 8) | bytes[start + offset]!
  const slot = Math.imul(word, GOLDEN) >>> (32 - SLOT_BITS)
  if (slotLengths[slot] === length && slotView.getInt32(slot * SLOT_BYTES, true) === word)
    return slotStrings[slot]!
  slotView.setInt32(slot * SLOT_BYTES, word, true)
  slotLengths[slot] = length
  return (slotStrings[slot] = bytes.toString('utf8', start, start + length))
}

function remember(slot: number, bytes: Buffer, view: DataView, start: number, length: number): string {
  for (let offset = 0; offset < length; offset += 4) {
    const at = Math.min(offset, length - 4)
    slotView.setInt32(slot * SLOT_BYTES + at, view.getInt32(start + at, true), true)
  }
  slotLengths[slot] = length
  return (slotStrings[slot] = bytes.toString('utf8', start, start + length))
}

/** Decodes UTF-8. `view` is of the same bytes. */
export function decodeString(bytes: Buffer, view: DataView, start: number, end: number): string {
  const length = end - start
  if (length < 4) return length === 0 ? '' : decodeTiny(bytes, start, length)
  if (length > SLOT_BYTES) return bytes.toString('utf8', start, end)
  let hash = view.getInt32(end - 4, true)
  for (let at = start; at < end - 4; at += 4)
    hash = Math.imul(hash ^ (hash >>> 15), GOLDEN) ^ view.getInt32(at, true)
  const slot = Math.imul(hash ^ (hash >>> 15), GOLDEN) >>> (32 - SLOT_BITS)
  const isKnown = slotLengths[slot] === length && sameBytes(view, start, slotView, slot * SLOT_BYTES, length)
  return isKnown ? slotStrings[slot]! : remember(slot, bytes, view, start, length)
}
