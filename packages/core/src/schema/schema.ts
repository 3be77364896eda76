import { checkKeys, nonEmptyText } from '../checks.js'
import type { CallOptions } from '../config/options.js'
import { ascending } from '../collections.js'
import { bucketOf } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import { queryFlux } from '../flux/query.js'
import { flux, type FluxFragment } from '../flux/template.js'
import { queryInfluxQl } from '../influxql/query.js'
import { influxql, type InfluxQlFragment } from '../influxql/template.js'
import type { ColumnType } from '../result/plan.js'
import type { Row } from '../result/raw-rows.js'
import { MAX_TIME, MIN_TIME } from '../time/instant.js'
import { instant } from '../values.js'
import { languageFor, type ReadLanguage } from './reach.js'

/** The types in which InfluxDB stores fields. */
export type StoredType = 'float' | 'integer' | 'unsigned' | 'string' | 'boolean'

/** A field that a bucket holds. One whose type differs between shards is listed once for each type. */
export interface StoredField {
  readonly name: string
  readonly type: StoredType
}

/** What the methods of `client.schema` take. */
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

const FLUX_COLUMNS = ['_start', '_stop', '_field', '_measurement']
const ALL_TIME = flux`start: ${instant(MIN_TIME)}, stop: ${instant(MAX_TIME)}`
const SCHEMA = flux.import('influxdata/influxdb/schema')

function sortedText(rows: readonly Row[], column: string): string[] {
  const values = rows.map((row) => row[column]).filter((value) => typeof value === 'string')
  return [...new Set(values)].filter((value) => value !== '').sort()
}

/** Lists what a bucket holds, over all time and in order, on every generation. */
export class Schema {
  readonly #connection: Connection
  readonly #language: ReadLanguage | undefined

  /** @internal */
  constructor(connection: Connection, language?: ReadLanguage) {
    this.#connection = connection
    this.#language = language
  }

  measurements(options: SchemaOptions = {}): Promise<string[]> {
    return this.#list(
      options,
      'name',
      influxql`SHOW MEASUREMENTS`,
      (bucket) => flux`${SCHEMA}.measurements(bucket: ${bucket}, ${ALL_TIME})`,
    )
  }

  async tagKeys(measurement: string, options: SchemaOptions = {}): Promise<string[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const keys = await this.#list(
      options,
      'tagKey',
      influxql`SHOW TAG KEYS FROM ${from}`,
      (bucket) =>
        flux`${SCHEMA}.measurementTagKeys(bucket: ${bucket}, measurement: ${measurement}, ${ALL_TIME})`,
    )
    return keys.filter((key) => !FLUX_COLUMNS.includes(key))
  }

  async tagValues(measurement: string, tag: string, options: SchemaOptions = {}): Promise<string[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const key = influxql.id(nonEmptyText(tag, 'tag'))
    return this.#list(
      options,
      'value',
      influxql`SHOW TAG VALUES FROM ${from} WITH KEY = ${key}`,
      (bucket) =>
        flux`${SCHEMA}.measurementTagValues(bucket: ${bucket}, measurement: ${measurement}, tag: ${tag}, ${ALL_TIME})`,
    )
  }

  async fields(measurement: string, options: SchemaOptions = {}): Promise<StoredField[]> {
    const from = influxql.id(nonEmptyText(measurement, 'measurement'))
    const { bucket, call, language } = await this.#resolve(options)
    const found = new Map<string, StoredField>()
    const add = (name: unknown, type: unknown): unknown =>
      found.set(JSON.stringify([name, type]), { name, type } as StoredField)
    if (language === 'influxql') {
      const rows = queryInfluxQl(this.#connection, influxql`SHOW FIELD KEYS FROM ${from}`, {
        ...call,
        bucket,
      })
      for await (const row of rows) add(row.fieldKey, row.fieldType)
    } else {
      // No function of Flux lists types, but the newest value of each series shows them.
      const newest = flux`from(bucket: ${bucket}) |> range(${ALL_TIME}) |> filter(fn: (r) => r._measurement == ${measurement}) |> last()`
      for await (const { groupKey, columns } of queryFlux(this.#connection, newest, call).tables()) {
        add(groupKey._field, STORED_TYPES[columns.find((column) => column.name === '_value')!.type])
      }
    }
    return [...found.values()].sort((a, b) => ascending(a.name, b.name) || ascending(a.type, b.type))
  }

  async #list(
    options: SchemaOptions,
    column: string,
    show: InfluxQlFragment,
    script: (bucket: string) => FluxFragment,
  ): Promise<string[]> {
    const { bucket, call, language } = await this.#resolve(options)
    if (language === 'flux')
      return sortedText(await queryFlux<Row>(this.#connection, script(bucket), call).toArray(), '_value')
    // Unless it is given a time, InfluxDB 3 lists the values of the last day only.
    const needsTime = column === 'value' && (await this.#connection.generation(call)) === 3
    const query = needsTime ? influxql`${show} WHERE time >= ${instant(MIN_TIME)}` : show
    return sortedText(await queryInfluxQl(this.#connection, query, { ...call, bucket }).toArray(), column)
  }

  async #resolve(
    options: SchemaOptions,
  ): Promise<{ bucket: string; call: CallOptions; language: ReadLanguage }> {
    checkKeys(options, ['bucket', 'signal', 'timeout'], 'the options of schema')
    const bucket = bucketOf(this.#connection.settings, options.bucket)
    const call = { signal: options.signal, timeout: options.timeout }
    return { bucket, call, language: this.#language ?? (await languageFor(this.#connection, bucket, call)) }
  }
}

/** A schema that is asked in this language, whatever `auto` would choose. */
export function schemaIn(connection: Connection, language: ReadLanguage): Schema {
  return new Schema(connection, language)
}
