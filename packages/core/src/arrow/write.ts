import { DataType, TimeUnit, Type, type RecordBatch, type Table, type Vector } from 'apache-arrow'
import { describe, excerpt, invalid, list, suggest } from '../util/checks.js'
import type { InfluxClient } from '../client.js'
import { ValidationError } from '../errors.js'
import type { Point } from '../line-protocol/point.js'
import { unsigned } from '../values/typed-values.js'
import type { WriteOptions } from '../write/options.js'

/** How the columns of an Arrow table become points. All other columns are fields. */
export interface ArrowWriteOptions extends WriteOptions {
  measurement: string
  tags?: readonly string[]
  /**
   * A column of timestamps, dates, RFC 3339 text, or 64-bit integers of nanoseconds. Default: the current
   * time.
   */
  time?: string
}

const NANOSECONDS: Readonly<Record<TimeUnit, bigint>> = {
  [TimeUnit.SECOND]: 1_000_000_000n,
  [TimeUnit.MILLISECOND]: 1_000_000n,
  [TimeUnit.MICROSECOND]: 1_000n,
  [TimeUnit.NANOSECOND]: 1n,
}

type Read = (row: number) => unknown

function timeReader(vector: Vector<DataType>, name: string): Read {
  const { type } = vector
  // `get` gives a timestamp as a number of milliseconds, which would round it.
  const bits = DataType.isTimestamp(type) ? (vector.data[0]!.values as BigInt64Array) : undefined
  return (row) => {
    if (!vector.isValid(row)) throw invalid(`The time column ${excerpt(name)}`, 'holds a null.')
    if (DataType.isTimestamp(type)) return bits![row]! * NANOSECONDS[type.unit]
    return DataType.isDate(type) ? new Date(vector.get(row) as number) : (vector.get(row) as unknown)
  }
}

function fieldReader(vector: Vector<DataType>, name: string): Read {
  const type = (DataType.isDictionary(vector.type) ? vector.type.dictionary : vector.type) as DataType
  const present =
    (convert: (value: never) => unknown): Read =>
    (row) => {
      const value = vector.get(row) as unknown
      return value === null ? null : convert(value as never)
    }
  if (DataType.isInt(type)) return present(type.bitWidth === 64 && !type.isSigned ? unsigned : BigInt)
  const isPlain =
    DataType.isFloat(type) || DataType.isBool(type) || DataType.isUtf8(type) || DataType.isLargeUtf8(type)
  if (isPlain || DataType.isNull(type)) return present((value) => value)
  throw invalid(
    `The column ${excerpt(name)}`,
    `is of the type ${Type[type.typeId]}, which a field cannot hold. Drop or convert it.`,
  )
}

function* pointsOf(
  batch: RecordBatch,
  { measurement, tags = [], time }: ArrowWriteOptions,
): Generator<Point> {
  const vectorOf = (name: string): Vector<DataType> => batch.getChild(name) as Vector<DataType>
  const names = batch.schema.fields
    .map((field) => field.name)
    .filter((name) => name !== time && !tags.includes(name))
  const tagVectors = tags.map((name) => [name, vectorOf(name)] as const)
  const fieldReaders = names.map((name) => [name, fieldReader(vectorOf(name), name)] as const)
  const readTime = time === undefined ? undefined : timeReader(vectorOf(time), time)
  const tagText = (value: unknown): unknown =>
    typeof value === 'object' ? value : (value as number).toString()
  for (let row = 0; row < batch.numRows; row++) {
    yield {
      measurement,
      tags: Object.fromEntries(tagVectors.map(([name, vector]) => [name, tagText(vector.get(row))])),
      fields: Object.fromEntries(fieldReaders.map(([name, read]) => [name, read(row)])),
      time: readTime?.(row),
    } as Point
  }
}

/**
 * Writes an Arrow table, one point for each row. Arrow's integers are stored as integers, and `Uint64` as
 * unsigned.
 *
 * @example
 * ```ts
 * const table = await toArrowTable(client.sql('SELECT time, site, temp FROM climate'))
 * await writeArrow(client, table, { measurement: 'archive', tags: ['site'], time: 'time' })
 * ```
 */
export async function writeArrow(
  client: InfluxClient,
  table: Table,
  options: ArrowWriteOptions,
): Promise<void> {
  if (!Array.isArray((table as Partial<Table> | undefined)?.batches)) {
    throw new ValidationError(`Expected an Arrow table, got ${describe(table)}.`)
  }
  const { measurement, tags = [], time, ...writeOptions } = options
  const names = table.schema.fields.map((field) => field.name)
  for (const name of [...list(tags, 'tags'), ...(time === undefined ? [] : [time])]) {
    if (!names.includes(name))
      throw new ValidationError(`The table has no column ${excerpt(name)}. ${suggest(name, names)}`)
  }
  function* points(): Generator<Point> {
    for (const batch of table.batches) yield* pointsOf(batch, { measurement, tags, time })
  }
  // The first point shows a column that cannot be written, before anything is sent.
  points().next()
  await client.write(points(), writeOptions)
}
