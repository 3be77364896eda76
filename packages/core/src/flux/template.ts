import { describe, isRecord, list } from '../util/checks.js'
import { ValidationError } from '../errors.js'
import { holeChecker } from '../template/holes.js'
import { isFluxIdentifier, literalText } from './literal-text.js'
import { toLiteral, type FluxValue } from './literal.js'
import { Preamble } from './preamble.js'
import { withHead } from './script.js'

/** The method by which a fragment, or a builder's pipeline, gives its Flux. */
export const TO_FLUX: unique symbol = Symbol.for('influx-orm.flux')

/** Anything that is a Flux script or part of one. `T` is the type of its rows, where that is known. */
export interface FluxSource<T = unknown> {
  [TO_FLUX](): FluxFragment
  /** Carries the type of the rows, and has no value. */
  readonly '~row'?: T
}

/** A script or part of one, made by {@link flux}. */
export class FluxFragment implements FluxSource {
  /** The text, without what stands before it. */
  readonly body: string
  /** What is put at the top of any script that holds this fragment. */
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
    return withHead(this.body, this.preamble.imports, this.preamble.statements())
  }
}

/** The `flux` template tag and its helpers. */
export interface FluxTag {
  (strings: TemplateStringsArray, ...values: (FluxValue | FluxSource)[]): FluxFragment
  /** The name of a variable or function. For a column, write `r[${name}]`. */
  id(name: string): FluxFragment
  /** Text that goes into the script as it is. Never give it a user's input. */
  raw(text: string): FluxFragment
  /** Values or fragments with raw text between them, by default a comma. */
  join(items: readonly (FluxValue | FluxSource)[], separator?: string): FluxFragment
  /** A package's name, as in `${flux.import('math')}.pi`. The import is added to the script. */
  import(path: string): FluxFragment
}

const checkHoles = holeChecker(
  'flux',
  // A slash begins a regex where no operand stands before it. A string may hold ${…}, with strings inside.
  /"(?:\$\{(?:[^}"]|"(?:[^"\\]|\\.)*")*\}|[^"\\]|\\.)*"?|\/\/[^\n]*|(?<=(?:^|[~,([{:=>]|\b(?:then|else|return|if|and|or|not))\s*)\/(?:[^/\\\n]|\\.)*\/?/gs,
)

/** Whether a value is a fragment or a pipeline. */
export function isFluxSource(value: unknown): value is FluxSource {
  return isRecord(value) && TO_FLUX in value
}

/** Writes a value or a fragment after the text `before`, and notes its imports. */
function render(value: unknown, before: string, preamble: Preamble): string {
  if (isFluxSource(value)) {
    const fragment = value[TO_FLUX]()
    preamble.include(fragment.preamble)
    // Two signs must not join into a pipe or a comment.
    return /^[-/]/.test(fragment.body) && /[</]/.test(before.slice(-1)) ? ` ${fragment.body}` : fragment.body
  }
  const text = literalText(toLiteral(value, 'A value of a flux template'), preamble.imports)
  // After an operand, a leading minus or slash would be an operator, and after < a minus would make a pipe.
  return /^[-/]/.test(text) && !/(^|[~,([{:=>]|<\s)\s*$/.test(before.slice(-40)) ? `(${text})` : text
}

function tag(template: TemplateStringsArray, ...values: unknown[]): FluxFragment {
  const strings = checkHoles(template)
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
 * Writes Flux whose values stay values: each becomes one literal of its own type.
 *
 * @example
 * flux`from(bucket: ${bucket}) |> range(start: ${duration('-1h')}) |> limit(n: ${10n})`
 */
export const flux: FluxTag = Object.assign(tag, helpers)
