import { influxql, type InfluxQlFragment } from '@influx-orm/core'
import { getOrCreate, influxQlStatement } from '@influx-orm/core/internal'
import { rowsNeeded, type Read } from '../../query/read.js'
import type { Compiled, Dialect } from '../dialect.js'
import { aggregateStatements } from './aggregate.js'
import { whereClause } from './where.js'

function compiled(bucket: string, statement: InfluxQlFragment): Compiled {
  return {
    explain: () => ({ dialect: 'influxql', ...statement.compile() }),
    prepare: (connection, options) => influxQlStatement(connection, statement, { bucket, ...options }),
  }
}

const MAX_QUOTED = 1000
const quotedNames = new Map<string, string>()

/** Each query of a model quotes the same few names. */
function quoted(name: string): string {
  if (quotedNames.size === MAX_QUOTED) quotedNames.clear()
  return getOrCreate(quotedNames, name, () => influxql.id(name).toString())
}

function selectEntities(measurement: string, query: Read): InfluxQlFragment {
  const { order } = query
  const bySeries = order === 'series' || order === 'latest'
  const columns = [
    ...(query.fields?.map(({ name }) => `${quoted(name)}::field`) ?? ['*::field']),
    ...(bySeries ? [] : query.tags.map((name) => `${quoted(name)}::tag`)),
  ]
  // InfluxDB 3 applies LIMIT and OFFSET to each field on its own. The first rows of a LIMIT are right all the same.
  const limit = rowsNeeded(query)
  const tail = [
    bySeries ? ' GROUP BY *' : '',
    order === 'desc' || order === 'latest' ? ' ORDER BY time DESC' : '',
    limit === undefined ? '' : ` LIMIT ${limit}`,
  ]
  return influxql`${influxql.raw(`SELECT ${columns.join(', ')} FROM ${quoted(measurement)}`)}${whereClause(query)}${influxql.raw(tail.join(''))}`
}

/** InfluxQL, which every generation speaks. */
export const influxQlDialect: Dialect = {
  name: 'influxql',
  read: ({ bucket, measurement }, query) => compiled(bucket, selectEntities(measurement, query)),
  aggregate: ({ bucket, measurement }, query) =>
    aggregateStatements(measurement, query).map(({ statement, ...reader }) => ({
      ...compiled(bucket, statement),
      ...reader,
    })),
}
