import { checkKeys, list, nonEmptyText } from '../../util/checks.js'
import { flux, type FluxFragment, type FluxSource } from '../template.js'
import { call, columns, declared, type Argument, type Moment } from './calls.js'
import { Expression, recordOf, type Operand, type RowOf, type ValueOf } from './expression.js'
import { Pipeline } from './pipeline.js'
import type { Joined, Name, StoredRow } from './row-types.js'

/** A bucket without a range, which no server would run. */
export interface Unbounded<Row> {
  /** `start` is inclusive, and `stop`, by default now, exclusive. */
  range(range: { start: Moment; stop?: Moment }): Pipeline<Row, Exclude<keyof Row, '_time' | '_value'>>
}

type RowsOf<Sides> = { [Side in keyof Sides]: Sides[Side] extends FluxSource<infer Row> ? Row : never }

/** The ways to start a Flux pipeline, and the parts to use in one. */
export interface FluxQuery {
  /** Reads a bucket. `Columns` names its tags, and may narrow `_value`. */
  from<Columns extends object = object>(bucket: string | FluxSource): Unbounded<StoredRow<Columns>>
  /** Starts from any Flux that gives tables. */
  of<Row, Key = never>(source: FluxSource): Pipeline<Row, Key>
  /** The tables of all the pipelines. */
  union<Row, Key>(pipelines: readonly Pipeline<Row, Key>[]): Pipeline<Row, Key>
  /** The inner join of two pipelines. Other columns that both have get their side's name, as in `_value_a`. */
  join<Sides extends Record<string, FluxSource>, On extends Name<RowsOf<Sides>[keyof Sides]>>(
    sides: Sides,
    options: { on: readonly On[] },
  ): Pipeline<Joined<RowsOf<Sides>, On>, Exclude<On, '_time'>>
  /** One script of several pipelines, each of which ends in a `yield` of its own name. */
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
  /** Calls any function, such as `'math.round'`, whose package is then imported. It also serves as a step for `pipe`. */
  call<Result = unknown>(
    callee: string | FluxSource,
    args?: Readonly<Record<string, Argument>>,
  ): Expression<Result>
}

function parameterNamed(name: string): readonly [string, Expression<unknown>] {
  return [name, new Expression(flux.id(name))]
}

/**
 * Builds Flux step by step. Values stay values, imports are added, and the type of the rows is tracked.
 *
 * @example
 * fluxQuery.from<{ site: string }>('plant').range({ start: '-1h' }).filter((r) => r.site.eq('oslo')).mean()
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
