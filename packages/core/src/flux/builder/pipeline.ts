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
 * A Flux query under construction. Each step returns a new pipeline. `Row` is the type of its rows, and `Key`
 * names the columns of its group key. Start one with {@link fluxQuery}.
 */
export class Pipeline<Row, Key = never> extends Transformations<Row, Key> {
  /** Keeps the rows in a time range. `start` is inclusive. `stop` is exclusive, and defaults to now. */
  range(range: { start: Moment; stop?: Moment }): Pipeline<Row, Key> {
    return this.step('range', range, { start: moment, stop: moment })
  }

  /**
   * Keeps the rows that match a predicate.
   *
   * @example
   * ```ts
   * fluxQuery
   *   .from<{ site: string; _value: number }>('plant')
   *   .range({ start: '-1h' })
   *   .filter((r) => r.site.eq('oslo').and(r._value.gt(20)))
   * ```
   */
  filter(
    predicate: (r: RowOf<Row>) => Expression<boolean | null> | FluxFragment,
    options?: { onEmpty?: 'drop' | 'keep' },
  ): Pipeline<Row, Key> {
    return this.step('filter', options, { onEmpty: asIs }, { fn: predicateOf(predicate) })
  }

  /**
   * Replaces each row with the record that `fn` describes.
   *
   * @example
   * ```ts
   * climate.pipeline().map((r) => ({ _time: r._time, fahrenheit: r.temp.multiply(1.8).add(32) }))
   * ```
   */
  map<Columns extends Record<string, Argument>>(
    fn: (r: RowOf<Row>) => Columns,
  ): Pipeline<Flat<RowFrom<Columns>>, Key & keyof Columns> {
    return this.append(call('map', { fn: flux`(r) => (${recordOf(fn(recordNamed('r')))})` }))
  }

  /**
   * Adds or replaces columns, and keeps the others: Flux's `map` with `{r with …}`.
   *
   * @example
   * ```ts
   * climate.pipeline().extend((r) => ({ isWarm: r.temp.gt(25) }))
   * ```
   */
  extend<Columns extends Record<string, Argument>>(
    fn: (r: RowOf<Row>) => Columns,
  ): Pipeline<With<Row, RowFrom<Columns>>, Key> {
    return this.append(call('map', { fn: flux`(r) => (${recordOf(fn(recordNamed('r')), 'r')})` }))
  }

  /**
   * Regroups the rows by these columns. Without columns, all rows go into one table.
   *
   * @example
   * ```ts
   * climate.pipeline().group(['site']).mean({ column: 'temp' })
   * ```
   */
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

  /**
   * Turns fields into columns. Their names depend on the data, so state them as a type argument.
   *
   * @example
   * ```ts
   * fluxQuery
   *   .from('plant')
   *   .range({ start: '-1h' })
   *   .filter((r) => r._measurement.eq('climate'))
   *   .pivot<{ temp: number; humidity: number | null }>()
   * ```
   */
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

  /**
   * Keeps only these columns.
   *
   * @example
   * ```ts
   * climate.pipeline().keep(['_time', 'site', 'temp'])
   * ```
   */
  keep<C extends Name<Row>>(names: readonly C[]): Pipeline<Flat<Pick<Row, C>>, Key & C> {
    return this.step('keep', { columns: names }, { columns })
  }

  /** Removes these columns. */
  drop<C extends Name<Row>>(names: readonly C[]): Pipeline<Flat<Omit<Row, C>>, Exclude<Key, C>> {
    return this.step('drop', { columns: names }, { columns })
  }

  /**
   * Renames columns, from old name to new.
   *
   * @example
   * ```ts
   * climate.pipeline().rename({ temp: 'celsius' })
   * ```
   */
  rename<const Names extends Partial<Record<Name<Row>, string>>>(
    names: Names & Record<Exclude<keyof Names, keyof Row>, never>,
  ): Pipeline<Flat<Renamed<Row, Names>>, Exclude<Key, keyof Names> | Names[Key & keyof Names]> {
    return this.append(call('rename', { columns: recordOf(names) }))
  }

  /** Sets a column to this text in every row. */
  set<C extends string>(key: C, value: string): Pipeline<With<Row, Record<C, string>>, Key> {
    return this.step('set', { key, value }, { key: column, value: asIs })
  }

  /** Copies a column under a new name. */
  duplicate<C extends Name<Row>, As extends string>(
    name: C,
    as: As,
  ): Pipeline<With<Row, Record<As, Row[C]>>, Key> {
    return this.step('duplicate', { column: name, as }, { column, as: column })
  }

  /**
   * Sorts each table.
   *
   * @example
   * ```ts
   * climate.pipeline().group().sort(['temp'], { desc: true }).limit(10)
   * ```
   */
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

  /**
   * Writes the rows to a bucket, and passes them on to the next step.
   *
   * @example
   * ```ts
   * fluxQuery
   *   .from('plant')
   *   .range({ start: '-1h' })
   *   .aggregateWindow({ every: '5m', fn: 'mean' })
   *   .to({ bucket: 'plant-5m' })
   * ```
   */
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

  /** Outputs the current rows as a result with this name. */
  yield(name?: string): Pipeline<Row, Key> {
    return this.step('yield', { name }, { name: column })
  }

  /**
   * Appends any Flux as a step. If it changes the rows, state their new type.
   *
   * @example
   * ```ts
   * climate.pipeline().pipe(flux`sample(n: ${10n})`)
   * ```
   */
  pipe<Next = Row, NextKey = Key>(step: FluxSource): Pipeline<Next, NextKey> {
    if (!isFluxSource(step))
      throw new ValidationError('pipe() takes a flux`…` template. For plain text, use flux.raw().')
    return this.append(step)
  }

  /**
   * Assigns the pipeline to a variable, so that several pipelines can start from it while the data is read
   * once.
   *
   * @example
   * ```ts
   * const data = fluxQuery.from('plant').range({ start: '-1h' }).as('data')
   * const script = fluxQuery.script(data.min().yield('min'), data.max().yield('max'))
   * ```
   */
  as(name: string): Pipeline<Row, Key> {
    return this.wrap(declared(flux.id(name), name, this))
  }

  /** Sets an option of the whole script. */
  option(name: string, value: Argument): Pipeline<Row, Key> {
    return this.wrap(declared(this[TO_FLUX](), `option ${flux.id(name).toString()}`, value))
  }

  /** Aligns the script's windows to a time zone, such as `'Europe/Berlin'`. */
  timeZone(name: string): Pipeline<Row, Key> {
    return this.option('location', call('timezone.location', { name }))
  }

  /** @internal */
  protected wrap<Next, NextKey>(fragment: FluxFragment): Pipeline<Next, NextKey> {
    return new Pipeline(fragment)
  }
}
