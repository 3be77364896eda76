import { SchemaError, type FieldType, type StoredType } from '@influx-orm/core'
import type { Decoding } from '@influx-orm/core/internal/query'
import { describe, excerpt, messageOf } from '@influx-orm/core/internal/util'
import type { Column, FieldColumn, TagColumn } from '../model/description.js'

/** Turns a cell that is not missing into a property's value. */
export type ReadValue = (cell: unknown) => unknown

/** The type in which InfluxDB stores a declared one. */
export function storedTypeOf(type: FieldType): StoredType {
  return type === 'bigint' ? 'integer' : type
}

/** Says that a field's stored type is not its declared one. */
export function typeConflict(column: FieldColumn, stored: string): string {
  const declared = column.type ? `is declared as ${column.type}` : 'has no declared type'
  return `${column.path} ${declared}, but the field ${excerpt(column.name)} is stored as ${stored}.`
}

/** The error for a field whose stored type is not its declared one. */
export function typeMismatch(column: FieldColumn, stored: string): SchemaError {
  return new SchemaError(`${typeConflict(column, stored)} Change the model, or see repository.checkSchema().`)
}

function mismatchOf(column: FieldColumn, cell: unknown): SchemaError {
  if (typeof cell === 'bigint' && column.type === 'integer') {
    return new SchemaError(
      `${column.path} is declared as integer, but holds ${cell}, which a number would round. Declare it as bigint.`,
    )
  }
  const isFloat = typeof cell === 'number' && !Number.isSafeInteger(cell)
  const isNumeric = typeof cell === 'number' || typeof cell === 'bigint'
  return typeMismatch(
    column,
    isFloat ? 'float' : !isNumeric ? typeof cell : typeof cell === 'number' ? 'float or integer' : 'integer',
  )
}

/** Throws that a cell is not of its field's declared type. */
export function rejectCell(column: FieldColumn, cell: unknown): never {
  throw mismatchOf(column, cell)
}

// A function of its own for each type, so that V8 can inline each one's test.
const READERS: Readonly<Record<FieldType | 'undeclared', (column: FieldColumn) => ReadValue>> = {
  float: (column) => (cell) => (typeof cell === 'number' ? cell : rejectCell(column, cell)),
  integer: (column) => (cell) => (Number.isSafeInteger(cell) ? cell : rejectCell(column, cell)),
  bigint: (column) => (cell) =>
    typeof cell === 'bigint' && cell < 2n ** 63n ? cell : rejectCell(column, cell),
  unsigned: (column) => (cell) => (typeof cell === 'bigint' && cell >= 0n ? cell : rejectCell(column, cell)),
  string: (column) => (cell) => (typeof cell === 'string' ? cell : rejectCell(column, cell)),
  boolean: (column) => (cell) => (typeof cell === 'boolean' ? cell : rejectCell(column, cell)),
  undeclared: (column) => (cell) =>
    typeof cell !== 'bigint' && typeof cell !== 'object' ? cell : rejectCell(column, cell),
}

/** Follows a reader with the column's converter, if it has one. */
export function withConverter(column: Column, read: ReadValue): ReadValue {
  const { convert } = column
  if (!convert) return read
  return (cell) => {
    const stored = read(cell)
    try {
      return convert.from(stored)
    } catch (error) {
      throw new SchemaError(
        `The converter of ${column.path} cannot read ${describe(stored)}: ${messageOf(error)}`,
      )
    }
  }
}

/** How the parser is to decode a field's cells. */
export function fieldDecoding({ type }: FieldColumn): Decoding {
  return type === 'bigint' || type === 'unsigned'
    ? 'bigint'
    : type === 'float' || type === undefined
      ? 'float'
      : 'natural'
}

/** Checks a field's cell against its declared type. Only values are judged, as JSON names no types. */
export function storedValueReader(column: FieldColumn): ReadValue {
  return READERS[column.type ?? 'undeclared'](column)
}

function parseTag(type: TagColumn['type'], text: string): unknown {
  if (type === 'string') return text
  if (type === 'boolean') return text === 'true' ? true : text === 'false' ? false : undefined
  // Only the spelling that saving gives: "007" read as 7 would be saved to another series.
  const value = type === 'bigint' ? (/^-?\d+$/.test(text) ? BigInt(text) : undefined) : Number(text)
  return String(value) === text && (type === 'bigint' || Number.isFinite(value)) ? value : undefined
}

function tagReader(column: TagColumn): ReadValue {
  const { type, values, path } = column
  const check: ReadValue = (cell) => {
    const value = typeof cell === 'string' ? parseTag(type, cell) : undefined
    if (value !== undefined && (!values || values.includes(value))) return value
    const declared = values ? `one of ${values.join(', ')}` : `a ${type} tag`
    throw new SchemaError(
      `${path} is declared as ${declared}, but ${excerpt(column.name)} holds ${describe(cell)}.`,
    )
  }
  const isText = type === 'string' && !values
  return withConverter(column, isText ? (cell) => (typeof cell === 'string' ? cell : check(cell)) : check)
}

/** The reader of a tag or field, which gives its property's value. */
export function columnReader(column: Column): ReadValue {
  return column.role === 'tag' ? tagReader(column) : withConverter(column, storedValueReader(column))
}
