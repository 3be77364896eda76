import { type ClientOptions, type Delay, InfluxClient, type Source } from '@influx-orm/core'
import { toMilliseconds } from '@influx-orm/core/internal/time'
import type { Input, Model, Query } from '@influx-orm/mapping'
import { clockOf, type FakeClock } from './clock.js'
import { type Placement, withRepository } from './entities/with-repository.js'
import type { CannedAnswer } from './faults/canned.js'
import type { Fault } from './faults/faults.js'
import { addBucket, type FakeInfluxOptions, prepare } from './options.js'
import type { LoggedRequest } from './server/request-log.js'
import { FakeServer } from './server/server.js'
import { restoreSnapshot, type Snapshot, takeSnapshot } from './snapshot.js'
import type { Instance } from './storage/instance.js'

/** How long `close` waits for clients to flush. A fault's Retry-After could otherwise hold them for an hour. */
const DRAIN_MILLISECONDS = 1000

/**
 * An in-memory InfluxDB 2.9 behind a real HTTP server on loopback. It responds as the real server does, or with
 * status 501 and the name of the unsupported feature.
 *
 * @example
 * ```ts
 * await using fake = await FakeInflux.start()
 * const climate = new Repository(fake.client(), Climate)
 * await climate.save({ site: 'berlin', temp: 21.5 })
 * ```
 */
export class FakeInflux implements AsyncDisposable {
  readonly org: string
  readonly bucket: string
  /** An operator token. */
  readonly token: string
  readonly clock: FakeClock
  readonly #instance: Instance
  readonly #server: FakeServer
  readonly #atStart: Snapshot
  readonly #clients: InfluxClient[] = []

  private constructor(
    /** Such as `http://127.0.0.1:40123`. */
    readonly url: string,
    server: FakeServer,
    { instance, account }: ReturnType<typeof prepare>,
  ) {
    this.org = account.org
    this.bucket = account.bucket
    this.token = account.token
    this.clock = clockOf(instance)
    this.#instance = instance
    this.#server = server
    this.#atStart = takeSnapshot(instance)
  }

  /**
   * Starts a fake with one org, one empty bucket and an operator token. Fakes share nothing.
   *
   * @example
   * ```ts
   * const fake = await FakeInflux.start({ bucket: 'plant', now: '2024-03-10T12:00:00Z' })
   * await fake.close()
   * ```
   */
  static async start(options: FakeInfluxOptions = {}): Promise<FakeInflux> {
    const prepared = prepare(options)
    const server = new FakeServer(prepared.instance)
    return new FakeInflux(await server.listen(prepared.port), server, prepared)
  }

  /**
   * The requests since the start or the last `reset`, oldest first: at most the latest 10,000.
   *
   * @example
   * ```ts
   * const writes = fake.requests.filter(({ route }) => route === 'write')
   * ```
   */
  get requests(): readonly LoggedRequest[] {
    return this.#server.log.list()
  }

  /**
   * The options of a client of the fake's bucket, for `new InfluxClient` or `InfluxModule.forRoot`.
   * They turn `HTTP_PROXY` off, since a proxy cannot reach this machine's loopback.
   *
   * @example
   * ```ts
   * InfluxModule.forRoot(fake.clientOptions)
   * ```
   */
  get clientOptions(): { url: string; token: string; org: string; bucket: string; proxy: false } {
    const { url, token, org, bucket } = this
    return { url, token, org, bucket, proxy: false }
  }

  /**
   * Creates a client for the fake's bucket, which is closed with the fake. With `database`, it uses the 1.x routes.
   *
   * @example
   * ```ts
   * const client = fake.client({ retry: { maxRetries: 0 } })
   * const v1 = fake.client({ database: fake.bucket })
   * ```
   */
  client(options: Partial<ClientOptions> = {}): InfluxClient {
    const { url, token, org, bucket, proxy } = this.clientOptions
    const account =
      options.database === undefined ? { token, org, bucket } : { username: 'admin', password: token }
    const client = new InfluxClient({ url, ...account, ...(!options.dispatcher && { proxy }), ...options })
    this.#clients.push(client)
    return client
  }

  /**
   * Adds a bucket to the fake's org. `retention` is a duration such as `'30d'`; without it points are kept forever.
   *
   * @example
   * ```ts
   * fake.createBucket('hourly', { retention: '30d' })
   * ```
   */
  createBucket(name: string, options: { retention?: string } = {}): void {
    addBucket(this.#instance, this.org, name, options)
  }

  /**
   * Stores entities as a repository would. It bypasses faults and does not appear in `requests`.
   *
   * @example
   * ```ts
   * await fake.seed(Climate, [{ site: 'berlin', temp: 21.5, time: new Date('2024-03-10T12:00:00Z') }])
   * ```
   */
  seed<T extends object>(
    model: Model<T>,
    entities: Source<NoInfer<Input<T>>>,
    placement: Placement = {},
  ): Promise<void> {
    return withRepository(this.#instance, this.clientOptions, model, placement, (repository) =>
      repository.save(entities),
    )
  }

  /**
   * Reads the stored entities of a model, oldest first. It bypasses faults and does not appear in `requests`.
   *
   * @example
   * ```ts
   * const readings = await fake.saved(Climate, { where: { site: 'berlin' } })
   * ```
   */
  saved<T extends object>(model: Model<T>, query: NoInfer<Query<T>> & Placement = {}): Promise<T[]> {
    const { bucket, measurement, ...rest } = query
    return withRepository(this.#instance, this.clientOptions, model, { bucket, measurement }, (repository) =>
      repository.find(rest),
    )
  }

  /**
   * Injects a fault into the next matching request. Faults are queued, and each request takes the first that
   * matches it.
   *
   * @example
   * ```ts
   * fake.failNext({ route: 'write', status: 503, retryAfter: 1, times: 2 })
   * fake.failNext({ route: 'query', delay: '2s' })
   * ```
   */
  failNext(fault: Fault): void {
    this.#server.faults.add(fault)
  }

  /**
   * Resets every connection, open or new, for a while or until the returned function is called.
   *
   * @example
   * ```ts
   * const end = fake.outage()
   * climate.writer().push({ site: 'berlin', temp: 21.5 }) // Retried until the outage ends.
   * end()
   * ```
   */
  outage(duration?: Delay): () => void {
    this.#server.goDownFor(duration === undefined ? Infinity : toMilliseconds(duration, 'duration'))
    return () => this.#server.goDownFor(0)
  }

  /** Clears the queued faults, and ends an outage. */
  clearFaults(): void {
    this.#server.faults.clear()
    this.#server.goDownFor(0)
  }

  /**
   * Sets a canned response for every Flux, InfluxQL or SQL query that contains this text or matches this pattern.
   * The query is not run.
   *
   * @example
   * ```ts
   * fake.answer('holt_winters', { rows: [{ time: new Date('2024-03-11'), forecast: 22.5 }] })
   * ```
   */
  answer(query: string | RegExp, answer: CannedAnswer): void {
    this.#server.canned.add(query, answer)
  }

  /**
   * Copies the points, buckets, tokens, other resources and the clock.
   *
   * @example
   * ```ts
   * const seeded = fake.snapshot()
   * await climate.save({ site: 'oslo', temp: 4 })
   * fake.restore(seeded) // The point is gone again.
   * ```
   */
  snapshot(): Snapshot {
    return takeSnapshot(this.#instance)
  }

  /** Returns to the state of a {@link FakeInflux.snapshot}. Faults, canned responses and logged requests are not affected. */
  restore(snapshot: Snapshot): void {
    restoreSnapshot(this.#instance, snapshot)
  }

  /**
   * Restores the fake's initial state, and clears faults, canned responses and logged requests.
   *
   * @example
   * ```ts
   * import { beforeEach } from 'vitest'
   *
   * beforeEach(() => fake.reset())
   * ```
   */
  reset(): void {
    this.restore(this.#atStart)
    this.clearFaults()
    this.#server.canned.clear()
    this.#server.log.clear()
  }

  /** Clears the faults, gives the clients from {@link client} one second to flush and close, and stops the server. */
  async close(): Promise<void> {
    this.clearFaults()
    // The fake must stop even if a client fails to flush. A test that cares can close that client itself.
    const signal = AbortSignal.timeout(DRAIN_MILLISECONDS)
    await Promise.allSettled(this.#clients.splice(0).map((client) => client.close({ signal })))
    await this.#server.close()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}
