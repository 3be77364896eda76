import { describe, excerpt, invalid, isRecord } from '../util/checks.js'
import { Prepared } from './prepared.js'

/** The places of a line that hold a name. */
export type NameKind = 'measurement' | 'tag' | 'field'

const RESERVED: Readonly<Record<NameKind, readonly string[]>> = {
  measurement: [],
  tag: ['time', '_field', '_measurement'],
  field: ['time'],
}

/** Whether InfluxDB keeps this name for itself. */
export function isReserved(kind: NameKind, name: string): boolean {
  return RESERVED[kind].includes(name)
}

/** Why line protocol cannot carry this text as a tag's value, if it cannot. */
export function tagValueProblem(text: string): string | undefined {
  if (!text.isWellFormed()) return 'holds a lone surrogate, which UTF-8 cannot carry'
  if (/[\0\t\n\r]/.test(text)) return 'holds a line break, tab or NUL, which only a string field can carry'
  if (text.endsWith('\\')) return 'ends in a backslash, which line protocol cannot carry'
  // InfluxDB 1 and 2 then lose track of where the line ends.
  if (text.includes('\\ ')) return 'holds a backslash before a space, which line protocol cannot carry safely'
  return undefined
}

function nameProblem(kind: NameKind, name: string): string | undefined {
  if (name === '') return 'is empty'
  if (isReserved(kind, name)) return 'is reserved by InfluxDB'
  if (kind === 'measurement' && name.startsWith('#')) return 'starts with #, which makes its lines comments'
  if (kind === 'measurement' && name.startsWith('\ufeff')) return 'starts with a byte-order mark'
  if (/\\[,="]/.test(name)) return 'holds a backslash before , = or ", which servers read in different ways'
  return tagValueProblem(name)
}

/** Checks a name and escapes it. `owner` leads the error's message, as in `Climate.site: `. */
export function escapeName(kind: NameKind, name: unknown, owner = ''): string {
  if (typeof name !== 'string') throw invalid(`${owner}${kind}`, `must be a string, got ${describe(name)}.`)
  const problem = nameProblem(kind, name)
  if (problem) throw invalid(`${owner}${kind} name ${excerpt(name)}`, `${problem}. Choose another name.`)
  // An escaped = in a measurement is stored differently by each major version, but all keep a plain one.
  return name.replace(kind === 'measurement' ? /[, ]/g : /[,= ]/g, '\\$&')
}

/** Checks tags that are given as an option. */
export function checkTags(tags: unknown, path: string): void {
  if (!isRecord(tags)) throw invalid(path, `must be an object of tag values, got ${describe(tags)}.`)
  for (const [name, value] of Object.entries(tags)) {
    escapeName('tag', name, `${path}: `)
    const problem =
      typeof value === 'string' ? tagValueProblem(value) : `must be a string, got ${describe(value)}`
    if (problem) throw invalid(`${path}.${name}`, `${problem}.`)
  }
}

const MAX_CACHED_NAMES = 4096
const MAX_CACHED_LENGTH = 256
const cachedNames: Readonly<Record<NameKind, Map<string, Prepared>>> = {
  measurement: new Map(),
  tag: new Map(),
  field: new Map(),
}

/** A name as it stands in a line: `cpu`, `,host=` or `load=`. Cached, as a few names repeat in every point. */
export function nameBytes(kind: NameKind, name: string): Prepared {
  const cache = cachedNames[kind]
  let bytes = cache.get(name)
  if (bytes === undefined) {
    const escaped = escapeName(kind, name)
    bytes = new Prepared(kind === 'measurement' ? escaped : kind === 'tag' ? `,${escaped}=` : `${escaped}=`)
    if (cache.size === MAX_CACHED_NAMES) cache.clear()
    if (name.length <= MAX_CACHED_LENGTH) cache.set(name, bytes)
  }
  return bytes
}
