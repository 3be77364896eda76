import { GoRegex } from '../../go/regex.js'
import { invalid, unsupported } from '../errors.js'
import { regexFromText } from '../language/literals.js'
import { checkLimit } from '../limits.js'
import { builtin, type Call, type Definitions } from './define.js'

function textOf(call: Call, name = 'v'): string {
  if (typeof call.value(name) !== 'string')
    throw invalid(`cannot execute function with a null as its argument ${name}`)
  call.runtime.spend('cells', call.string(name).length)
  return call.string(name)
}

function regexOf(call: Call): GoRegex {
  const regex = call.value('r')
  if (regex instanceof GoRegex) return regex
  throw unsupported('a null in place of a regular expression')
}

/** Replaces as Go does: `$1`, `${1}` and `${name}` are groups, and no empty match follows another match. */
function replaceMatches(regex: GoRegex, value: string, template: string): string {
  const matcher = regex.engine.matcher(value)
  const groups = regex.engine.namedGroups()
  const expand = (_: string, bare?: string, braced?: string): string => {
    const name = bare ?? braced
    if (name === undefined) return '$'
    const index = /^(?:0|[1-9]\d*)$/.test(name)
      ? Number(name)
      : Object.hasOwn(groups, name)
        ? groups[name]!
        : Infinity
    return index > regex.engine.groupCount() ? '' : (matcher.group(index) ?? '')
  }
  let [result, end] = ['', -1]
  while (matcher.find()) {
    if (matcher.end() === end) continue
    result +=
      value.slice(Math.max(end, 0), matcher.start()) + template.replace(/\$(?:\$|(\w+)|\{(\w+)\})/g, expand)
    checkLimit('valueLength', result.length)
    end = matcher.end()
  }
  return result + value.slice(Math.max(end, 0))
}

export const REGEXP: Definitions = {
  compile: builtin('(v: string) => regexp', (call) => regexFromText(textOf(call))),
  quoteMeta: builtin('(v: string) => string', (call) => textOf(call).replace(/[\\.+*?()|[\]{}^$]/g, '\\$&')),
  getString: builtin('(r: regexp) => string', (call) => regexOf(call).source),
  matchRegexpString: builtin('(r: regexp, v: string) => bool', (call) => regexOf(call).test(textOf(call))),
  findString: builtin('(r: regexp, v: string) => string', (call) => {
    const matcher = regexOf(call).engine.matcher(textOf(call))
    return matcher.find() ? matcher.group() : ''
  }),
  replaceAllString: builtin('(r: regexp, v: string, t: string) => string', (call) =>
    replaceMatches(regexOf(call), textOf(call), textOf(call, 't')),
  ),
}
