import { checkKeys, list, nonEmptyText } from '../../util/checks.js'
import { flux, type FluxFragment, type FluxSource } from '../template.js'
import { call, columns, declared, type Argument, type Moment } from './calls.js'
import { Expression, recordOf, type Operand, type RowOf, type ValueOf } from './expression.js'
import { Pipeline } from './pipeline.js'
import type { Joined, Name, StoredRow } from './row-types.js'

/** A bucket that still needs a range, because servers reject an unbounded read. */
export interface Unbounded<Row> {
  /** Sets the time range to read. `start` is inclusive. `stop` is exclusive, and defaults to now. */
  range(range: { start: Moment; stop?: Moment }): Pipeline<Row, Exclude<keyof Row, '_time' | '_value'>>
}

type RowsOf<Sides> = { [Side in keyof Sides]: Sides[Side] extends FluxSource<infer Row> ? Row : never }

/** The functions that start a Flux pipeline, and helpers for use inside one. */
export interface FluxQuery {
  /**
   * Reads a bucket. `Columns` names its tags, and may narrow `_value`.
   *
   * @example
   * ```ts
   * fluxQuery.from<{ site: string; _value: number }>('plant').range({ start: '-1d', stop: '-1h' })
   * ```
   */
  from<Columns extends object = object>(bucket: string | FluxSource): Unbounded<StoredRow<Columns>>
  /** Starts from any Flux that returns tables. */
  of<Row, Key = never>(source: FluxSource): Pipeline<Row, Key>
  /** Combines the tables of several pipelines. */
  union<Row, Key>(pipelines: readonly Pipeline<Row, Key>[]): Pipeline<Row, Key>
  /**
   * The inner join of two pipelines. Other columns that both sides have get the side's name as a suffix.
   *
   * @example
   * ```ts
   * const recent = fluxQuery.from<{ site: string; _value: number }>('plant').range({ start: '-1h' })
   * const a = recent.filter((r) => r.site.eq('oslo'))
   * const b = recent.filter((r) => r.site.eq('berlin'))
   * fluxQuery.join({ a, b }, { on: ['_time', '_field'] }).keep(['_time', '_value_a', '_value_b'])
   * ```
   */
  join<Sides extends Record<string, FluxSource>, On extends Name<RowsOf<Sides>[keyof Sides]>>(
    sides: Sides,
    options: { on: readonly On[] },
  ): Pipeline<Joined<RowsOf<Sides>, On>, Exclude<On, '_time'>>
  /** Combines several pipelines into one script. Each must end in a `yield` with a different name. */
  script<const Pipelines extends readonly FluxSource[]>(
    ...pipelines: Pipelines
  ): FluxSource<RowsOf<Pipelines>[number]>
  /** Declares a variable at the top of any script that uses it. */
  variable<Value extends Argument>(name: string, value: Value): Expression<ValueOf<Value>>
  /** Declares a function at the top of any script that calls it. */
  define<Parameters extends object, Result>(
    name: string,
    parameters: readonly Name<Parameters>[],
    body: (args: RowOf<Parameters>) => Expression<Result>,
  ): (args: { [P in keyof Parameters]: Operand<Parameters[P]> }) => Expression<Result>
  /**
   * Calls any Flux function, and imports its package. The result can also be a step for `pipe`.
   *
   * @example
   * ```ts
   * climate.pipeline().extend((r) => ({ rounded: fluxQuery.call<number>('math.round', { x: r.temp }) }))
   * ```
   */
  call<Result = unknown>(
    callee: string | FluxSource,
    args?: Readonly<Record<string, Argument>>,
  ): Expression<Result>
}

function parameterNamed(name: string): readonly [string, Expression<unknown>] {
  return [name, new Expression(flux.id(name))]
}

/**
 * Builds Flux step by step. Values are escaped, imports are added, and the type of the rows is tracked.
 *
 * @example
 * ```ts
 * const query = fluxQuery
 *   .from<{ site: string; _value: number }>('plant')
 *   .range({ start: '-1h' })
 *   .filter((r) => r._field.eq('temp').and(r.site.eq('oslo')))
 *   .mean()
 * const rows = await client.flux(query).toArray()
 * ```
 */
export const fluxQuery: FluxQuery = {
  from(bucket) {
    const source = call('from', {
      bucket: typeof bucket === 'object' ? bucket : nonEmptyText(bucket, 'bucket'),
    })
    return { range: (range) => fluxQuery.of(fluxQuery.of(source).range(range)) }
  },
  of: (source) => new Pipeline(flux`${source}`),
  union: (pipelines) =>
    new Pipeline(call('union', { tables: flux`[${flux.join(list(pipelines, 'The argument of union()'))}]` })),
  join(sides, options) {
    checkKeys(options, ['on'], 'the options of join')
    return new Pipeline(call('join', { tables: recordOf(sides), on: columns(options.on, 'on of join') }))
  },
  script: (...pipelines): FluxFragment => flux.join(pipelines, '\n'),
  variable: (name, value) => new Expression(declared(flux.id(name), name, value)),
  define(name, parameters, body) {
    const result = body(Object.fromEntries(parameters.map(parameterNamed)) as never)
    const callee = declared(
      flux.id(name),
      name,
      flux`(${flux.join(parameters.map((parameter) => flux.id(parameter)))}) => ${result}`,
    )
    return (args) => new Expression(call(callee, args))
  },
  call: (callee, args) => new Expression(call(callee, args)),
}
