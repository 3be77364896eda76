import type { FieldType } from '@influx-orm/core'
import type { Converter, TagType, TimeType } from './options.js'

interface ColumnBase {
  readonly property: string
  /** The stored name. */
  readonly name: string
  /** Names the column in errors, as in `Climate.temp`. */
  readonly path: string
  readonly required: boolean
  /** What a missing value is read as. */
  readonly missing: null | undefined
  readonly convert: Converter | undefined
}

export interface TagColumn extends ColumnBase {
  readonly role: 'tag'
  readonly type: TagType
  readonly values: readonly unknown[] | undefined
}

export interface FieldColumn extends ColumnBase {
  readonly role: 'field'
  /** `undefined` if the type is inferred from each value. */
  readonly type: FieldType | undefined
}

export type Column = TagColumn | FieldColumn

export interface TimeColumn {
  readonly property: string
  readonly path: string
  readonly type: TimeType
  readonly required: boolean
}

/** A checked model. All code other than the decorators and `defineMeasurement` uses only this. */
export interface ModelDescription {
  /** The class's name, or the measurement's. */
  readonly label: string
  readonly measurement: string
  readonly bucket: string | undefined
  readonly target: (new (...args: never[]) => object) | undefined
  readonly tags: readonly TagColumn[]
  readonly fields: readonly FieldColumn[]
  readonly time: TimeColumn | undefined
  /** The properties that hold the tags and the fields that are not declared. */
  readonly otherTags: string | undefined
  readonly otherFields: string | undefined
  readonly byProperty: ReadonlyMap<string, Column>
  readonly byName: ReadonlyMap<string, Column>
  /** Every mapped property, in the order declared. */
  readonly properties: readonly string[]
  readonly ignored: readonly string[]
}

/** The column for one key of a catch-all property. */
export function otherColumn(model: ModelDescription, role: 'tag' | 'field', name: string): Column {
  const property = (role === 'tag' ? model.otherTags : model.otherFields)!
  const base = {
    property,
    name,
    path: `${model.label}.${property}.${name}`,
    required: false,
    missing: undefined,
    convert: undefined,
  }
  return role === 'tag'
    ? { ...base, role, type: 'string', values: undefined }
    : { ...base, role, type: undefined }
}
