import { storedValueReader } from '../hydration/stored-values.js'
import type { Cells, Table } from '../hydration/table.js'
import type { Column } from '../model/description.js'
import { checkRows } from './limits.js'

/** The stored value of each `groupBy` column, or `null`. Each combination has one array, so it can be a key. */
export type Group = readonly unknown[]

interface Node {
  readonly group: Group
  next?: Map<unknown, Node>
}

/** Finds the group of each row. */
export class Groups {
  readonly #root: Node = { group: [] }
  #count = 0

  constructor(private readonly columns: readonly Column[]) {}

  /** The one group of a query without `groupBy`. */
  get whole(): Group {
    return this.#root.group
  }

  reader(table: Table): (cells: Cells) => Group {
    const readers = this.columns.map((column) => table.cell(column))
    return (cells) => {
      let node = this.#root
      for (const read of readers) {
        const value = read(cells)
        node = node.next?.get(value) ?? this.#add(node, value)
      }
      return node.group
    }
  }

  #add(parent: Node, value: unknown): Node {
    const column = this.columns[parent.group.length]!
    if (column.role === 'field' && value !== null) storedValueReader(column)(value)
    // -0 and 0 are one key, and which of them comes first differs between servers.
    const node = { group: [...parent.group, value === 0 ? 0 : value] }
    if (node.group.length === this.columns.length) checkRows(++this.#count, 'groups')
    ;(parent.next ??= new Map()).set(value, node)
    return node
  }
}
