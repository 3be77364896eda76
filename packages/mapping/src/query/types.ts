import type { Time } from '@influx-orm/core'
import type { Flat } from '@influx-orm/core/internal/query'

type Primitive = string | number | bigint | boolean

/** The names of an entity's properties, without its methods. */
export type Property<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends (...args: never[]) => unknown ? never : K
}[keyof T] &
  string

/** The properties whose values are of this type. */
export type PropertyOf<T, Value> = {
  [K in Property<T>]: NonNullable<T[K]> extends Value ? K : never
}[Property<T>]

/** The properties that a query can name: all except the time, which is filtered with `range`. */
export type QueryProperty<T> = Exclude<Property<T>, PropertyOf<T, Date>>

// Two generic functions have the same type only if their conditions are identical, including `readonly`.
type Identical<A, B> =
  (<X>(x: X) => X extends A ? 1 : 2) extends <X>(x: X) => X extends B ? 1 : 2 ? true : false
type Getter<T> = {
  [K in Property<T>]: Identical<Pick<T, K>, Readonly<Pick<T, K>>> extends true ? K : never
}[Property<T>]
type Omittable<T> = Getter<T> | PropertyOf<T, Date> | (Property<T> & 'time')

/** What `save` takes: an entity, or a plain object of its shape. The time may be left out. */
export type Input<T> = Flat<Pick<T, Exclude<Property<T>, Omittable<T>>> & Partial<Pick<T, Omittable<T>>>>

/** `start` is inclusive and `stop` exclusive. Each is a time or a duration from now, such as `'-1h'`. */
export interface Range {
  start?: Time
  stop?: Time
}

/** Conditions on any property. `null` stands for a missing value. */
export interface Equality<Value> {
  eq?: Value | null
  ne?: Value | null
  in?: readonly (Value | null)[]
  notIn?: readonly (Value | null)[]
}

/** Conditions on a numeric field or tag. */
export interface Ordering<Value> {
  gt?: Value
  gte?: Value
  lt?: Value
  lte?: Value
}

/** A condition on text. */
export interface Matching {
  matches?: RegExp
}

/** The conditions allowed for a property of this type. If several are given, all must hold. */
export type Condition<Value> = [Value] extends [number]
  ? Value | null | (Equality<Value> & Ordering<number>)
  : [Value] extends [bigint]
    ? Value | null | (Equality<Value> & Ordering<bigint>)
    : [Value] extends [string]
      ? Value | null | (Equality<Value> & Matching)
      : [Value] extends [boolean]
        ? Value | null | Equality<Value>
        : [Value] extends [Primitive]
          ? Value | null | (Equality<Value> & Ordering<number> & Matching)
          : | Equality<Value>
            | (string extends keyof Value ? { [name: string]: Condition<Value[keyof Value]> } : never)

/** Conditions that must all hold. A condition whose value is `undefined` is rejected. */
export type Where<T> = { [K in QueryProperty<T>]?: Condition<NonNullable<T[K]>> } & {
  and?: readonly Where<T>[]
  or?: readonly Where<T>[]
}

/** Selects entities by time range and conditions. */
export interface Filter<T> {
  /** Default: all time. */
  range?: Range
  where?: Where<T>
}

/** The sort keys, in order of priority. Missing values come last, and ties are ordered by time. */
export type OrderBy<Name extends PropertyKey> = { readonly [K in Name]?: 'asc' | 'desc' }

/** The query of `find` and `findOne`. */
export interface Query<T> extends Filter<T> {
  /**
   * The order by time, across all series. Default `'asc'`. Entities with the same time come in the server's
   * order.
   */
  order?: 'asc' | 'desc'
  /**
   * Sorts by tags or fields first, and then by time. With a `limit`, only `offset + limit` entities are kept
   * in memory.
   */
  orderBy?: OrderBy<QueryProperty<T>>
  limit?: number
  offset?: number
}

/** The query of `stream`. */
export interface StreamQuery<T> extends Omit<Query<T>, 'order' | 'orderBy'> {
  /** `'series'` returns one series after another, each oldest first, which saves the server a sort. */
  order?: 'asc' | 'desc' | 'series'
}

/** The query of `latest`. */
export interface LatestQuery<T> extends Filter<T> {
  /** Returns the newest value of each field in each series. The entity's time is the newest of their times. */
  perField?: boolean
}

/** Narrows a result to plain objects of these properties. It never changes which entities are found. */
export interface Select<Names> {
  select?: readonly Names[]
}

/** The entity, or with `select` those properties of it. */
export type Selected<T, Names extends keyof T> = [Names] extends [never] ? T : Pick<T, Names>

/** The query of `page`. */
export interface PageQuery<T> extends Filter<T> {
  order?: 'asc' | 'desc'
  /** The size of a page. */
  limit: number
  /** The `next` cursor of the previous page. */
  after?: string
}

/** One page of entities. */
export interface Page<T> {
  readonly items: T[]
  /** The cursor of the next page, safe in a URL. `undefined` on the last page. */
  readonly next: string | undefined
}

/** What `delete` removes. `where` takes only tags that equal a value. */
export interface DeleteQuery<T> {
  range: Range
  where?: Where<T>
}

/** A row of the pipeline that starts from a model: stored values, under their properties' names. */
export type PipelineRow<T> = Flat<
  { _start: Date; _stop: Date; _time: Date; _measurement: string } & {
    [K in QueryProperty<T>]: NonNullable<T[K]> | (undefined extends T[K] ? null : Extract<T[K], null>)
  }
>
