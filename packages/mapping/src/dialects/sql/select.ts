import { sql, type SqlFragment } from '@influx-orm/core'
import type { Span } from '@influx-orm/core/internal/time'
import { typeMismatch } from '../../hydration/stored-values.js'
import type { Layout } from '../../hydration/table.js'
import { joinAsTree } from '../../query/condition.js'
import { isBySeries, type PartialResult, type Scan, type Summary } from '../dialect.js'
import type { TableColumns } from './columns.js'
import { conditionsOf, join } from './where.js'

/** Digits are much quicker to parse than the server's text of a time. */
const NANOSECONDS = 'CAST(time AS BIGINT)'

/** Up to this many rows, a cast and aliases cost the server more to plan than they save the client in parsing. */
const FEW_ROWS = 1000

/** A query, and the layout of its rows. */
export interface Select {
  readonly query: SqlFragment
  /** The names of the result's columns. */
  readonly columns: readonly string[]
  readonly layout: Layout
}

/** Builds a query for a table's columns. `undefined` means that no row can match. */
export type SelectBuilder = (table: string, columns: TableColumns, span: Span) => Select | undefined

function quoted(name: string): string {
  return sql.id(name).toString()
}

function clause(keyword: string, parts: readonly string[]): string {
  return parts.length === 0 ? '' : ` ${keyword} ${parts.join(', ')}`
}

/** What a query selects: the time, then the tags, then the fields. */
interface Outputs {
  readonly time: string
  readonly tags: readonly string[]
  readonly fields: readonly (readonly [name: string, expression: string])[]
}

/** JSON repeats the columns' names in each row, so they get short ones. None is the name of a tag that the query uses. */
function shortNames({ tags, fields }: Outputs): string[] {
  let prefix = 'c'
  while (tags.some((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length))))
    prefix += '_'
  return Array.from({ length: 1 + tags.length + fields.length }, (_, position) => `${prefix}${position}`)
}

/** Without `aliases`, each output must be a stored column. */
function select(
  head: string,
  { time, tags, fields }: Outputs,
  aliases: readonly string[] | undefined,
  from: { table: string; conditions: SqlFragment[]; tail: string },
): Select {
  const list = [time, ...tags.map(quoted), ...fields.map(([, expression]) => expression)]
    .map((expression, position) => (aliases ? `${expression} AS ${aliases[position]!}` : expression))
    .join(', ')
  const where = from.conditions.length === 0 ? sql`` : sql` WHERE ${sql.join(from.conditions, ' AND ')}`
  return {
    query: sql`${sql.raw(`${head} ${list} FROM ${quoted(from.table)}`)}${where}${sql.raw(from.tail)}`,
    columns: aliases ?? ['time', ...tags, ...fields.map(([name]) => name)],
    layout: {
      time: 0,
      tags: new Map(tags.map((name, index) => [name, 1 + index])),
      fields: new Map(fields.map(([name], index) => [name, 1 + tags.length + index])),
    },
  }
}

/** The condition that a row has one of these fields. Other rows of the table are not the model's entities. */
function hasAny(fields: readonly string[]): SqlFragment {
  return joinAsTree(
    'or',
    fields.map((name) => sql`${sql.id(name)} IS NOT NULL`),
    join,
  )
}

function storedFields(columns: TableColumns, fields: Scan['fields']): string[] {
  return columns.stored('field', fields === 'all' ? fields : fields.map(({ name }) => name))
}

export function scanSelect({ where, order, limit, ...wanted }: Scan): SelectBuilder {
  return (table, columns, span) => {
    const fields = storedFields(columns, wanted.fields)
    const conditions = conditionsOf(columns, where, span)
    if (fields.length === 0 || !conditions) return undefined
    if (wanted.fields !== 'all') conditions.unshift(hasAny(fields))
    const tags = columns.stored('tag', isBySeries(order) ? 'all' : wanted.tags)
    const series = tags.map(quoted)
    const isOneEach = order === 'latest' && limit === 1 && series.length > 0
    const time = order === 'desc' || order === 'latest' ? 'time DESC' : 'time'
    const keys = order === 'unordered' ? [] : order === 'series' || isOneEach ? [...series, time] : [time]
    const hasLimit = limit !== undefined && (order !== 'latest' || series.length === 0)
    const isFew = hasLimit && limit <= FEW_ROWS
    const outputs: Outputs = {
      time: isFew ? 'time' : NANOSECONDS,
      tags,
      fields: fields.map((name) => [name, quoted(name)]),
    }
    return select(
      isOneEach ? `SELECT DISTINCT ON (${series.join(', ')})` : 'SELECT',
      outputs,
      isFew ? undefined : shortNames(outputs),
      { table, conditions, tail: clause('ORDER BY', keys) + (hasLimit ? ` LIMIT ${limit}` : '') },
    )
  }
}

/** The expression of a partial result, or `undefined` if its field was never written. */
function expressionOf(columns: TableColumns, { kind, column }: PartialResult): string | undefined {
  if (!column) return 'count(*)'
  const stored = columns.kindOf(column)
  if (!stored) return undefined
  const name = quoted(column.name)
  if (kind === 'count') return `count(${name})`
  if (kind === 'first' || kind === 'last')
    return `${kind}_value(${name} ORDER BY time) FILTER (WHERE ${name} IS NOT NULL)`
  if (stored === 'string' || stored === 'boolean') throw typeMismatch(column, stored)
  return `${kind === 'mean' ? 'avg' : kind}(${name})`
}

export function summarySelect({ where, grid, partials, ...wanted }: Summary): SelectBuilder {
  return (table, columns, span) => {
    const entityFields = partials.some(({ column }) => !column)
      ? storedFields(columns, wanted.fields)
      : undefined
    const fields = partials.flatMap((partial) => {
      const expression = expressionOf(columns, partial)
      return expression === undefined ? [] : [[partial.alias, expression] as const]
    })
    const conditions = conditionsOf(columns, where, span)
    if (fields.length === 0 || entityFields?.length === 0 || !conditions) return undefined
    if (entityFields && wanted.fields !== 'all') conditions.unshift(hasAny(entityFields))
    const tags = columns.stored('tag', wanted.tags)
    // A remainder keeps the sign of a time before 1970, so it is made positive first.
    const windows = grid
      ? [
          `${NANOSECONDS} - ((${NANOSECONDS} % ${grid.every} - ${grid.offset}) % ${grid.every} + ${grid.every}) % ${grid.every}`,
        ]
      : []
    const tail = clause('GROUP BY', [...windows, ...tags.map(quoted)])
    const outputs = { time: `min(${NANOSECONDS})`, tags, fields }
    return select('SELECT', outputs, shortNames(outputs), { table, conditions, tail })
  }
}
