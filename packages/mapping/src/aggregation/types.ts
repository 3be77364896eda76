import type { Flat } from '@influx-orm/core/internal/query'
import type { Filter, OrderBy, PropertyOf, QueryProperty, Where } from '../query/types.js'

type Numeric<T> = PropertyOf<T, number | bigint>

/** How a value runs between two points: in a straight line, or unchanged until the next. */
export type Interpolation = 'linear' | 'previous'

type FieldAndValue<T> = { [K in QueryProperty<T>]: readonly [K, NonNullable<T[K]>] }[QueryProperty<T>]

type Selector<T> =
  { first: QueryProperty<T> } | { last: QueryProperty<T> } | { min: Numeric<T> } | { max: Numeric<T> }

/**
 * One value to compute for each window and group. Missing values do not count. A step joins two consecutive
 * values of one field in one series, and a group adds up its series.
 */
export type Aggregate<T> = (
  | Selector<T>
  /** How many values a field has, or with `'*'` how many entities there are. */
  | { count: QueryProperty<T> | '*' }
  /** How many different values a tag or field has. */
  | { countDistinct: QueryProperty<T> }
  | { sum: Numeric<T> }
  | { spread: Numeric<T> }
  | { mean: Numeric<T> }
  | { median: Numeric<T> }
  /** Of a sample, so it is `null` for one value. */
  | { stddev: Numeric<T> }
  /** The field and a percentage. It gives the stored value of the nearest rank. */
  | { percentile: readonly [Numeric<T>, number] }
  /** The time of a `first`, `last`, `min` or `max`. The earliest among ties. */
  | { timeOf: Selector<T> }
  /** How much a counter rose. A fall is a reset, and counts the value after it. */
  | { increase: Numeric<T> }
  /** The sum of the steps, with falls negative. */
  | { delta: Numeric<T> }
  /** A counter's rises over the time that they took, by default `per` second. Falls are left out. */
  | { rate: Numeric<T>; per?: string }
  /** The area under the values, by default per `unit` of a second. Watts with `'1h'` give watt-hours. */
  | { integral: Numeric<T>; unit?: string; interpolate?: Interpolation }
  /** The area under the values, over the time that they cover. */
  | { timeWeightedMean: Numeric<T>; interpolate?: Interpolation }
  /** How long a field held a value, by default in a `unit` of seconds. */
  | { durationIn: FieldAndValue<T>; unit?: string }
) & {
  /** Narrows this aggregate alone. */
  where?: Where<T>
}

/** The aggregates of a query, by the names that they get in its rows. */
export type Aggregates<T> = Readonly<Record<string, Aggregate<T>>>

/** What stands in for an aggregate that a window lacks. A count is 0 whatever this is. */
export type Fill = null | 'previous' | 'linear' | number

/** The query of `aggregate`. */
export interface AggregateQuery<
  T,
  Select = Aggregates<T>,
  Group = QueryProperty<T>,
  Every = string | undefined,
> extends Filter<T> {
  select: Select
  /** Tags or fields. Left out, all series are taken together. */
  groupBy?: readonly Group[]
  /** The length of a window, such as `'5m'` or `'1mo'`. Left out: one window over the range. */
  every?: Every
  /** Shifts the windows, which otherwise count from 1970-01-01, a Thursday. */
  offset?: string
  /** An IANA name such as `'Europe/Berlin'`, whose clock the windows follow. Default UTC. */
  timeZone?: string
  /** Also gives the windows without data. */
  fill?: Fill
  /** How much time before `range.start` steps and `fill` also see. Only what falls in the range is counted. */
  lookback?: string
  /** The longest that a value holds or is filled forward. A longer gap is not interpolated. */
  maxGap?: string
  /** Sorts the rows by aggregates, groups or the window's `time`. */
  orderBy?: NoInfer<OrderBy<keyof Select | (Group & string) | ([Every] extends [undefined] ? never : 'time')>>
  /** How many rows to give. */
  limit?: number
}

type ValueOf<T, Name> = NonNullable<T[Name & keyof T]>

/** The type of a model's time: without a `Date` among its properties, that is a bigint. */
type TimeOf<T> = [PropertyOf<T, Date>] extends [never] ? bigint : Date

type ResultOf<T, A> = A extends { count: unknown } | { countDistinct: unknown }
  ? number
  : A extends { first: infer Name } | { last: infer Name } | { min: infer Name } | { max: infer Name }
    ? ValueOf<T, Name> | null
    : A extends { percentile: readonly [infer Name, number] }
      ? ValueOf<T, Name> | null
      : A extends
            { sum: infer Name } | { spread: infer Name } | { increase: infer Name } | { delta: infer Name }
        ? (ValueOf<T, Name> extends bigint ? bigint : number) | null
        : A extends { timeOf: unknown }
          ? TimeOf<T> | null
          : number | null

/** A row of `aggregate`: the window's start if there are windows, the group's values, and the aggregates. */
export type AggregateRow<T, Select, Group extends keyof T, Every> = Flat<
  ([Every] extends [undefined] ? unknown : undefined extends Every ? { time?: Date } : { time: Date }) &
    Pick<T, Group> & { -readonly [Name in keyof Select]: ResultOf<T, Select[Name]> }
>
