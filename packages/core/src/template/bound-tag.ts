import { describe, list } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { BoundFragment, checkIdentifier, isFragment, toParameter, type Piece } from './bound.js'
import { holeChecker } from './holes.js'

/** A template tag whose values the server binds, with its helpers. */
export interface BoundTag<Language extends 'influxql' | 'sql', Value> {
  /** A fragment nests, and an array becomes a list with commas. */
  (
    strings: TemplateStringsArray,
    ...values: (Value | BoundFragment<Language> | readonly Value[])[]
  ): BoundFragment<Language>
  /** A quoted name. Several are joined by dots. */
  id(...names: [string, ...string[]]): BoundFragment<Language>
  /** Text that goes into the query as it is. Never give it a user's input. */
  raw(text: string): BoundFragment<Language>
  /** Values or fragments with raw text between them, by default a comma. */
  join(items: readonly (Value | BoundFragment<Language>)[], separator?: string): BoundFragment<Language>
}

/** What sets one language's templates apart. */
export interface BoundSyntax<Language> {
  readonly language: Language
  /** See {@link holeChecker}. */
  readonly enclosed: RegExp
  quote(name: string): string
  /** The piece for a value that the shared rules do not bind, if this language has one. */
  special(value: unknown): Piece | undefined
}

/** Servers bind no value after these words, and a whole number cannot be anything but itself. */
const TAKES_COUNT = /\bS?(LIMIT|OFFSET)\s+$/i

export function boundTag<Language extends 'influxql' | 'sql', Value>(
  syntax: BoundSyntax<Language>,
): BoundTag<Language, Value> {
  const { language } = syntax
  const checkHoles = holeChecker(language, syntax.enclosed)

  function append(pieces: Piece[], value: unknown): void {
    if (isFragment(value, language)) for (const piece of value.pieces) pieces.push(piece)
    else
      pieces.push(
        syntax.special(value) ?? { parameter: toParameter(value, `A value of a ${language} template`) },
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
    const strings = checkHoles(template)
    const pieces: Piece[] = [strings[0]!]
    values.forEach((value, index) => {
      const isCount =
        (typeof value === 'bigint' || Number.isSafeInteger(value)) && TAKES_COUNT.test(strings[index]!)
      if (Array.isArray(value) && value.length === 0) {
        throw new ValidationError(
          `A list in a ${language} template is empty, which the language cannot say. Handle that case first.`,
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
