import { ValidationError, type InfluxClient } from '@influx-orm/core'
import { bucketOf, internalsOf, languageFor, suggest, excerpt } from '@influx-orm/core/internal'
import { FluxMeasurement } from './flux.js'
import { InfluxQlMeasurement } from './influxql.js'
import type { StoredMeasurement } from './measurement.js'

/** A bucket to read, in whichever language surely reaches it. */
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

  /** The measurements of these names, or all. */
  async measurements(wanted: readonly string[] | undefined): Promise<StoredMeasurement[]> {
    const stored = await this.client.schema.measurements(this.#call)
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

  /** `undefined` if it has no fields. InfluxDB 1 also lists the measurements of other retention policies. */
  async measurement(name: string): Promise<StoredMeasurement | undefined> {
    const { client } = this
    const fields = await client.schema.fields(name, this.#call)
    if (fields.length === 0) return undefined
    const { connection } = internalsOf(client, 'A read')
    const language = await languageFor(connection, this.name, { signal: this.#call.signal })
    return new (language === 'flux' ? FluxMeasurement : InfluxQlMeasurement)(client, this.#call, name, fields)
  }
}
