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

/** The parts of a client that the other packages use. */
export interface ClientInternals {
  readonly connection: Connection
  readonly writes: Writes
}

// A shared symbol, so that a package's CommonJS build can take a client of the ESM build.
const INTERNALS = Symbol.for('influx-orm.client')

/** Returns a client's internals. `user` names the caller, for the error when `client` is not an InfluxClient. */
export function internalsOf(client: InfluxClient, user: string): ClientInternals {
  const get = (client as { [INTERNALS]?: () => ClientInternals } | null | undefined)?.[INTERNALS]
  if (get) return get.call(client)
  throw new ValidationError(`${user} takes an InfluxClient as its first argument, got ${describe(client)}.`)
}

/**
 * A client for one InfluxDB 1, 2 or 3 server. It keeps connections open, so create one and share it.
 *
 * @example
 * ```ts
 * const client = new InfluxClient({
 *   url: 'http://localhost:8086',
 *   token: process.env.INFLUX_TOKEN,
 *   org: 'acme',
 *   bucket: 'plant',
 * })
 * await client.write({ measurement: 'cpu', tags: { host: 'a' }, fields: { load: 0.5 } })
 * await client.close()
 * ```
 */
export class InfluxClient implements AsyncDisposable {
  /** The server's URL, without a trailing slash. */
  readonly url: string
  /** The org's name or id, if one was given. */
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

  /**
   * Creates a client from `INFLUX_URL`, `INFLUX_TOKEN`, `INFLUX_ORG` and `INFLUX_BUCKET`, or from
   * `INFLUXDB_V2_*`.
   *
   * @example
   * ```ts
   * const client = InfluxClient.fromEnv(process.env, { gzip: true })
   * ```
   */
  static fromEnv(env?: Environment, overrides?: Partial<ClientOptions>): InfluxClient {
    return new InfluxClient(optionsFromEnv(env, overrides))
  }

  /**
   * Creates a client from a config file: the Python client's INI, TOML or JSON, the Java client's
   * `influx2.properties`, or the influx CLI's `configs`.
   *
   * @example
   * ```ts
   * const client = InfluxClient.fromFile('config.ini', { bucket: 'plant' })
   * ```
   */
  static fromFile(path: string | URL, options?: FileOptions): InfluxClient {
    return new InfluxClient(optionsFromFile(path, options))
  }

  /**
   * Creates a client from a connection string.
   *
   * @example
   * ```ts
   * const client = InfluxClient.fromUrl('http://localhost:8086?org=acme&bucket=plant&readTimeout=5s')
   * ```
   */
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
   * Writes points or line protocol, in batches and with retries, and resolves once the server has
   * acknowledged all of them.
   *
   * An invalid point in an array rejects with a {@link ValidationError}, and nothing is sent. Any other
   * failure is a {@link WriteError}, which says how many points were stored and carries those that were not.
   *
   * @example
   * ```ts
   * await client.write([
   *   { measurement: 'cpu', tags: { host: 'a' }, fields: { load: 0.5 }, time: new Date() },
   *   'cpu,host=b load=0.7',
   * ])
   * ```
   */
  write(source: Source<WriteItem>, options: WriteOptions = {}): Promise<void> {
    return this.#writes.write(source, options)
  }

  /**
   * Lists measurements, tags and fields.
   *
   * @example
   * ```ts
   * const sites = await client.schema.tagValues('climate', 'site')
   * ```
   */
  get schema(): Schema {
    return new Schema(this.#connection)
  }

  /**
   * Starts a background writer. Closing the client closes it too.
   *
   * @example
   * ```ts
   * const writer = client.writer({ flushInterval: '5s', onDrop: ({ error }) => console.error(error) })
   * writer.push({ measurement: 'cpu', fields: { load: 0.5 } })
   * await writer.close()
   * ```
   */
  writer(options: WriterOptions = {}): Writer {
    return this.#writes.writer(options)
  }

  /**
   * Runs a Flux query, on InfluxDB 2 or 1.8. Nothing is sent until the result is read.
   *
   * @example
   * ```ts
   * const query = flux`from(bucket: ${'plant'}) |> range(start: ${duration('-1h')})`
   * for await (const row of client.flux(query)) console.log(row._time, row._value)
   * ```
   */
  flux<T = Row>(query: string | FluxSource<T>, options: FluxOptions = {}): FluxResult<T> {
    return queryFlux(this.#connection, query, options)
  }

  /**
   * Runs an InfluxQL query, on any server version. Nothing is sent until the result is read. Each row also
   * has the tags of its series, and `_measurement`.
   *
   * @example
   * ```ts
   * const query = influxql`SELECT temp FROM climate WHERE site = ${'oslo'}`
   * const rows = await client.influxql<{ time: Date; temp: number }>(query).toArray()
   * ```
   */
  influxql<T = Row>(query: string | InfluxQlFragment, options: InfluxQlOptions = {}): QueryResult<T> {
    return queryInfluxQl(this.#connection, query, options)
  }

  /**
   * Runs an SQL query, on InfluxDB 3. Nothing is sent until the result is read.
   *
   * @example
   * ```ts
   * const rows = await client.sql(sql`SELECT time, temp FROM climate WHERE site = ${'oslo'}`).toArray()
   * ```
   */
  sql<T = Row>(query: string | SqlFragment, options: SqlOptions = {}): QueryResult<T> {
    return querySql(this.#connection, query, options)
  }

  /**
   * Deletes the points in a time range, on InfluxDB 1 or 2.
   *
   * @example
   * ```ts
   * await client.delete({ start: '-1y', stop: '-30d', measurement: 'climate', tags: { site: 'oslo' } })
   * ```
   */
  delete(options: DeleteOptions): Promise<void> {
    return deletePoints(this.#connection, options)
  }

  /**
   * Asks the server for its version. Works on InfluxDB 1, 2 and 3.
   *
   * @example
   * ```ts
   * const { version } = await client.ping({ timeout: '2s' })
   * ```
   */
  ping(options: CallOptions = {}): Promise<ServerInfo> {
    return this.#connection.ping(options)
  }

  /**
   * Asks the server whether it is healthy. Works on InfluxDB 1.8, 2 and 3.
   *
   * @example
   * ```ts
   * const { status, message } = await client.health()
   * if (status === 'fail') console.error(message)
   * ```
   */
  health(options: CallOptions = {}): Promise<Health> {
    return this.#connection.health(options)
  }

  /**
   * Asks InfluxDB OSS 2 whether it has finished starting.
   *
   * @example
   * ```ts
   * if (!(await client.ready())) console.log('InfluxDB is still starting.')
   * ```
   */
  ready(options: CallOptions = {}): Promise<boolean> {
    return this.#connection.ready(options)
  }

  /**
   * Flushes and closes the writers, aborts any running query, and closes the connections.
   *
   * Rejects with a {@link WriteError} if a writer dropped points, or if the signal aborts while points are
   * still unsent.
   *
   * @example
   * ```ts
   * await client.close({ signal: AbortSignal.timeout(10_000) })
   * ```
   */
  async close(options: { signal?: AbortSignal } = {}): Promise<void> {
    checkSignalOption(options, 'close')
    try {
      await this.#writes.close(options.signal)
    } finally {
      await this.#connection.transport.close()
    }
  }

  /** Closes the client at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
