import { getOrCreate } from '@influx-orm/core/internal/util'
import { compareStrings } from '../../go/strings.js'
import { unsupported } from '../errors.js'
import { stringify } from '../language/values.js'
import { checkLimit } from '../limits.js'
import {
  buffersOf,
  type Cell,
  cellAt,
  cellsOf,
  type Column,
  keepRows,
  keyOf,
  type Table,
  varies,
} from './table.js'
import { toValue } from './values.js'

const TYPE_ORDER = ['bool', 'int', 'uint', 'float', 'string', 'time']

/** Ascending order, nulls first. */
export function compareCells(left: Cell, right: Cell): number {
  if (left === right) return 0
  if (left === null || right === null) return left === null ? -1 : 1
  if (typeof left === 'string') return compareStrings(left, right as string)
  return left < right ? -1 : 1
}

function sortedKey(table: Table): Column[] {
  return keyOf(table).sort((left, right) => compareStrings(left.name, right.name))
}

/** Text that differs for any two cells of one type, also when several are joined. */
export function cellId(cell: Cell): string {
  return typeof cell === 'string' ? `${cell.length}:${cell}` : `${String(cell)};`
}

/** A string that is equal for two tables exactly when their group keys are. */
export function keyId(table: Table): string {
  let id = ''
  for (const column of sortedKey(table)) id += cellId(column.name) + column.type + cellId(cellAt(column, 0))
  return id
}

/** A group key as error messages give it. */
export function formatKey(table: Table): string {
  const pairs = sortedKey(table).map(
    (one) => `${one.name}=${stringify(toValue(one.type, cellAt(one, 0))) ?? '<nil>'}`,
  )
  return `{${pairs.join(',')}}`
}

function compareKeys(left: readonly Column[], right: readonly Column[]): number {
  for (let index = 0; index < left.length && index < right.length; index++) {
    const one = left[index]!
    const other = right[index]!
    if (one === other) continue
    // A key that lacks a column comes first, as if it had a null there.
    if (one.name !== other.name) return compareStrings(other.name, one.name)
    if (one.type !== other.type) return TYPE_ORDER.indexOf(one.type) - TYPE_ORDER.indexOf(other.type)
    const order = compareCells(cellAt(one, 0), cellAt(other, 0))
    if (order !== 0) return order
  }
  return left.length - right.length
}

/** The order in which a step that buffers its tables emits them. */
export function sortByKey(tables: Iterable<Table>): Table[] {
  return Array.from(tables, (table) => ({ table, key: sortedKey(table) }))
    .sort((left, right) => compareKeys(left.key, right.key))
    .map(({ table }) => table)
}

/** Splits a table into open pieces whose group key is the chosen columns: each buffer in turn, or all `atOnce`. */
export function regroup(table: Table, isKey: (column: Column) => boolean, atOnce = false): Table[] {
  const keyed = (piece: Table): Table => ({
    ...piece,
    open: true,
    absentKey: undefined,
    columns: piece.columns.map((column) => {
      const inKey = isKey(column)
      return inKey === column.inKey && !varies(column.cells)
        ? column
        : { name: column.name, type: column.type, inKey, cells: inKey ? cellAt(column, 0) : column.cells }
    }),
  })
  const varying = table.columns.filter((column) => isKey(column) && varies(column.cells))
  if (
    table.columns.some(
      (column) => column.type === 'float' && isKey(column) && cellsOf(column, table.length).includes(NaN),
    )
  ) {
    throw unsupported('NaN in a group key')
  }
  if (varying.length === 0) return [keyed(table)]
  let count = 0
  return (atOnce ? [[0, table.length] as const] : buffersOf(table)).flatMap(([start, stop]) => {
    const groups = new Map<string, number[]>()
    for (let row = start; row < stop; row++) {
      let id = ''
      for (const column of varying) id += cellId(cellAt(column, row))
      getOrCreate(groups, id, () => []).push(row)
    }
    checkLimit('tables', (count += groups.size))
    return sortByKey(Array.from(groups.values(), (rows) => keyed(keepRows(table, rows))))
  })
}
