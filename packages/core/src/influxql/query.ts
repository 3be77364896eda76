import { checkKeys, nonEmptyText, wholeNumber } from '../checks.js'
import { defaultBucket, splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { encodeParameters } from '../http/parameters.js'
import { QueryResult } from '../result/query-result.js'
import { rawPlanner, ROW_OPTIONS, type Row, type RowOptions } from '../result/raw-rows.js'
import { READ_OPTIONS, Statement, type ReadOptions } from '../result/statement.js'
import { bind, mayWrite, type BoundValue } from '../template/bound.js'
import { InfluxQlParser } from './parser.js'
import type { InfluxQlFragment } from './template.js'

/** The options of `client.influxql`. */
export interface InfluxQlOptions extends ReadOptions, RowOptions {
  /** The database, or `database/policy`. */
  bucket?: string
  /** The values of `$name` in the query. */
  params?: Readonly<Record<string, BoundValue>>
  /** How many rows the server sends at a time. Default 10,000. */
  chunkSize?: number
}

const OPTIONS = [...READ_OPTIONS, ...ROW_OPTIONS, 'bucket', 'params', 'chunkSize']
const HEADERS = { 'content-type': 'application/x-www-form-urlencoded', accept: 'application/json' }

/** Prepares a query for `/query`. */
export function influxQlStatement(
  connection: Connection,
  query: string | InfluxQlFragment,
  options: InfluxQlOptions,
): Statement {
  const { text, params } = bind('influxql', query, options.params)
  const bucket =
    options.bucket === undefined ? defaultBucket(connection.settings) : nonEmptyText(options.bucket, 'bucket')
  const target = bucket === undefined ? undefined : splitBucket(bucket)
  const body = encodeParameters({
    db: target?.db,
    rp: target?.rp,
    // Any coarser unit rounds times before 1970 differently from one generation to the next.
    epoch: 'ns',
    chunked: true,
    chunk_size: options.chunkSize === undefined ? undefined : wholeNumber(options.chunkSize, 1, 'chunkSize'),
    q: text,
    params,
  })
  return new Statement(
    connection,
    {
      mayWrite: mayWrite(text),
      request: () => ({ method: 'POST', path: '/query', headers: HEADERS, body }),
      parser: (planner) => new InfluxQlParser(planner),
    },
    options,
  )
}

export function queryInfluxQl<T = Row>(
  connection: Connection,
  query: string | InfluxQlFragment,
  options: InfluxQlOptions,
): QueryResult<T> {
  checkKeys(options, OPTIONS, 'the options of influxql')
  return new QueryResult(influxQlStatement(connection, query, options), rawPlanner<T>(options))
}
