/** The fake's resource limits. The real server has no such limits, so the errors name the fake. */
export interface Limits {
  /** Bytes in a request's body, after decompression. Default: 256 MiB. */
  readonly bodyBytes: number
  /** Rows in the result of one query, or in one of its steps. Default: 5 million. */
  readonly resultRows: number
  /** Depth of the expressions and subqueries in a query. Default: 200. */
  readonly nesting: number
}

export const DEFAULT_LIMITS: Limits = { bodyBytes: 256 * 1024 * 1024, resultRows: 5_000_000, nesting: 200 }
