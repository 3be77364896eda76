import { ValidationError, type StoredType } from '@influx-orm/core'
import type { ExactPoint } from '../points/encode.js'
import type { BadRow } from './options.js'

/** The formats that can be imported. */
export type Format = 'csv' | 'annotated-csv' | 'line-protocol'

/** What becomes of one column of plain CSV. */
export interface ColumnPlan {
  /** The name under which it is stored. */
  readonly name: string
  /** A field's type, or another role. An `empty` column takes the type of its first value. */
  readonly role: StoredType | 'time' | 'tag' | 'skipped' | 'empty'
}

/** How a file is read. */
export interface ImportPlan {
  readonly format: Format
  /** The rest is for plain CSV, as the other formats state their own types. */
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

/** A file of one format, ready to be read. */
export interface Reader {
  readonly plan: ImportPlan
  rows(reject: (row: BadRow) => void): AsyncIterable<Row[]>
  /** What users should know, once the rows are read. */
  warnings(): string[]
}

/** Turns each record into a row. One that throws a `ValidationError` is rejected. */
export function toRows<Item extends { line: number }>(
  records: readonly Item[],
  toPoint: (record: Item) => ExactPoint,
  reject: (row: BadRow) => void,
): Row[] {
  const rows: Row[] = []
  for (const record of records) {
    try {
      rows.push({ line: record.line, point: toPoint(record) })
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error
      reject({ line: record.line, reason: error.message })
    }
  }
  return rows
}
