import {
  unsigned,
  type FieldValue,
  type InfluxClient,
  type StoredField,
  type StoredType,
} from '@influx-orm/core'
import { inPieces, type Decoding } from '@influx-orm/core/internal/query'
import type { Span } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import type { ExactPoint } from '../points/encode.js'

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

  points(span: Span): AsyncIterable<ExactPoint[]> {
    return inPieces(span, 'asc', (piece) => this.readPoints(piece))
  }

  async firstTime(span: Span): Promise<bigint | undefined> {
    for await (const time of eachPiece(span, (piece) => this.readFirstTime(piece)))
      if (time !== undefined) return time
    return undefined
  }

  /** Counts field values, since no query for counting points works on every server. */
  async count(span: Span): Promise<number> {
    let total = 0
    for await (const count of eachPiece(span, (piece) => this.readCount(piece))) total += count
    return total
  }

  /** Values that include the minimum and the maximum of an integer field. */
  async extremes(field: string, span: Span): Promise<bigint[]> {
    const all: bigint[] = []
    for await (const values of eachPiece(span, (piece) => this.readExtremes(field, piece)))
      all.push(...values)
    return all
  }

  // Each of these is one query, which the file limit of InfluxDB 3 Core may reject.
  protected abstract readPoints(span: Span): AsyncIterable<ExactPoint[]>
  protected abstract readFirstTime(span: Span): Promise<bigint | undefined>
  protected abstract readCount(span: Span): Promise<number>
  protected abstract readExtremes(field: string, span: Span): Promise<bigint[]>
}

/** One result for each piece that the span is read in, oldest first. An empty span has none. */
function eachPiece<Result>(span: Span, read: (piece: Span) => Promise<Result>): AsyncIterable<Result> {
  return inPieces(span, 'asc', async function* (piece) {
    if (piece.start < piece.stop) yield await read(piece)
  })
}

/** How a cell of this type is parsed without loss. */
export function decodingOf(type: StoredType | undefined): Decoding {
  return type === 'float' ? 'float' : type === 'integer' || type === 'unsigned' ? 'bigint' : 'natural'
}

/** The value of a parsed cell. JSON writes a large float like an integer. */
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
