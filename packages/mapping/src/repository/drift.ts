import type { StoredField } from '@influx-orm/core'
import { storedTypeOf, typeConflict } from '../hydration/stored-values.js'
import type { FieldColumn, ModelDescription } from '../model/description.js'

/** One way in which a bucket contradicts a model. */
export interface SchemaProblem {
  readonly kind: 'type_conflict' | 'tag_stored_as_field' | 'field_stored_as_tag'
  readonly property: string
  readonly message: string
}

/** How a model compares with what its measurement holds. */
export interface SchemaReport {
  /** Whether there are no problems. A column that only the model or only the bucket has is not a problem. */
  readonly ok: boolean
  readonly problems: SchemaProblem[]
  /** The stored tags and fields that the model does not declare, and has no catch-all property for. */
  readonly unmapped: { readonly tags: string[]; readonly fields: StoredField[] }
}

function conflicts(column: FieldColumn, stored: StoredField): boolean {
  // A field without a declared type writes its numbers as floats.
  return column.type
    ? storedTypeOf(column.type) !== stored.type
    : stored.type === 'integer' || stored.type === 'unsigned'
}

/** Compares a model with the stored tags and fields of its measurement. */
export function compareSchema(
  model: ModelDescription,
  tags: readonly string[],
  fields: readonly StoredField[],
): SchemaReport {
  const problems: SchemaProblem[] = []
  for (const column of model.byProperty.values()) {
    const { property, path, name } = column
    for (const stored of fields.filter((field) => field.name === name)) {
      if (column.role === 'tag') {
        problems.push({
          kind: 'tag_stored_as_field',
          property,
          message: `${path} is a tag, but "${name}" is stored as a field (${stored.type}).`,
        })
      } else if (conflicts(column, stored)) {
        problems.push({ kind: 'type_conflict', property, message: typeConflict(column, stored.type) })
      }
    }
    if (column.role === 'field' && tags.includes(name)) {
      problems.push({
        kind: 'field_stored_as_tag',
        property,
        message: `${path} is a field, but "${name}" is stored as a tag.`,
      })
    }
  }
  const unmapped = {
    tags: model.otherTags === undefined ? tags.filter((name) => !model.byName.has(name)) : [],
    fields: model.otherFields === undefined ? fields.filter(({ name }) => !model.byName.has(name)) : [],
  }
  return { ok: problems.length === 0, problems, unmapped }
}
