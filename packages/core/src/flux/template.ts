import { describe, isRecord, list } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { placeholderChecker } from '../template/placeholders.js'
import { isFluxIdentifier, literalText } from './literal-text.js'
import { toLiteral, type FluxValue } from './literal.js'
import { Preamble } from './preamble.js'
import { withPreamble } from './script.js'

/** The method that returns the Flux of a fragment or a pipeline. */
export const TO_FLUX: unique symbol = Symbol.for('influx-orm.flux')

/** Anything that is a Flux script or part of one. `T` is the type of its rows, where that is known. */
export interface FluxSource<T = unknown> {
  [TO_FLUX](): FluxFragment
  /** Only carries the row type. It has no value at run time. */
  readonly '~row'?: T
}

/** A script or part of one, made by {@link flux}. */
export class FluxFragment implements FluxSource {
  /** The text, without the preamble. */
  readonly body: string
  /** The imports, options and variables that the fragment needs at the top of its script. */
  readonly preamble: Preamble

  /** @internal */
  constructor(body: string, preamble: Preamble = new Preamble()) {
    this.body = body
    this.preamble = preamble
  }

  [TO_FLUX](): this {
    return this
  }

  /** The script as it is sent. */
  toString(): string {
    return withPreamble(this.body, this.preamble.imports, this.preamble.statements())
  }
}

/** The `flux` template tag and its helpers. */
export interface FluxTag {
  (strings: TemplateStringsArray, ...values: (FluxValue | FluxSource)[]): FluxFragment
  /** The name of a variable or function. For a column, write `r[${name}]`. */
  id(name: string): FluxFragment
  /** Text that is inserted without escaping. Never pass user input. */
  raw(text: string): FluxFragment
  /** Joins values or fragments with a raw separator, by default a comma. */
  join(items: readonly (FluxValue | FluxSource)[], separator?: string): FluxFragment
  /** A package's name, as in `${flux.import('math')}.pi`. The import is added to the script. */
  import(path: string): FluxFragment
}

const checkPlaceholders = placeholderChecker(
  'flux',
  // A slash starts a regex if no operand precedes it. A string can contain ${…}, with more strings inside.
  /"(?:\$\{(?:[^}"]|"(?:[^"\\]|\\.)*")*\}|[^"\\]|\\.)*"?|\/\/[^\n]*|(?<=(?:^|[~,([{:=>]|\b(?:then|else|return|if|and|or|not))\s*)\/(?:[^/\\\n]|\\.)*\/?/gs,
)

/** Whether a value is a fragment or a pipeline. */
export function isFluxSource(value: unknown): value is FluxSource {
  return isRecord(value) && TO_FLUX in value
}

/** Renders a value or a fragment that follows the text `before`, and adds its imports to the preamble. */
function render(value: unknown, before: string, preamble: Preamble): string {
  if (isFluxSource(value)) {
    const fragment = value[TO_FLUX]()
    preamble.include(fragment.preamble)
    // Keep adjacent characters from merging into <- or //.
    return /^[-/]/.test(fragment.body) && /[</]/.test(before.slice(-1)) ? ` ${fragment.body}` : fragment.body
  }
  const text = literalText(toLiteral(value, 'A value of a flux template'), preamble.imports)
  // After an operand, a leading minus or slash would be an operator, and after < a minus would form <-.
  return /^[-/]/.test(text) && !/(^|[~,([{:=>]|<\s)\s*$/.test(before.slice(-40)) ? `(${text})` : text
}

function tag(template: TemplateStringsArray, ...values: unknown[]): FluxFragment {
  const strings = checkPlaceholders(template)
  const preamble = new Preamble()
  const body = values.reduce<string>(
    (text, value, index) => text + render(value, text, preamble) + strings[index + 1]!,
    strings[0]!,
  )
  return new FluxFragment(body, preamble)
}

const helpers: Pick<FluxTag, keyof FluxTag> = {
  id(name) {
    if (typeof name === 'string' && isFluxIdentifier(name)) return new FluxFragment(name)
    throw new ValidationError(
      `flux.id() takes a Flux identifier, got ${describe(name)}. For a column, write r[\${name}].`,
    )
  },
  raw(text) {
    if (typeof text !== 'string')
      throw new ValidationError(`flux.raw() takes a string, got ${describe(text)}.`)
    return new FluxFragment(text)
  },
  join(items, separator = ', ') {
    const preamble = new Preamble()
    const between = helpers.raw(separator).body
    return new FluxFragment(
      Array.from(list(items, 'The argument of flux.join()'), (item) => render(item, between, preamble)).join(
        between,
      ),
      preamble,
    )
  },
  import(path) {
    const name = typeof path === 'string' ? path.slice(path.lastIndexOf('/') + 1) : ''
    if (isFluxIdentifier(name)) return new FluxFragment(name, new Preamble(path))
    throw new ValidationError(`flux.import() takes a package's path, got ${describe(path)}.`)
  },
}

/**
 * A template tag for Flux. Each interpolated value is escaped as one literal of its own type, so it cannot
 * change the query.
 *
 * @example
 * ```ts
 * const bucket = 'plant'
 * const query = flux`from(bucket: ${bucket}) |> range(start: ${duration('-1h')}) |> limit(n: ${10n})`
 * const rows = await client.flux(query).toArray()
 * ```
 */
export const flux: FluxTag = Object.assign(tag, helpers)
