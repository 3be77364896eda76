import { describe, isPlainObject, list } from '../../util/checks.js'
import { ValidationError } from '../../errors.js'
import type { Duration, Instant, Unsigned } from '../../values/typed-values.js'
import { fluxKey } from '../literal-text.js'
import { flux, isFluxSource, TO_FLUX, type FluxFragment, type FluxSource } from '../template.js'
import { call, type Argument } from './calls.js'

/** What an expression of this type can be compared with. A number is a float, and a bigint an int. */
export type Operand<T> =
  | Expression<T | null>
  | FluxFragment
  | (T extends number | bigint
      ? number | bigint | Unsigned
      : T extends Date
        ? Date | Instant
        : T extends string | boolean | Duration
          ? T
          : never)

type Numeric = number | bigint | null

/** The columns of a row, as expressions. */
export type RowOf<Row> = { readonly [Name in keyof Row]-?: Expression<Row[Name]> }

/** The type of the value that an argument has in a result. */
export type ValueOf<A> =
  A extends Expression<infer T>
    ? T
    : A extends bigint | Unsigned | number
      ? number
      : A extends string
        ? string
        : A extends boolean
          ? boolean
          : A extends Date | Instant
            ? Date
            : unknown

/** The row type produced by a record of arguments. */
export type RowFrom<Record> = { -readonly [Name in keyof Record]: ValueOf<Record[Name]> }

const MAX_CHAIN = 16

/** Flux limits the nesting depth of expressions, so a long chain is joined as a balanced tree. */
function chain(operator: 'and' | 'or', parts: readonly Argument[]): FluxFragment {
  if (parts.length === 0) return flux`${operator === 'and'}`
  const half = parts.length >> 1
  const joined =
    parts.length > MAX_CHAIN
      ? [chain(operator, parts.slice(0, half)), chain(operator, parts.slice(half))]
      : parts
  return flux`(${flux.join(joined, ` ${operator} `)})`
}

/** A value that Flux computes, such as a column of the row or a comparison. */
export class Expression<out T> implements FluxSource {
  /** Only carries the type. It has no value at run time. */
  declare readonly '~type'?: { readonly value: T }
  readonly #fragment: FluxFragment

  /** @internal */
  constructor(fragment: FluxFragment) {
    this.#fragment = fragment
  }

  [TO_FLUX](): FluxFragment {
    return this.#fragment
  }

  eq<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('==', other)
  }

  ne<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('!=', other)
  }

  gt<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('>', other)
  }

  gte<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('>=', other)
  }

  lt<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('<', other)
  }

  lte<V>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<boolean> {
    return this.#binary('<=', other)
  }

  /** Written as a chain of `==`, which the storage engine can push down. It cannot push down `contains()`. */
  in<V>(this: Expression<V>, values: readonly Operand<NoInfer<V>>[]): Expression<boolean> {
    return new Expression(
      chain(
        'or',
        list(values, 'The argument of in()').map((value) => this.#binary('==', value)),
      ),
    )
  }

  matches(this: Expression<string | null>, pattern: RegExp): Expression<boolean> {
    return this.#binary('=~', pattern)
  }

  /** Whether the value is not null. */
  exists(): Expression<boolean> {
    return new Expression(flux`(exists ${this})`)
  }

  and(this: Expression<boolean | null>, ...others: Operand<boolean>[]): Expression<boolean> {
    return new Expression(chain('and', [this, ...others]))
  }

  or(this: Expression<boolean | null>, ...others: Operand<boolean>[]): Expression<boolean> {
    return new Expression(chain('or', [this, ...others]))
  }

  not(this: Expression<boolean | null>): Expression<boolean> {
    return new Expression(flux`(not ${this})`)
  }

  /** Flux's `if this then yes else no`. */
  choose<Yes extends Argument, No extends Argument>(
    this: Expression<boolean | null>,
    yes: Yes,
    no: No,
  ): Expression<ValueOf<Yes | No>> {
    return new Expression(flux`(if ${this} then ${yes} else ${no})`)
  }

  /** Adds numbers or joins strings. Flux does not convert types: add `1` to a float, and `1n` to an int. */
  add<V extends Numeric | string>(this: Expression<V>, other: Operand<NoInfer<V>>): Expression<V> {
    return this.#binary('+', other)
  }

  subtract<V extends Numeric>(this: Expression<V>, other: Operand<number>): Expression<V> {
    return this.#binary('-', other)
  }

  multiply<V extends Numeric>(this: Expression<V>, other: Operand<number>): Expression<V> {
    return this.#binary('*', other)
  }

  divide<V extends Numeric>(this: Expression<V>, other: Operand<number>): Expression<V> {
    return this.#binary('/', other)
  }

  modulo<V extends Numeric>(this: Expression<V>, other: Operand<number>): Expression<V> {
    return this.#binary('%', other)
  }

  /** Converts the value, as Flux's function of that name does. */
  to<Type extends keyof Conversions>(type: Type): Expression<Conversions[Type] | Extract<T, null>> {
    return new Expression(call(type, { v: this }))
  }

  #binary<Result>(operator: string, other: unknown): Expression<Result> {
    return new Expression(flux`(${this} ${flux.raw(operator)} ${other as Argument})`)
  }
}

/** The result type of each Flux conversion function. */
export interface Conversions {
  float: number
  int: number
  uint: number
  string: string
  bool: boolean
  time: Date
}

/** A proxy for the Flux record of this name. Reading a property returns an expression for that column. */
export function recordNamed<Row>(name: string): RowOf<Row> {
  const member = (_: object, key: string | symbol): unknown =>
    typeof key === 'string' ? new Expression(flux`${flux.id(name)}[${key}]`) : undefined
  return new Proxy({}, { get: member }) as RowOf<Row>
}

/** Writes `{a: …}`, or with a base `{base with a: …}`. */
export function recordOf(members: unknown, base?: string): FluxFragment {
  if (!isPlainObject(members) || Object.keys(members).length === 0) {
    throw new ValidationError(`Expected an object of at least one column, got ${describe(members)}.`)
  }
  const properties = Object.entries(members).map(
    ([key, value]) => flux`${flux.raw(fluxKey(key))}: ${value as Argument}`,
  )
  return flux`{${flux.raw(base ? `${base} with ` : '')}${flux.join(properties)}}`
}

/** Writes `(r) => …` for a user's predicate. */
export function predicateOf<Row>(predicate: (r: RowOf<Row>) => unknown): FluxFragment {
  const condition = predicate(recordNamed('r'))
  if (isFluxSource(condition)) return flux`(r) => ${condition}`
  throw new ValidationError(
    `A predicate must return an expression such as r.site.eq('a'), got ${describe(condition)}. JavaScript's own operators do not reach Flux.`,
  )
}
