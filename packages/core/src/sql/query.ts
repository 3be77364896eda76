import { checkKeys } from '../checks.js'
import { bucketOf } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { UnsupportedError } from '../errors.js'
import { QueryResult } from '../result/query-result.js'
import { rawPlanner, ROW_OPTIONS, type RowOptions } from '../result/raw-rows.js'
import { READ_OPTIONS, Statement, type Language, type ReadOptions } from '../result/statement.js'
import { bind, mayWrite } from '../template/bound.js'
import { SqlParser } from './parser.js'
import type { SqlFragment, SqlValue } from './template.js'

/** The options of `client.sql`. */
export interface SqlOptions extends ReadOptions, RowOptions {
  /** The database. */
  bucket?: string
  /** The values of `$name` in the query. */
  params?: Readonly<Record<string, SqlValue>>
  /** The columns that hold times, which the answer does not tell from text. Default `['time']`. */
  timeColumns?: readonly string[]
}

const OPTIONS = [...READ_OPTIONS, ...ROW_OPTIONS, 'bucket', 'params', 'timeColumns']
const HEADERS = { 'content-type': 'application/json' }

export function querySql<T>(
  connection: Connection,
  query: string | SqlFragment,
  options: SqlOptions,
): QueryResult<T> {
  checkKeys(options, OPTIONS, 'the options of sql')
  const { text, params } = bind('sql', query, options.params)
  const head = JSON.stringify({ db: bucketOf(connection.settings, options.bucket), format: 'jsonl', q: text })
  // The values are JSON already, with integers that JSON.stringify cannot write.
  const body = params === undefined ? head : `${head.slice(0, -1)},"params":${params}}`

  const language: Language = {
    mayWrite: mayWrite(text),
    // Asked first, because InfluxDB 2 answers an unknown route with its web page.
    async request(call) {
      const generation = await connection.generation(call)
      if (generation === 3) return { method: 'POST', path: '/api/v3/query_sql', headers: HEADERS, body }
      throw new UnsupportedError(`InfluxDB ${generation} has no SQL. Use client.influxql or client.flux.`)
    },
    parser: (planner) => new SqlParser(planner),
  }
  return new QueryResult(
    new Statement(connection, language, options),
    rawPlanner<T>(options, options.timeColumns),
  )
}
