import {
  fluxQuery,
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
import {
  checkKeys,
  escapeName,
  internalsOf,
  invalid,
  nonEmptyText,
  oneOf,
  wholeNumber,
  type ClientInternals,
} from '@influx-orm/core/internal'
import { toAggregation } from '../aggregation/check.js'
import type { AggregateQuery, AggregateRow, Aggregates } from '../aggregation/types.js'
import type { Explanation } from '../dialects/dialect.js'
import { entityPipeline } from '../dialects/flux/pipeline.js'
import { entityEncoder } from '../encoding/encoder.js'
import type { ModelDescription } from '../model/description.js'
import { descriptionOf, type Model } from '../model/model.js'
import { fromPlain } from '../plain/from-plain.js'
import { toPlain, type Json } from '../plain/to-plain.js'
import { toDeletion } from '../query/deletion.js'
import { FILTER_KEYS, QUERY_KEYS, toRead } from '../query/read.js'
import type {
  DeleteQuery,
  Filter,
  Input,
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
import { compareSchema, type SchemaReport } from './drift.js'
import { readPage } from './paging.js'
import { Store, type DialectName } from './store.js'
import { countEntities, distinctValues, latestEntities } from './summaries.js'

/** Where a repository keeps its entities, and how it reads them. */
export interface RepositoryOptions {
  /** Left out: the model's, or else the client's. */
  bucket?: string
  /** Left out: the model's. */
  measurement?: string
  /** Default `'auto'`. */
  dialect?: DialectName
}

/** The options of a hand-written query, without those that the model decides. */
type OwnOptions<Options> = Omit<Options, keyof RowOptions | 'bucket'>

/**
 * Saves and reads the entities of one model. Subclass it to add your own queries.
 *
 * @example
 * const climate = new Repository(client, Climate)
 * await climate.save({ site: 'berlin', temp: 21.5 })
 * await climate.find({ range: { start: '-1h' }, where: { temp: { gt: 20 } } })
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
      oneOf(dialect, ['auto', 'influxql', 'flux'], 'dialect'),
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
   * Saves one entity or many, and resolves once the server has acknowledged them. An array is checked whole
   * before any of it is sent; a stream is saved in constant memory. Leave the entities unchanged until then.
   */
  async save(entities: Source<Input<T>>, options: Omit<WriteOptions, 'bucket'> = {}): Promise<void> {
    await this.#writes.write(entities, this.#inBucket(options), this.#encoder)
  }

  /** Starts a background writer of entities. Closing the client closes it too. */
  writer(options: Omit<WriterOptions, 'bucket'> = {}): Writer<Input<T>> {
    return this.#writes.writer(this.#inBucket(options), this.#encoder)
  }

  /** The entities that match, oldest first unless `order` is `'desc'`. */
  async find<Names extends Property<T> = never>(
    query: Query<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names>[]> {
    return this.#store
      .entities<Selected<T, Names>>(toRead(this.#model, query, QUERY_KEYS, 'find'), options)
      .toArray()
  }

  /** The first entity that `find` would give. */
  async findOne<Names extends Property<T> = never>(
    query: Query<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names> | undefined> {
    const read = toRead(this.#model, query, QUERY_KEYS, 'findOne')
    return (await this.#store.entities<Selected<T, Names>>({ ...read, limit: 1 }, options).toArray())[0]
  }

  /** As `find`, in memory that does not grow with the result. Nothing is sent until it is read. */
  stream<Names extends Property<T> = never>(
    query: StreamQuery<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Rows<Selected<T, Names>> {
    return this.#store.entities(toRead(this.#model, query, QUERY_KEYS, 'stream'), options)
  }

  /** One page, and the cursor of the next. No entity is skipped or repeated, even among those of one instant. */
  async page<Names extends Property<T> = never>(
    query: PageQuery<T> & Select<Names>,
    options: ReadOptions = {},
  ): Promise<Page<Selected<T, Names>>> {
    const read = toRead(this.#model, query, [...FILTER_KEYS, 'order', 'limit', 'after', 'select'], 'page')
    wholeNumber(query.limit, 1, 'limit')
    return readPage(this.#store, read, query.after, options)
  }

  /** The newest matching entity of each series, in the order of their tags. */
  async latest<Names extends Property<T> = never>(
    query: Filter<T> & Select<Names> = {},
    options: ReadOptions = {},
  ): Promise<Selected<T, Names>[]> {
    return latestEntities(
      this.#store,
      toRead(this.#model, query, [...FILTER_KEYS, 'select'], 'latest'),
      options,
    )
  }

  /** How many entities match. The server counts where a field is required; otherwise the rows are read. */
  async count(query: Filter<T> = {}, options: ReadOptions = {}): Promise<number> {
    return countEntities(this.#store, this.#model, toRead(this.#model, query, FILTER_KEYS, 'count'), options)
  }

  /** Whether any entity matches. */
  async exists(query: Filter<T> = {}, options: ReadOptions = {}): Promise<boolean> {
    const read = toRead(this.#model, query, FILTER_KEYS, 'exists')
    return (await this.#store.tally({ ...read, limit: 1 }, options)) > 0
  }

  /** The values that a tag has among the matching entities, in order. */
  async distinct<Name extends QueryProperty<T>>(
    tag: Name,
    query: Filter<T> = {},
    options: ReadOptions = {},
  ): Promise<NonNullable<T[Name]>[]> {
    checkKeys(query, FILTER_KEYS, 'the query of distinct')
    return (await distinctValues(this.#store, this.#model, tag, query, options)) as NonNullable<T[Name]>[]
  }

  /**
   * Figures for each window and group, oldest first.
   *
   * @example
   * await climate.aggregate({ range: { start: '-1d' }, every: '1h', groupBy: ['site'], select: { avg: { mean: 'temp' } } })
   */
  async aggregate<
    const Figures extends Aggregates<T>,
    Group extends QueryProperty<T> = never,
    Every extends string | undefined = undefined,
  >(
    query: AggregateQuery<T, Figures, Group, Every>,
    options: ReadOptions = {},
  ): Promise<AggregateRow<T, Figures, Group, Every>[]> {
    return (await this.#store.aggregate(toAggregation(this.#model, query), options)) as AggregateRow<
      T,
      Figures,
      Group,
      Every
    >[]
  }

  /** Deletes the entities of a range, on InfluxDB 1 or 2. A condition that the server cannot express is refused. */
  async delete(query: DeleteQuery<T>, options: CallOptions = {}): Promise<void> {
    checkKeys(options, ['signal', 'timeout'], 'the options of delete')
    const deletion = toDeletion(this.#model, query)
    if (deletion) await this.client.delete({ ...options, ...deletion, ...this.#store.location })
  }

  /** What `stream` or `aggregate` would send for a query: its text and bound values. None if nothing can match. */
  async explain(
    query: (StreamQuery<T> & Select<Property<T>>) | AggregateQuery<T> = {},
    options: CallOptions = {},
  ): Promise<Explanation[]> {
    const isAggregate = 'select' in query && query.select !== undefined && !Array.isArray(query.select)
    const model = this.#model
    return this.#store.explain(
      isAggregate
        ? toAggregation(model, query as AggregateQuery<T>)
        : toRead(model, query as StreamQuery<T>, QUERY_KEYS, 'explain'),
      options,
    )
  }

  /**
   * Starts the Flux builder from the matching entities: pivoted, in order, one table for each series, and with
   * columns named as the properties are. Run it with `client.flux`, or read it into entities with `flux`.
   */
  pipeline(
    query: Filter<T> = {},
  ): Pipeline<PipelineRow<T>, PropertyOf<T, string> | '_start' | '_stop' | '_measurement'> {
    const read = toRead(this.#model, query, FILTER_KEYS, 'pipeline')
    return fluxQuery.of(entityPipeline(this.#model, this.#store.location, read))
  }

  /** Reads hand-written Flux, or a builder's pipeline, into entities. Its rows must be pivoted. */
  flux(query: string | FluxSource, options: OwnOptions<FluxOptions> = {}): Rows<T> {
    return this.#store.hydrate(this.client.flux(query, options), options, typeof query !== 'string')
  }

  /** Reads hand-written InfluxQL into entities. Its columns must have the stored names. */
  influxql(query: string | InfluxQlFragment, options: OwnOptions<InfluxQlOptions> = {}): Rows<T> {
    return this.#store.hydrate(this.client.influxql(query, this.#inBucket(options)), options)
  }

  /** Reads hand-written SQL into entities, on InfluxDB 3. Its columns must have the stored names. */
  sql(query: string | SqlFragment, options: OwnOptions<SqlOptions> = {}): Rows<T> {
    return this.#store.hydrate(this.client.sql(query, this.#inBucket(options)), options)
  }

  /** Compares the model with what the bucket holds, and reports conflicts before they cost a write. */
  async checkSchema(options: CallOptions = {}): Promise<SchemaReport> {
    const schema = await this.#store.schema(options)
    const where = this.#inBucket(options)
    return compareSchema(
      this.#model,
      await schema.tagKeys(this.measurement, where),
      await schema.fields(this.measurement, where),
    )
  }

  /** Turns untrusted JSON into a checked entity. The `issues` of its `ValidationError` list every wrong property. */
  create(plain: unknown): T {
    return fromPlain(this.#model, plain) as T
  }

  /** An entity as JSON-safe data: a `Date` as RFC 3339 text, and a bigint as digits. `create` reads it back. */
  toPlain(entity: Partial<T>): Record<string, Json> {
    return toPlain(this.#model, entity)
  }

  #inBucket<Options extends object>(options: Options): Options & { bucket: string } {
    if ('bucket' in options)
      throw invalid('bucket', 'belongs to the repository. Create another for another bucket.')
    return { bucket: this.bucket, ...options }
  }
}
