/** What went wrong, in a form that programs can rely on: messages may change, codes do not. */
export type ErrorCode =
  | 'invalid_input'
  | 'connection_failed'
  | 'timeout'
  | 'aborted'
  | 'closed'
  | 'bad_request'
  | 'unauthorized'
  | 'forbidden'
  | 'not_found'
  | 'conflict'
  | 'too_large'
  | 'rate_limited'
  | 'redirected'
  | 'server_error'
  | 'bad_response'
  | 'query_failed'
  | 'write_rejected'
  | 'buffer_full'
  | 'spool_failed'
  | 'spool_damaged'
  | 'schema_mismatch'
  | 'unsupported'

// An app can load both the ESM and the CommonJS build. `instanceof` checks this brand, so it matches errors
// from both.
const KINDS = Symbol.for('influx-orm.error')

/** The base of every error that influx-orm throws. */
export class InfluxError extends Error {
  protected static readonly kind: string = 'InfluxError'

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options)
    const kinds: string[] = []
    for (let type = new.target; KINDS in type; type = Object.getPrototypeOf(type) as typeof InfluxError) {
      kinds.push(type.kind)
    }
    Object.defineProperties(this, {
      name: { value: new.target.kind, writable: true, configurable: true },
      [KINDS]: { value: kinds },
    })
  }

  static {
    Object.defineProperty(this, KINDS, { value: true })
    Object.defineProperty(this, Symbol.hasInstance, {
      value(this: typeof InfluxError, value: unknown): boolean {
        if (typeof value !== 'object' || value === null) return false
        if (Object.prototype.isPrototypeOf.call(this.prototype, value)) return true
        const kinds = (value as { [KINDS]?: string[] })[KINDS]
        return Object.hasOwn(this, 'kind') && kinds?.includes(this.kind) === true
      },
    })
  }
}

/** One problem with the input. */
export interface ValidationIssue {
  /** The property or option at fault. */
  readonly path: string
  readonly message: string
}

/** The input was rejected before it was sent. */
export class ValidationError extends InfluxError {
  protected static override readonly kind: string = 'ValidationError'

  constructor(
    message: string,
    /** One issue for each invalid property, if the input has properties. */
    readonly issues: readonly ValidationIssue[] = [],
    options?: { cause?: unknown },
  ) {
    super('invalid_input', message, options)
  }
}

/** The server could not be reached, the connection broke, or a response took too long. */
export class ConnectionError extends InfluxError {
  protected static override readonly kind: string = 'ConnectionError'
  declare readonly code: 'connection_failed' | 'timeout'
}

/** The server responded with an error status. */
export class HttpError extends InfluxError {
  protected static override readonly kind: string = 'HttpError'
  readonly status: number
  /** The server's own message, or the start of the response body. */
  readonly reason: string
  /** The server's `Retry-After`, in milliseconds. */
  readonly retryAfter: number | undefined

  constructor(
    code: ErrorCode,
    message: string,
    response: { status: number; reason: string; retryAfter?: number },
  ) {
    super(code, message)
    this.status = response.status
    this.reason = response.reason
    this.retryAfter = response.retryAfter
  }
}

/** The server rejected a query, or failed while running it. */
export class QueryError extends InfluxError {
  protected static override readonly kind: string = 'QueryError'

  constructor(message: string, options?: { cause?: unknown; code?: 'not_found' }) {
    super(options?.code ?? 'query_failed', message, options)
  }
}

/** The response is truncated, malformed, over a size limit, or not from InfluxDB. */
export class ResponseError extends InfluxError {
  protected static override readonly kind: string = 'ResponseError'

  constructor(message: string, options?: { cause?: unknown }) {
    super('bad_response', message, options)
  }
}

/** The stored data does not fit the model. */
export class SchemaError extends InfluxError {
  protected static override readonly kind: string = 'SchemaError'

  constructor(message: string) {
    super('schema_mismatch', message)
  }
}

/** This server, or this query language, cannot do what was asked. */
export class UnsupportedError extends InfluxError {
  protected static override readonly kind: string = 'UnsupportedError'

  constructor(message: string, options?: { cause?: unknown }) {
    super('unsupported', message, options)
  }
}

/** The caller's signal was aborted. Its reason is the `cause`. */
export class AbortError extends InfluxError {
  protected static override readonly kind: string = 'AbortError'

  constructor(reason: unknown) {
    super('aborted', `The call was aborted: ${messageOf(reason)}`, { cause: reason })
  }
}

/** Points that were dropped without being acknowledged, and the reason. */
export interface Dropped {
  /** The points as line protocol with nanosecond times, ready to be written again. */
  readonly lines: readonly string[]
  /** The items that were not encoded as lines, exactly as they were passed in. */
  readonly inputs: readonly unknown[]
  readonly error: InfluxError
}

/**
 * A write ended with some points not stored. Its `code` and `cause` come from the most serious failure.
 *
 * @example
 * ```ts
 * try {
 *   await client.write('cpu load=0.5')
 * } catch (error) {
 *   if (error instanceof WriteError) console.error(`${error.failed} points failed`, error.lines)
 *   else throw error
 * }
 * ```
 */
export class WriteError extends InfluxError {
  protected static override readonly kind: string = 'WriteError'
  declare readonly cause: InfluxError
  /** How many points the server acknowledged. */
  readonly stored: number
  /** How many points were not stored. */
  readonly failed: number
  /** The points that were not acknowledged, grouped by reason. Not enumerable, so that logs stay short. */
  declare readonly dropped: readonly Dropped[]

  constructor(
    message: string,
    outcome: { stored: number; failed: number; dropped: readonly Dropped[]; cause: InfluxError },
  ) {
    super(outcome.cause.code, message, { cause: outcome.cause })
    this.stored = outcome.stored
    this.failed = outcome.failed
    Object.defineProperty(this, 'dropped', { value: outcome.dropped })
  }

  /** The lines of `dropped`, in one list. */
  get lines(): string[] {
    return this.dropped.flatMap((dropped) => dropped.lines)
  }
}

/** The error for a call on something that is closed. */
export function closedError(what: string): InfluxError {
  return new InfluxError('closed', `The ${what} is closed. Create a new one.`)
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message
  if (typeof message === 'string') return message
  return Object(error) === error ? 'no message' : String(error)
}

/** Wraps an error thrown by a user's getter, converter or source in an `InfluxError`. */
export function asInfluxError(error: unknown, lead: string): InfluxError {
  return error instanceof InfluxError
    ? error
    : new ValidationError(`${lead}: ${messageOf(error)}`, [], { cause: error })
}
