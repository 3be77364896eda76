import { suggest } from '../../util/checks.js'
import { ValidationError } from '../../errors.js'
import { toBoolean, type Entry } from '../entries.js'
import type { Profile } from './profile.js'

// No TOML or INI library: the Python client reads both with one lenient parser, so its files are often valid
// as neither.

interface Line {
  readonly text: string
  readonly number: number
}

const HEADER = /^\[\[?(?:\s*"([^"]*)"\s*|\s*'([^']*)'\s*|([^\]]*))\]\]?\s*(?:[#;].*)?$/
const PAIR = /^(?:"([^"]*)"\s*|'([^']*)'\s*|([^=:]+))[=:](.*)$/s
const QUOTED = /^(?:"((?:[^"\\]|\\.)*)"|'([^']*)')\s*(?:[#;].*)?$/s
const COMMENTED_SCALAR = /^([\d_.]+|true|false)\s+[#;]/i
const COMMENT = /\s[#;]\s.*/s
const ESCAPE = /\\(u[\da-fA-F]{4}|.)/gs
const ESCAPES: Readonly<Record<string, string>> = { '"': '"', '\\': '\\', t: '\t', n: '\n' }

function splitSections(text: string): Map<string, Line[]> {
  const sections = new Map<string, Line[]>()
  let lines: Line[] = []
  text.split('\n').forEach((raw, index) => {
    const line = raw.trim()
    const header = HEADER.exec(line)
    if (header) {
      const name = header[1] ?? header[2] ?? header[3]!.trim()
      sections.set(name, (lines = sections.get(name) ?? []))
    } else if (/^[^#;]/.test(line)) {
      lines.push({ text: line, number: index + 1 })
    }
  })
  return sections
}

/** A backslash that is not a TOML escape suggests a Windows path, so such a value is left unchanged. */
function unescape(text: string): string {
  const decoded = (escape: string): string | undefined =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : ESCAPES[escape]
  const isEscaped = Array.from(text.matchAll(ESCAPE)).every((match) => decoded(match[1]!) !== undefined)
  return isEscaped ? text.replace(ESCAPE, (_, escape: string) => decoded(escape)!) : text
}

function toEntry({ text, number }: Line, file: string, isTag = false): Entry {
  const pair = PAIR.exec(text)
  if (!pair) throw new ValidationError(`Line ${number} of ${file} is not of the form key = value.`)
  // The Python client lowercases keys, including tag names.
  const key = (pair[1] ?? pair[2] ?? pair[3]!).trim().toLowerCase()
  const label = `${key} in ${file}, line ${number},`
  const written = pair[4]!.trim()
  const quoted = QUOTED.exec(written)
  if (quoted) return { key, value: (quoted[2] ?? unescape(quoted[1]!)).trim(), label }
  if (/^["“”]/.test(written)) {
    throw new ValidationError(`${label} must be enclosed in straight quotation marks, on one line.`)
  }
  // INI has no trailing comments, so strip one only where it cannot be part of the value.
  const isFreeText = isTag || key.includes('password')
  const bare =
    COMMENTED_SCALAR.exec(written)?.[1] ?? (isFreeText ? written : written.replace(COMMENT, '').trim())
  return { key, value: bare.replaceAll('%%', '%'), label }
}

function chooseProfile(sections: Map<string, Line[]>, file: string): string {
  const has = (name: string, key: RegExp): Line | undefined =>
    sections.get(name)!.find((line) => key.test(line.text))
  const names = [...sections.keys()]
  // Require a token too: every CLI profile has one, and another program's section may also have a url.
  const servers = names.filter((name) => has(name, /^url\s*[=:]/i) && has(name, /^token\s*[=:]/i))
  const active = names.filter((name) => {
    const line = has(name, /^active\s*=/i)
    return line && servers.includes(name) && toBoolean(toEntry(line, file))
  })
  const python = names.find((name) => name.toLowerCase() === 'influx2')
  const candidates = active.length > 0 ? active : python ? [python] : servers
  if (candidates.length === 1) return candidates[0]!
  throw new ValidationError(
    candidates.length === 0
      ? `${file} has no [influx2] section, no profile of the influx CLI and no influx2.url property.`
      : `${file} does not have exactly one active profile. Pass one as the profile option: ${candidates.join(', ')}.`,
  )
}

/** Reads the Python client's ini or TOML, or the influx CLI's `configs`. */
export function readSections(text: string, file: string, profile: string | undefined): Profile {
  const sections = splitSections(text)
  const name = profile ?? chooseProfile(sections, file)
  if (!sections.has(name)) {
    throw new ValidationError(`${file} has no profile "${name}". ${suggest(name, [...sections.keys()])}`)
  }
  const entries = (lines: Line[] = []): Entry[] => lines.map((line) => toEntry(line, file))
  const tags = [...sections].find(([section]) => section.toLowerCase() === 'tags')
  return {
    settings: [...entries(sections.get('DEFAULT')), ...entries(sections.get(name))],
    tags: (tags?.[1] ?? []).map((line) => toEntry(line, file, true)),
  }
}
