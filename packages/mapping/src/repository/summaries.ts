import type { ReadOptions } from '@influx-orm/core'
import { ascending, invalid } from '@influx-orm/core/internal'
import type { Values } from '../hydration/instances.js'
import type { Located } from '../hydration/located.js'
import type { ModelDescription } from '../model/description.js'
import { QUERY_KEYS, toRead, type Read, type UncheckedQuery } from '../query/read.js'
import { certainField } from '../query/scope.js'
import { columnOf } from '../query/where.js'
import { converted, tagText } from '../model/values.js'
import type { Store } from './store.js'

/** The newest entity of each series. */
export async function latestEntities<T>(store: Store, query: Read, options: ReadOptions): Promise<T[]> {
  const newest = new Map<string, Located<T>>()
  // InfluxDB 3 gives the newest row of each field, and the first of those is the entity.
  for await (const batch of store.locate<T>({ ...query, order: 'latest' }, options).batches()) {
    for (const item of batch) if (!newest.has(item.series)) newest.set(item.series, item)
  }
  return [...newest.values()].sort((a, b) => ascending(a.series, b.series)).map((item) => item.entity)
}

/** A server counts one field's values, which are as many as the entities only if each has that field. */
export async function countEntities(
  store: Store,
  model: ModelDescription,
  query: Read,
  options: ReadOptions,
): Promise<number> {
  const column = certainField(model, query)
  if (!column) return store.tally({ ...query, order: 'series' }, options)
  const figures = [{ alias: 'count', kind: 'count', column }] as const
  const [row] = await store.aggregate(
    { ...query, figures, groupBy: [], windows: undefined, fill: undefined },
    options,
  )
  return (row?.count as number | undefined) ?? 0
}

/** A tag's values, from one entity of each series. A server's index of tags knows no exact range and no field. */
export async function distinctValues(
  store: Store,
  model: ModelDescription,
  property: string,
  query: UncheckedQuery,
  options: ReadOptions,
): Promise<unknown[]> {
  const column = columnOf(model, property, 'distinct')
  if (column.role !== 'tag') throw invalid('distinct', `takes a tag, and ${column.path} is a field.`)
  const read = toRead(model, { ...query, select: [property] }, QUERY_KEYS, 'distinct')
  const byText = new Map<string, unknown>()
  for await (const { [property]: value } of store.entities<Values>({ ...read, order: 'latest' }, options)) {
    if (value !== undefined && value !== null) byText.set(tagText(column, converted(column, value)), value)
  }
  const isNumeric = column.type === 'number' || column.type === 'bigint'
  const order = (a: string, b: string): number => (isNumeric ? Number(a) - Number(b) : 0) || ascending(a, b)
  return [...byText.keys()].sort(order).map((text) => byText.get(text))
}
