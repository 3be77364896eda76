import {
  unsigned,
  type FieldValue,
  type InfluxClient,
  type StoredField,
  type StoredType,
} from '@influx-orm/core'
import { getOrCreate, MAX_TIME, MIN_TIME, type Decoding } from '@influx-orm/core/internal'
import type { ExactPoint } from '../points/encode.js'

/** A time range in nanoseconds, without its `stop`. */
export interface Span {
  readonly start: bigint
  readonly stop: bigint
}

export const ALL_TIME: Span = { start: MIN_TIME, stop: MAX_TIME + 1n }

/** What a bucket holds of one measurement. Each query language has a subclass. */
export abstract class StoredMeasurement {
  /** Each field's types. It has several where they differ between shards. */
  readonly types = new Map<string, StoredType[]>()

  constructor(
    protected readonly client: InfluxClient,
    protected readonly call: { bucket: string; signal: AbortSignal | undefined },
    readonly name: string,
    fields: readonly StoredField[],
  ) {
    for (const { name, type } of fields) getOrCreate(this.types, name, () => []).push(type)
  }

  tagKeys(): Promise<string[]> {
    return this.client.schema.tagKeys(this.name, this.call)
  }

  abstract points(span: Span): AsyncIterable<ExactPoint[]>

  abstract firstTime(span: Span): Promise<bigint | undefined>

  /** Counts field values, as no query counts points on every server. */
  abstract count(span: Span): Promise<number>

  /** The least and the greatest values of an integer field, perhaps among others. */
  abstract extremes(field: string, span: Span): Promise<bigint[]>
}

/** How a cell of this type is parsed without loss. */
export function decodingOf(type: StoredType | undefined): Decoding {
  return type === 'float' ? 'float' : type === 'integer' || type === 'unsigned' ? 'bigint' : 'natural'
}

/** The value of a parsed cell. JSON writes a large float as it does an integer. */
export function valueOf(cell: unknown, type: StoredType | undefined): FieldValue {
  return type === 'float'
    ? Number(cell)
    : type === 'unsigned'
      ? unsigned(cell as bigint)
      : (cell as FieldValue)
}

/** The earliest of some times. */
export function earliest(times: readonly (bigint | undefined)[]): bigint | undefined {
  return times.reduce(
    (least, time) => (least === undefined || (time !== undefined && time < least) ? time : least),
    undefined,
  )
}
