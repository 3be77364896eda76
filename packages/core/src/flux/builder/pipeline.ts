import { ValidationError } from '../../errors.js'
import { flux, isFluxSource, TO_FLUX, type FluxFragment, type FluxSource } from '../template.js'
import {
  asIs,
  call,
  column,
  columns,
  count,
  declared,
  moment,
  span,
  type Argument,
  type Moment,
  type Span,
} from './calls.js'
import {
  predicateOf,
  recordNamed,
  recordOf,
  type Expression,
  type RowFrom,
  type RowOf,
} from './expression.js'
import type { Flat, Name, Renamed, With } from './row-types.js'
import { Transformations } from './transformations.js'

/**
 * A Flux query under construction. Each step gives a new pipeline. `Row` is the type of its rows, and `Key`
 * names the columns of its group key.
 */
export class Pipeline<Row, Key = never> extends Transformations<Row, Key> {
  /** `start` is inclusive, and `stop`, by default now, exclusive. */
  range(range: { start: Moment; stop?: Moment }): Pipeline<Row, Key> {
    return this.step('range', range, { start: moment, stop: moment })
  }

  /** Keeps the rows for which a predicate holds, as in `r => r.site.eq('oslo').and(r._value.gt(20))`. */
  filter(
    predicate: (r: RowOf<Row>) => Expression<boolean | null> | FluxFragment,
    options?: { onEmpty?: 'drop' | 'keep' },
  ): Pipeline<Row, Key> {
    return this.step('filter', options, { onEmpty: asIs }, { fn: predicateOf(predicate) })
  }

  /** Replaces each row by the record that `fn` describes. */
  map<Columns extends Record<string, Argument>>(
    fn: (r: RowOf<Row>) => Columns,
  ): Pipeline<Flat<RowFrom<Columns>>, Key & keyof Columns> {
    return this.append(call('map', { fn: flux`(r) => (${recordOf(fn(recordNamed('r')))})` }))
  }

  /** Adds or replaces columns, and keeps the others: Flux's `map` with `{r with …}`. */
  extend<Columns extends Record<string, Argument>>(
    fn: (r: RowOf<Row>) => Columns,
  ): Pipeline<With<Row, RowFrom<Columns>>, Key> {
    return this.append(call('map', { fn: flux`(r) => (${recordOf(fn(recordNamed('r')), 'r')})` }))
  }

  /** Regroups by these columns, or without any into one table. */
  group<C extends Name<Row> = never>(by: readonly C[] = []): Pipeline<Row, C> {
    return this.step('group', { columns: by }, { columns })
  }

  /** Splits each table by time. */
  window(options: {
    every: Span
    period?: Span
    offset?: Span
    createEmpty?: boolean
  }): Pipeline<With<Row, { _start: Date; _stop: Date }>, Key | '_start' | '_stop'> {
    return this.step('window', options, { every: span, period: span, offset: span, createEmpty: asIs })
  }

  /** Turns fields into columns. Only the data knows their names, so state them: `pivot<{ temp: number }>()`. */
  pivot<Columns extends object>(): Pipeline<
    With<Pick<Row, (Exclude<Key, '_field'> | '_time') & keyof Row>, Columns>,
    Exclude<Key, '_field'>
  >
  /** Turns the values of `columnKey` into columns. `Columns` is then the whole row. */
  pivot<Columns extends object>(options: {
    rowKey: readonly Name<Row>[]
    columnKey: readonly Name<Row>[]
    valueColumn: Name<Row>
  }): Pipeline<Columns, Key & keyof Columns>
  pivot(options: object = { rowKey: ['_time'], columnKey: ['_field'], valueColumn: '_value' }): unknown {
    return this.step('pivot', options, { rowKey: columns, columnKey: columns, valueColumn: column })
  }

  keep<C extends Name<Row>>(names: readonly C[]): Pipeline<Flat<Pick<Row, C>>, Key & C> {
    return this.step('keep', { columns: names }, { columns })
  }

  drop<C extends Name<Row>>(names: readonly C[]): Pipeline<Flat<Omit<Row, C>>, Exclude<Key, C>> {
    return this.step('drop', { columns: names }, { columns })
  }

  /** Renames columns, from old name to new. */
  rename<const Names extends Partial<Record<Name<Row>, string>>>(
    names: Names & Record<Exclude<keyof Names, keyof Row>, never>,
  ): Pipeline<Flat<Renamed<Row, Names>>, Exclude<Key, keyof Names> | Names[Key & keyof Names]> {
    return this.append(call('rename', { columns: recordOf(names) }))
  }

  /** Gives every row this text in a column. */
  set<C extends string>(key: C, value: string): Pipeline<With<Row, Record<C, string>>, Key> {
    return this.step('set', { key, value }, { key: column, value: asIs })
  }

  duplicate<C extends Name<Row>, As extends string>(
    name: C,
    as: As,
  ): Pipeline<With<Row, Record<As, Row[C]>>, Key> {
    return this.step('duplicate', { column: name, as }, { column, as: column })
  }

  /** Sorts each table. */
  sort(by: readonly Name<Row>[], options?: { desc?: boolean }): Pipeline<Row, Key> {
    return this.step('sort', { columns: by, ...options }, { columns, desc: asIs })
  }

  /** The first `n` rows of each table. */
  limit(n: number, options?: { offset?: number }): Pipeline<Row, Key> {
    return this.step('limit', { n, ...options }, { n: count, offset: count })
  }

  /** The last `n` rows of each table. */
  tail(n: number, options?: { offset?: number }): Pipeline<Row, Key> {
    return this.step('tail', { n, ...options }, { n: count, offset: count })
  }

  /** Writes the rows to a bucket, and passes them on. */
  to(options: {
    bucket: string
    org?: string
    timeColumn?: Name<Row>
    measurementColumn?: Name<Row>
    tagColumns?: readonly Name<Row>[]
  }): Pipeline<Row, Key> {
    return this.step('to', options, {
      bucket: column,
      org: column,
      timeColumn: column,
      measurementColumn: column,
      tagColumns: columns,
    })
  }

  /** Makes the rows so far a result of this name. */
  yield(name?: string): Pipeline<Row, Key> {
    return this.step('yield', { name }, { name: column })
  }

  /** Appends any Flux as a step. State the type of its rows if it changes them. */
  pipe<Next = Row, NextKey = Key>(step: FluxSource): Pipeline<Next, NextKey> {
    if (!isFluxSource(step))
      throw new ValidationError('pipe() takes a flux`…` template. For plain text, use flux.raw().')
    return this.append(step)
  }

  /** Puts the pipeline in a variable, so that several others can start from it and it is read once. */
  as(name: string): Pipeline<Row, Key> {
    return this.wrap(declared(flux.id(name), name, this))
  }

  /** Sets an option of the whole script. */
  option(name: string, value: Argument): Pipeline<Row, Key> {
    return this.wrap(declared(this[TO_FLUX](), `option ${flux.id(name).toString()}`, value))
  }

  /** Makes the script's windows follow the clock of a place, such as `'Europe/Berlin'`. */
  timeZone(name: string): Pipeline<Row, Key> {
    return this.option('location', call('timezone.location', { name }))
  }

  /** @internal */
  protected wrap<Next, NextKey>(fragment: FluxFragment): Pipeline<Next, NextKey> {
    return new Pipeline(fragment)
  }
}
