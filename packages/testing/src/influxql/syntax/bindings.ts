import { isRecord } from '@influx-orm/core/internal/util'
import { ApiError } from '../../api-error.js'
import { formatDurationLiteral } from './durations.js'
import type { Bindings, Token } from './scanner.js'

type Binding = Pick<Token, 'kind' | 'text'>

const failure = (text: string): Binding => ({ kind: 'error', text })

/** A number with a point is a float. Any other must be an integer of 64 bits, so `1e3` is rejected. */
function bindNumber(text: string): Binding {
  if (text.includes('.')) {
    if (Number.isFinite(Number(text))) return { kind: 'number', text }
    return failure(`strconv.ParseFloat: parsing "${text}": value out of range`)
  }
  const isWhole = /^-?\d+$/.test(text)
  if (isWhole && text.length < 21 && BigInt.asIntN(64, BigInt(text)) === BigInt(text))
    return { kind: 'integer', text }
  return failure(`strconv.ParseInt: parsing "${text}": ${isWhole ? 'value out of range' : 'invalid syntax'}`)
}

/** `{"regex": "a|b"}` and the like. */
function bindTyped(type: string, { kind, text }: Binding): Binding {
  if (kind === 'error' && text.startsWith('strconv')) return { kind, text }
  const as = (wanted: string, from: string[], complaint: string): Binding =>
    from.includes(kind) ? { kind: wanted, text } : failure(complaint)
  switch (type) {
    case 'ident':
    case 'identifier':
      return as('identifier', ['string'], 'identifier must be a string value')
    case 'regex':
    case 'string':
      return as(type, ['string'], `${type} literal must be a string value`)
    case 'float':
    case 'number':
      return as('number', ['number', 'integer'], 'number literal must be a float value')
    case 'int':
    case 'integer':
      return as('integer', ['integer'], 'integer literal must be an integer value')
    case 'duration':
      if (kind === 'integer') return { kind: type, text: formatDurationLiteral(BigInt(text)) }
      return as(type, ['string'], 'duration literal must be a string or integer value')
    default:
      return failure(`unknown bind object type: ${type}`)
  }
}

function bindScalar(value: unknown): Binding {
  if (typeof value === 'boolean') return { kind: value ? 'TRUE' : 'FALSE', text: '' }
  if (typeof value !== 'string') {
    return failure(`unable to bind parameter with type ${value === null ? '<nil>' : '[]interface {}'}`)
  }
  return value.startsWith('n') ? bindNumber(value.slice(1)) : { kind: 'string', text: value.slice(1) }
}

function bind(value: unknown): Binding {
  if (!isRecord(value)) {
    const binding = bindScalar(value)
    if (binding.kind !== 'error' || typeof value !== 'string') return binding
    throw new ApiError('invalid', `error parsing json value: ${binding.text}`)
  }
  const [entry, ...others] = Object.entries(value)
  if (!entry || others.length > 0) return failure('bound object parameter value must have exactly one entry')
  return bindTyped(entry[0].slice(1), bindScalar(entry[1]))
}

/** Reads the `params` of a request. */
export function parseBindings(json: string): Bindings {
  if (json === '') return new Map()
  let parsed: unknown
  try {
    JSON.parse(json)
    // JSON.parse would round a number and forget its point. So each becomes a string that starts with `n`,
    // and each string, keys too, gets an `s`.
    parsed = JSON.parse(
      json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (text) =>
        text.startsWith('"') ? `"s${text.slice(1)}` : `"n${text}"`,
      ),
    )
  } catch (error) {
    throw new ApiError('invalid', `error parsing query parameters: ${(error as Error).message}`)
  }
  parsed ??= {}
  if (!isRecord(parsed)) throw new ApiError('invalid', 'error parsing query parameters: expected an object')
  return new Map(Object.entries(parsed).map(([name, value]) => [name.slice(1), bind(value)]))
}
