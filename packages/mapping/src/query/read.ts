import { checkKeys, describe, invalid, oneOf, suggest, wholeNumber } from '@influx-orm/core/internal'
import type { FieldColumn, ModelDescription } from '../model/description.js'
import { certainField, toScope, type Scope } from './scope.js'
import type { Select, StreamQuery } from './types.js'

/** A checked query for entities. */
export interface Read extends Scope {
  /** `latest` is the newest entity of each series. */
  readonly order: 'asc' | 'desc' | 'series' | 'latest'
  readonly limit: number | undefined
  readonly offset: number
  readonly select: readonly string[] | undefined
  /** The stored names of the tags to fetch. */
  readonly tags: readonly string[]
  /** The fields to fetch. `undefined` is all that are stored. */
  readonly fields: readonly FieldColumn[] | undefined
}

/** A query as a JavaScript caller may give it. */
export type UncheckedQuery = Omit<StreamQuery<never>, 'where'> & Select<string> & { where?: unknown }

export const FILTER_KEYS = ['range', 'where']
export const QUERY_KEYS = [...FILTER_KEYS, 'order', 'limit', 'offset', 'select']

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

/** A server finds an entity only by a field that it has, so fewer fields are fetched only beside a certain one. */
function fieldsFor(
  model: ModelDescription,
  scope: Scope,
  select: readonly string[] | undefined,
): Read['fields'] {
  const certain = select && certainField(model, scope)
  if (!certain || (model.otherFields !== undefined && select.includes(model.otherFields))) {
    return model.otherFields === undefined ? model.fields : undefined
  }
  return [...new Set([...model.fields.filter((field) => select.includes(field.property)), certain])]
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
    limit: limit === undefined ? undefined : wholeNumber(limit, 0, 'limit'),
    offset: wholeNumber(offset, 0, 'offset'),
    select,
    tags: model.tags.filter((tag) => select?.includes(tag.property) ?? true).map((tag) => tag.name),
    fields: fieldsFor(model, scope, select),
  }
}

/** How many entities the server must give, at most, for the client to cut `offset` and `limit` from them. */
export function rowsNeeded({ order, limit, offset }: Read): number | undefined {
  return order === 'latest'
    ? 1
    : limit === undefined
      ? undefined
      : Math.min(offset + limit, Number.MAX_SAFE_INTEGER)
}
