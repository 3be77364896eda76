import { invalid, isRecord } from '../../util/checks.js'
import { messageOf, ValidationError } from '../../errors.js'
import { isSetting, type Entry } from '../entries.js'
import type { Profile } from './profile.js'

function parse(text: string, file: string): Record<string, unknown> {
  try {
    return JSON.parse(text) as Record<string, unknown>
  } catch (error) {
    // The parser's own message quotes the file, which could leak the token.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1]
    const where = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : ''
    throw new ValidationError(
      `${file} is not valid JSON${where}. Look for a comment, or a stray comma or quote.`,
    )
  }
}

function toEntry([key, value]: [string, unknown], file: string): Entry {
  const label = `${key} in ${file}`
  if (typeof value === 'string') return { key, value: value.trim(), label }
  if (typeof value === 'number' || typeof value === 'boolean') return { key, value: String(value), label }
  if (value === null) return { key, value: '', label }
  throw invalid(label, 'must be a string, a number or a boolean.')
}

/** Reads the Python client's JSON. Its settings are at the top level, or under a profile's name. */
export function readJson(text: string, file: string, profile: string | undefined): Profile {
  const document = parse(text, file)
  const settings = document[profile ?? 'influx2'] ?? (profile === undefined ? document : undefined)
  if (!isRecord(settings)) throw new ValidationError(`${file} has no object "${profile ?? 'influx2'}".`)
  const tags = settings.tags ?? document.tags ?? {}
  if (!isRecord(tags)) throw invalid(`tags in ${file}`, 'must be an object.')
  return {
    settings: Object.entries(settings).flatMap((pair) => (isSetting(pair[0]) ? [toEntry(pair, file)] : [])),
    tags: Object.entries(tags).map((pair) => toEntry(pair, file)),
  }
}
