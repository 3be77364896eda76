import { ascending, setOwn } from '@influx-orm/core/internal/util'
import { storedFields } from '../dialects/stored-columns.js'
import { hydrator } from '../hydration/hydrator.js'
import type { Values } from '../hydration/instances.js'
import type { TablePlanner } from '../hydration/table.js'
import { otherColumn, type FieldColumn, type ModelDescription } from '../model/description.js'
import { allOf } from '../query/condition.js'
import type { Read } from '../query/read.js'
import type { Scanner } from './scanner.js'

/** The newest row of each series, as a planner builds it. */
export async function newestRows<Row>(
  scanner: Scanner,
  query: Read,
  planner: TablePlanner<Row>,
): Promise<Map<string, Row | undefined>> {
  const newest = new Map<string, Row | undefined>()
  // A series can have more rows: one for each piece, or all of them if the client has conditions to test.
  const firstOfSeries: TablePlanner<[string, Row | undefined]> = (table) => {
    const [seriesOf, build] = [table.series(), planner(table)]
    return (cells) => (newest.has(seriesOf(cells)) ? undefined : [seriesOf(cells), build(cells)])
  }
  for await (const batch of scanner.rows({ ...query, order: 'latest', limit: 1 }, firstOfSeries)) {
    for (const [series, row] of batch) if (!newest.has(series)) newest.set(series, row)
  }
  return newest
}

/** The fields that a query gives, with those that a catch-all holds. */
async function fieldsGiven(
  { dialect, source }: Scanner,
  model: ModelDescription,
  { select }: Read,
): Promise<FieldColumn[]> {
  const isGiven = (property: string | undefined): boolean =>
    property !== undefined && (select?.includes(property) ?? true)
  const declared = model.fields.filter(({ property }) => isGiven(property))
  if (!isGiven(model.otherFields)) return declared
  const stored = await storedFields(source, dialect.name)
  const others = new Set(stored.map(({ name }) => name).filter((name) => !model.byName.has(name)))
  return [...declared, ...Array.from(others, (name) => otherColumn(model, 'field', name) as FieldColumn)]
}

/** Gives each entity that lacks a field the newest value that its series has of it. */
async function addOlderValues(
  scanner: Scanner,
  model: ModelDescription,
  query: Read,
  entities: ReadonlyMap<string, Values | undefined>,
): Promise<void> {
  for (const column of await fieldsGiven(scanner, model, query)) {
    const isDeclared = model.byName.has(column.name)
    const key = isDeclared ? column.property : column.name
    const holderIn = (entity: Values): Values => (isDeclared ? entity : (entity[column.property] as Values))
    const has = (holder: Values): boolean =>
      isDeclared ? (holder[key] ?? null) !== null : Object.hasOwn(holder, key)
    const lacking = [...entities].filter(([, entity]) => !has(holderIn(entity!)))
    if (lacking.length === 0) continue
    const ofField = { ...query, fields: [column], where: allOf(query.where, { kind: 'present', column }) }
    const older = await newestRows(scanner, ofField, hydrator<Values>(model, [column.property]))
    for (const [series, entity] of lacking) {
      const found = older.get(series)
      if (found) setOwn(holderIn(entity!), key, holderIn(found)[key])
    }
  }
}

/** The newest entity of each series, in the order of their tags. */
export async function latestEntities<T>(
  scanner: Scanner,
  model: ModelDescription,
  query: Read,
  perField: boolean,
): Promise<T[]> {
  const newest = await newestRows(scanner, query, hydrator<Values>(model, query.select))
  if (perField && newest.size > 0) await addOlderValues(scanner, model, query, newest)
  return [...newest].sort(([a], [b]) => ascending(a, b)).map(([, entity]) => entity as T)
}
