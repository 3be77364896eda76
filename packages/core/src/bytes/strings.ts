const SLOTS = 4096
const SLOT_BYTES = 64

// Tags repeat from row to row, and decoding UTF-8 costs a call into C++. A fixed table holds recent short strings.
const slotStrings = new Array<string>(SLOTS).fill('')
const slotLengths = new Uint8Array(SLOTS)
const slotBytes = new Uint8Array(SLOTS * SLOT_BYTES)

/** Folds one byte into the hash that {@link decodeString} takes. Callers do this while they look for the end. */
export function mix(hash: number, byte: number): number {
  return (Math.imul(hash, 31) + byte) | 0
}

/** Decodes UTF-8. Any hash gives the right string; a good one finds it in the table. */
export function decodeString(bytes: Buffer, start: number, end: number, hash: number): string {
  const length = end - start
  if (length > SLOT_BYTES) return bytes.toString('utf8', start, end)
  const slot = (hash ^ (hash >>> 12)) & (SLOTS - 1)
  const offset = slot * SLOT_BYTES - start
  if (slotLengths[slot] === length) {
    let at = start
    while (at < end && slotBytes[offset + at] === bytes[at]) at++
    if (at === end) return slotStrings[slot]!
  }
  for (let at = start; at < end; at++) slotBytes[offset + at] = bytes[at]!
  slotLengths[slot] = length
  return (slotStrings[slot] = bytes.toString('utf8', start, end))
}
