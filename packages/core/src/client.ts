import { describe } from './util/checks.js'
import { defaultBucket } from './config/buckets.js'
import { optionsFromEnv, type Environment } from './config/from-env.js'
import { optionsFromFile, type FileOptions } from './config/from-file.js'
import { optionsFromUrl } from './config/from-url.js'
import type { CallOptions, ClientOptions } from './config/options.js'
import { toSettings } from './config/settings.js'
import { Connection, type Health, type ServerInfo } from './connection.js'
import { deletePoints, type DeleteOptions } from './write/delete.js'
import { ValidationError } from './errors.js'
import { queryFlux, type FluxOptions } from './flux/query.js'
import type { FluxResult } from './flux/result.js'
import type { FluxSource } from './flux/template.js'
import { checkSignalOption } from './http/abort.js'
import { queryInfluxQl, type InfluxQlOptions } from './influxql/query.js'
import type { InfluxQlFragment } from './influxql/template.js'
import type { QueryResult } from './result/query-result.js'
import type { Row } from './result/raw-rows.js'
import { Schema } from './schema/schema.js'
import { querySql, type SqlOptions } from './sql/query.js'
import type { SqlFragment } from './sql/template.js'
import type { WriteOptions, WriterOptions } from './write/options.js'
import type { Source, WriteItem } from './write/source/sources.js'
import type { Writer } from './write/writer.js'
import { Writes } from './write/writes.js'

/** What the other packages use of a client. */
export interface ClientInternals {
  readonly connection: Connection
  readonly writes: Writes
}

// A shared symbol, so that a package's CommonJS build can take a client of the ESM build.
const INTERNALS = Symbol.for('influx-orm.client')

/** The inside of a client. `user` names who needs it, for the error when it is no client. */
export function internalsOf(client: InfluxClient, user: string): ClientInternals {
  const get = (client as { [INTERNALS]?: () => ClientInternals } | null | undefined)?.[INTERNALS]
  if (get) return get.call(client)
  throw new ValidationError(`${user} takes an InfluxClient as its first argument, got ${describe(client)}.`)
}

/**
 * A client of one InfluxDB 1, 2 or 3. It keeps connections open, so create one and share it.
 *
 * @example
 * const client = new InfluxClient({ url: 'http://localhost:8086', token, org: 'acme', bucket: 'plant' })
 * await client.write({ measurement: 'cpu', tags: { host: 'a' }, fields: { load: 0.5 } })
 */
export class InfluxClient implements AsyncDisposable {
  /** The server's URL, without a final slash. */
  readonly url: string
  readonly org: string | undefined
  /** The default bucket. For a 1.x database with a retention policy it is `database/policy`. */
  readonly bucket: string | undefined

  // Private fields keep the token out of console.log and JSON.stringify.
  readonly #connection: Connection
  readonly #writes: Writes

  constructor(options: ClientOptions) {
    const settings = toSettings(options)
    this.url = settings.url
    this.org = settings.org
    this.bucket = defaultBucket(settings)
    this.#connection = new Connection(settings)
    this.#writes = new Writes(this.#connection)
  }

  /** A client from `INFLUX_URL`, `INFLUX_TOKEN`, `INFLUX_ORG` and `INFLUX_BUCKET`, or from `INFLUXDB_V2_*`. */
  static fromEnv(env?: Environment, overrides?: Partial<ClientOptions>): InfluxClient {
    return new InfluxClient(optionsFromEnv(env, overrides))
  }

  /** A client from the Python client's ini, TOML or JSON, from `influx2.properties`, or from the CLI's `configs`. */
  static fromFile(path: string | URL, options?: FileOptions): InfluxClient {
    return new InfluxClient(optionsFromFile(path, options))
  }

  /** A client from a connection string, such as `http://host:8086?org=acme&readTimeout=5s`. */
  static fromUrl(connectionString: string | URL, overrides?: Partial<ClientOptions>): InfluxClient {
    return new InfluxClient(optionsFromUrl(connectionString, overrides))
  }

  static {
    Object.defineProperty(this.prototype, INTERNALS, {
      value(this: InfluxClient): ClientInternals {
        return { connection: this.#connection, writes: this.#writes }
      },
    })
  }

  /**
   * Writes points or line protocol, in batches and with retries, and resolves once all is acknowledged.
   * An invalid point in an array is a `ValidationError`, and nothing is sent. Any other failure is a
   * `WriteError`, which says what was stored and carries what was not.
   */
  write(source: Source<WriteItem>, options: WriteOptions = {}): Promise<void> {
    return this.#writes.write(source, options)
  }

  /** Lists measurements, tags and fields. */
  get schema(): Schema {
    return new Schema(this.#connection)
  }

  /** Starts a background writer. Closing the client closes it too. */
  writer(options: WriterOptions = {}): Writer {
    return this.#writes.writer(options)
  }

  /** Runs Flux, on InfluxDB 2 or 1.8. */
  flux<T = Row>(query: string | FluxSource<T>, options: FluxOptions = {}): FluxResult<T> {
    return queryFlux(this.#connection, query, options)
  }

  /** Runs InfluxQL, on every generation. A row also holds its series' tags, and `_measurement`. */
  influxql<T = Row>(query: string | InfluxQlFragment, options: InfluxQlOptions = {}): QueryResult<T> {
    return queryInfluxQl(this.#connection, query, options)
  }

  /** Runs SQL, on InfluxDB 3. */
  sql<T = Row>(query: string | SqlFragment, options: SqlOptions = {}): QueryResult<T> {
    return querySql(this.#connection, query, options)
  }

  /** Deletes the points of a time range, on InfluxDB 1 or 2. */
  delete(options: DeleteOptions): Promise<void> {
    return deletePoints(this.#connection, options)
  }

  /** Asks the server for its version. Every generation answers. */
  ping(options: CallOptions = {}): Promise<ServerInfo> {
    return this.#connection.ping(options)
  }

  /** Asks the server whether it is healthy. InfluxDB 1.8, 2 and 3 answer. */
  health(options: CallOptions = {}): Promise<Health> {
    return this.#connection.health(options)
  }

  /** Asks InfluxDB OSS 2 whether it has finished starting. */
  ready(options: CallOptions = {}): Promise<boolean> {
    return this.#connection.ready(options)
  }

  /**
   * Drains the writers, ends any read under way, and closes the connections. It rejects with a `WriteError`
   * if a writer dropped points, or with what is left when the signal aborts.
   */
  async close(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'close')
    try {
      await this.#writes.close(options.signal)
    } finally {
      await this.#connection.transport.close()
    }
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
