import { FluxRecord, isNull, Time, typeName, Unsigned, type Value } from '../language/values.js'
import { type Cell, cellAt, type Column, type ColumnType } from './table.js'

const COLUMN_TYPES: readonly string[] = ['bool', 'int', 'uint', 'float', 'string', 'time']

export function isColumnType(name: string): name is ColumnType {
  return COLUMN_TYPES.includes(name)
}

export function toValue(type: ColumnType, cell: Cell): Value {
  if (typeof cell !== 'bigint' || type === 'int') return cell
  return type === 'time' ? new Time(cell) : new Unsigned(cell)
}

/** The cell for a value; `undefined` if a column of this type cannot hold it. */
export function toCell(type: ColumnType, value: Value): Cell | undefined {
  if (isNull(value)) return null
  if (typeName(value) !== type) return undefined
  return value instanceof Time || value instanceof Unsigned ? value.value : (value as Cell)
}

/** A row of a table, as a function sees it. */
export class Row extends FluxRecord {
  private constructor(
    private readonly columns: ReadonlyMap<string, Column>,
    private readonly row: number,
  ) {
    super()
  }

  /** Returns a function that gives the row at an index. */
  static reader(columns: readonly Column[]): (row: number) => Row {
    const byName = new Map(columns.map((column) => [column.name, column]))
    return (row) => new Row(byName, row)
  }

  get(name: string): Value {
    const column = this.columns.get(name)
    return column && toValue(column.type, cellAt(column, this.row))
  }

  names(): readonly string[] {
    return [...this.columns.keys()]
  }
}
