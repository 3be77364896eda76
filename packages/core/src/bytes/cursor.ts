/** A place in some bytes. Readers move it past what they read, so that they can return the value itself. */
export interface Cursor {
  at: number
  /** A view of the same bytes, through which four can be read as quickly as one. */
  readonly view: DataView
  /** The nanoseconds past the millisecond of the last time that was read. */
  nanoseconds: number
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}

export function cursorIn(bytes: Buffer): Cursor {
  return { at: 0, view: viewOf(bytes), nanoseconds: 0 }
}

/** Whether two ranges of at least four bytes are equal. The last word may overlap the one before. */
export function sameBytes(a: DataView, aStart: number, b: DataView, bStart: number, length: number): boolean {
  const last = length - 4
  for (let offset = 0; offset < last; offset += 4) {
    if (a.getInt32(aStart + offset, true) !== b.getInt32(bStart + offset, true)) return false
  }
  return a.getInt32(aStart + last, true) === b.getInt32(bStart + last, true)
}
