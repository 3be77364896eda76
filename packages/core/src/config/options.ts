import type { Delay } from '../time/duration.js'

/** The major version of a server. InfluxDB Cloud (TSM) counts as 2. */
export type Generation = 1 | 2 | 3

/** The unit that times are floored to when they are written. */
export type Precision = 'ns' | 'us' | 'ms' | 's'

/** How many nodes of an InfluxDB Enterprise 1.x cluster must confirm a write. */
export type Consistency = 'any' | 'one' | 'quorum' | 'all'

/** How much of each request is logged. Secrets are redacted at every level. */
export type LogLevel = 'none' | 'basic' | 'headers' | 'body'

/** Anything of pino's or console's shape. */
export interface Logger {
  info(message: string): void
  warn(message: string): void
}

/** Limits on waiting. None limits the length of a stream that keeps flowing. 0 means no limit. */
export interface Timeouts {
  /** Until a connection is open, or free in the pool. Default 10 s. */
  connect?: Delay
  /** The longest silence while an answer is awaited or read. Default 60 s. */
  read?: Delay
  /** Until a batch of points is sent and answered. Default 30 s. */
  write?: Delay
}

/** When to try again after a passing failure. Each wait is drawn from the upper half of its step. */
export interface RetryOptions {
  /** The first step. */
  interval?: Delay
  /** How often one request is tried again. 0 turns retries off. */
  maxRetries?: number
  /** The longest step. A longer `Retry-After` is still honoured. */
  maxDelay?: Delay
  /** How long failures may last before giving up. */
  maxTime?: Delay
  /** The factor from one step to the next. */
  exponentialBase?: number
}

/** Certificates and keys, as PEM text or its bytes. */
export interface TlsOptions {
  /** The authorities to trust, in place of the system's. */
  ca?: string | Uint8Array | (string | Uint8Array)[]
  /** A client certificate, with its `key`. */
  cert?: string | Uint8Array
  key?: string | Uint8Array
  passphrase?: string
  /** The name to expect in the server's certificate, where it differs from the URL's host. */
  servername?: string
  /** `false` accepts any certificate, and with it anyone who poses as the server. */
  verify?: boolean
}

/** A `Dispatcher` of undici 7 or later. Structural, so that your copy of undici need not be ours. */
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
  /** The default database, in place of `bucket`. Writes then take the 1.x route. */
  database?: string
  retentionPolicy?: string
  username?: string
  password?: string
  /** Saves asking the server for it. */
  generation?: Generation
  /** Default `'ns'`. */
  precision?: Precision
  /** Tags for every point written. A point's own tag wins. */
  defaultTags?: Record<string, string>
  consistency?: Consistency
  /** Compresses writes, and asks for compressed answers. Default `false`. */
  gzip?: boolean
  /** One limit for all three waits, or each on its own. */
  timeout?: Delay | Timeouts
  retry?: RetryOptions
  tls?: TlsOptions
  /** A proxy's URL, or `false` to ignore `HTTP_PROXY`, `HTTPS_PROXY` and `NO_PROXY`. */
  proxy?: string | false
  /** Sent with every request. */
  headers?: Record<string, string>
  /** Added to the end of the `User-Agent` header. */
  userAgent?: string
  /** The most connections to keep open. Default: as many as there are requests at once. */
  poolSize?: number
  /** Used in place of the client's own pool, and never closed by it. */
  dispatcher?: UndiciDispatcher
  /**
   * How SQL reaches InfluxDB 3. The default, `'auto'`, is Arrow Flight, and HTTP where a proxy or a `dispatcher`
   * rules HTTP/2 out. Both give the same values.
   */
  sqlTransport?: 'auto' | 'flight' | 'http'
  /** Default `'none'`. */
  logLevel?: LogLevel
  /** Gets requests at `info`, and retries and drops at `warn`. With a `logLevel`, the default is `console`. */
  logger?: Logger
}

/** What every call takes. */
export interface CallOptions {
  /** Aborts the call. */
  signal?: AbortSignal
  timeout?: Delay | Timeouts
}
