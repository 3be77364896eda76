import {
  DateUnit,
  IntervalUnit,
  Precision,
  TimeUnit,
  Type,
  type IntervalType,
  type TimestampType,
} from '@uwdata/flechette'
import { viewOf } from '../bytes/cursor.js'
import { narrow, parseJsonNumber } from '../bytes/numbers.js'
import { decodeString } from '../bytes/strings.js'
import { excerpt, setOwn } from '../util/checks.js'
import { InfluxError, messageOf, ResponseError, UnsupportedError } from '../errors.js'
import type { Decoding } from '../result/plan.js'
import { exactDate } from '../time/exact-date.js'
import { decodeTimeText } from '../time/sql-time.js'
import { malformed } from './messages.js'
import type { Vector } from './record-batches.js'
import {
  dateText,
  dateTimeText,
  decimalText,
  durationText,
  intervalText,
  shortestFloat32,
  timeOfDayText,
  zonedText,
} from './value-text.js'

/** Returns the value in one row of a column. */
export type CellReader = (row: number) => unknown

/** Nanoseconds per unit, indexed by Arrow's `TimeUnit`. */
const NANOSECONDS = [1_000_000_000n, 1_000_000n, 1_000n, 1n] as const

/**
 * Types whose readers only throw an `InfluxError`. Others can also fail on a date out of range or an unknown
 * time zone.
 */
const CHECKED_TYPES: readonly number[] = [Type.Int, Type.Float, Type.Utf8, Type.Bool]

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength)
}

/**
 * The values of a fixed-width column. The length is checked, because reading past a typed array's end does
 * not throw.
 */
function valuesOf(vector: Vector, width = 1): Vector['values'] {
  if (vector.values.length < vector.length * width) throw malformed('a column has fewer values than rows')
  return vector.values
}

/** Views a 64-bit column as pairs of 32-bit halves, low first, which can be read without creating a bigint. */
function halvesOf(vector: Vector): Int32Array {
  const { buffer, byteOffset } = valuesOf(vector)
  return new Int32Array(buffer, byteOffset, 2 * vector.length)
}

function dateReader(vector: Vector): CellReader {
  const halves = halvesOf(vector)
  return (row) => {
    // 2^32 ns is 4,294 ms plus 967,296 ns. Splitting it this way keeps every intermediate value below 2^53.
    const high = halves[2 * row + 1]!
    const rest = high * 967_296 + (halves[2 * row]! >>> 0)
    const milliseconds = Math.floor(rest / 1e6)
    return exactDate(high * 4294 + milliseconds, (rest - milliseconds * 1e6) | 0)
  }
}

function integerReader(vector: Vector, isSigned: boolean, decoding: Decoding): CellReader {
  const values = valuesOf(vector)
  const general: CellReader = (row) => parseJsonNumber(String(values[row]), decoding)
  if (vector.values.BYTES_PER_ELEMENT < 8) return decoding === 'natural' ? (row) => values[row] : general
  if (decoding === 'bigint' || decoding === 'nanoseconds') return (row) => values[row]
  if (decoding === 'date') return isSigned ? dateReader(vector) : general
  const halves = halvesOf(vector)
  const lowest = isSigned ? -0x1f_ffff : 0
  return (row) => {
    const high = halves[2 * row + 1]!
    if (high >= lowest && high <= 0x1f_ffff) return high * 2 ** 32 + (halves[2 * row]! >>> 0)
    return decoding === 'natural' ? narrow(values[row] as bigint) : general(row)
  }
}

/** NaN and infinities become `null`, as in JSON. */
function floatReader(vector: Vector, precision: number): CellReader {
  const values = valuesOf(vector)
  if (precision === Precision.DOUBLE) return (row) => (Number.isFinite(values[row]) ? values[row] : null)
  return (row) => {
    const value = vector.value(row) as number
    return Number.isFinite(value) ? shortestFloat32(value) : null
  }
}

function stringReader(vector: Vector): (row: number) => string {
  const bytes = bytesOf(vector.values)
  const view = viewOf(bytes)
  const offsets = vector.offsets as Int32Array
  return (row) => {
    const start = offsets[row]!
    const end = offsets[row + 1]!
    if (!(start >= 0 && start <= end && end <= bytes.length))
      throw malformed('a string lies outside its column')
    return decodeString(bytes, view, start, end)
  }
}

function timestampReader(vector: Vector, { unit, timezone }: TimestampType, decoding: Decoding): CellReader {
  const values = valuesOf(vector) as BigInt64Array
  if (unit === TimeUnit.NANOSECOND && decoding === 'date') return dateReader(vector)
  if (unit === TimeUnit.NANOSECOND && decoding === 'nanoseconds') return (row) => values[row]
  return textReader(decoding, (row) => {
    const nanoseconds = values[row]! * NANOSECONDS[unit]
    return timezone ? zonedText(nanoseconds, timezone) : dateTimeText(nanoseconds)
  })
}

function intervalReader(vector: Vector, { unit }: IntervalType): CellReader {
  const bytes = bytesOf(vector.values)
  const int = (at: number): number => bytes.readInt32LE(at)
  if (unit === IntervalUnit.MONTH_DAY_NANO)
    return (row) => intervalText(int(16 * row), int(16 * row + 4), bytes.readBigInt64LE(16 * row + 8), 9)
  if (unit === IntervalUnit.DAY_TIME)
    return (row) => intervalText(0, int(8 * row), BigInt(int(8 * row + 4)), 3)
  return (row) => {
    const years = Math.floor(int(4 * row) / 12)
    return `${years} years ${int(4 * row) - 12 * years} mons`
  }
}

/** Parses the text as a time if the decoding asks for one. */
function textReader(decoding: Decoding, text: (row: number) => string): CellReader {
  return decoding === 'date' || decoding === 'nanoseconds'
    ? (row) => decodeTimeText(text(row), decoding)
    : text
}

function childReaders(vector: Vector, column: string): CellReader[] {
  return vector.children.map((child) => nullableReader(child as Vector, 'natural', column))
}

/** Reads the members of each list or map. Without offsets, every list has `stride` members. */
function listReader(vector: Vector, member: CellReader, stride?: number): (row: number) => unknown[] {
  const offsetOf = (row: number): number =>
    stride === undefined ? Number(vector.offsets[row]) : row * stride
  return (row) => {
    const [start, end] = [offsetOf(row), offsetOf(row + 1)]
    if (!(start >= 0 && start <= end && end <= vector.children[0]!.length))
      throw malformed('a list lies outside its column')
    return Array.from({ length: end - start }, (_, index) => member(start + index))
  }
}

/** A member that is null is omitted, as in JSON. */
function structReader(vector: Vector, names: readonly string[], column: string): CellReader {
  const readers = childReaders(vector, column)
  return (row) => {
    const struct = {}
    for (const [index, name] of names.entries())
      if (hasValue(vector.children[index] as Vector, row)) setOwn(struct, name, readers[index]!(row))
    return struct
  }
}

function mapReader(vector: Vector, column: string): CellReader {
  const entries = vector.children[0] as Vector
  const [key, value] = childReaders(entries, column) as [CellReader, CellReader]
  const positions = listReader(vector, (position) => position) as (row: number) => number[]
  return (row) => {
    const map = {}
    for (const position of positions(row))
      if (hasValue(entries.children[1] as Vector, position))
        setOwn(map, String(key(position)), value(position))
    return map
  }
}

function dictionaryReader(vector: Vector, decoding: Decoding, column: string): CellReader {
  const keys = valuesOf(vector)
  const parts = (vector as unknown as { dictionary: { data: Vector[] } }).dictionary.data
  const readers = parts.map((part) => nullableReader(part, decoding, column))
  return (row) => {
    let key = Number(keys[row])
    for (let index = 0; index < parts.length && key >= 0; key -= parts[index++]!.length)
      if (key < parts[index]!.length) return readers[index]!(key)
    throw malformed('a key is not in its dictionary')
  }
}

function valueReader(vector: Vector, decoding: Decoding, column: string): CellReader {
  const { type } = vector
  const integer = (row: number): bigint => BigInt(vector.value(row) as bigint | number)
  switch (type.typeId) {
    case Type.Null:
      return () => null
    case Type.Bool:
      valuesOf(vector, 1 / 8)
      return (row) => vector.value(row)
    case Type.Int:
      return integerReader(vector, type.signed, decoding)
    case Type.Float:
      return floatReader(vector, type.precision)
    case Type.Decimal:
      return (row) => parseJsonNumber(decimalText(integer(row), type.scale), decoding)
    case Type.Utf8:
      return textReader(decoding, stringReader(vector))
    case Type.LargeUtf8:
    case Type.Utf8View:
      return textReader(decoding, wideStringReader(vector))
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return (row) => bytesOf(vector.value(row) as Uint8Array).toString('hex')
    case Type.Timestamp:
      return timestampReader(vector, type, decoding)
    case Type.Date:
      return type.unit === DateUnit.DAY
        ? (row) => dateText(vector.values[row] as number)
        : textReader(decoding, (row) => dateTimeText(integer(row) * 1_000_000n))
    case Type.Time:
      return (row) => timeOfDayText(integer(row) * NANOSECONDS[type.unit])
    case Type.Duration:
      return (row) => durationText(integer(row) * NANOSECONDS[type.unit])
    case Type.Interval:
      return intervalReader(vector, type)
    case Type.List:
    case Type.LargeList:
      return listReader(vector, childReaders(vector, column)[0]!)
    case Type.FixedSizeList:
      return listReader(vector, childReaders(vector, column)[0]!, type.stride)
    case Type.Struct:
      return structReader(
        vector,
        type.children.map(({ name }) => name),
        column,
      )
    case Type.Map:
      return mapReader(vector, column)
    case Type.Dictionary:
      return dictionaryReader(vector, decoding, column)
    default: {
      const [name] = Object.entries(Type).find(([, id]) => id === type.typeId)!
      throw new UnsupportedError(
        `The column ${excerpt(column)} has the Arrow type ${name}, which cannot be read. Cast it in the query.`,
      )
    }
  }
}

/** Decodes the bytes directly, because flechette's decoder drops a byte-order mark at the start of a string. */
function wideStringReader(vector: Vector): (row: number) => string {
  if (vector.type.typeId === Type.Utf8View)
    return (row) => bytesOf((vector as unknown as { view(row: number): Uint8Array }).view(row)).toString()
  const bytes = bytesOf(vector.values)
  return (row) => bytes.toString('utf8', Number(vector.offsets[row]), Number(vector.offsets[row + 1]))
}

/** Whether a row of a column is not null. */
export function hasValue(vector: Vector, row: number): boolean {
  return vector.nullCount === 0 || (vector.nullCount < vector.length && vector.isValid(row))
}

function nullableReader(vector: Vector, decoding: Decoding, column: string): CellReader {
  const read = valueReader(vector, decoding, column)
  if (vector.nullCount === 0) return read
  if (vector.nullCount === vector.length) return () => null
  const { validity } = vector
  if (validity.length * 8 < vector.length) throw malformed('a column does not say which rows are null')
  return (row) => (validity[row >> 3]! & (1 << (row & 7)) ? read(row) : null)
}

/** Reads a column into the same values that InfluxDB 3's JSON would produce with this decoding. */
export function cellReader(vector: Vector, decoding: Decoding, name: string): CellReader {
  const read = nullableReader(vector, decoding, name)
  if (CHECKED_TYPES.includes(vector.type.typeId)) return read
  return (row) => {
    try {
      return read(row)
    } catch (cause) {
      if (cause instanceof InfluxError) throw cause
      const message = `A value in the column ${excerpt(name)} cannot be read: ${messageOf(cause)}. Cast it in the query.`
      throw new ResponseError(message, { cause })
    }
  }
}
