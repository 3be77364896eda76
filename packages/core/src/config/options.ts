import type { Delay } from '../time/duration.js'

/** The major version of a server. InfluxDB Cloud (TSM) counts as 2. */
export type Generation = 1 | 2 | 3

/** The unit that times are rounded down to when they are written. */
export type Precision = 'ns' | 'us' | 'ms' | 's'

/** How many nodes of an InfluxDB Enterprise 1.x cluster must confirm a write. */
export type Consistency = 'any' | 'one' | 'quorum' | 'all'

/** How much of each request is logged. Secrets are redacted at every level. */
export type LogLevel = 'none' | 'basic' | 'headers' | 'body'

/** A logger such as pino's, or `console`. */
export interface Logger {
  info(message: string): void
  warn(message: string): void
}

/** Timeouts. None of them limits the total time of a response that keeps sending data. 0 means no limit. */
export interface Timeouts {
  /** How long to wait for a new connection, or for a free one in the pool. Default 10 s. */
  connect?: Delay
  /** How long to wait for a response to start, and then for each further chunk. Default 60 s. */
  read?: Delay
  /** How long to wait for a batch of points to be sent and acknowledged. Default 30 s. */
  write?: Delay
}

/**
 * How to retry after a transient error. The backoff is exponential, and each actual wait is a random time
 * between half of the current backoff and all of it.
 */
export interface RetryOptions {
  /** The initial backoff. */
  interval?: Delay
  /** How many times one request is retried. 0 turns retries off. */
  maxRetries?: number
  /** The maximum backoff. A longer `Retry-After` is still honoured. */
  maxDelay?: Delay
  /** How long to keep retrying before giving up. */
  maxTime?: Delay
  /** The factor by which the backoff grows after each failure. */
  exponentialBase?: number
}

/** Certificates and keys, as PEM text or its bytes. */
export interface TlsOptions {
  /** The certificate authorities to trust, instead of the system's. */
  ca?: string | Uint8Array | (string | Uint8Array)[]
  /** A client certificate, with its `key`. */
  cert?: string | Uint8Array
  key?: string | Uint8Array
  passphrase?: string
  /** The name to expect in the server's certificate, where it differs from the URL's host. */
  servername?: string
  /** `false` accepts any certificate, so anyone could impersonate the server. */
  verify?: boolean
}

/** A `Dispatcher` of undici 7 or later. The type is structural, so you can use your own copy of undici. */
export interface UndiciDispatcher {
  dispatch(options: never, handler: never): boolean
}

/** Where a client connects, and its defaults. */
export interface ClientOptions {
  /** Such as `http://localhost:8086`. A path is kept as the prefix of every route. */
  url: string
  /** An API token, or on 1.8 `user:password`. */
  token?: string
  /** The org's name or id. InfluxDB 2 needs it. */
  org?: string
  /** The default bucket. On 1.8 `database/policy`, on 3 the database. */
  bucket?: string
  /** The default database, instead of `bucket`. Writes then use the 1.x route. */
  database?: string
  retentionPolicy?: string
  username?: string
  password?: string
  /** The server's major version. Setting it saves the request that would detect it. */
  generation?: Generation
  /** Default `'ns'`. */
  precision?: Precision
  /** Tags for every point written. A point's own tag wins. */
  defaultTags?: Record<string, string>
  consistency?: Consistency
  /** Compresses writes, and asks for compressed responses. Default `false`. */
  gzip?: boolean
  /** One value for all three timeouts, or a value for each. */
  timeout?: Delay | Timeouts
  retry?: RetryOptions
  tls?: TlsOptions
  /** A proxy's URL, or `false` to ignore `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. */
  proxy?: string | false
  /** Sent with every request. */
  headers?: Record<string, string>
  /** Added to the end of the `User-Agent` header. */
  userAgent?: string
  /** The maximum number of connections. Default: one for each concurrent request. */
  poolSize?: number
  /** Used instead of the client's own connection pool. The client never closes it. */
  dispatcher?: UndiciDispatcher
  /**
   * How SQL reaches InfluxDB 3. The default, `'auto'`, uses Arrow Flight, and falls back to HTTP where a
   * proxy or a `dispatcher` rules out HTTP/2. Both return the same values.
   */
  sqlTransport?: 'auto' | 'flight' | 'http'
  /** Default `'none'`. */
  logLevel?: LogLevel
  /**
   * Receives requests at `info`, and retries and dropped points at `warn`. With a `logLevel`, the default is
   * `console`.
   */
  logger?: Logger
}

/** The options that every call takes. */
export interface CallOptions {
  /** Aborts the call. */
  signal?: AbortSignal
  timeout?: Delay | Timeouts
}
