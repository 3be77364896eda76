import {
  fluxQuery,
  UnsupportedError,
  type CallOptions,
  type FluxOptions,
  type FluxSource,
  type InfluxClient,
  type InfluxQlFragment,
  type InfluxQlOptions,
  type Pipeline,
  type ReadOptions,
  type RowOptions,
  type Rows,
  type Source,
  type SqlFragment,
  type SqlOptions,
  type WriteOptions,
  type Writer,
  type WriterOptions,
} from '@influx-orm/core'
import { internalsOf, type ClientInternals } from '@influx-orm/core/internal/client'
import { escapeName } from '@influx-orm/core/internal/line-protocol'
import { influxQlReadsOtherBucket } from '@influx-orm/core/internal/query'
import { checkKeys, invalid, nonEmptyText, oneOf, wholeNumber } from '@influx-orm/core/internal/util'
import { toAggregation } from '../aggregation/check.js'
import type { AggregateQuery, AggregateRow, Aggregates } from '../aggregation/types.js'
import type { Explanation } from '../dialects/dialect.js'
import { entityPipeline } from '../dialects/flux/pipeline.js'
import { storedFields, storedTags } from '../dialects/stored-columns.js'
import { entityEncoder } from '../encoding/encoder.js'
import { aggregateRows, explainAggregates } from '../engine/aggregate.js'
import { countEntities, distinctValues } from '../engine/counting.js'
import { explainEntities, scanOf, sortedEntities } from '../engine/entities.js'
import { latestEntities } from '../engine/latest.js'
import type { Scanner } from '../engine/scanner.js'
import { checkReadOptions, Store, type DialectName } from '../engine/store.js'
import { hydrator } from '../hydration/hydrator.js'
import type { ModelDescription } from '../model/description.js'
import { descriptionOf, type Model } from '../model/model.js'
import { fromPlainArray } from '../plain/check-plain.js'
import { fromPlain } from '../plain/from-plain.js'
import { toPlain, type Json } from '../plain/to-plain.js'
import { toDeletion } from '../query/deletion.js'
import { FILTER_KEYS, FIND_KEYS, STREAM_KEYS, toRead, type Read } from '../query/read.js'
import type {
  DeleteQuery,
  Filter,
  Input,
  LatestQuery,
  Page,
  PageQuery,
  PipelineRow,
  Property,
  PropertyOf,
  Query,
  QueryProperty,
  Select,
  Selected,
  StreamQuery,
} from '../query/types.js'
import { columnOf } from '../query/where.js'
import { compareSchema, type SchemaReport } from './drift.js'
import { readPage } from './paging.js'

/** Where a repository keeps its entities, and how it reads them. */
export interface RepositoryOptions {
  /** Default: the model's bucket, or else the client's. */
  bucket?: string
  /** Default: the model's measurement. */
  measurement?: string
  /**
   * The query language to read with. The default, `'auto'`, chooses one that suits the server and the bucket.
   */
  dialect?: DialectName
}

/** The options of a hand-written query, without those that the model determines. */
type OwnOptions<Options> = Omit<Options, keyof RowOptions | 'bucket'>

/**
 * Saves and reads the entities of one model. Subclass it to add your own queries.
 *
 * @example
 * ```ts
 * const climate = new Repository(client, Climate)
 * await climate.save({ site: 'berlin', temp: 21.5 })
 * const warm = await climate.find({ range: { start: '-1h' }, where: { temp: { gt: 20 } } })
 * ```
 */
export class Repository<T extends object> {
  protected readonly client: InfluxClient
  readonly #model: ModelDescription
  readonly #store: Store
  readonly #writes: ClientInternals['writes']
  readonly #encoder: ReturnType<typeof entityEncoder>

  constructor(client: InfluxClient, model: Model<T>, options: RepositoryOptions = {}) {
    const { connection, writes } = internalsOf(client, 'A Repository')
    const description = descriptionOf(model)
    checkKeys(options, ['bucket', 'measurement', 'dialect'], 'the options of a Repository')
    const { bucket = description.bucket, measurement = description.measurement, dialect = 'auto' } = options
    if (bucket !== undefined) nonEmptyText(bucket, 'bucket')
    escapeName('measurement', measurement, 'The ')

    this.client = client
    this.#model = description
    this.#store = new Store(
      connection,
      description,
      measurement,
      bucket,
      oneOf(dialect, ['auto', 'influxql', 'flux', 'sql'], 'dialect'),
    )
    this.#writes = writes
    this.#encoder = entityEncoder(description, measurement)
  }

  /** The bucket that is written and read. */
  get bucket(): string {
    return this.#store.location.bucket
  }

  /** The measurement that is written and read. */
  get measurement(): string {
    return this.#store.measurement
  }

  /**
   * Saves one entity or many, and resolves once the server has acknowledged them. A whole array is validated
   * before any of it is sent, and a stream is saved in constant memory. Do not change the entities until the
   * call has finished.
   *
   * @example
   * ```ts
   * await climate.save([
   *   { site: 'berlin', temp: 21.5 }, // gets the current time
   *   { site: 'oslo', temp: 4.5, time: new Date('2025-01-01T12:00:00Z') },
   * ])
   * ```
   */
  async save(entities: Source<Input<T>>, options: Omit<WriteOptions, 'bucket'> = {}): Promise<void> {
    await this.#writes.write(entities, this.#inBucket(options), this.#encoder)
  }

  /**
   * Starts a background writer of entities. Closing the client closes it too.
   *
   * @example
   * ```ts
   * const writer = climate.writer({ flushInterval: '5s' })
   * writer.push({ site: 'oslo', temp: 4.5 })
   * await writer.close()
   * ```
   */
  writer(options: Omit<WriterOptions, 'bucket'> = {}): Writer<Input<T>> {
    return this.#writes.writer(this.#inBucket(options), this.#encoder)
  }

  /**
   * Returns the entities that match, oldest first unless `order` is `'desc'`.
   *
   * @example
   * ```ts
   * const hottest = await climate.find({
   *   range: { start: '-1d' },
   *   where: { site: { in: ['berlin', 'oslo'] }, temp: { gt: 20 } },
   *   orderBy: { temp: 'desc' },
   *   limit: 5,
   * })
   * ```
   */
  async find<Names extends Property<T> = never>(
    query: Query<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names>[]> {
    return this.#find(toRead(this.#model, query, FIND_KEYS, 'find'), options)
  }

  /**
   * Returns the first entity that {@link find} would return, or `undefined`.
   *
   * @example
   * ```ts
   * const newest = await climate.findOne({ where: { site: 'oslo' }, order: 'desc' })
   * ```
   */
  async findOne<Names extends Property<T> = never>(
    query: Query<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names> | undefined> {
    const read = toRead(this.#model, query, FIND_KEYS, 'findOne')
    return (await this.#find<Selected<T, Names>>({ ...read, limit: 1 }, options))[0]
  }

  /**
   * Like {@link find}, but streams the entities in constant memory. Nothing is sent until the result is read.
   *
   * @example
   * ```ts
   * for await (const { time, temp } of climate.stream({ range: { start: '-1y' }, select: ['time', 'temp'] })) {
   *   console.log(time, temp)
   * }
   * ```
   */
  stream<Names extends Property<T> = never>(
    query: StreamQuery<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Rows<Selected<T, Names>> {
    return this.#stream(toRead(this.#model, query, STREAM_KEYS, 'stream'), options)
  }

  /**
   * Returns one page, and the cursor of the next. No entity is skipped or repeated, even among those with the
   * same time.
   *
   * @example
   * ```ts
   * const first = await climate.page({ limit: 100 })
   * if (first.next) {
   *   const second = await climate.page({ limit: 100, after: first.next })
   * }
   * ```
   */
  async page<Names extends Property<T> = never>(
    query: PageQuery<T> & Select<Names>,
    options: ReadOptions = {},
  ): Promise<Page<Selected<T, Names>>> {
    const read = toRead(this.#model, query, [...FILTER_KEYS, 'order', 'limit', 'after', 'select'], 'page')
    wholeNumber(query.limit, 1, 'limit')
    return readPage(this.#store, read, query.after, options)
  }

  /**
   * Returns the newest matching entity of each series, sorted by their tags.
   *
   * @example
   * ```ts
   * for (const { site, temp } of await climate.latest({ range: { start: '-1h' } })) console.log(site, temp)
   * ```
   */
  async latest<Names extends Property<T> = never>(
    query: LatestQuery<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names>[]> {
    const read = toRead(this.#model, query, [...FILTER_KEYS, 'select', 'perField'], 'latest')
    const perField = oneOf(query.perField ?? false, [true, false], 'perField')
    return this.#run(read, options, [], (scanner) =>
      latestEntities<Selected<T, Names>>(scanner, this.#model, read, perField),
    )
  }

  /**
   * Counts the entities that match.
   *
   * @example
   * ```ts
   * const frosts = await climate.count({ range: { start: '-30d' }, where: { temp: { lt: 0 } } })
   * ```
   */
  async count(query: Filter<T> = {}, options: ReadOptions = {}): Promise<number> {
    const read = toRead(this.#model, query, FILTER_KEYS, 'count')
    return this.#run(read, options, 0, (scanner) => countEntities(scanner, this.#model, read))
  }

  /**
   * Whether any entity matches.
   *
   * @example
   * ```ts
   * const isReporting = await climate.exists({ range: { start: '-5m' }, where: { site: 'oslo' } })
   * ```
   */
  async exists(query: Filter<T> = {}, options: ReadOptions = {}): Promise<boolean> {
    const read = toRead(this.#model, query, FILTER_KEYS, 'exists')
    const found = await this.#store
      .rows(scanOf({ ...read, tags: [], limit: 1 }), () => () => true, options)
      .toArray()
    return found.length > 0
  }

  /**
   * Returns the distinct values of a tag or field among the matching entities, sorted.
   *
   * @example
   * ```ts
   * const sites = await climate.distinct('site', { range: { start: '-1d' } })
   * ```
   */
  async distinct<Name extends QueryProperty<T>>(
    property: Name,
    query: Filter<T> = {},
    options: ReadOptions = {},
  ): Promise<NonNullable<T[Name]>[]> {
    checkKeys(query, FILTER_KEYS, 'the query of distinct')
    const model = this.#model
    const column = columnOf(model, property, 'distinct')
    const read = toRead(model, { ...query, select: [property] }, STREAM_KEYS, 'distinct')
    const values = await this.#run(read, options, [], (scanner) =>
      distinctValues(scanner, model, column, read),
    )
    return values as NonNullable<T[Name]>[]
  }

  /**
   * Computes aggregates for each window and group, oldest first.
   *
   * @example
   * ```ts
   * const rows = await climate.aggregate({
   *   range: { start: '-7d' },
   *   every: '1d',
   *   timeZone: 'Europe/Berlin',
   *   groupBy: ['site'],
   *   select: { average: { mean: 'temp' }, high: { max: 'temp' } },
   * })
   * for (const { time, site, average, high } of rows) console.log(time, site, average, high)
   * ```
   */
  async aggregate<
    const Select extends Aggregates<T>,
    Group extends QueryProperty<T> = never,
    Every extends string | undefined = undefined,
  >(
    query: AggregateQuery<T, Select, Group, Every>,
    options: ReadOptions = {},
  ): Promise<AggregateRow<T, Select, Group, Every>[]> {
    const checked = toAggregation(this.#model, query)
    checkReadOptions(options)
    const rows = await aggregateRows(() => this.#store.scanner(options), this.#model, checked)
    return rows as AggregateRow<T, Select, Group, Every>[]
  }

  /**
   * Deletes the entities in a range, on InfluxDB 1 or 2. A condition that the server cannot express is
   * rejected.
   *
   * @example
   * ```ts
   * await climate.delete({ range: { stop: '-90d' }, where: { site: 'oslo' } })
   * ```
   */
  async delete(query: DeleteQuery<T>, options: CallOptions = {}): Promise<void> {
    checkKeys(options, ['signal', 'timeout'], 'the options of delete')
    const deletion = toDeletion(this.#model, query)
    if (!deletion) return
    const { connection, dialectName, location } = this.#store
    if (
      dialectName === 'influxql' &&
      (await influxQlReadsOtherBucket(connection, location.bucket, options))
    ) {
      throw new UnsupportedError(
        `InfluxQL reads another bucket than "${location.bucket}", so this would delete what the repository does not read. Use the dialect 'auto'.`,
      )
    }
    await this.client.delete({ ...options, ...deletion, ...location })
  }

  /**
   * Shows the queries that {@link find}, {@link stream} or {@link aggregate} would send, and which steps
   * would run in the client. The list is empty if nothing can match. A range that would be read in pieces is
   * shown whole.
   *
   * @example
   * ```ts
   * console.log(await climate.explain({ range: { start: '-1h' }, where: { temp: { gt: 20 } } }))
   * ```
   */
  async explain(
    query: (StreamQuery<T> & Pick<Query<T>, 'orderBy'> & Select<Property<T>>) | AggregateQuery<T> = {},
    options: CallOptions = {},
  ): Promise<Explanation[]> {
    const model = this.#model
    if ('select' in query && query.select !== undefined && !Array.isArray(query.select)) {
      const checked = toAggregation(model, query as AggregateQuery<T>)
      return this.#run(checked, options, [], (scanner) => explainAggregates(scanner, model, checked))
    }
    const read = toRead(model, query as StreamQuery<T>, FIND_KEYS, 'explain')
    return this.#run(read, options, [], (scanner) => explainEntities(scanner, read))
  }

  /**
   * Starts a Flux pipeline from the matching entities. The rows are pivoted and sorted, with one table for
   * each series, and the columns have the names of the properties. Run it with `client.flux`, or read it into
   * entities with {@link Repository.flux}.
   *
   * Unlike in Flux, a range without a `stop` does not end now, but at the latest time that InfluxDB stores. Give
   * both ends before a step such as `aggregateWindow`, which creates a row for every empty window.
   *
   * @example
   * ```ts
   * const means = climate.pipeline({ range: { start: '-1d' } }).group(['site']).mean({ column: 'temp' })
   * for await (const { site, temp } of client.flux(means)) console.log(site, temp)
   * ```
   */
  pipeline(
    query: Filter<T> = {},
  ): Pipeline<PipelineRow<T>, PropertyOf<T, string> | '_start' | '_stop' | '_measurement'> {
    const read = toRead(this.#model, query, FILTER_KEYS, 'pipeline')
    return fluxQuery.of(entityPipeline(this.#model, this.#store.location, read))
  }

  /**
   * Reads hand-written Flux, or a pipeline, into entities. Its rows must be pivoted.
   *
   * @example
   * ```ts
   * const pipeline = climate.pipeline({ range: { start: '-1d' } }).top(3, { columns: ['temp'] })
   * const warmest = await climate.flux(pipeline).toArray()
   * ```
   */
  flux(query: string | FluxSource, options: OwnOptions<FluxOptions> = {}): Rows<T> {
    return this.#store.hydrate(
      this.client.flux(query, options),
      { language: 'flux', byProperty: typeof query !== 'string' },
      options,
    )
  }

  /**
   * Reads hand-written InfluxQL into entities. Its columns must have the stored names.
   *
   * @example
   * ```ts
   * const readings = await climate.influxql(influxql`SELECT * FROM climate WHERE temp > ${20}`).toArray()
   * ```
   */
  influxql(query: string | InfluxQlFragment, options: OwnOptions<InfluxQlOptions> = {}): Rows<T> {
    return this.#store.hydrate(
      this.client.influxql(query, this.#inBucket(options)),
      { language: 'influxql' },
      options,
    )
  }

  /**
   * Reads hand-written SQL into entities, on InfluxDB 3. Its columns must have the stored names.
   *
   * @example
   * ```ts
   * const readings = await climate.sql(sql`SELECT * FROM climate WHERE temp > ${20}`).toArray()
   * ```
   */
  sql(query: string | SqlFragment, options: OwnOptions<SqlOptions> = {}): Rows<T> {
    return this.#store.hydrate(this.client.sql(query, this.#inBucket(options)), { language: 'sql' }, options)
  }

  /**
   * Compares the model with the bucket's stored schema, to find conflicts before they make a write fail.
   *
   * @example
   * ```ts
   * const { problems } = await climate.checkSchema()
   * for (const { message } of problems) console.warn(message)
   * ```
   */
  async checkSchema(options: CallOptions = {}): Promise<SchemaReport> {
    checkKeys(options, ['signal', 'timeout'], 'the options of checkSchema')
    const { source, dialect } = await this.#store.scanner(options)
    return compareSchema(
      this.#model,
      await storedTags(source, dialect.name),
      await storedFields(source, dialect.name),
    )
  }

  /**
   * Turns each item into a validated entity. The path of an issue starts with the item's index, as in
   * `2.temp`.
   *
   * @example
   * ```ts
   * const readings = climate.create([{ site: 'oslo', temp: 4.5 }, { site: 'berlin', temp: 21.5 }])
   * ```
   */
  create(plain: readonly unknown[]): T[]
  /**
   * Turns untrusted JSON into a validated entity. Otherwise it throws a `ValidationError` whose `issues` list
   * every invalid property.
   *
   * @example
   * ```ts
   * const body: unknown = JSON.parse('{ "site": "oslo", "temp": 4.5, "time": "2025-01-01T12:00:00Z" }')
   * await climate.save(climate.create(body))
   * ```
   */
  create(plain: unknown): T
  create(plain: unknown): T | T[] {
    return (Array.isArray(plain) ? fromPlainArray(this.#model, plain) : fromPlain(this.#model, plain)) as
      T | T[]
  }

  /**
   * Converts an entity to JSON-safe data: a `Date` to RFC 3339 text, and a bigint to a string of digits.
   * {@link create} reads it back.
   *
   * @example
   * ```ts
   * const readings = await climate.find({ limit: 10 })
   * const body = JSON.stringify(readings.map((reading) => climate.toPlain(reading)))
   * ```
   */
  toPlain(entity: Partial<T>): Record<string, Json> {
    return toPlain(this.#model, entity)
  }

  #stream<Row>(query: Read, options: ReadOptions): Rows<Row> {
    return this.#store.rows(scanOf(query), hydrator<Row>(this.#model, query.select), options)
  }

  #find<Row>(query: Read, options: ReadOptions): Promise<Row[]> {
    if (query.orderBy.length === 0) return this.#stream<Row>(query, options).toArray()
    return this.#run(query, options, [], (scanner) => sortedEntities<Row>(scanner, this.#model, query))
  }

  /** Runs a read, or returns `ifEmpty` without a request if nothing can match. */
  async #run<Result>(
    { isEmpty }: { isEmpty: boolean },
    options: ReadOptions,
    ifEmpty: Result,
    read: (scanner: Scanner) => Promise<Result>,
  ): Promise<Result> {
    checkReadOptions(options)
    return isEmpty ? ifEmpty : read(await this.#store.scanner(options))
  }

  #inBucket<Options extends object>(options: Options): Options & { bucket: string } {
    if ('bucket' in options)
      throw invalid('bucket', 'belongs to the repository. Create another repository to use another bucket.')
    return { bucket: this.bucket, ...options }
  }
}
