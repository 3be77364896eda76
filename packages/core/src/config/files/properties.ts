import type { Entry } from '../entries.js'
import type { Profile } from './profile.js'

const PREFIX = 'influx2.'
const TAG_PREFIX = 'influx2.tags.'
const PROPERTY = /^((?:[^\\=:\s]|\\.)*)\s*[=:]?\s*(.*)$/s
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' }

function unescape(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, escape: string) =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape),
  )
}

function isContinued(line: string): boolean {
  let end = line.length
  while (line[end - 1] === '\\') end--
  return (line.length - end) % 2 === 1
}

/** Whether a text holds the Java client's properties. */
export function isProperties(text: string): boolean {
  const lines = text.split('\n').map((line) => line.trimStart())
  return lines.some((line) => line.startsWith(PREFIX)) && !lines.some((line) => line.startsWith('['))
}

/** Reads the Java client's `influx2.properties`. */
export function readProperties(text: string, file: string): Profile {
  const settings: Entry[] = []
  const tags: Entry[] = []
  const lines = text.split('\n').map((line) => line.trimStart())
  for (let index = 0; index < lines.length; index++) {
    const number = index + 1
    let line = lines[index]!
    if (/^[#!]/.test(line)) continue
    while (isContinued(line)) line = line.slice(0, -1) + (lines[++index] ?? '')
    if (!line.startsWith(PREFIX)) continue
    const [, name = '', value = ''] = PROPERTY.exec(line)!.map(unescape)
    const isTag = name.startsWith(TAG_PREFIX)
    const key = name.slice((isTag ? TAG_PREFIX : PREFIX).length)
    ;(isTag ? tags : settings).push({
      key,
      value: value.trim(),
      label: `${name} in ${file}, line ${number},`,
    })
  }
  return { settings, tags }
}
