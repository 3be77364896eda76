import type { FieldType } from '@influx-orm/core'

/** The type of a tag in the entity. InfluxDB stores every tag as text. */
export type TagType = 'string' | 'number' | 'bigint' | 'boolean'

/** The type of the time in the entity: a `Date`, or a bigint of nanoseconds. */
export type TimeType = 'date' | 'bigint'

/** The values that a tag may have: a list, or a TypeScript enum. */
export type TagValues = readonly (string | number)[] | Readonly<Record<string, string | number>>

/** Converts a property to its stored value, and back. Neither function is called for a missing value. */
export interface Converter<Value = unknown, Stored = unknown> {
  to(value: Value): Stored
  from(stored: Stored): Value
}

/** The options that tags and fields share. */
export interface ColumnOptions {
  /** The stored name, where it differs from the property's. */
  name?: string
  /** Reads a missing value as `null` instead of `undefined`. */
  nullable?: boolean
  convert?: Converter
}

/** The options of `@Tag`. */
export interface TagOptions extends ColumnOptions {
  /** Default: the property's type if the compiler emits it, and otherwise `'string'`. */
  type?: TagType
  enum?: TagValues
  /** Rejects saving an entity without this tag. */
  required?: boolean
}

/** The options of `@Field`. */
export interface FieldOptions extends ColumnOptions {
  /**
   * Default: the property's type if the compiler emits it. Otherwise each value is stored as a float, string
   * or boolean.
   */
  type?: FieldType
  /** Rejects saving an entity without this field. */
  required?: boolean
}

/** The options of `@Timestamp`. */
export interface TimestampOptions {
  /** Default `'date'`, which holds milliseconds. */
  type?: TimeType
  /** Rejects saving an entity without a time, instead of using the current time. */
  required?: boolean
}

/** The options of `@Measurement` and `defineMeasurement`. */
export interface MeasurementOptions {
  /** The default bucket of this model's repositories. Default: the client's bucket. */
  bucket?: string
  /** Properties that are deliberately not stored. */
  ignore?: readonly string[]
}

/** One property as it was declared, with either kind of decorator or with `defineMeasurement`. */
export type Declaration = { readonly property: string; readonly designType?: unknown } & (
  | { readonly role: 'tag'; readonly options: TagOptions }
  | { readonly role: 'field'; readonly options: FieldOptions }
  | { readonly role: 'time'; readonly options: TimestampOptions }
  | { readonly role: 'otherTags' | 'otherFields'; readonly options?: undefined }
)
