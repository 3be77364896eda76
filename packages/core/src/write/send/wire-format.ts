import { BACKSLASH, EQUALS, LINE_FEED, QUOTE, SPACE, ZERO } from '../../bytes/ascii.js'
import type { Precision } from '../../config/options.js'
import { Batch } from '../batch/batch.js'

const ZEROS: Readonly<Record<Precision, number>> = { ns: 0, us: 3, ms: 6, s: 9 }
const ESCAPE_OR_BACKSLASH = /\\[,= ]|\\/g
const STRING_ESCAPE_OR_BACKSLASH = /="[^"\\]*(?:\\.[^"\\]*)*"|\\[,= ]|\\/gs

/** InfluxDB 3 reads two backslashes in a name or tag as one, where 1 and 2 read two. */
function doubleBackslashes(line: string): string {
  if (!line.includes('\\\\')) return line
  const seriesLength = line.search(/(?<!\\) /)
  const double = (match: string): string => (match === '\\' ? '\\\\' : match)
  return (
    line.slice(0, seriesLength).replace(ESCAPE_OR_BACKSLASH, double) +
    line.slice(seriesLength).replace(STRING_ESCAPE_OR_BACKSLASH, double)
  )
}

/** Whether there are two consecutive backslashes outside string fields. Inside them, all versions agree. */
function hasDoubleBackslashInName(bytes: Buffer): boolean {
  let inFields = false
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]
    if (byte === BACKSLASH) {
      if (bytes[++at] === BACKSLASH) return true
    } else if (byte === SPACE || byte === LINE_FEED) {
      inFields = byte === SPACE
    } else if (byte === EQUALS && inFields && bytes[at + 1] === QUOTE) {
      for (at += 2; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++
    }
  }
  return false
}

/** The batch escaped for InfluxDB 3, or `undefined` if all versions read it the same way. */
export function escapeForV3(batch: Batch): Batch | undefined {
  if (!batch.bytes.includes('\\\\') || !hasDoubleBackslashInName(batch.bytes)) return undefined
  return Batch.of(batch.lines().map(doubleBackslashes))
}

/**
 * The batch with its times in a coarser unit, or `undefined` if a time is finer, as an automatic timestamp
 * can be.
 */
export function shortenTimes({ bytes, ends }: Batch, precision: Precision): Buffer | undefined {
  const zeros = ZEROS[precision]
  const short = Buffer.from(bytes)
  let length = 0
  let start = 0
  for (const end of ends) {
    const isEpoch = bytes[end - 2] === ZERO && bytes[end - 3] === SPACE
    const cut = end - 1 - (isEpoch ? 0 : zeros)
    for (let at = cut; at < end - 1; at++) if (bytes[at] !== ZERO) return undefined
    short.copyWithin(length, start, cut)
    length += cut - start
    short[length++] = LINE_FEED
    start = end
  }
  return short.subarray(0, length)
}
