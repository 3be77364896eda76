import { checkKeys, nonEmptyText } from '../util/checks.js'
import type { CallOptions } from '../config/options.js'
import { ascending } from '../util/collections.js'
import { bucketOf } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { queryFlux } from '../flux/query.js'
import { flux, type FluxFragment } from '../flux/template.js'
import { queryInfluxQl } from '../influxql/query.js'
import { influxql, type InfluxQlFragment } from '../influxql/template.js'
import { inPieces } from '../result/pieces.js'
import type { ColumnType } from '../result/plan.js'
import type { Row } from '../result/raw-rows.js'
import { MAX_TIME, MIN_TIME } from '../time/instant.js'
import { ALL_TIME, type Span } from '../time/span.js'
import { instant } from '../values/typed-values.js'
import { fluxBucketOf, languageFor, type ReadLanguage } from './routing.js'
import { typesByShard } from './shards.js'

/** The types in which InfluxDB stores fields. */
export type StoredType = 'float' | 'integer' | 'unsigned' | 'string' | 'boolean'

/** A field that a bucket holds. One whose type differs between shards is listed once for each type. */
export interface StoredField {
  readonly name: string
  readonly type: StoredType
}

/** The options of the `client.schema` methods. */
export interface SchemaOptions extends CallOptions {
  bucket?: string
}

/** The stored type behind each type of Flux column. */
export const STORED_TYPES: Readonly<Partial<Record<ColumnType, StoredType>>> = {
  double: 'float',
  long: 'integer',
  unsignedLong: 'unsigned',
  string: 'string',
  boolean: 'boolean',
}

/** The bucket, options and language of one call. */
interface Target {
  readonly bucket: string
  readonly call: CallOptions
  readonly language: ReadLanguage
}

const FLUX_COLUMNS = ['_start', '_stop', '_field', '_measurement']
const EVERY_TIME = flux`start: ${instant(MIN_TIME)}, stop: ${instant(MAX_TIME)}`
const SCHEMA = flux.import('influxdata/influxdb/schema')

function sortedText(rows: readonly Row[], column: string): string[] {
  const values = rows.map((row) => row[column]).filter((value) => typeof value === 'string')
  return [...new Set(values)].filter((value) => value !== '').sort()
}

/** Lists what a bucket contains, over all time and sorted, on any server version. */
export class Schema {
  readonly #connection: Connection
  readonly #language: ReadLanguage | undefined

  /** @internal */
  constructor(connection: Connection, language?: ReadLanguage) {
    this.#connection = connection
    this.#language = language
  }

  /**
   * The names of the measurements.
   *
   * @example
   * ```ts
   * const names = await client.schema.measurements({ bucket: 'plant' })
   * ```
   */
  async measurements(options: SchemaOptions = {}): Promise<string[]> {
    const target = await this.#resolve(options)
    const script = flux`${SCHEMA}.measurements(bucket: ${target.bucket}, ${EVERY_TIME})`
    return this.#list(target, 'name', influxql`SHOW MEASUREMENTS`, script)
  }

  /**
   * The tag keys of a measurement.
   *
   * @example
   * ```ts
   * const keys = await client.schema.tagKeys('climate')
   * ```
   */
  async tagKeys(measurement: string, options: SchemaOptions = {}): Promise<string[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const target = await this.#resolve(options)
    const script = flux`${SCHEMA}.measurementTagKeys(bucket: ${target.bucket}, measurement: ${measurement}, ${EVERY_TIME})`
    const keys = await this.#list(target, 'tagKey', influxql`SHOW TAG KEYS FROM ${from}`, script)
    return target.language === 'flux' ? keys.filter((key) => !FLUX_COLUMNS.includes(key)) : keys
  }

  /**
   * The values of one tag in a measurement.
   *
   * @example
   * ```ts
   * const sites = await client.schema.tagValues('climate', 'site')
   * ```
   */
  async tagValues(measurement: string, tag: string, options: SchemaOptions = {}): Promise<string[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const key = influxql.id(nonEmptyText(tag, 'tag'))
    const show = influxql`SHOW TAG VALUES FROM ${from} WITH KEY = ${key}`
    const target = await this.#resolve(options)
    const { bucket, call, language } = target
    if (language === 'flux' || (await this.#connection.hasClassicEngine(call))) {
      const script = flux`${SCHEMA}.measurementTagValues(bucket: ${bucket}, measurement: ${measurement}, tag: ${tag}, ${EVERY_TIME})`
      return this.#list(target, 'value', show, script)
    }
    // InfluxDB 3 scans the points for this, and without a range it scans only the last day.
    const rows: Row[] = []
    const read = ({ start, stop }: Span): AsyncIterable<Row[]> => {
      const range = influxql.raw(`time >= ${start} AND time <= ${stop - 1n}`)
      return queryInfluxQl(this.#connection, influxql`${show} WHERE ${range}`, { ...call, bucket }).batches()
    }
    for await (const batch of inPieces(ALL_TIME, 'asc', read)) for (const row of batch) rows.push(row)
    return sortedText(rows, 'value')
  }

  /**
   * The fields of a measurement, with their stored types.
   *
   * @example
   * ```ts
   * for (const { name, type } of await client.schema.fields('climate')) console.log(name, type)
   * ```
   */
  async fields(measurement: string, options: SchemaOptions = {}): Promise<StoredField[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const { bucket, call, language } = await this.#resolve(options)
    const connection = this.#connection
    const found = new Map<string, StoredField>()
    const add = (name: unknown, type: unknown): unknown =>
      found.set(JSON.stringify([name, type]), { name, type } as StoredField)
    if (language === 'flux') {
      // Flux has no function that lists field types, so read one value from each shard.
      const filter = flux`filter(fn: (r) => r._measurement == ${measurement})`
      for await (const { shards } of typesByShard(
        { connection, bucket, filter, options: call },
        ALL_TIME,
        'asc',
      )) {
        for (const { types } of shards) for (const [name, type] of types) add(name, STORED_TYPES[type])
      }
    } else {
      const rows = queryInfluxQl(connection, influxql`SHOW FIELD KEYS FROM ${from}`, { ...call, bucket })
      for await (const row of rows) add(row.fieldKey, row.fieldType)
    }
    return [...found.values()].sort((a, b) => ascending(a.name, b.name) || ascending(a.type, b.type))
  }

  async #list(
    { bucket, call, language }: Target,
    column: string,
    show: InfluxQlFragment,
    script: FluxFragment,
  ): Promise<string[]> {
    return language === 'flux'
      ? sortedText(await queryFlux<Row>(this.#connection, script, call).toArray(), '_value')
      : sortedText(await queryInfluxQl(this.#connection, show, { ...call, bucket }).toArray(), column)
  }

  async #resolve(options: SchemaOptions): Promise<Target> {
    checkKeys(options, ['bucket', 'signal', 'timeout'], 'the options of schema')
    const connection = this.#connection
    const name = bucketOf(connection.settings, options.bucket)
    const call = { signal: options.signal, timeout: options.timeout }
    const language = this.#language ?? (await languageFor(connection, name, call))
    return { bucket: language === 'flux' ? await fluxBucketOf(connection, name, call) : name, call, language }
  }
}

/** A `Schema` that queries in this language, regardless of what `auto` would choose. */
export function schemaIn(connection: Connection, language: ReadLanguage): Schema {
  return new Schema(connection, language)
}
