import { describe, isRecord, list } from '../checks.js'
import { ValidationError } from '../errors.js'
import { holeChecker } from '../template/holes.js'
import { isFluxIdentifier, literalText } from './literal-text.js'
import { toLiteral, type FluxValue } from './literal.js'
import { withHead } from './script.js'

/** The method by which a fragment, or a builder's pipeline, gives its Flux. */
export const TO_FLUX: unique symbol = Symbol.for('influx-orm.flux')

declare const ROW: unique symbol

/** Anything that is a Flux script or part of one. `T` is the type of its rows, where that is known. */
export interface FluxSource<T = unknown> {
  [TO_FLUX](): FluxFragment
  readonly [ROW]?: T
}

/** A script or part of one, made by {@link flux}. */
export class FluxFragment implements FluxSource {
  /** @internal */
  constructor(
    /** The text, without the imports that were added for it. */
    readonly body: string,
    /** The packages that are imported at the top of any script that holds this fragment. */
    readonly imports: ReadonlySet<string> = new Set(),
  ) {}

  [TO_FLUX](): this {
    return this
  }

  /** The script as it is sent. */
  toString(): string {
    return withHead(this.body, this.imports)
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
function render(value: unknown, before: string, imports: Set<string>): string {
  if (isFluxSource(value)) {
    const fragment = value[TO_FLUX]()
    for (const path of fragment.imports) imports.add(path)
    // Two signs must not join into a pipe or a comment.
    return /^[-/]/.test(fragment.body) && /[</]/.test(before.slice(-1)) ? ` ${fragment.body}` : fragment.body
  }
  const text = literalText(toLiteral(value, 'A value of a flux template'), imports)
  // After an operand, a leading minus or slash would be an operator, and after < a minus would make a pipe.
  return /^[-/]/.test(text) && !/(^|[~,([{:=>]|<\s)\s*$/.test(before.slice(-40)) ? `(${text})` : text
}

function tag(template: TemplateStringsArray, ...values: unknown[]): FluxFragment {
  const strings = checkHoles(template)
  const imports = new Set<string>()
  const body = values.reduce<string>(
    (text, value, index) => text + render(value, text, imports) + strings[index + 1]!,
    strings[0]!,
  )
  return new FluxFragment(body, imports)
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
    const imports = new Set<string>()
    const between = helpers.raw(separator).body
    return new FluxFragment(
      Array.from(list(items, 'The argument of flux.join()'), (item) => render(item, between, imports)).join(
        between,
      ),
      imports,
    )
  },
  import(path) {
    const name = typeof path === 'string' ? path.slice(path.lastIndexOf('/') + 1) : ''
    if (isFluxIdentifier(name)) return new FluxFragment(name, new Set([path]))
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
