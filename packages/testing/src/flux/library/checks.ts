import { invalid, unsupported } from '../errors.js'
import { type Cell, cellsOf, type Column, findColumn, type Table } from '../tables/table.js'

/** Finds a column by name. Each server function has its own message for a missing one. */
export function requireColumn(
  table: Table,
  name: string,
  complaint = `column "${name}" does not exist`,
): Column {
  const column = findColumn(table, name)
  if (!column) throw invalid(complaint)
  return column
}

/** The cells of a column of times. */
export function timesOf(table: Table, column: Column): readonly (bigint | null)[] {
  if (column.type !== 'time')
    throw unsupported(`the ${column.type} column "${column.name}" in place of a time column`)
  return cellsOf(column, table.length) as readonly (bigint | null)[]
}

/** For a step that writes to a column. The server would leave the column inconsistent with the group key. */
export function rejectKeyColumn(column: Column, action: string): void {
  if (column.inKey) throw unsupported(`${action} a column of the group key`)
}

/** For a step that adds a column. The server fails, or returns two columns with the same name. */
export function rejectExistingColumn(table: Table, name: string): void {
  if (findColumn(table, name)) throw unsupported(`adding the column "${name}" to a table that has one`)
}

export function floatsIn(cells: readonly Cell[]): number[] {
  const floats: number[] = []
  for (const cell of cells) if (cell !== null) floats.push(Number(cell))
  return floats
}
