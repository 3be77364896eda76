import { checkKeys, list, nonEmptyText, wholeNumber } from '../../util/checks.js'
import { parseDuration } from '../../time/duration.js'
import { toNanoseconds, type Time } from '../../time/instant.js'
import { duration, instant, type Duration, type Instant } from '../../values/typed-values.js'
import type { FluxValue } from '../literal.js'
import { Preamble } from '../preamble.js'
import { flux, FluxFragment, isFluxSource, type FluxSource } from '../template.js'

/** A value, or a Flux expression. */
export type Argument = FluxValue | FluxSource

/** A duration: text such as `'5m'`, or a Flux expression. */
export type Span = string | Duration | FluxSource

/** A time, a duration from now such as `'-1h'`, or a Flux expression for either. */
export type Moment = Time | Instant | Duration | FluxSource

/** Checks one option of a step, and converts it to a Flux argument. */
export type Convert = (value: never, path: string) => Argument

/** Builds a function call. Arguments that are `undefined` are omitted. */
export function call(
  callee: string | FluxSource,
  args: Readonly<Record<string, Argument | undefined>> = {},
): FluxFragment {
  const given = Object.entries(args).flatMap(([name, value]) =>
    value === undefined ? [] : [flux`${flux.id(name)}: ${value}`],
  )
  return flux`${typeof callee === 'string' ? named(callee) : callee}(${flux.join(given)})`
}

/** Refers to a function such as `mean`. A name such as `math.round` also imports its package. */
function named(name: string): FluxFragment {
  const dot = name.lastIndexOf('.')
  return dot < 0 ? flux.id(name) : flux`${flux.import(name.slice(0, dot))}.${flux.id(name.slice(dot + 1))}`
}

/** Converts a step's options to arguments. An option without a converter is rejected as unknown. */
export function toArguments(
  step: string,
  options: object,
  converters: Readonly<Record<string, Convert>>,
): Record<string, Argument | undefined> {
  checkKeys(options, Object.keys(converters), `the options of ${step}`)
  const entries = Object.entries(options).filter(([, value]) => value !== undefined)
  return Object.fromEntries(
    entries.map(([name, value]) => [name, converters[name]!(value as never, `${name} of ${step}`)]),
  )
}

export const asIs = (value: Argument): Argument => value

export const count = (value: unknown, path: string): Argument =>
  isFluxSource(value) ? value : BigInt(wholeNumber(value, 0, path))

export const span = (value: Span): Argument => (typeof value === 'string' ? duration(value) : value)

export function moment(value: Moment, path: string): Argument {
  if (typeof value === 'string' && parseDuration(value)) return duration(value)
  return typeof value === 'object' ? value : instant(toNanoseconds(value, path))
}

export const column = (value: unknown, path: string): string => nonEmptyText(value, path)

export const columns = (value: readonly string[], path: string): string[] =>
  list(value, path).map((name) => column(name, path))

/** Returns the fragment `use`, with the statement `target = value` added to its preamble. */
export function declared(use: FluxFragment, target: string, value: Argument): FluxFragment {
  const { body, preamble } = flux`${value}`
  return new FluxFragment(
    use.body,
    new Preamble().include(preamble).assign(target, body).include(use.preamble),
  )
}
