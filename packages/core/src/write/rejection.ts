import { HttpError } from '../errors.js'
import { parseLine, type ParsedLine } from '../line-protocol/parse-line.js'

/** The lines that a server refused, and what is known of the others. */
export interface Blame {
  readonly refused: string[]
  readonly others: string[]
  /** False where the answer does not prove that the others are stored. */
  readonly othersStored: boolean
}

const ABOUT_LINES =
  /partial write|unable to parse|field type conflict|line protocol|retention policy|parsing failed|max-(series|values)/i
const DROPPED = /\bdropped=(\d+)/
const RETENTION = /points (outside|beyond) retention policy/
const CONFLICT = /field type conflict: input field (".*") on measurement (".*") is type (\w+)/
const V3_CONFLICT = /invalid column type for column '(.*)', expected \S+ got iox::column_type::field::(\w+)/
const UNPARSED = /unable to parse '(.*?)': [^\n']*(?:\n|$)/gs

const HOUR = 3_600_000_000_000n

/** Whether the server refused some of the lines, and not the request as a whole. */
export function isAboutLines(error: unknown): error is HttpError {
  if (!(error instanceof HttpError)) return false
  return error.status === 422 || (error.status === 400 && ABOUT_LINES.test(error.reason))
}

/** The fix for a refusal, with a space before it, where the server's message leaves it open. */
export function adviceOn(reason: string): string {
  const isConflict = CONFLICT.test(reason) || V3_CONFLICT.test(reason)
  return isConflict ? ' A field keeps its first type: write that type, or give the field a new name.' : ''
}

function timeOf(line: string): bigint {
  return BigInt(line.slice(line.lastIndexOf(' ') + 1))
}

/** The encoder leaves the limits on length to the server, so a line of ours may not parse. */
function tryParse(line: string): ParsedLine | undefined {
  try {
    return parseLine(line)
  } catch {
    return undefined
  }
}

function hasField(line: string, key: string, type: string): boolean {
  return tryParse(line)?.fields.some((field) => field.key === key && field.type === type) === true
}

function split(lines: readonly string[], isRefused: (line: string) => boolean, othersStored: boolean): Blame {
  const blame: Blame = { refused: [], others: [], othersStored }
  for (const line of lines) (isRefused(line) ? blame.refused : blame.others).push(line)
  return blame
}

function oldest(lines: readonly string[], count: number): Blame {
  const limit = BigInt64Array.from(lines, timeOf).sort()[count - 1]!
  return split(lines, (line) => timeOf(line) <= limit, true)
}

function conflicting(lines: readonly string[], [, key, measurement, type]: RegExpExecArray): Blame {
  // A server reports one shard's error only, and hides the others and any point past retention.
  // Points of the present hour share a shard and are inside any retention, so nothing hides among them.
  const thisHour = (BigInt(Date.now()) * 1_000_000n) / HOUR
  const isComplete = lines.every((line) => timeOf(line) / HOUR === thisHour)
  const isRefused = (line: string): boolean =>
    hasField(line, key!.slice(1, -1), type!) && parseLine(line).measurement === measurement!.slice(1, -1)
  return split(lines, isRefused, isComplete)
}

function conflictingOnV3(lines: readonly string[], [, key, type]: RegExpExecArray): Blame | undefined {
  const blame = split(lines, (line) => hasField(line, key!, type === 'uinteger' ? 'unsigned' : type!), false)
  // The message names no measurement, so it is proof only where one is in question.
  return new Set(blame.refused.map((line) => parseLine(line).measurement)).size === 1 ? blame : undefined
}

/** Works out from a server's message which lines it refused, or returns `undefined` where that is not certain. */
export function findBlame(lines: readonly string[], reason: string): Blame | undefined {
  if (lines.length === 1) return split(lines, () => true, true)

  if (reason.includes("unable to parse '")) {
    const quoted = new Set(Array.from(reason.matchAll(UNPARSED), (match) => match[1]))
    const blame = split(lines, (line) => quoted.has(line), false)
    return blame.refused.length > 0 ? blame : undefined
  }
  const v3Conflict = V3_CONFLICT.exec(reason)
  if (v3Conflict) return conflictingOnV3(lines, v3Conflict)

  const dropped = Number(DROPPED.exec(reason)?.[1] ?? 0)
  if (dropped === 0 || dropped > lines.length) return undefined
  if (dropped === lines.length) return split(lines, () => true, true)
  const conflict = CONFLICT.exec(reason)
  const blame = conflict
    ? conflicting(lines, conflict)
    : RETENTION.test(reason)
      ? oldest(lines, dropped)
      : undefined
  return blame?.refused.length === dropped ? blame : undefined
}
