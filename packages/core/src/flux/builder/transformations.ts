import { asIs, column, columns, count, span, type Span } from './calls.js'
import type { Operand } from './expression.js'
import type { Pipeline } from './pipeline.js'
import { Reductions } from './reductions.js'
import type { At, Name, NumericName, With } from './row-types.js'

type OnColumns<Row> = { columns?: readonly NumericName<Row>[] }
type Converted<Row, Value> = With<Row, { _value: Value | Extract<At<Row, '_value'>, null> }>

/** The steps that change values, row by row. Without `columns` they act on `_value`. */
export abstract class Transformations<Row, Key> extends Reductions<Row, Key> {
  /** The rate of change per `unit`, by default a second. */
  derivative<C extends NumericName<Row> = '_value' & NumericName<Row>>(options?: {
    unit?: Span
    nonNegative?: boolean
    columns?: readonly C[]
  }): Pipeline<With<Row, Record<C, number | null>>, Key> {
    return this.step('derivative', options, { unit: span, nonNegative: asIs, columns })
  }

  difference<C extends NumericName<Row> = '_value' & NumericName<Row>>(options?: {
    nonNegative?: boolean
    keepFirst?: boolean
    columns?: readonly C[]
  }): Pipeline<With<Row, Record<C, number | null>>, Key> {
    return this.step('difference', options, { nonNegative: asIs, keepFirst: asIs, columns })
  }

  /** The running total of a counter's increases. */
  increase(options?: OnColumns<Row>): Pipeline<Row, Key> {
    return this.step('increase', options, { columns })
  }

  cumulativeSum(options?: OnColumns<Row>): Pipeline<Row, Key> {
    return this.step('cumulativeSum', options, { columns })
  }

  /** The mean of every `n` consecutive values. */
  movingAverage(n: number): Pipeline<Converted<Row, number>, Key> {
    return this.step('movingAverage', { n }, { n: count })
  }

  /** Shifts time columns, by default `_start`, `_stop` and `_time`. */
  timeShift(duration: Span, options?: { columns?: readonly Name<Row>[] }): Pipeline<Row, Key> {
    return this.step('timeShift', { duration, ...options }, { duration: span, columns })
  }

  /** Replaces a column's nulls with a value of its type, or with the previous value. */
  fill<C extends Name<Row> = '_value' & Name<Row>>(options: {
    column?: C
    value: Operand<At<Row, C>>
  }): Pipeline<With<Row, Record<C, NonNullable<At<Row, C>>>>, Key>
  fill(options: { column?: Name<Row>; usePrevious: true }): Pipeline<Row, Key>
  fill(options: object): unknown {
    return this.step('fill', options, { column, value: asIs, usePrevious: asIs })
  }

  toFloat(): Pipeline<Converted<Row, number>, Key> {
    return this.step('toFloat')
  }

  toInt(): Pipeline<Converted<Row, number>, Key> {
    return this.step('toInt')
  }

  toUInt(): Pipeline<Converted<Row, number>, Key> {
    return this.step('toUInt')
  }

  toBool(): Pipeline<Converted<Row, boolean>, Key> {
    return this.step('toBool')
  }

  toTime(): Pipeline<Converted<Row, Date>, Key> {
    return this.step('toTime')
  }

  /** Flux's `toString()`, renamed because that name has a meaning in JavaScript. */
  toText(): Pipeline<Converted<Row, string>, Key> {
    return this.step('toString')
  }
}
