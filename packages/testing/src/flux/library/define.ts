import { invalid, unsupported } from '../errors.js'
import { checkCaptures } from '../language/captures.js'
import { Closure } from '../language/compile.js'
import type { Runtime, Site } from '../language/runtime.js'
import {
  type Arguments,
  Duration,
  FluxFunction,
  FluxRecord,
  typeName,
  type Value,
} from '../language/values.js'
import { Pipeline, type Step } from '../plan/step.js'
import { Location } from '../tables/location.js'
import { parseSignature } from '../types/signature.js'
import { type FunctionType, named, PIPE, type Type } from '../types/type.js'

/** A member of one of Flux's packages. */
export interface Definition {
  readonly type: Type
  readonly value: Value
}

export type Definitions = Readonly<Record<string, Definition>>

/** One call of a built-in function. A reader without a fallback throws if its argument is missing. */
export class Call {
  constructor(
    private readonly args: Arguments,
    readonly site: Site,
    private readonly piped: string,
  ) {}

  get runtime(): Runtime {
    return this.site.runtime
  }

  /** The pipeline so far. */
  get input(): Step {
    return this.stream(this.piped)
  }

  stream(name: string): Step {
    return this.#instance(name, Pipeline).step
  }

  has(name: string): boolean {
    return this.args.own.includes(name) || (name === this.piped && this.args.own.includes(PIPE))
  }

  value(name: string): Value {
    return this.args.get(name === this.piped && !this.args.own.includes(name) ? PIPE : name)
  }

  string(name: string, fallback?: string): string {
    return this.#read(name, (value) => typeof value === 'string', fallback)
  }

  bool(name: string, fallback?: boolean): boolean {
    return this.#read(name, (value) => typeof value === 'boolean', fallback)
  }

  float(name: string, fallback?: number): number {
    return this.#read(name, (value) => typeof value === 'number', fallback)
  }

  /** An int used as a count or an index, for which a number is precise enough. */
  int(name: string, fallback?: bigint): number {
    return Number(this.#read(name, (value) => typeof value === 'bigint', fallback))
  }

  duration(name: string, fallback?: Duration): Duration {
    return this.#read(name, (value) => value instanceof Duration, fallback)
  }

  array(name: string): Value[] {
    return this.#read(name, (value) => Array.isArray(value))
  }

  strings(name: string, fallback?: string[]): string[] {
    const isStrings = (value: Value): value is string[] =>
      Array.isArray(value) && value.every((element) => typeof element === 'string')
    return this.#read(name, isStrings, fallback)
  }

  record(name: string): FluxRecord {
    return this.#instance(name, FluxRecord)
  }

  function(name: string): FluxFunction {
    return this.#instance(name, FluxFunction)
  }

  /** A function that the script defines, to be run as a row function. */
  closure(name: string): Closure {
    const closure = this.#instance(name, Closure)
    checkCaptures(closure)
    return closure
  }

  /** The argument `location`, or else the option of that name. */
  location(): Location {
    const value = this.has('location') ? this.value('location') : this.runtime.options.get('location')
    if (value === undefined) return Location.UTC
    const [zone, offset] = value instanceof FluxRecord ? [value.get('zone'), value.get('offset')] : []
    if (typeof zone === 'string' && offset instanceof Duration) return new Location(zone, offset)
    throw unsupported('a location that is not a zone and an offset')
  }

  #instance<T extends Value>(name: string, type: abstract new (...args: never[]) => T): T {
    return this.#read(name, (value): value is T => value instanceof type)
  }

  #read<T extends Value>(name: string, fits: (value: Value) => value is T, fallback?: T): T {
    const value = this.value(name)
    if (fits(value)) return value
    if (!this.has(name)) {
      if (fallback !== undefined) return fallback
      throw invalid(`missing required keyword argument "${name}"`)
    }
    if (value === undefined) throw invalid(`keyword argument "${name}" should not be of kind invalid`)
    const got = value === null ? 'null' : `a value of type ${typeName(value)}`
    throw unsupported(`${got} as the argument ${name} of ${this.site.name}()`)
  }
}

class Builtin extends FluxFunction implements Definition {
  readonly value = this
  #type: FunctionType | undefined

  constructor(
    private readonly signature: string,
    private readonly run: (call: Call) => Value,
  ) {
    super()
  }

  get type(): FunctionType {
    return (this.#type ??= parseSignature(this.signature) as FunctionType)
  }

  call(args: Arguments, site: Site): Value {
    const { parameters } = this.type
    // The script has passed the real checker, so an argument that is not listed here is one that the fake lacks.
    const unknown = args.own.find((name) => !parameters.some((parameter) => parameter[0] === name))
    if (unknown !== undefined) throw unsupported(`the argument ${unknown} of ${site.name}()`)
    const piped = parameters[parameters.findIndex(([name]) => name === PIPE) - 1]?.[0] ?? PIPE
    return this.run(new Call(args, site, piped))
  }
}

/** A function. Its signature lists only the arguments that the fake supports. */
export function builtin(signature: string, run: (call: Call) => Value): Definition {
  return new Builtin(signature, run)
}

/** A function that returns a stream of tables. */
export function streaming(signature: string, plan: (call: Call) => Step): Definition {
  return builtin(signature, (call) => new Pipeline(plan(call)))
}

/** A step whose rows have the type `A`, before and after it. */
export function sameRows(parameters: string, plan: (call: Call) => Step): Definition {
  return streaming(`(<-tables: stream[A], ${parameters}) => stream[A]`, plan)
}

/** A step whose rows have the type `A` before it, and a type that the checker does not know after it. */
export function newRows(parameters: string, plan: (call: Call) => Step): Definition {
  return streaming(`(<-tables: stream[A], ${parameters}) => stream[B]`, plan)
}

export function constant(value: Value, signature?: string): Definition {
  return { type: signature === undefined ? named(typeName(value)) : parseSignature(signature), value }
}

export const LOCATION = '{zone: string, offset: duration}'
