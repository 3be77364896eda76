import { HttpError, influxql, QueryError, ValidationError, type InfluxClient } from '@influx-orm/core'
import { bucketOf, internalsOf, splitBucket } from '@influx-orm/core/internal/client'
import { languageFor } from '@influx-orm/core/internal/query'
import { suggest, excerpt } from '@influx-orm/core/internal/util'
import { FluxMeasurement } from './flux.js'
import { InfluxQlMeasurement } from './influxql.js'
import type { StoredMeasurement } from './measurement.js'
import { SqlMeasurement } from './sql.js'

const MEASUREMENTS = { flux: FluxMeasurement, influxql: InfluxQlMeasurement, sql: SqlMeasurement }

/** A bucket to read from, in a query language that is certain to reach it. */
export class Bucket {
  readonly name: string
  readonly #call: { bucket: string; signal: AbortSignal | undefined }

  constructor(
    readonly client: InfluxClient,
    name: string | undefined,
    signal: AbortSignal | undefined,
  ) {
    this.name = bucketOf(internalsOf(client, 'A read').connection.settings, name)
    this.#call = { bucket: this.name, signal }
  }

  /** The measurements with these names, or all of them. Throws if the bucket does not exist. */
  async measurements(wanted: readonly string[] | undefined): Promise<StoredMeasurement[]> {
    const stored = await this.client.schema.measurements(this.#call)
    if (stored.length === 0) await this.#checkExists()
    const measurements: StoredMeasurement[] = []
    for (const name of new Set(wanted ?? stored)) {
      if (!stored.includes(name)) {
        const fix = suggest(name, stored.slice(0, 50))
        throw new ValidationError(`${excerpt(this.name)} has no measurement ${excerpt(name)}. ${fix}`)
      }
      const measurement = await this.measurement(name)
      if (measurement) measurements.push(measurement)
    }
    return measurements
  }

  /**
   * Returns `undefined` if the measurement has no fields here: InfluxDB 1 also lists those of other retention
   * policies.
   */
  async measurement(name: string): Promise<StoredMeasurement | undefined> {
    const { client } = this
    const fields = await client.schema.fields(name, this.#call)
    if (fields.length === 0) return undefined
    const language = await this.#language()
    return new MEASUREMENTS[language](client, this.#call, name, fields)
  }

  /** The other retention policies of an InfluxDB 1 database, each as `database/policy`. */
  async otherPolicies(): Promise<string[]> {
    const { connection } = internalsOf(this.client, 'A read')
    const generation = await connection.tryGeneration({ signal: this.#call.signal })
    if (generation !== 1 && (generation !== 2 || connection.settings.database === undefined)) return []
    const { db, rp } = splitBucket(this.name)
    try {
      const query = influxql`SHOW RETENTION POLICIES ON ${influxql.id(db)}`
      const policies = await this.client
        .influxql<{ name: string; default: boolean }>(query, this.#call)
        .toArray()
      return policies
        .filter((policy) => (rp ? policy.name !== rp : !policy.default))
        .map(({ name }) => `${db}/${name}`)
    } catch (error) {
      // A user who may read the data is not always allowed to list the policies.
      if ((error instanceof HttpError || error instanceof QueryError) && error.code === 'forbidden') return []
      throw error
    }
  }

  /** For a missing database, SHOW MEASUREMENTS returns an empty list. Only a SELECT reports the error. */
  async #checkExists(): Promise<void> {
    if ((await this.#language()) !== 'influxql') return
    await this.client.influxql('SELECT v FROM "influx-orm probe" LIMIT 1', this.#call).toArray()
  }

  #language(): ReturnType<typeof languageFor> {
    return languageFor(internalsOf(this.client, 'A read').connection, this.name, {
      signal: this.#call.signal,
    })
  }
}
