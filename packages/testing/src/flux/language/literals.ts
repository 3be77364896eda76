import { parseDuration, parseRfc3339 } from '@influx-orm/core/internal/time'
import { GoRegex } from '../../go/regex.js'
import { internal, unsupported } from '../errors.js'
import type * as ast from '../syntax/ast.js'
import { Duration, Time, Unsigned, type Value } from './values.js'

export function durationFromText(text: string): Duration | undefined {
  const parts = parseDuration(text)
  return parts && new Duration(parts.nanoseconds, parts.months)
}

/** A time outside the 64 bits of nanoseconds wraps around, as on the server. */
export function timeFromText(text: string): Time | undefined {
  const full = /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00Z` : text
  const time = /[tz ]/.test(full) ? undefined : parseRfc3339(full.replace(/(\.\d{9})\d+/, '$1'))
  return time === undefined ? undefined : new Time(BigInt.asIntN(64, time))
}

export function regexFromText(source: string): GoRegex {
  try {
    return new GoRegex(source)
  } catch (error) {
    throw internal((error as Error).message)
  }
}

function duration({ values, location }: ast.DurationLiteral): Duration {
  // The tree holds magnitudes as floats, so the source is more exact.
  const isExact = values.every(({ magnitude }) => Number.isSafeInteger(magnitude))
  if (values.some(({ magnitude }) => magnitude < 0))
    throw unsupported('a negative magnitude in a duration of extern')
  const text = isExact
    ? values.map(({ magnitude, unit }) => `${magnitude}${unit}`).join('')
    : (location?.source ?? '')
  const found = durationFromText(text)
  if (!found) throw unsupported(`the duration ${text}, which is out of range`)
  return found
}

/** The value of a literal; `undefined` for any other expression. */
export function literalValue(node: ast.Expression): Value {
  switch (node.type) {
    case 'StringLiteral':
    case 'FloatLiteral':
    case 'BooleanLiteral':
      return node.value
    case 'IntegerLiteral':
      return BigInt(node.value)
    case 'UnsignedIntegerLiteral':
      return new Unsigned(BigInt(node.value))
    case 'DurationLiteral':
      return duration(node)
    case 'RegexpLiteral':
      return regexFromText(node.value)
    case 'DateTimeLiteral': {
      const time = timeFromText(node.value)
      if (!time) throw unsupported(`the time ${node.value}`)
      return time
    }
    default:
      return undefined
  }
}
