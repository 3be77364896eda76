import { BACKSLASH, CARRIAGE_RETURN, LINE_FEED, QUOTE, SPACE } from './ascii.js'

// Short strings lose their escapes as bytes, which is quicker than doing it to the text.
const scratch = Buffer.allocUnsafeSlow(1024)

/** The byte that each of JSON's one-letter escapes stands for, or 0. */
const JSON_ESCAPES = new Uint8Array(256)
for (const letter of '"\\/bfnrt')
  JSON_ESCAPES[letter.charCodeAt(0)] = (JSON.parse(`"\\${letter}"`) as string).charCodeAt(0)

/** The inside of a JSON string. `undefined` for a long or unusual one, which is left to `JSON.parse`. */
export function unescapeJson(bytes: Buffer, start: number, end: number): string | undefined {
  if (end - start > scratch.length) return undefined
  let length = 0
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!
    const value = byte === BACKSLASH ? JSON_ESCAPES[bytes[++at]!]! : byte
    if (value === 0 || byte < SPACE) return undefined
    scratch[length++] = value
  }
  return scratch.toString('utf8', 0, length)
}

/** The inside of a quoted CSV cell. Flux writes each line break of a string as CRLF. */
export function unescapeCsv(bytes: Buffer, start: number, end: number): string {
  const out = end - start > scratch.length ? Buffer.allocUnsafe(end - start) : scratch
  let length = 0
  for (let at = start; at < end; at++) {
    const byte = bytes[at]
    if (byte === QUOTE || (byte === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED)) at++
    out[length++] = bytes[at]!
  }
  return out.toString('utf8', 0, length)
}
