import { ValidationError, type StoredType } from '@influx-orm/core'
import type { ExactPoint } from '../points/encode.js'
import type { BadRow } from './options.js'

/** The formats that can be imported. */
export type Format = 'csv' | 'annotated-csv' | 'line-protocol'

/** How one column of plain CSV is imported. */
export interface ColumnPlan {
  /** The name under which it is stored. */
  readonly name: string
  /** A field's type, or another role. An `empty` column takes the type of its first value. */
  readonly role: StoredType | 'time' | 'tag' | 'skipped' | 'empty'
}

/** How a file is read. */
export interface ImportPlan {
  readonly format: Format
  /** This and the following properties apply only to plain CSV, since the other formats declare their types. */
  readonly columns: readonly ColumnPlan[]
  readonly delimiter?: string
  /** How times are read, in words. */
  readonly times?: string
}

/** A point, and the line on which its row starts. */
export interface Row {
  readonly line: number
  readonly point: ExactPoint
}

/** Why a row is skipped. Each completes "Skipped 2 rows". */
export const SKIPPED = {
  empty: 'without a value',
  units: 'of units or notes at a header',
  comment: 'with # at the start',
  otherDatabase: 'of other databases or retention policies',
} as const

export type Skip = (typeof SKIPPED)[keyof typeof SKIPPED]

/** Receives each data row that produces no point. */
export interface Outcomes {
  reject(row: BadRow): void
  skip(line: number, why: Skip): void
}

/** A file of one format, ready to be read. */
export interface Reader {
  readonly plan: ImportPlan
  rows(outcomes: Outcomes): AsyncIterable<Row[]>
  /** What users should know, once the rows are read. */
  warnings(): string[]
}

/** Reads one data row. A `ValidationError` rejects it. */
export type ReadRow<Item> = (record: Item) => ExactPoint | Skip

/**
 * Gives each data row exactly one outcome. `readerOf` returns `undefined` for a record that is not data, such as a
 * header. If it throws, the rows before that record are yielded and the import stops.
 */
export function* toRows<Item extends { line: number }>(
  records: readonly Item[],
  readerOf: (record: Item) => ReadRow<Item> | undefined,
  outcomes: Outcomes,
): Generator<Row[]> {
  const rows: Row[] = []
  try {
    for (const record of records) {
      const read = readerOf(record)
      if (!read) continue
      const { line } = record
      try {
        const point = read(record)
        if (typeof point === 'string') outcomes.skip(line, point)
        else rows.push({ line, point })
      } catch (error) {
        if (!(error instanceof ValidationError)) throw error
        outcomes.reject({ line, reason: error.message })
      }
    }
  } finally {
    yield rows
  }
}

/** The point, unless it has no field. */
export function unlessEmpty(point: ExactPoint): ExactPoint | Skip {
  return Object.keys(point.fields).length > 0 ? point : SKIPPED.empty
}
