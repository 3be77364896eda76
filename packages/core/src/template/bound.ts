import { types } from 'node:util'
import { describe, excerpt, invalid, isDate, isRecord } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { formatRfc3339, toStorableTime } from '../time/instant.js'
import { isInt64, isTyped, isUint64, type Instant, type Unsigned } from '../values/typed-values.js'

/** A value that a server binds. A number is a float, and a bigint an integer. */
export type BoundValue = string | number | bigint | boolean | Date | Instant | Unsigned

/** A bound value as it is sent. */
export type Parameter = string | number | bigint | boolean | null

/** Query text, or a parameter. */
export type Piece = string | { readonly parameter: Parameter }

const LANGUAGE: unique symbol = Symbol.for('influx-orm.fragment')
const GENERATED_NAME = /^p\d+$/

/** Part of an InfluxQL or SQL query, or a whole one, with its values kept apart from its text. */
export class BoundFragment<Language extends 'influxql' | 'sql'> {
  readonly [LANGUAGE]: Language
  /** @internal */
  readonly pieces: readonly Piece[]

  /** @internal */
  constructor(language: Language, pieces: readonly Piece[]) {
    this[LANGUAGE] = language
    this.pieces = pieces
  }

  /**
   * The text as it is sent, with the placeholders `$p0`, `$p1` and so on, and their values.
   *
   * @example
   * ```ts
   * const { text, params } = sql`SELECT * FROM climate WHERE site = ${'oslo'}`.compile()
   * // text is 'SELECT * FROM climate WHERE site = $p0', and params is { p0: 'oslo' }
   * ```
   */
  compile(): { text: string; params: Record<string, Parameter> } {
    const params: Record<string, Parameter> = {}
    let text = ''
    let count = 0
    let followsName = false
    for (const piece of this.pieces) {
      if (typeof piece !== 'string') {
        text += `$p${count}`
        params[`p${count++}`] = piece.parameter
        followsName = true
      } else if (piece !== '') {
        // Text directly after a placeholder must not become part of its name.
        text += followsName && /^\w/.test(piece) ? ` ${piece}` : piece
        followsName = false
      }
    }
    return { text, params }
  }

  toString(): string {
    return this.compile().text
  }
}

/** Whether a value is a fragment of this language. */
export function isFragment<Language extends 'influxql' | 'sql'>(
  value: unknown,
  language: Language,
): value is BoundFragment<Language> {
  return isRecord(value) && (value as { [LANGUAGE]?: unknown })[LANGUAGE] === language
}

/** Checks a value that is to be bound. `path` names it in the error. */
export function toParameter(value: unknown, path: string): Parameter {
  if (typeof value === 'boolean' || Number.isFinite(value)) return value as boolean | number
  if (typeof value === 'string' && value.isWellFormed()) return value
  if (typeof value === 'bigint' && (isInt64(value) || isUint64(value))) return value
  if (isTyped(value, 'unsigned')) return value.value
  if (isTyped(value, 'instant')) return formatRfc3339(value.nanoseconds)
  if (isDate(value)) return formatRfc3339(toStorableTime(value, path))
  const fix = types.isRegExp(value) ? ' Only an influxql template takes a RegExp.' : ''
  throw invalid(
    path,
    `must be a well-formed string, a finite number, a 64-bit bigint, a boolean or a time, got ${describe(value)}.${fix}`,
  )
}

/** A float keeps its decimal point, which is how servers tell it from an integer. */
function parameterJson(parameter: Parameter): string {
  if (typeof parameter === 'bigint') return String(parameter)
  if (typeof parameter !== 'number') return JSON.stringify(parameter)
  return Object.is(parameter, -0) ? '-0.0' : String(parameter).replace(/^(-?\d+)(e|$)/, '$1.0$2')
}

/** Returns the text of a query, and its parameters as JSON, or `undefined` if it has none. */
export function bind(
  language: 'influxql' | 'sql',
  query: unknown,
  named: Readonly<Record<string, unknown>> | undefined,
): { text: string; params: string | undefined } {
  if (typeof query !== 'string' && !isFragment(query, language)) {
    throw new ValidationError(
      `Expected text or a template tagged with ${language} as the query, got ${describe(query)}.`,
    )
  }
  const { text, params } = typeof query === 'string' ? { text: query, params: {} } : query.compile()
  const entries = Object.entries<Parameter>(params)
  if (named !== undefined && !isRecord(named))
    throw invalid('params', `must be an object, got ${describe(named)}.`)
  for (const [name, value] of Object.entries(named ?? {})) {
    if (GENERATED_NAME.test(name) && Object.hasOwn(params, name))
      throw invalid(`params.${name}`, 'is a name that the template uses.')
    entries.push([name, value === null && language === 'sql' ? null : toParameter(value, `params.${name}`)])
  }
  const members = entries.map(([name, value]) => `${JSON.stringify(name)}:${parameterJson(value)}`)
  return { text, params: members.length === 0 ? undefined : `{${members.join(',')}}` }
}

const WRITING_WORD = /\b(INTO|DELETE|DROP|CREATE|ALTER|GRANT|REVOKE|KILL|SET|INSERT|UPDATE|COPY)\b(?!")/i

/** Whether an InfluxQL or SQL query may change anything. It errs towards true. */
export function mayWrite(text: string): boolean {
  return WRITING_WORD.test(text)
}

/** Checks a name that goes between double quotes. */
export function checkIdentifier(name: unknown): string {
  if (typeof name !== 'string')
    throw new ValidationError(`An identifier must be a string, got ${describe(name)}.`)
  if (name !== '' && name.isWellFormed() && !/[\0\r]/.test(name)) return name
  throw new ValidationError(
    `The identifier ${excerpt(name)} is empty, or contains a character that a query cannot express.`,
  )
}
