import { compareStrings } from '../../go/strings.js'
import { internal, unsupported } from '../errors.js'
import { isNull, type Value } from '../language/values.js'
import { checkLimit } from '../limits.js'
import { builtin, type Call, type Definition, type Definitions } from './define.js'

const SPACE =
  '\t\n\v\f\r \u0085\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000'

/** A function whose first parameters, `v` and those named, are strings. It rejects nulls, as the server does. */
function text(
  names: string[],
  result: string,
  compute: (strings: [string, string, string], call: Call) => Value,
  more = '',
): Definition {
  const all = ['v', ...names]
  return builtin(`(${all.map((name) => `${name}: string`).join(', ')}${more}) => ${result}`, (call) => {
    const missing = all.find((name) => isNull(call.value(name)))
    if (missing !== undefined)
      throw internal(`expected argument "${missing}" to be of type string, got a null`)
    const strings = all.map((name) => call.string(name)) as [string, string, string]
    call.runtime.spend('cells', strings[0].length)
    return compute(strings, call)
  })
}

function characters(value: string): string[] {
  return Array.from(value)
}

/** Go changes the case of each character alone, and never into several. */
function changeCase(value: string, change: 'toUpperCase' | 'toLowerCase'): string {
  if (/[İ\u1f80-\u1fff]/.test(value))
    throw unsupported('changing the case of İ or of Greek with an iota below')
  return value.replace(/[^]/gu, (character) =>
    character[change]().length === character.length ? character[change]() : character,
  )
}

function trim(value: string, cutset: string, sides: 'left' | 'right' | 'both'): string {
  const [all, cut] = [characters(value), new Set(cutset)]
  const start = sides === 'right' ? 0 : all.findIndex((character) => !cut.has(character))
  const last = sides === 'left' ? all.length - 1 : all.findLastIndex((character) => !cut.has(character))
  return start < 0 ? '' : all.slice(start, last + 1).join('')
}

/** Go's string indexes are byte offsets. */
function byteIndex(value: string, index: number): bigint {
  return BigInt(index < 0 ? index : Buffer.byteLength(value.slice(0, index)))
}

function split(value: string, separator: string, limit = -1): string[] {
  const parts = separator === '' ? characters(value) : value.split(separator)
  if (limit < 0 || limit >= parts.length) return parts
  return limit === 0 ? [] : [...parts.slice(0, limit - 1), parts.slice(limit - 1).join(separator)]
}

function join(parts: readonly string[], separator: string): string {
  checkLimit(
    'valueLength',
    parts.reduce((length, part) => length + part.length + separator.length, 0),
  )
  return parts.join(separator)
}

function replace(value: string, old: string, replacement: string, limit: number): string {
  const parts = old === '' ? ['', ...characters(value), ''] : value.split(old)
  const count = limit < 0 ? parts.length : limit + 1
  return [join(parts.slice(0, count), replacement), ...parts.slice(count)].join(old)
}

export const STRINGS: Definitions = {
  toUpper: text([], 'string', ([v]) => changeCase(v, 'toUpperCase')),
  toLower: text([], 'string', ([v]) => changeCase(v, 'toLowerCase')),
  title: text([], 'string', ([v]) => {
    if (/\P{ASCII}/u.test(v)) throw unsupported('strings.title() of text that is not ASCII')
    return v.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())
  }),
  trim: text(['cutset'], 'string', ([v, cutset]) => trim(v, cutset, 'both')),
  trimLeft: text(['cutset'], 'string', ([v, cutset]) => trim(v, cutset, 'left')),
  trimRight: text(['cutset'], 'string', ([v, cutset]) => trim(v, cutset, 'right')),
  trimSpace: text([], 'string', ([v]) => trim(v, SPACE, 'both')),
  trimPrefix: text(['prefix'], 'string', ([v, prefix]) =>
    v.startsWith(prefix) ? v.slice(prefix.length) : v,
  ),
  trimSuffix: text(['suffix'], 'string', ([v, suffix]) =>
    v.endsWith(suffix) ? v.slice(0, v.length - suffix.length) : v,
  ),
  hasPrefix: text(['prefix'], 'bool', ([v, prefix]) => v.startsWith(prefix)),
  hasSuffix: text(['suffix'], 'bool', ([v, suffix]) => v.endsWith(suffix)),
  containsStr: text(['substr'], 'bool', ([v, part]) => v.includes(part)),
  containsAny: text(['chars'], 'bool', ([v, chars]) =>
    characters(chars).some((character) => v.includes(character)),
  ),
  equalFold: text(['t'], 'bool', ([v, t]) => {
    const fold = (value: string): string => changeCase(changeCase(value, 'toUpperCase'), 'toLowerCase')
    return fold(v) === fold(t)
  }),
  compare: text(['t'], 'int', ([v, t]) => BigInt(Math.sign(compareStrings(v, t)))),
  countStr: text(['substr'], 'int', ([v, part]) => BigInt(split(v, part).length + (part === '' ? 1 : -1))),
  index: text(['substr'], 'int', ([v, part]) => byteIndex(v, v.indexOf(part))),
  lastIndex: text(['substr'], 'int', ([v, part]) => byteIndex(v, v.lastIndexOf(part))),
  strlen: text([], 'int', ([v]) => BigInt(characters(v).length)),
  substring: builtin('(v: string, start: int, end: int) => string', (call) =>
    characters(call.string('v'))
      .slice(Math.max(call.int('start'), 0), Math.max(call.int('end'), 0))
      .join(''),
  ),
  repeat: text(
    [],
    'string',
    ([v], call) => {
      if (call.int('i') < 0)
        throw unsupported('a negative count in strings.repeat(), which fails on InfluxDB')
      checkLimit('valueLength', v.length * call.int('i'))
      return v.repeat(call.int('i'))
    },
    ', i: int',
  ),
  replace: text(['t', 'u'], 'string', ([v, t, u], call) => replace(v, t, u, call.int('i')), ', i: int'),
  replaceAll: text(['t', 'u'], 'string', ([v, t, u]) => replace(v, t, u, -1)),
  split: text(['t'], '[string]', ([v, t]) => split(v, t)),
  splitN: text(['t'], '[string]', ([v, t], call) => split(v, t, call.int('i')), ', i: int'),
  joinStr: text([], 'string', ([v], call) => join(call.strings('arr'), v), ', arr: [string]'),
}
