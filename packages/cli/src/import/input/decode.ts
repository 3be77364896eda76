import { ValidationError } from '@influx-orm/core'
import { excerpt, invalid } from '@influx-orm/core/internal/util'
import iconv from 'iconv-lite'
import { isAscii } from 'node:buffer'
import { CHUNK_SIZE, withFullStart } from './bytes.js'

/** The only code page that is guessed. */
export const WESTERN = 'windows-1252'

const BYTE_ORDER_MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
] as const

/** Evidence against Windows-1252: runs of high bytes, bytes that are rare in Western text, and UTF-8 letters. */
const NOT_WESTERN =
  /[\x80-\xff]{3}|(?<![a-z])[\x80-\xff]{2}(?![a-z])|[\x81-\x83\x86-\x88\x8d\x8f\x90\x9d]|[\xc2-\xc5][\x80-\xbf]/i

/**
 * Decodes the next bytes, or flushes if `bytes` is omitted. Returns `undefined` if they are invalid in the
 * encoding.
 */
type Decode = (bytes?: Buffer) => string | undefined

export function countLineFeeds(text: string): number {
  let count = 0
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++
  return count
}

function decoderOf(encoding: string): Decode {
  if (/^utf-?8$/i.test(encoding)) {
    const decoder = new TextDecoder('utf-8', { fatal: true })
    return (bytes) => {
      try {
        return decoder.decode(bytes, { stream: bytes !== undefined })
      } catch {
        return undefined
      }
    }
  }
  if (!iconv.encodingExists(encoding)) {
    throw invalid('--encoding', `${excerpt(encoding)} is unknown. Use a name such as windows-1251 or gbk.`)
  }
  const decoder = iconv.getDecoder(encoding)
  return (bytes) => {
    const text = bytes ? decoder.write(bytes) : (decoder.end() ?? '')
    return !/^utf/i.test(encoding) && text.includes('\ufffd') ? undefined : text
  }
}

function markedEncoding(start: Buffer): string | undefined {
  const text = start.toString('latin1', 0, 8)
  const marked = BYTE_ORDER_MARKS.find(([mark]) => text.startsWith(mark))
  if (marked) return marked[1]
  if (/^(?:[^\0]\0){3}/.test(text)) return 'utf-16le'
  return /^(?:\0[^\0]){3}/.test(text) ? 'utf-16be' : undefined
}

function guessEncoding(bytes: Buffer, isWhole: boolean): string {
  const decode = decoderOf('utf-8')
  const isUtf8 = decode(bytes) !== undefined && (!isWhole || decode() !== undefined)
  return isUtf8 || NOT_WESTERN.test(bytes.toString('latin1')) ? 'utf-8' : WESTERN
}

function undecodable(bytes: Buffer, encoding: string, firstLine: number): ValidationError {
  // The bytes may start inside a character, so the first few do not count.
  const text = iconv.decode(bytes, encoding)
  const line = firstLine + countLineFeeds(text.slice(0, Math.max(0, text.indexOf('\ufffd', 3))))
  return new ValidationError(
    `Line ${line} is not ${encoding.toUpperCase()} text. Name the file's encoding with --encoding, such as windows-1252, windows-1251, gbk or shift_jis.`,
  )
}

/**
 * Decodes a file. A byte-order mark overrides `given`. With neither, the encoding is guessed at the first
 * non-ASCII character, however late that is, and passed to `onGuess`.
 */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  given: string | undefined,
  onGuess: (encoding: string) => void,
): AsyncGenerator<string> {
  let encoding: string | undefined
  let decode: Decode | undefined
  let held = Buffer.alloc(0)
  let line = 1
  let isFirst = true

  const toText = (bytes: Buffer, isLast: boolean): string => {
    if (encoding === undefined) onGuess((encoding = guessEncoding(bytes, isLast)))
    decode ??= decoderOf(encoding)
    const text = decode(bytes)
    const rest = isLast ? decode() : ''
    if (text === undefined || rest === undefined) throw undecodable(bytes, encoding, line)
    return text + rest
  }

  for await (const chunk of withFullStart(chunks, 8)) {
    if (isFirst) encoding = markedEncoding(chunk) ?? given
    isFirst = false
    let text = ''
    if (encoding !== undefined) text = toText(chunk, false)
    else if (held.length === 0 && isAscii(chunk)) text = chunk.toString('latin1')
    else if ((held = Buffer.concat([held, chunk])).length > CHUNK_SIZE) {
      text = toText(held, false)
      held = Buffer.alloc(0)
    }
    line += countLineFeeds(text)
    yield text
  }
  if (decode || held.length > 0) yield toText(held, true)
}

/** Makes every line end a line feed. */
export async function* withLineFeeds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let held = ''
  for await (const piece of pieces) {
    const text = held + piece
    held = text.endsWith('\r') ? '\r' : ''
    yield (held ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n')
  }
  if (held) yield '\n'
}
