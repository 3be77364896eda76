import {
  COMMA,
  escapeName,
  fieldProblem,
  isBlank,
  tagValueProblem,
  writeField,
  writeFieldValue,
  writeTag,
  type LineBuffer,
} from '@influx-orm/core/internal/line-protocol'
import { describe, excerpt, invalid, isPlainObject } from '@influx-orm/core/internal/util'
import { otherColumn, type FieldColumn, type ModelDescription, type TagColumn } from '../model/description.js'
import { converted, fieldTypeOf, tagText } from '../model/values.js'

/** Writes a tag's value, which is not missing. */
export function writeColumnTag(out: LineBuffer, column: TagColumn, value: unknown): void {
  const text = tagText(column, converted(column, value))
  if (text === '') throw invalid(column.path, 'was converted to an empty string, which a tag cannot hold.')
  if (!out.tagValue(text)) throw invalid(column.path, `${tagValueProblem(text)!}: ${excerpt(text)}.`)
}

/** Writes a field's value, which is not missing. */
export function writeColumnField(out: LineBuffer, column: FieldColumn, value: unknown): void {
  const stored = converted(column, value)
  const type = fieldTypeOf(column, stored)
  if (!writeFieldValue(out, type, stored)) throw invalid(column.path, fieldProblem(type, stored))
}

/** The entries of a catch-all property that have a value, checked against the declared columns. */
export function otherEntries(
  model: ModelDescription,
  role: 'tag' | 'field',
  record: unknown,
): [string, unknown][] {
  if (record === undefined || record === null) return []
  const path = `${model.label}.${(role === 'tag' ? model.otherTags : model.otherFields)!}`
  if (!isPlainObject(record)) throw invalid(path, `must be a plain object, got ${describe(record)}.`)
  return Object.entries(record).filter(([name, value]) => {
    const declared = model.byName.get(name)
    if (declared)
      throw invalid(`${path}.${name}`, `is stored as ${declared.path} is. Set that property instead.`)
    escapeName(role, name, `${path}: the `)
    return role === 'tag' ? !isBlank(value) : value !== undefined && value !== null
  })
}

/** Writes the tags of a catch-all property. */
export function writeOtherTags(
  out: LineBuffer,
  model: ModelDescription,
  tags: Iterable<[string, unknown]>,
): void {
  for (const [name, value] of tags) writeTag(out, name, value, `${model.label}.${model.otherTags!}.`)
}

/** Writes the fields of a catch-all property, each with a comma before it. */
export function writeOtherFields(
  out: LineBuffer,
  model: ModelDescription,
  fields: Iterable<[string, unknown]>,
): void {
  for (const [name, value] of fields) {
    fieldTypeOf(otherColumn(model, 'field', name) as FieldColumn, value)
    out.byte(COMMA)
    writeField(out, name, value, `${model.label}.${model.otherFields!}.`)
  }
}
