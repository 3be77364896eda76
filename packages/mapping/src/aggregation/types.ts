import type { Flat } from '@influx-orm/core/internal'
import type { Filter, PropertyOf, QueryProperty } from '../query/types.js'

type Numeric<T> = PropertyOf<T, number | bigint>

/** One figure to compute. Values that are missing do not count. */
export type Aggregate<T> =
  | { count: QueryProperty<T> }
  | { first: QueryProperty<T> }
  | { last: QueryProperty<T> }
  | { sum: Numeric<T> }
  | { min: Numeric<T> }
  | { max: Numeric<T> }
  | { spread: Numeric<T> }
  | { mean: Numeric<T> }
  | { median: Numeric<T> }
  /** Of a sample, so it is `null` for one value. */
  | { stddev: Numeric<T> }
  /** The field and a percentage. It gives the stored value of the nearest rank. */
  | { percentile: readonly [Numeric<T>, number] }
  /** How fast a counter rises, by default `per` second. Resets are left out, and series are added up. */
  | { rate: Numeric<T>; per?: string }

/** The figures of a query, by the names that they get in its rows. */
export type Aggregates<T> = Readonly<Record<string, Aggregate<T>>>

/** What stands in for a figure that a window lacks. A count is 0 whatever this is. */
export type Fill = null | 'previous' | 'linear' | number

/** The query of `aggregate`. */
export interface AggregateQuery<
  T,
  Select = Aggregates<T>,
  Group = QueryProperty<T>,
  Every = string | undefined,
> extends Filter<T> {
  select: Select
  /** Tags. Left out, all series are taken together. */
  groupBy?: readonly Group[]
  /** The length of a window, such as `'5m'`. Months and years need Flux. Left out: one window over the range. */
  every?: Every
  /** Shifts the windows, which otherwise count from 1970-01-01, a Thursday. */
  offset?: string
  /** An IANA name such as `'Europe/Berlin'`, whose clock the windows follow. Default UTC. */
  timeZone?: string
  /** Also gives the windows without data. */
  fill?: Fill
}

type ValueOf<T, Name> = NonNullable<T[Name & keyof T]>

type Figure<T, A> = A extends { count: unknown }
  ? number
  : A extends { first: infer Name } | { last: infer Name } | { min: infer Name } | { max: infer Name }
    ? ValueOf<T, Name> | null
    : A extends { percentile: readonly [infer Name, number] }
      ? ValueOf<T, Name> | null
      : A extends { sum: infer Name } | { spread: infer Name }
        ? (ValueOf<T, Name> extends bigint ? bigint : number) | null
        : number | null

/** A row of `aggregate`: the window's start if there are windows, the group's tags, and the figures. */
export type AggregateRow<T, Select, Group extends keyof T, Every> = Flat<
  ([Every] extends [undefined] ? unknown : undefined extends Every ? { time?: Date } : { time: Date }) &
    Pick<T, Group> & { -readonly [Name in keyof Select]: Figure<T, Select[Name]> }
>
