/** The types of Flux's columns. */
export type ColumnType =
  'string' | 'boolean' | 'long' | 'unsignedLong' | 'double' | 'dateTime' | 'duration' | 'base64Binary'

/** One column of a response. JSON responses declare no types. */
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
 * How to decode a cell. A cell whose kind does not suit the decoding is decoded as `natural`.
 * - `natural`: an integer is a number if that is exact, and otherwise a bigint. A Flux time is a `Date`.
 * - `float`: a number, unless it is clearly an integer that a number would round.
 * - `bigint`: an integer is a bigint.
 * - `date`, `nanoseconds`: a time is a `Date`, or a bigint.
 */
export type Decoding = 'skip' | 'natural' | 'float' | 'bigint' | 'date' | 'nanoseconds'

/** How to turn cells into rows. `cells` is reused from row to row, and holds `null` for a missing value. */
export interface RowPlan<Row> {
  readonly decodings: readonly Decoding[]
  /** Returning `undefined` skips the row. */
  build(cells: readonly unknown[]): Row | undefined
  /** Flux: called before each table's rows with its first row, or with its defaults if it has none. */
  startTable?(cells: readonly unknown[]): Row | undefined
}

/** Plans the rows of one response. It is called again whenever the columns or the series change. */
export type Planner<Row> = (table: TableShape) => RowPlan<Row>

/** Parses a response chunk by chunk. If it throws, `rows` contains the rows that came before the error. */
export interface Parser<Row> {
  push(chunk: Buffer, rows: Row[]): void
  end(rows: Row[]): void
}
