import { SchemaError } from '@influx-orm/core'
import {
  withoutProfiles,
  type ColumnShape,
  type Planner,
  type TableShape,
} from '@influx-orm/core/internal/query'
import { hydrator } from '../hydration/hydrator.js'
import { plannerFor, type Layout } from '../hydration/table.js'
import type { ModelDescription } from '../model/description.js'
import type { Explanation } from './dialect.js'
import { fluxLayout, plainLayout } from './layouts.js'

/** What is known about a query that a user wrote. */
export interface HandWritten {
  readonly language: Explanation['dialect']
  /** Whether a column may have its property's name, as in a pipeline that starts from the model. */
  readonly byProperty?: boolean
}

/** Gives a column that has its property's name its stored name, where that is clear. */
function withStoredNames(model: ModelDescription, shape: TableShape): TableShape {
  if (model.otherTags !== undefined || model.otherFields !== undefined) return shape
  const names = shape.columns.map(({ name }) => name)
  const columns = shape.columns.map((column) => {
    const stored = model.byProperty.get(column.name)?.name
    const isClear = stored !== undefined && !model.byName.has(column.name) && !names.includes(stored, 2)
    return isClear ? { ...column, name: stored } : column
  })
  return { ...shape, columns }
}

/** Turns the rows of a hand-written query into entities, or throws if its columns are not an entity's. */
export function handWrittenPlanner<T>(
  model: ModelDescription,
  { language, byProperty }: HandWritten,
  storedTags: readonly string[],
): Planner<T> {
  const isTag = ({ name, isGroupKey }: ColumnShape): boolean => {
    const declared = model.byName.get(name)
    return declared ? declared.role === 'tag' : isGroupKey || storedTags.includes(name)
  }
  const layoutOf = (shape: TableShape): Layout => {
    const names = shape.columns.slice(language === 'flux' ? 2 : 0).map(({ name }) => name)
    if (language === 'flux' && names.includes('_field') && names.includes('_value')) {
      throw new SchemaError(
        `These rows hold one field each, so they are not ${model.label} entities. End the query with pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value").`,
      )
    }
    const named = byProperty ? withStoredNames(model, shape) : shape
    const layout = (language === 'flux' ? fluxLayout : plainLayout)(named, isTag)
    // SQL leaves out a row's nulls, so there a column can still be to come.
    const mayHaveField = language === 'sql' || model.otherFields !== undefined
    if (mayHaveField || model.fields.some(({ name }) => layout.fields.has(name))) return layout
    throw new SchemaError(
      `The columns ${names.join(', ')} hold no field of ${model.label}. Name them as it stores them: ${model.fields.map(({ name }) => name).join(', ')}.`,
    )
  }
  return withoutProfiles(plannerFor(hydrator<T>(model), layoutOf))
}
