/** Orders strings as Go does, by their UTF-8 bytes. JavaScript's own order differs past U+FFFF. */
export function compareStrings(a: string, b: string): number {
  if (a === b) return 0
  const length = Math.min(a.length, b.length)
  for (let index = 0; index < length; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return a.codePointAt(index)! - b.codePointAt(index)!
  }
  return a.length - b.length
}

/** Orders numbers, bigints or booleans of one type. */
export function compareOrdered<T extends number | bigint | boolean>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0
}

/** As Go's `%q`, for printable text. */
export function quote(text: string): string {
  return JSON.stringify(text)
}
