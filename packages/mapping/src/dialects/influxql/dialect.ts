import { duration, influxql, UnsupportedError, type InfluxQlFragment } from '@influx-orm/core'
import { influxQlStatement } from '@influx-orm/core/internal/query'
import { MAX_TIME, type Span } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { isInteger } from '../../aggregation/definitions/arithmetic.js'
import { holdsIfMissing } from '../../hydration/matcher.js'
import { plannerFor } from '../../hydration/table.js'
import { ordersTag, testsOf, valuesOf, type Predicate, type Test } from '../../query/condition.js'
import {
  isBySeries,
  MAX_TERMS_ON_3,
  type CompiledQuery,
  type Dialect,
  type PartialResult,
  type Source,
} from '../dialect.js'
import { plainLayout } from '../layouts.js'
import { storedTags } from '../stored-columns.js'
import { whereClause } from './where.js'

/** The longest predicate that is repeated in a statement for each window. */
const MAX_REPEATED_TERMS = 100
const MAX_QUOTED = 1000
const quotedNames = new Map<string, string>()

/** Each query of a model quotes the same few names. */
function quoted(name: string): string {
  if (quotedNames.size === MAX_QUOTED) quotedNames.clear()
  return getOrCreate(quotedNames, name, () => influxql.id(name).toString())
}

function compiled(
  source: Source,
  tags: readonly string[],
  text: (span: Span) => InfluxQlFragment,
): CompiledQuery {
  const { connection, bucket, options } = source
  return {
    explain: (span) => Promise.resolve({ dialect: 'influxql', ...text(span).compile() }),
    read: (span, createPlanner, signal) =>
      influxQlStatement(connection, text(span), { bucket, ...options }).read(
        () => plannerFor(createPlanner(), (shape) => plainLayout(shape, ({ name }) => tags.includes(name))),
        signal,
      ),
  }
}

function canExpress(test: Test): boolean {
  const { name, type } = test.column
  // In a condition, these names are InfluxQL's own.
  if (/^time$/i.test(name) || name === '_name' || ordersTag(test)) return false
  return test.kind !== 'missing' && (test.kind !== 'present' || type !== undefined)
}

/** Whether InfluxDB 3 is sure to bind this very float. It can miss a longer one by its last digit. */
function isShortFloat(value: number): boolean {
  return Math.abs(value) > 1e-7 && Math.abs(value) < 1e14 && Number(value.toPrecision(15)) === value
}

/** InfluxDB 3 misreads some patterns and long floats, and tells -0 from 0. */
function isMisreadOn3(test: Test): boolean {
  return (
    test.kind === 'matches' ||
    valuesOf(test).some((value) => typeof value === 'number' && !isShortFloat(value))
  )
}

/** How many comparisons these tests are written as. */
function countTerms(tests: readonly Test[]): number {
  return tests.reduce((count, test) => count + (valuesOf(test).length || 2), 0)
}

async function canTest(source: Source, where: Predicate): Promise<(test: Test) => boolean> {
  const tests = testsOf(where).filter(canExpress)
  const isLong = countTerms(tests) > MAX_TERMS_ON_3
  const takesMissingTags = tests.some(holdsIfMissing)
  const isSafeOn3 = !isLong && !takesMissingTags && !tests.some(isMisreadOn3)
  if (isSafeOn3 || (await source.connection.hasClassicEngine(source.options))) return canExpress
  if (isLong) return () => false
  // InfluxDB 3 fails every test of a tag that no point has.
  const tags = takesMissingTags ? await storedTags(source, 'influxql') : []
  return (test) =>
    canExpress(test) && !isMisreadOn3(test) && (!holdsIfMissing(test) || tags.includes(test.column.name))
}

async function checkWidth({ connection, options }: Source, fields: number): Promise<void> {
  if (fields <= MAX_TERMS_ON_3 || (await connection.hasClassicEngine(options))) return
  // An edition without SQL has no other way.
  if (!(await connection.offers('sql', options))) return
  throw new UnsupportedError(
    `InfluxQL on InfluxDB 3 is not safe with over ${MAX_TERMS_ON_3} fields, and this query has ${fields}. Use the dialect 'auto'.`,
  )
}

function partial({ kind, column, alias }: PartialResult): string {
  // InfluxDB 1 and 2 would add integers for a mean in 64 bits, which can overflow.
  const cast = (kind === 'mean' || kind === 'stddev') && isInteger(column!) ? 'float' : 'field'
  return `${kind}(${quoted(column!.name)}::${cast}) AS ${quoted(alias)}`
}

/** InfluxQL, which every major version speaks. */
export const influxQlDialect: Dialect = {
  name: 'influxql',
  partials: ['count', 'sum', 'mean', 'stddev', 'min', 'max', 'first', 'last'],
  combinesAggregates: true,
  canTest,
  // Only InfluxDB 1 and 2 label a statement's rows with the start of its range.
  takesBounds: ({ connection }, where) =>
    connection.isKnownClassic && countTerms(testsOf(where)) <= MAX_REPEATED_TERMS,

  async scan(source, { where, tags: wanted, fields, order, limit }) {
    if (fields !== 'all') await checkWidth(source, fields.length)
    const tags = isBySeries(order) ? [] : wanted === 'all' ? await storedTags(source, 'influxql') : wanted
    const columns = [
      ...(fields === 'all' ? ['*::field'] : fields.map(({ name }) => `${quoted(name)}::field`)),
      ...tags.map((name) => `${quoted(name)}::tag`),
    ]
    const head = influxql.raw(`SELECT ${columns.join(', ')} FROM ${quoted(source.measurement)}`)
    // InfluxDB 3 applies LIMIT and OFFSET to each field on its own. The first rows of a LIMIT are right all the same.
    const tail = [
      isBySeries(order) ? ' GROUP BY *' : '',
      order === 'desc' || order === 'latest' ? ' ORDER BY time DESC' : '',
      limit === undefined ? '' : ` LIMIT ${limit}`,
    ]
    return compiled(
      source,
      tags,
      (span) => influxql`${head}${whereClause(where, span)}${influxql.raw(tail.join(''))}`,
    )
  },

  async summarize(source, { where, tags, grid, bounds, partials }) {
    await checkWidth(source, new Set(partials.map(({ column }) => column)).size)
    const head = influxql.raw(`SELECT ${partials.map(partial).join(', ')} FROM ${quoted(source.measurement)}`)
    const windows = grid
      ? [influxql`time(${duration(`${grid.every}ns`)}, ${duration(`${grid.offset}ns`)})`]
      : []
    const dimensions = [...windows, ...tags.map((name) => influxql.id(name))]
    const groups = dimensions.length === 0 ? influxql`` : influxql` GROUP BY ${influxql.join(dimensions)}`
    const statement = ({ start, stop }: Span): InfluxQlFragment => {
      // Without an end, windows would stop at the server's present.
      const span = { start, stop: grid && stop > MAX_TIME ? MAX_TIME : stop }
      return influxql`${head}${whereClause(where, span)}${groups}${influxql.raw(grid ? ' fill(none)' : '')}`
    }
    return compiled(source, [], (span) => influxql.join((bounds ?? [span]).map(statement), '; '))
  },
}
