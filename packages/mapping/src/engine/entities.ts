import { ascending } from '@influx-orm/core/internal/util'
import type { Explanation } from '../dialects/dialect.js'
import { hydrator } from '../hydration/hydrator.js'
import { columnReader } from '../hydration/stored-values.js'
import type { RowBuilder } from '../hydration/table.js'
import type { ModelDescription } from '../model/description.js'
import { compareByKeys } from '../query/order.js'
import type { Read } from '../query/read.js'
import type { Scanner, ScopedScan } from './scanner.js'
import { Smallest } from './smallest.js'

/** An entity with what identifies it on the server, whatever its model holds of that. */
export interface Located<T> {
  readonly entity: T
  /** In nanoseconds. */
  readonly time: bigint
  /** All tags of its series as one text, where the scan was by series. */
  readonly series: string
}

/** Builds each entity with its exact time and its series. */
export function located<T>(model: ModelDescription, select: Read['select']): RowBuilder<Located<T>> {
  const hydrate = hydrator<T>(model, select)
  return (table) => {
    const [build, time, series] = [hydrate(table), table.time(), table.series()]
    return (cells) => ({ entity: build(cells), time: time(cells), series: series(cells) })
  }
}

/** The scan that gives a query's entities, or with an `orderBy` all that it must sort. */
export function scanOf(query: Read): ScopedScan {
  const { orderBy, limit, offset } = query
  if (orderBy.length > 0) return { ...query, order: 'unordered', limit: undefined }
  return {
    ...query,
    skip: offset,
    limit: limit === undefined ? undefined : Math.min(offset + limit, Number.MAX_SAFE_INTEGER),
  }
}

export function explainEntities(scanner: Scanner, query: Read): Promise<Explanation[]> {
  const names = query.orderBy.map(({ by }) => by.property).join(', ')
  return scanner.explain(scanOf(query), names === '' ? [] : [`sort by ${names}`])
}

/** The entities of a query with an `orderBy`. Ties go by time and then by series, alike on every server. */
export async function sortedEntities<T>(
  scanner: Scanner,
  model: ModelDescription,
  query: Read,
): Promise<T[]> {
  type Item = Located<T> & { readonly keys: unknown[] }
  const { orderBy, offset, limit = Infinity } = query
  const direction = query.order === 'desc' ? -1 : 1
  const kept = new Smallest<Item>(
    offset + limit,
    (a, b) =>
      compareByKeys(orderBy, a.keys, b.keys) ||
      direction * ascending(a.time, b.time) ||
      ascending(a.series, b.series),
  )
  const locate = located<T>(model, query.select)
  const planner: RowBuilder<Item> = (table) => {
    const build = locate(table)
    const readers = orderBy.map(({ by }) => ({ cellOf: table.cell(by), read: columnReader(by) }))
    return (cells) => {
      const keys = readers.map(({ cellOf, read }) => (cellOf(cells) === null ? null : read(cellOf(cells))))
      const { entity, time, series } = build(cells)
      return { entity, time, series, keys }
    }
  }
  for await (const batch of scanner.rows(scanOf(query), planner)) for (const item of batch) kept.add(item)
  return kept
    .sorted()
    .slice(offset)
    .map(({ entity }) => entity)
}
