/** The types of Flux's columns. */
export type ColumnType =
  'string' | 'boolean' | 'long' | 'unsignedLong' | 'double' | 'dateTime' | 'duration' | 'base64Binary'

/** One column of an answer. JSON answers declare no types. */
export interface ColumnShape {
  readonly name: string
  readonly type: ColumnType | undefined
  readonly isGroupKey: boolean
}

/** What is known about the next rows before they are read. */
export interface TableShape {
  readonly columns: readonly ColumnShape[]
  /** Flux: the name of the result. */
  readonly result?: string
  /** InfluxQL: the measurement, and the tags that the series is grouped by. */
  readonly measurement?: string
  readonly tags?: Readonly<Record<string, string>>
}

/**
 * What a cell becomes. A cell of another kind than was asked for comes as `natural`.
 * - `natural`: an integer is a number where that is exact, and a bigint beyond. A Flux time is a `Date`.
 * - `float`: a number, unless it is plainly an integer that a number would round.
 * - `bigint`: an integer is a bigint.
 * - `date`, `nanoseconds`: a time is a `Date`, or a bigint.
 */
export type Decoding = 'skip' | 'natural' | 'float' | 'bigint' | 'date' | 'nanoseconds'

/** How to turn cells into rows. `cells` is reused from row to row, and holds `null` for a missing value. */
export interface RowPlan<Row> {
  readonly decodings: readonly Decoding[]
  /** `undefined` leaves the row out. */
  build(cells: readonly unknown[]): Row | undefined
  /** Flux: called before each table's rows with its first row, or with its defaults if it has none. */
  startTable?(cells: readonly unknown[]): Row | undefined
}

/** Plans the rows of one answer. It is asked again whenever the columns or the series change. */
export type Planner<Row> = (table: TableShape) => RowPlan<Row>

/** Reads an answer chunk by chunk. Rows that come before an error are in `rows` when it is thrown. */
export interface Parser<Row> {
  push(chunk: Buffer, rows: Row[]): void
  end(rows: Row[]): void
}
