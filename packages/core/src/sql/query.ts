import { checkKeys } from '../util/checks.js'
import { bucketOf, databaseOf } from '../config/buckets.js'
import type { CallOptions } from '../config/options.js'
import type { Connection } from '../connection.js'
import { HttpError, UnsupportedError } from '../errors.js'
import type { QueryResult } from '../result/query-result.js'
import { rawPlanner, ROW_OPTIONS, type RowOptions } from '../result/raw-rows.js'
import { READ_OPTIONS, Statement, type Language, type ReadOptions } from '../result/statement.js'
import { bind, mayWrite } from '../template/bound.js'
import { SqlParser } from './parser.js'
import { SqlResult } from './result.js'
import type { SqlFragment, SqlValue } from './template.js'
import { SqlTransport } from './transport.js'

/** The options of `client.sql`. */
export interface SqlOptions extends ReadOptions, RowOptions {
  /** The database. */
  bucket?: string
  /** The values of `$name` in the query. */
  params?: Readonly<Record<string, SqlValue>>
  /** The columns that hold times, which the response does not distinguish from text. Default `['time']`. */
  timeColumns?: readonly string[]
}

const OPTIONS = [...READ_OPTIONS, ...ROW_OPTIONS, 'bucket', 'params', 'timeColumns']
const ONLY_FLIGHT =
  ' Cloud Serverless, Cloud Dedicated and Clustered support SQL only through Flight, which rules out a proxy, a dispatcher, sqlTransport "http", text() and bytes().'
const HEADERS = { 'content-type': 'application/json' }

/** InfluxDB 2 responds to an unknown route with its web page, and the others with an error. */
async function explainMissingSql(connection: Connection, cause: unknown, call: CallOptions): Promise<void> {
  const isMissing = !(cause instanceof HttpError) || [401, 404, 405, 501].includes(cause.status)
  if (!isMissing || (cause instanceof HttpError && /database not found/.test(cause.reason))) return
  const generation = await connection.tryGeneration(call)
  if (
    generation === undefined ||
    (generation === 3 && (!(cause instanceof HttpError) || (await connection.offers('sql', call))))
  )
    return
  // The fake server's error explains how to give it a canned response, so pass that on.
  const advice = cause instanceof HttpError && cause.reason.includes('fake.answer') ? ` ${cause.reason}` : ''
  const lack =
    generation === 3
      ? 'This InfluxDB 3 has no SQL over HTTP. Use client.influxql.'
      : `InfluxDB ${generation} has no SQL. Use client.influxql or client.flux.`
  const isClassic = await connection.hasClassicEngine(call)
  throw new UnsupportedError(`${lack}${isClassic ? '' : ONLY_FLIGHT}${advice}`, { cause })
}

/** Prepares a query for Flight or HTTP. `columns` are the result's columns, if the caller knows them. */
export function sqlStatement(
  connection: Connection,
  query: string | SqlFragment,
  options: SqlOptions,
  columns?: readonly string[],
): Statement {
  const { text, params } = bind('sql', query, options.params)
  const db = databaseOf(connection.settings, bucketOf(connection.settings, options.bucket))
  // `params` is already JSON text, because it can contain bigints that JSON.stringify cannot write.
  const withParams = (head: object): string =>
    params === undefined ? JSON.stringify(head) : `${JSON.stringify(head).slice(0, -1)},"params":${params}}`
  const language: Language = {
    mayWrite: mayWrite(text),
    request: () => ({
      method: 'POST',
      path: '/api/v3/query_sql',
      headers: HEADERS,
      body: withParams({ db, format: 'jsonl', q: text }),
    }),
    parser: (planner) => new SqlParser(planner, columns),
    open(planner, call, overHttp) {
      const ticket = withParams({ database: db, sql_query: text, query_type: 'sql' })
      const request = { ticket, columns, mayWrite: language.mayWrite, planner, overHttp }
      return SqlTransport.of(connection).open(request, call)
    },
    explain: (error, call) => explainMissingSql(connection, error, call),
  }
  return new Statement(connection, language, options)
}

export function querySql<T>(
  connection: Connection,
  query: string | SqlFragment,
  options: SqlOptions,
): QueryResult<T> {
  checkKeys(options, OPTIONS, 'the options of sql')
  return new SqlResult(sqlStatement(connection, query, options), rawPlanner<T>(options, options.timeColumns))
}
