import { parseLine, type ParsedLine } from '../../line-protocol/parse-line.js'
import { causeIn } from './classify.js'

/** The lines that a server's message identifies as rejected, and the others. */
export interface RejectedLines {
  readonly rejected: string[]
  readonly others: string[]
  /**
   * What the message proves.
   * - `both`: these lines were rejected, and the others were stored.
   * - `rejected`: these lines were rejected, and the others may or may not be stored.
   * - `neither`: these lines are only suspects.
   */
  readonly proves: 'both' | 'rejected' | 'neither'
}

/** Matches the last count in the message, which is the server's. An earlier "dropped=" could be a user's tag. */
const DROPPED = /^partial write: .* dropped=(\d+)(?: for database: .*)?$/s
/**
 * Excludes the messages of InfluxDB 1.11 and later that also name a write window, which can reject the newest
 * points.
 */
const RETENTION =
  /^partial write: (?:points beyond retention policy dropped=|dropped \d+ points outside retention policy of duration \S+ (?:- oldest|dropped=))/
const CONFLICT = /^partial write: field type conflict: input field "(.*)" on measurement "(.*)" is type (\w+)/
const V3_CONFLICT =
  /^line protocol pars[^:]*: invalid column type for column '(.*)', expected \S+ got iox::column_type::(?:field::)?(\w+)/
const UNPARSED = /unable to parse '(.*?)': [^\n']*(?:\n|$)/gs
const NUMBERED = /^[\w\s,:]*errors encountered on line\(s\):/
const LINE_NUMBER = /\bline (\d+)(?::| \(1-based\))/g

const HOUR = 3_600_000_000_000n

/** Advice to append to a rejection, with a leading space, if the server's message does not say how to fix it. */
export function adviceOn(reason: string): string {
  const isConflict = /field type conflict|invalid column type for column/.test(reason)
  return isConflict ? ' A field keeps its first type: write that type, or give the field a new name.' : ''
}

function timeOf(line: string): bigint {
  return BigInt(line.slice(line.lastIndexOf(' ') + 1))
}

/** The encoder leaves length limits to the server, so even a line that we encoded may fail to parse. */
function tryParse(line: string): ParsedLine | undefined {
  try {
    return parseLine(line)
  } catch {
    return undefined
  }
}

function hasColumn(line: string, key: string, type: string): boolean {
  const parsed = tryParse(line)
  if (!parsed) return false
  if (type === 'tag') return parsed.tags.some(([name]) => name === key)
  return parsed.fields.some((field) => field.key === key && field.type === type)
}

function partition(
  lines: readonly string[],
  proves: RejectedLines['proves'],
  isRejected: (line: string, index: number) => boolean,
): RejectedLines | undefined {
  const found: RejectedLines = { rejected: [], others: [], proves }
  lines.forEach((line, index) => (isRejected(line, index) ? found.rejected : found.others).push(line))
  return found.rejected.length > 0 ? found : undefined
}

function findOldest(lines: readonly string[], count: number): RejectedLines | undefined {
  const limit = BigInt64Array.from(lines, timeOf).sort()[count - 1]!
  return partition(lines, 'both', (line) => timeOf(line) <= limit)
}

function findConflicts(lines: readonly string[], match: RegExpExecArray): RejectedLines | undefined {
  const [, key, measurement, type] = match
  // A server reports the error of only one shard, and omits other shards' errors and points past the
  // retention. Points of the current hour share a shard and are within any retention, so for them the message
  // is complete.
  const thisHour = (BigInt(Date.now()) * 1_000_000n) / HOUR
  const isOneShard = lines.every((line) => timeOf(line) / HOUR === thisHour)
  return partition(
    lines,
    isOneShard ? 'both' : 'neither',
    (line) => hasColumn(line, key!, type!) && parseLine(line).measurement === measurement,
  )
}

function findConflictsOnV3(lines: readonly string[], match: RegExpExecArray): RejectedLines | undefined {
  const [key, type] = [match[1]!, match[2] === 'uinteger' ? 'unsigned' : match[2]!]
  const found = partition(lines, 'rejected', (line) => hasColumn(line, key, type))
  const parsed = found?.rejected.map((line) => parseLine(line)) ?? []
  // The message names no measurement, and a line that uses the name twice conflicts only with itself.
  const usesNameTwice = ({ tags, fields }: ParsedLine): boolean =>
    tags.filter(([name]) => name === key).length + fields.filter((field) => field.key === key).length > 1
  const isProof = new Set(parsed.map((line) => line.measurement)).size === 1 && !parsed.some(usesNameTwice)
  return isProof ? found : undefined
}

function findByQuotedText(lines: readonly string[], cause: string): RejectedLines | undefined {
  if (lines.some((line) => line.includes("unable to parse '"))) return undefined
  const texts = new Set(Array.from(cause.matchAll(UNPARSED), (match) => match[1]))
  return partition(lines, 'rejected', (line) => texts.has(line))
}

/** Cloud Serverless, Dedicated and Clustered report the numbers of up to 100 rejected lines. */
function findByLineNumber(lines: readonly string[], cause: string): RejectedLines | undefined {
  // A line break in a string could shift the numbers, and text in a quoted line could be mistaken for a line
  // number.
  if (lines.some((line) => /\n|line\\? \d/.test(line))) return undefined
  const numbers = new Set(Array.from(cause.matchAll(LINE_NUMBER), (match) => Number(match[1])))
  if ([...numbers].some((number) => number < 1 || number > lines.length)) return undefined
  return partition(lines, 'rejected', (_, index) => numbers.has(index + 1))
}

/** InfluxDB 1 and 2 say how many points they dropped, and why they dropped the first. */
function findByDroppedCount(lines: readonly string[], cause: string): RejectedLines | undefined {
  const count = Number(DROPPED.exec(cause)?.[1] ?? 0)
  if (count === 0 || count > lines.length) return undefined
  if (count === lines.length) return partition(lines, 'both', () => true)
  const conflict = CONFLICT.exec(cause)
  const found = conflict
    ? findConflicts(lines, conflict)
    : RETENTION.test(cause)
      ? findOldest(lines, count)
      : undefined
  return found?.rejected.length === count ? found : undefined
}

/** Works out from a server's message which lines it rejected, or returns `undefined` where it does not say. */
export function findRejectedLines(lines: readonly string[], reason: string): RejectedLines | undefined {
  if (lines.length === 1) return partition(lines, 'both', () => true)
  const cause = causeIn(reason)
  if (/^(?:partial write[^:]*: )?unable to parse '/.test(cause)) return findByQuotedText(lines, cause)
  if (NUMBERED.test(cause)) return findByLineNumber(lines, cause)
  const v3Conflict = V3_CONFLICT.exec(cause)
  return v3Conflict ? findConflictsOnV3(lines, v3Conflict) : findByDroppedCount(lines, cause)
}
