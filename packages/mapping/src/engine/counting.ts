import { ascending } from '@influx-orm/core/internal/util'
import { toAggregate, type Aggregation, type CheckedAggregate } from '../aggregation/check.js'
import { columnReader } from '../hydration/stored-values.js'
import type { Values } from '../hydration/instances.js'
import type { Column, FieldColumn, ModelDescription } from '../model/description.js'
import { allOf } from '../query/condition.js'
import { compareValues } from '../query/order.js'
import type { Read } from '../query/read.js'
import { certainField } from '../query/scope.js'
import { aggregateRows } from './aggregate.js'
import { divide } from './filter.js'
import { newestRows } from './latest.js'
import type { Scanner } from './scanner.js'

function aggregated(
  scanner: Scanner,
  model: ModelDescription,
  { start, stop, where, isEmpty }: Read,
  aggregates: CheckedAggregate[],
  groupBy: Column[] = [],
): Promise<Values[]> {
  const unused = {
    windows: undefined,
    fill: undefined,
    lookbackStart: undefined,
    maxGap: undefined,
    limit: undefined,
  }
  const query: Aggregation = {
    start,
    stop,
    where,
    isEmpty,
    aggregates,
    groupBy,
    orderBy: [],
    now: 0n,
    ...unused,
  }
  return aggregateRows(() => Promise.resolve(scanner), model, query)
}

function countOf(model: ModelDescription, alias: string, column?: FieldColumn): CheckedAggregate {
  return toAggregate(model, alias, { count: column?.property ?? '*' })
}

/**
 * Counts entities on a server that can count only a field's values. Usually every entity has the most frequent
 * field, and then that field's count is the result. To check this, the other fields are counted again among the
 * entities that have it. Returns `undefined` if a count differs.
 */
async function countByFullestField(
  scanner: Scanner,
  model: ModelDescription,
  query: Read,
): Promise<number | undefined> {
  const countsOf = async (fields: readonly FieldColumn[], scope: Read): Promise<number[]> => {
    const [row] = await aggregated(
      scanner,
      model,
      scope,
      fields.map((field, index) => countOf(model, `n${index}`, field)),
    )
    return fields.map((_, index) => (row?.[`n${index}`] ?? 0) as number)
  }
  const counts = await countsOf(model.fields, query)
  const most = Math.max(...counts)
  const fullest = model.fields[counts.indexOf(most)]!
  const others = model.fields.filter((field, index) => field !== fullest && counts[index]! > 0)
  if (others.length === 0) return most
  if (fullest.type === undefined) return undefined
  const beside = await countsOf(others, {
    ...query,
    where: allOf(query.where, { kind: 'present', column: fullest }),
  })
  return others.every((field, index) => beside[index] === counts[model.fields.indexOf(field)])
    ? most
    : undefined
}

/** How many entities match. */
export async function countEntities(scanner: Scanner, model: ModelDescription, query: Read): Promise<number> {
  const { dialect, source } = scanner
  const isDirect = dialect.partials.includes('entities') || certainField(model, query.where) !== undefined
  const mayCountFields =
    !isDirect &&
    dialect.combinesAggregates &&
    model.otherFields === undefined &&
    !(await divide(dialect, source, query.where)).inClient
  const counted = mayCountFields ? await countByFullestField(scanner, model, query) : undefined
  if (counted !== undefined) return counted
  const [row] = await aggregated(scanner, model, query, [countOf(model, 'count')])
  return (row?.count ?? 0) as number
}

/** The values that a column has among the matching entities, in the order of what is stored. */
export async function distinctValues(
  scanner: Scanner,
  model: ModelDescription,
  column: Column,
  query: Read,
): Promise<unknown[]> {
  if (column.role === 'field') {
    const present = { ...query, where: allOf(query.where, { kind: 'present', column }) }
    const rows = await aggregated(
      scanner,
      model,
      present,
      [countOf(model, `${column.property} count`, column)],
      [column],
    )
    return rows.map((row) => row[column.property])
  }
  // A server's index of tags knows no exact range and no field, so one entity of each series is read.
  const texts = new Set((await newestRows(scanner, query, (table) => table.tag(column.name))).values())
  texts.delete('')
  const [parse, read] = [columnReader({ ...column, convert: undefined }), columnReader(column)]
  return [...(texts as Set<string>)]
    .sort((a, b) => compareValues(parse(a), parse(b)) || ascending(a, b))
    .map((text) => read(text))
}
