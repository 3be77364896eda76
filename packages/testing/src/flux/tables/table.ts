import type { ApiError } from '../../api-error.js'

export type ColumnType = 'bool' | 'int' | 'uint' | 'float' | 'string' | 'time'

/** Ints, uints and times are bigints. */
export type Cell = null | boolean | number | bigint | string

export interface Column {
  readonly name: string
  readonly type: ColumnType
  readonly inKey: boolean
  /** One cell per row, or a single cell shared by all rows, as in every group key column. */
  readonly cells: readonly Cell[] | Cell
  /** Set where the group key has a null, although a selector has put a zero into the row. */
  readonly nullInKey?: boolean
}

/** Tables are never changed, so steps share their columns. */
export interface Table {
  readonly columns: readonly Column[]
  readonly length: number
  /** Set on a piece of a table: later pieces may have the same group key. */
  readonly open?: boolean
  /** The rows at which the server starts a new buffer. They decide ties in `sort`, and what `mode` counts. */
  readonly breaks?: readonly number[] | undefined
  /** Set if reading the table failed after these rows. */
  readonly failure?: ApiError | undefined
  /** Columns of the group key that the table lacks: storage groups by a tag even where no series has it. */
  readonly absentKey?: readonly Column[] | undefined
}

export function keyColumn(name: string, type: ColumnType, cell: Cell): Column {
  return { name, type, inKey: true, cells: cell }
}

export function dataColumn(name: string, type: ColumnType, cells: Column['cells']): Column {
  return { name, type, inKey: false, cells }
}

export function varies(cells: Column['cells']): cells is readonly Cell[] {
  return typeof cells === 'object' && cells !== null
}

export function cellAt({ cells }: Column, row: number): Cell {
  return varies(cells) ? (cells[row] as Cell) : cells
}

export function cellsOf({ cells }: Column, length: number): readonly Cell[] {
  return varies(cells) ? cells : new Array<Cell>(length).fill(cells)
}

export function findColumn(table: Table, name: string): Column | undefined {
  return table.columns.find((column) => column.name === name)
}

/** A column as it is to a step that takes values from the group key where it can. */
export function asInKey(column: Column): Column {
  return column.inKey && column.nullInKey ? keyColumn(column.name, column.type, null) : column
}

export function keyOf(table: Table): Column[] {
  const key = table.columns.filter(({ inKey }) => inKey).map(asInKey)
  return table.absentKey ? [...key, ...table.absentKey] : key
}

/** A string that is equal for two tables exactly when their column names, types and order are. */
export function layoutOf({ columns }: Table): string {
  return JSON.stringify(columns.map(({ name, type }) => [name, type]))
}

export function isNumeric(type: ColumnType): boolean {
  return type === 'float' || type === 'int' || type === 'uint'
}

/** The table with this column in place of the one of its name, or else at the end. */
export function withColumn(table: Table, column: Column): Table {
  const index = table.columns.findIndex(({ name }) => name === column.name)
  return { ...table, columns: index < 0 ? [...table.columns, column] : table.columns.with(index, column) }
}

/** The numbers from `start` up to `stop`. */
export function rowRange(start: number, stop: number): number[] {
  const rows = new Array<number>(Math.max(stop - start, 0))
  for (let index = 0; index < rows.length; index++) rows[index] = start + index
  return rows
}

/** These rows, in this order, in one buffer. */
export function takeRows(table: Table, rows: readonly number[]): Table {
  const columns = table.columns.map((column) => {
    const { cells } = column
    return varies(cells) ? { ...column, cells: rows.map((row) => cells[row] as Cell) } : column
  })
  return { ...table, columns, length: rows.length, breaks: undefined }
}

/** Keeps these rows, given in ascending order, and preserves the buffer boundaries. */
export function keepRows(table: Table, rows: readonly number[]): Table {
  if (rows.length === table.length) return table
  const { breaks: before = [] } = table
  const breaks: number[] = []
  for (let index = 1, next = 0; index < rows.length && next < before.length; index++) {
    // Strides, so that a few rows out of many buffers are quick too.
    for (let stride = before.length; before[next]! <= rows[index - 1]!; stride = Math.ceil(stride / 2)) {
      if (before[next + stride - 1]! <= rows[index - 1]!) next += stride
    }
    if (before[next]! <= rows[index]!) breaks.push(index)
  }
  return { ...takeRows(table, rows), breaks }
}

export function rowsWhere(table: Table, test: (row: number) => boolean): number[] {
  const rows: number[] = []
  for (let row = 0; row < table.length; row++) if (test(row)) rows.push(row)
  return rows
}

/** The first row and the end of each buffer that has rows. */
export function buffersOf({ breaks = [], length }: Table): [start: number, stop: number][] {
  return [...breaks, length]
    .map((stop, index): [number, number] => [breaks[index - 1] ?? 0, stop])
    .filter(([start, stop]) => start < stop)
}

/** A break after each `size` rows. */
export function breaksEvery(size: number, length: number): number[] | undefined {
  return length > size ? rowRange(1, Math.ceil(length / size)).map((index) => index * size) : undefined
}

/** One row: the group key, and nulls. */
export function blankRow(table: Table): Table {
  const columns = table.columns.map((column) => (column.inKey ? column : { ...column, cells: null }))
  return { ...table, columns, length: 1, breaks: undefined }
}

/** Sums wrap around in 64 bits. */
export function wrap(type: ColumnType, value: bigint): bigint {
  return type === 'uint' ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value)
}
