import { checkKeys, nonEmptyText, wholeNumber } from '../util/checks.js'
import { databaseOf, defaultBucket, splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { header } from '../http/failures.js'
import type { HttpResponse } from '../http/response.js'
import { encodeParameters } from '../http/parameters.js'
import { QueryResult } from '../result/query-result.js'
import { rawPlanner, ROW_OPTIONS, type Row, type RowOptions } from '../result/raw-rows.js'
import { READ_OPTIONS, Statement, type Language, type ReadOptions } from '../result/statement.js'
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

/**
 * Whether an empty body means no rows: it must be declared as JSON, and framed so that truncation is
 * detectable.
 */
function isFramedJson({ headers, isFramed }: HttpResponse): boolean {
  return isFramed && header(headers, 'content-type')?.includes('json') === true
}

/** Prepares a query for `/query`. */
export function influxQlStatement(
  connection: Connection,
  query: string | InfluxQlFragment,
  options: InfluxQlOptions,
): Statement {
  const { text, params } = bind('influxql', query, options.params)
  const bucket =
    options.bucket === undefined ? defaultBucket(connection.settings) : nonEmptyText(options.bucket, 'bucket')
  const chunkSize =
    options.chunkSize === undefined ? undefined : wholeNumber(options.chunkSize, 1, 'chunkSize')
  const language: Language = {
    mayWrite: mayWrite(text),
    async request(call) {
      // InfluxDB 3 has no retention policies. Split into db and rp, a name may not reach the database that
      // was written.
      const isOneName = bucket?.includes('/') && (await connection.tryGeneration(call)) === 3
      const target = isOneName
        ? { db: databaseOf(connection.settings, bucket!) }
        : bucket && splitBucket(bucket)
      // With a unit coarser than ns, major versions round times before 1970 differently.
      const form = {
        ...(target as object),
        epoch: 'ns',
        chunked: true,
        chunk_size: chunkSize,
        q: text,
        params,
      }
      return { method: 'POST', path: '/query', headers: HEADERS, body: encodeParameters(form) }
    },
    parser: (planner, response) => new InfluxQlParser(planner, isFramedJson(response)),
  }
  return new Statement(connection, language, options)
}

export function queryInfluxQl<T = Row>(
  connection: Connection,
  query: string | InfluxQlFragment,
  options: InfluxQlOptions,
): QueryResult<T> {
  checkKeys(options, OPTIONS, 'the options of influxql')
  return new QueryResult(influxQlStatement(connection, query, options), rawPlanner<T>(options))
}
