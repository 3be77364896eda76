import { oneLine } from '../util/checks.js'
import { HttpError, QueryError } from '../errors.js'

const FILE_LIMIT = /\bexceed(?:ing the)? file limit\b/
const FILE_LIMIT_LEAD = 'The query would read more files than the file limit of InfluxDB 3 Core allows'

/** Converts a server's reason to a `QueryError` with advice. `cause` is the HTTP error, if there was one. */
export function queryError(reason: string, cause?: HttpError): QueryError {
  const options = cause ? { cause } : {}
  if (FILE_LIMIT.test(reason)) {
    const [, files] = /scan (\d+) Parquet files/.exec(reason) ?? []
    return new QueryError(
      `${FILE_LIMIT_LEAD}${files ? `: ${files} files` : ''}. The default limit is 432, about three days of data. Narrow the time range, read through a repository, which splits the range, or raise the server's --query-file-limit.`,
      options,
    )
  }
  const message = `The query failed: ${oneLine(reason)}`
  if (/(database|retention policy) not found/.test(reason)) {
    const advice = ". Check the bucket's name, and that the token may read it."
    return new QueryError(message + advice, { ...options, code: 'not_found' })
  }
  // InfluxDB 2 rejects a query for an unknown org with 400, and a write with 404.
  const code = /organization.* not found/.test(reason) ? 'not_found' : undefined
  return new QueryError(message, { ...options, code })
}

/** Returns a `QueryError` if the status means that the query is at fault, and otherwise the error unchanged. */
export function asQueryError(error: unknown): unknown {
  const isRejected = error instanceof HttpError && [400, 422, 500].includes(error.status)
  return isRejected ? queryError(error.reason, error) : error
}

/** Whether InfluxDB 3 Core rejected a query because its time range holds too many files. */
export function isFileLimit(error: unknown): boolean {
  return error instanceof QueryError && error.message.startsWith(FILE_LIMIT_LEAD)
}
