import type { SchemaOptions, StoredField } from '@influx-orm/core'
import { schemaIn } from '@influx-orm/core/internal/query'
import type { Explanation, Source } from './dialect.js'

function schemaOptions({ bucket, options: { signal, timeout } }: Source): SchemaOptions {
  return { bucket, signal, timeout }
}

/** The names of a measurement's tags, as the server has them now. */
export function storedTags(source: Source, language: Explanation['dialect']): Promise<string[]> {
  return schemaIn(source.connection, language).tagKeys(source.measurement, schemaOptions(source))
}

/** A measurement's fields, as the server has them now. */
export function storedFields(source: Source, language: Explanation['dialect']): Promise<StoredField[]> {
  return schemaIn(source.connection, language).fields(source.measurement, schemaOptions(source))
}
