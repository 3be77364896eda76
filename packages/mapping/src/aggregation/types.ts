import type { Flat } from '@influx-orm/core/internal/query'
import type { Filter, OrderBy, PropertyOf, QueryProperty, Where } from '../query/types.js'

type Numeric<T> = PropertyOf<T, number | bigint>

/** How a value changes between two points: in a straight line, or not at all until the next point. */
export type Interpolation = 'linear' | 'previous'

type FieldAndValue<T> = { [K in QueryProperty<T>]: readonly [K, NonNullable<T[K]>] }[QueryProperty<T>]

type Selector<T> =
  { first: QueryProperty<T> } | { last: QueryProperty<T> } | { min: Numeric<T> } | { max: Numeric<T> }

/**
 * One aggregate to compute for each window and group. Missing values are ignored. Counter and time-weighted
 * aggregates are computed between consecutive values of one series, and then combined over the series of a
 * group.
 */
export type Aggregate<T> = (
  | Selector<T>
  | {
      /** How many values a field has, or with `'*'` how many entities there are. */
      count: QueryProperty<T> | '*'
    }
  | {
      /** How many distinct values a tag or field has. */
      countDistinct: QueryProperty<T>
    }
  | { sum: Numeric<T> }
  | { spread: Numeric<T> }
  | { mean: Numeric<T> }
  | { median: Numeric<T> }
  | {
      /** The sample standard deviation, which is `null` for a single value. */
      stddev: Numeric<T>
    }
  | {
      /** A field and a percentage. Returns the stored value at the nearest rank. */
      percentile: readonly [Numeric<T>, number]
    }
  | {
      /** The time of a `first`, `last`, `min` or `max`. The earliest among ties. */
      timeOf: Selector<T>
    }
  | {
      /** How much a counter increased. A decrease is a reset, and the value after it counts as an increase. */
      increase: Numeric<T>
    }
  | {
      /** The sum of the changes between consecutive values, including decreases. */
      delta: Numeric<T>
    }
  | {
      /**
       * A counter's increases divided by the time that they took, by default `per` second. Decreases are skipped.
       */
      rate: Numeric<T>
      per?: string
    }
  | {
      /** The area under the values, by default with a `unit` of one second. Watts with `'1h'` give watt-hours. */
      integral: Numeric<T>
      unit?: string
      interpolate?: Interpolation
    }
  | {
      /** The area under the values, divided by the time that they cover. */
      timeWeightedMean: Numeric<T>
      interpolate?: Interpolation
    }
  | {
      /** How long a field held a value, by default in a `unit` of seconds. */
      durationIn: FieldAndValue<T>
      unit?: string
    }
) & {
  /** A filter that applies only to this aggregate. */
  where?: Where<T>
}

/** The aggregates of a query, by the names that they get in its rows. */
export type Aggregates<T> = Readonly<Record<string, Aggregate<T>>>

/** The value for an aggregate in a window without data. A count is always 0. */
export type Fill = null | 'previous' | 'linear' | number

/** The query of `aggregate`. */
export interface AggregateQuery<
  T,
  Select = Aggregates<T>,
  Group = QueryProperty<T>,
  Every = string | undefined,
> extends Filter<T> {
  select: Select
  /** Tags or fields to group by. By default all series are aggregated together. */
  groupBy?: readonly Group[]
  /** The length of a window, such as `'5m'` or `'1mo'`. By default the whole range is one window. */
  every?: Every
  /** Shifts the windows, which otherwise count from 1970-01-01, a Thursday. */
  offset?: string
  /** The IANA time zone that the windows are aligned to, such as `'Europe/Berlin'`. Default UTC. */
  timeZone?: string
  /** Also returns the windows without data, filled in this way. */
  fill?: Fill
  /**
   * How far before `range.start` to look for a previous value, for `fill` and for counter and time-weighted
   * aggregates. Only the part inside the range is counted.
   */
  lookback?: string
  /** The longest time that a value is held or filled forward. A longer gap is not interpolated. */
  maxGap?: string
  /** Sorts the rows by aggregates, groups or the window's `time`. */
  orderBy?: NoInfer<OrderBy<keyof Select | (Group & string) | ([Every] extends [undefined] ? never : 'time')>>
  /** The maximum number of rows. */
  limit?: number
}

type ValueOf<T, Name> = NonNullable<T[Name & keyof T]>

/** The type of a model's time: `Date` if the model has a `Date` property, and otherwise `bigint`. */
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
