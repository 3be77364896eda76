import { describe, list } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { BoundFragment, checkIdentifier, isFragment, toParameter, type Piece } from './bound.js'
import { placeholderChecker } from './placeholders.js'

/** A template tag whose values the server binds, with its helpers. */
export interface BoundTag<Language extends 'influxql' | 'sql', Value> {
  /** A fragment is inserted in place, and an array becomes a comma-separated list. */
  (
    strings: TemplateStringsArray,
    ...values: (Value | BoundFragment<Language> | readonly Value[])[]
  ): BoundFragment<Language>
  /** A quoted identifier. Several names are joined with dots. */
  id(...names: [string, ...string[]]): BoundFragment<Language>
  /** Text that is inserted without escaping. Never pass user input. */
  raw(text: string): BoundFragment<Language>
  /** Joins values or fragments with a raw separator, by default a comma. */
  join(items: readonly (Value | BoundFragment<Language>)[], separator?: string): BoundFragment<Language>
}

/** The parts of a template tag that differ between languages. */
export interface BoundSyntax<Language> {
  readonly language: Language
  /** See {@link placeholderChecker}. */
  readonly enclosed: RegExp
  quote(name: string): string
  /** Renders a value that only this language supports, or returns `undefined` to bind it as usual. */
  special(value: unknown): Piece | undefined
}

/** Servers do not bind parameters after these keywords. An integer is safe to write as text. */
const TAKES_COUNT = /\bS?(LIMIT|OFFSET)\s+$/i

export function boundTag<Language extends 'influxql' | 'sql', Value>(
  syntax: BoundSyntax<Language>,
): BoundTag<Language, Value> {
  const { language } = syntax
  const checkPlaceholders = placeholderChecker(language, syntax.enclosed)

  function append(pieces: Piece[], value: unknown): void {
    if (isFragment(value, language)) for (const piece of value.pieces) pieces.push(piece)
    else
      pieces.push(
        syntax.special(value) ?? { parameter: toParameter(value, `A value of the ${language} template`) },
      )
  }

  function join(items: readonly unknown[], separator = ', '): BoundFragment<Language> {
    const pieces: Piece[] = []
    const between = raw(separator)
    for (const [index, item] of list(items, `The argument of ${language}.join()`).entries()) {
      if (index > 0) append(pieces, between)
      append(pieces, item)
    }
    return new BoundFragment(language, pieces)
  }

  function tag(template: TemplateStringsArray, ...values: unknown[]): BoundFragment<Language> {
    const strings = checkPlaceholders(template)
    const pieces: Piece[] = [strings[0]!]
    values.forEach((value, index) => {
      const isCount =
        (typeof value === 'bigint' || Number.isSafeInteger(value)) && TAKES_COUNT.test(strings[index]!)
      if (Array.isArray(value) && value.length === 0) {
        throw new ValidationError(
          `A list in the ${language} template is empty, which the language does not allow. Handle that case first.`,
        )
      }
      if (isCount) pieces.push(String(value))
      else append(pieces, Array.isArray(value) ? join(value) : value)
      pieces.push(strings[index + 1]!)
    })
    return new BoundFragment(language, pieces)
  }

  function raw(text: unknown): BoundFragment<Language> {
    if (typeof text !== 'string')
      throw new ValidationError(`${language}.raw() takes a string, got ${describe(text)}.`)
    return new BoundFragment(language, [text])
  }

  const id = (...names: string[]): BoundFragment<Language> =>
    raw(names.map((name) => syntax.quote(checkIdentifier(name))).join('.'))
  return Object.assign(tag, { id, raw, join })
}
