import { checkKeys, describe, invalid, oneOf, suggest, wholeNumber } from '@influx-orm/core/internal/util'
import type { Column, FieldColumn, ModelDescription } from '../model/description.js'
import { toOrderBy, type SortKey } from './order.js'
import { certainField, toScope, type Scope } from './scope.js'
import type { Select, StreamQuery } from './types.js'
import { columnOf } from './where.js'

/** A checked query for entities. */
export interface Read extends Scope {
  readonly order: 'asc' | 'desc' | 'series'
  /** The sort keys that come before the time. */
  readonly orderBy: readonly SortKey<Column>[]
  readonly limit: number | undefined
  readonly offset: number
  readonly select: readonly string[] | undefined
  /** The stored names of the tags to fetch. */
  readonly tags: readonly string[] | 'all'
  readonly fields: readonly FieldColumn[] | 'all'
}

/** A query as a JavaScript caller may give it. */
export type UncheckedQuery = Omit<StreamQuery<never>, 'where'> &
  Select<string> & { where?: unknown; orderBy?: unknown }

export const FILTER_KEYS = ['range', 'where']
export const STREAM_KEYS = [...FILTER_KEYS, 'order', 'limit', 'offset', 'select']
export const FIND_KEYS = [...STREAM_KEYS, 'orderBy']

function checkSelect(model: ModelDescription, select: unknown): void {
  if (!Array.isArray(select) || select.length === 0) {
    throw invalid('select', `must be a list of at least one property, got ${describe(select)}.`)
  }
  for (const property of select as unknown[]) {
    if (model.properties.includes(property as string)) continue
    const name = String(property)
    throw invalid(`select.${name}`, `is not a property of ${model.label}. ${suggest(name, model.properties)}`)
  }
}

/** The fields that must be fetched to find every entity of a model. */
export function everyField(model: ModelDescription): Read['fields'] {
  return model.otherFields === undefined ? model.fields : 'all'
}

/**
 * A server returns an entity only if it has one of the fetched fields. So a subset of the fields is fetched
 * only if it can include a field that every matching entity has.
 */
function fieldsFor(
  model: ModelDescription,
  scope: Scope,
  needed: readonly string[] | undefined,
): Read['fields'] {
  const certain = needed && certainField(model, scope.where)
  if (!certain || (model.otherFields !== undefined && needed.includes(model.otherFields)))
    return everyField(model)
  return [...new Set([...model.fields.filter((field) => needed.includes(field.property)), certain])]
}

function tagsFor(model: ModelDescription, needed: readonly string[] = model.properties): Read['tags'] {
  if (model.otherTags !== undefined && needed.includes(model.otherTags)) return 'all'
  return model.tags.filter((tag) => needed.includes(tag.property)).map((tag) => tag.name)
}

function sortColumn(model: ModelDescription, property: string): Column {
  if (property !== model.time?.property) return columnOf(model, property, 'orderBy')
  throw invalid(`orderBy.${property}`, "is the time. Use order: 'asc' or 'desc' for it.")
}

/** Checks a query that may have these keys. `method` names the call in errors. */
export function toRead(
  model: ModelDescription,
  query: UncheckedQuery,
  keys: readonly string[],
  method: string,
): Read {
  checkKeys(query, keys, `the query of ${method}`)
  const { order = 'asc', limit, offset = 0, select } = query
  if (select !== undefined) checkSelect(model, select)
  const scope = toScope(model, query)
  const orderBy = toOrderBy(query.orderBy, (property) => sortColumn(model, property))
  const needed = select && [...select, ...orderBy.map(({ by }) => by.property)]
  return {
    start: scope.start,
    stop: scope.stop,
    where: scope.where,
    isEmpty: scope.isEmpty || limit === 0,
    order: oneOf(
      order,
      method === 'stream' || method === 'explain' ? ['asc', 'desc', 'series'] : ['asc', 'desc'],
      'order',
    ),
    orderBy,
    limit: limit === undefined ? undefined : wholeNumber(limit, 0, 'limit'),
    offset: wholeNumber(offset, 0, 'offset'),
    select,
    tags: tagsFor(model, needed),
    fields: fieldsFor(model, scope, needed),
  }
}
