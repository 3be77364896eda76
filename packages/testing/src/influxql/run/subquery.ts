import { MAX_TIME } from '@influx-orm/core/internal/time'
import { sortedSet } from '../../go/collections.js'
import { tagValue } from '../../storage/read.js'
import type { FieldType } from '../../storage/state.js'
import { ANY_TYPE } from '../functions/definition.js'
import { columnsOf, fieldName, hasCalls, rankedBy } from '../plan/columns.js'
import { intersect } from '../plan/condition.js'
import type { Query } from '../plan/query.js'
import { tagNames } from '../plan/resolve.js'
import { type DataType, type Ref } from '../syntax/ast.js'
import { cast } from '../values.js'
import { compileFilter, type Evaluate } from './evaluate.js'
import type { Row } from './rows.js'
import type { ReadOptions, Stream } from './stream.js'

const VALUE_TYPES = {
  float: 'number',
  integer: 'bigint',
  unsigned: 'bigint',
  string: 'string',
  boolean: 'boolean',
}

/** A subquery takes its order, its range, its groups and, if it has none, its windows from the query around it. */
function innerOptions(query: Query, outer: ReadOptions): ReadOptions {
  const range = intersect(query.range, outer)

  const { interval, intervalOffset } = query.interval > 0n ? query : outer
  return {
    ...outer,
    first: range.first,
    last: query.interval > 0n && range.last === MAX_TIME ? outer.execution.now : range.last,
    filter: query.filter,
    groupBy: sortedSet([...outer.groupBy, ...tagNames(query.dimensions)]),
    interval,
    intervalOffset,
    zone: query.zone,
    fill: hasCalls(query.fields) && query.fill === 'null' ? 'none' : query.fill,
    limit: query.limit,
    offset: query.offset,
    seriesLimit: query.seriesLimit + outer.seriesLimit,
    seriesOffset: query.seriesOffset + outer.seriesOffset,
  }
}

const readColumn =
  (index: number, type: DataType): Evaluate<Row> =>
  ({ values }) =>
    Number.isNaN(values[index]) ? NaN : cast(values[index], type)
const readTag =
  (name: string): Evaluate<Row> =>
  (row) =>
    tagValue(row.series.tags, name) ?? ''

/** How to read a name from the rows of a subquery, if it has that name. */
function locate(query: Query, { name, type }: Ref): { read: Evaluate<Row>; type: DataType } | undefined {
  let index = 0
  for (const field of query.fields) {
    const position = [fieldName(field), ...rankedBy(field.expr).map((tag) => tag.name)].indexOf(name)
    if (position >= 0) {
      const as = position === 0 ? type : 'string'
      return { read: readColumn(index + position, as), type: as }
    }
    index += 1 + rankedBy(field.expr).length
  }
  return tagNames(query.dimensions).includes(name) ? { read: readTag(name), type: 'string' } : undefined
}

/** The rows of a subquery as points, whose value is the column `driver`. */
export function readSubquery(
  query: Query,
  driver: Ref | undefined,
  options: ReadOptions,
  run: (query: Query, options: ReadOptions) => Row[],
): Stream {
  const main = driver && locate(query, driver)
  if (driver && !main) return { type: undefined, points: [] }
  const rows = run(query, innerOptions(query, options))
  const wanted = main?.type === 'tag' ? 'string' : (main?.type ?? 'float')
  const type: FieldType | undefined = ANY_TYPE.find((candidate) => candidate === wanted)
  if (!type) return { type: 'float', points: [] }

  const columns = columnsOf(query.fields).map(({ name }) => name)
  const passes =
    options.filter &&
    compileFilter<Row>(options.filter, false, (ref) => {
      const index = columns.indexOf(ref.name)
      return index < 0 ? readTag(ref.name) : readColumn(index, ref.type)
    })
  const extras = options.extras.map((ref) => locate(query, ref)?.read)
  const points = (passes ? rows.filter(passes) : rows).map((row) => {
    const value = cast(main?.read(row), type)
    return {
      series: row.series.subset(options.groupBy),
      time: row.time,
      value: typeof value === VALUE_TYPES[type] ? value : null,
      extras: extras.map((read) => read?.(row)),
    }
  })
  return { type, points }
}
