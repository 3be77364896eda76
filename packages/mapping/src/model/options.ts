import type { FieldType } from '@influx-orm/core'

/** What a tag is in the entity. InfluxDB stores each as text. */
export type TagType = 'string' | 'number' | 'bigint' | 'boolean'

/** What a time is in the entity: a `Date`, or a bigint of nanoseconds. */
export type TimeType = 'date' | 'bigint'

/** The values that a tag may have: a list, or a TypeScript enum. */
export type TagValues = readonly (string | number)[] | Readonly<Record<string, string | number>>

/** Turns a property into what is stored, and back. Neither direction is given a missing value. */
export interface Converter<Value = unknown, Stored = unknown> {
  to(value: Value): Stored
  from(stored: Stored): Value
}

/** What tags and fields both take. */
export interface ColumnOptions {
  /** The stored name, where it differs from the property's. */
  name?: string
  /** Reads a missing value as `null`, where it would be `undefined`. */
  nullable?: boolean
  convert?: Converter
}

/** The options of `@Tag`. */
export interface TagOptions extends ColumnOptions {
  /** Left out: the property's type where the compiler emits it, and otherwise `'string'`. */
  type?: TagType
  enum?: TagValues
  /** Refuses to save an entity without it. */
  required?: boolean
}

/** The options of `@Field`. */
export interface FieldOptions extends ColumnOptions {
  /** Left out: the property's type where the compiler emits it. Otherwise the value decides among float, string and boolean. */
  type?: FieldType
  /** Refuses to save an entity without it. */
  required?: boolean
}

/** The options of `@Timestamp`. */
export interface TimestampOptions {
  /** Default `'date'`, which holds milliseconds. */
  type?: TimeType
  /** Refuses to save an entity without a time, where it would be stamped. */
  required?: boolean
}

/** The options of `@Measurement` and `defineMeasurement`. */
export interface MeasurementOptions {
  /** The bucket of repositories that name none. Left out: the client's. */
  bucket?: string
  /** Properties that are not stored, on purpose. */
  ignore?: readonly string[]
}

/** One property as its author declared it, in any of the three ways. */
export type Declaration = { readonly property: string; readonly designType?: unknown } & (
  | { readonly role: 'tag'; readonly options: TagOptions }
  | { readonly role: 'field'; readonly options: FieldOptions }
  | { readonly role: 'time'; readonly options: TimestampOptions }
  | { readonly role: 'otherTags' | 'otherFields'; readonly options?: undefined }
)
