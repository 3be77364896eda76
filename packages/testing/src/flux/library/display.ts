import { formatFloatCompactly } from '../../go/float.js'
import { GoRegex } from '../../go/regex.js'
import { compareStrings } from '../../go/strings.js'
import { unsupported } from '../errors.js'
import type { Runtime } from '../language/runtime.js'
import { Bytes, Dictionary, FluxRecord, isNull, stringify, typeName, type Value } from '../language/values.js'
import { checkLimit } from '../limits.js'
import { builtin } from './define.js'

const INDENT = '    '
/** A collection with more members is printed one member per line. */
const MAX_ON_ONE_LINE = 3

function display(value: Value, margin: string, runtime: Runtime): string {
  function list(brackets: string, members: readonly [label: string, Value][], comma = ','): string {
    let length = 0
    const texts = members.map(([label, member]) => {
      const text = label + display(member, margin + INDENT, runtime)
      checkLimit('valueLength', (length += text.length + margin.length))
      runtime.spend('cells', text.length)
      return text
    })
    const newLine = `\n${margin}${INDENT}`
    const inner =
      texts.length > MAX_ON_ONE_LINE
        ? `${newLine}${texts.join(comma + newLine)}\n${margin}`
        : texts.join(', ')
    return brackets.charAt(0) + inner + brackets.charAt(1)
  }
  const labelled = (names: readonly string[], get: (name: string) => Value): [string, Value][] =>
    names.toSorted(compareStrings).map((name) => [`${name}: `, get(name)])

  if (isNull(value)) return '<null>'
  if (typeof value === 'number') return formatFloatCompactly(value)
  if (value instanceof Bytes) return `0x${Buffer.from(value.text).toString('hex')}`
  if (value instanceof GoRegex) return value.source
  if (Array.isArray(value))
    return list(
      '[]',
      value.map((element) => ['', element]),
    )
  if (value instanceof FluxRecord)
    return list(
      '{}',
      labelled(value.names(), (name) => value.get(name)),
    )
  if (value instanceof Dictionary) {
    const keys = [...value.entries.keys()]
    // Keys are held as text, which does not tell whether they sort as numbers.
    if (keys.length > 0 && keys.every((key) => /^[+-]?(?:[\d.]+|Inf|NaN)$/.test(key)))
      throw unsupported('display() of a dictionary whose keys are numbers')
    return keys.length === 0
      ? '[:]'
      : list(
          '[]',
          labelled(keys, (key) => value.entries.get(key)),
          ', ',
        )
  }
  const text = stringify(value)
  if (text === undefined) throw unsupported(`display() of a ${typeName(value)}`)
  return text
}

export const DISPLAY = builtin('(v: A) => string', (call) => display(call.value('v'), '', call.runtime))
