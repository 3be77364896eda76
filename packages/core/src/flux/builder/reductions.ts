import { flux, type FluxFragment } from '../template.js'
import { asIs, call, column, columns, count, span, type Argument, type Span } from './calls.js'
import { recordNamed, recordOf, type RowFrom, type RowOf } from './expression.js'
import type { Pipeline } from './pipeline.js'
import type { Aggregated, At, Name, NumberAt, NumericName, OnColumn, With } from './row-types.js'
import { Steps } from './steps.js'

type Selector = 'min' | 'max' | 'first' | 'last'
type WindowFunction = Selector | 'count' | 'sum' | 'mean' | 'median' | 'mode' | 'spread' | 'stddev'
type Bounds = { _start: Date; _stop: Date; _time: Date }

/** A selector keeps its whole row, and an aggregate only the group key. */
type Windowed<Row, Key, Fn, Column extends string> = With<
  Fn extends Selector ? Row : Pick<Row, Key & keyof Row>,
  Bounds &
    Record<
      Column,
      Fn extends 'count' ? number : Fn extends Selector | 'mode' ? At<Row, Column> | null : number | null
    >
>

/** The steps that reduce each table to one row, or to a few. */
export abstract class Reductions<Row, Key> extends Steps<Row> {
  /**
   * Reduces each window to one row. `fn` is a function's name, or a Flux expression for a function.
   *
   * @example
   * ```ts
   * fluxQuery.from('plant').range({ start: '-1d' }).aggregateWindow({ every: '1h', fn: 'mean' })
   * ```
   */
  aggregateWindow<
    Fn extends WindowFunction | FluxFragment,
    Column extends Name<Row> = '_value' & Name<Row>,
  >(options: {
    every: Span
    fn: Fn
    column?: Column
    period?: Span
    offset?: Span
    createEmpty?: boolean
    /** Which end of a window becomes its `_time`. Default `_stop`. */
    timeSrc?: '_start' | '_stop'
  }): Pipeline<Windowed<Row, Key, Fn, Column>, Key | '_start' | '_stop'> {
    const fn = (value: string | FluxFragment): Argument =>
      typeof value === 'string' ? flux.id(value) : value
    return this.step('aggregateWindow', options, {
      every: span,
      fn,
      column,
      period: span,
      offset: span,
      createEmpty: asIs,
      timeSrc: column,
    })
  }

  /**
   * Folds each table into one row, starting from `identity`.
   *
   * @example
   * ```ts
   * climate.pipeline().reduce({ total: 0 }, (r, accumulator) => ({ total: accumulator.total.add(r.temp) }))
   * ```
   */
  reduce<Identity extends Record<string, Argument>>(
    identity: Identity,
    fn: (r: RowOf<Row>, accumulator: RowOf<RowFrom<Identity>>) => Record<keyof Identity, Argument>,
  ): Pipeline<With<Pick<Row, Key & keyof Row>, RowFrom<Identity>>, Key> {
    const next = recordOf(fn(recordNamed('r'), recordNamed('accumulator')))
    return this.append(
      call('reduce', { identity: recordOf(identity), fn: flux`(r, accumulator) => (${next})` }),
    )
  }

  count<C extends Name<Row> = '_value' & Name<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, C, number>, Key> {
    return this.step('count', options, { column })
  }

  sum<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, C, NumberAt<Row, C> | null>, Key> {
    return this.step('sum', options, { column })
  }

  spread<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, C, NumberAt<Row, C> | null>, Key> {
    return this.step('spread', options, { column })
  }

  mean<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, C, number | null>, Key> {
    return this.step('mean', options, { column })
  }

  stddev<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C, { mode?: 'sample' | 'population' }>
  ): Pipeline<Aggregated<Row, Key, C, number | null>, Key> {
    return this.step('stddev', options, { column, mode: asIs })
  }

  integral<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C, { unit?: Span }>
  ): Pipeline<Aggregated<Row, Key, C, number | null>, Key> {
    return this.step('integral', options, { column, unit: span })
  }

  median<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    ...[options]: OnColumn<Row, C, QuantileOptions>
  ): Pipeline<Aggregated<Row, Key, C, number | null>, Key> {
    return this.step('median', options, { column, method: asIs, compression: asIs })
  }

  /** The quantile `q`, from 0 to 1, of a column. */
  quantile<C extends NumericName<Row> = '_value' & NumericName<Row>>(
    q: number,
    ...[options]: OnColumn<Row, C, QuantileOptions>
  ): Pipeline<Aggregated<Row, Key, C, number | null>, Key> {
    return this.step('quantile', options, { column, method: asIs, compression: asIs }, { q })
  }

  /** The most common values of a column, in `_value`. */
  mode<C extends Name<Row> = '_value' & Name<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, '_value', At<Row, C> | null>, Key> {
    return this.step('mode', options, { column })
  }

  /** The distinct values of a column, in `_value`. */
  distinct<C extends Name<Row> = '_value' & Name<Row>>(
    ...[options]: OnColumn<Row, C>
  ): Pipeline<Aggregated<Row, Key, '_value', At<Row, C>>, Key> {
    return this.step('distinct', options, { column })
  }

  min(...[options]: OnColumn<Row, Name<Row>>): Pipeline<Row, Key> {
    return this.step('min', options, { column })
  }

  max(...[options]: OnColumn<Row, Name<Row>>): Pipeline<Row, Key> {
    return this.step('max', options, { column })
  }

  first(...[options]: OnColumn<Row, Name<Row>>): Pipeline<Row, Key> {
    return this.step('first', options, { column })
  }

  last(...[options]: OnColumn<Row, Name<Row>>): Pipeline<Row, Key> {
    return this.step('last', options, { column })
  }

  /** The `n` largest rows of each table, by default by `_value`. */
  top(n: number, options?: { columns?: readonly Name<Row>[] }): Pipeline<Row, Key> {
    return this.step('top', { n, ...options }, { n: count, columns })
  }

  /** The `n` smallest rows of each table, by default by `_value`. */
  bottom(n: number, options?: { columns?: readonly Name<Row>[] }): Pipeline<Row, Key> {
    return this.step('bottom', { n, ...options }, { n: count, columns })
  }

  /** Forecasts `n` values, `interval` apart. */
  holtWinters(options: {
    n: number
    interval: Span
    seasonality?: number
    withFit?: boolean
    column?: NumericName<Row>
  }): Pipeline<With<Pick<Row, Key & keyof Row>, { _time: Date; _value: number }>, Key> {
    return this.step('holtWinters', options, {
      n: count,
      interval: span,
      seasonality: count,
      withFit: asIs,
      column,
    })
  }
}

interface QuantileOptions {
  /** Default `estimate_tdigest`. */
  method?: 'estimate_tdigest' | 'exact_mean' | 'exact_selector'
  compression?: number
}
