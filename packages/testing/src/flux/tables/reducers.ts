// What aggregates and selectors compute, whether storage runs them or Flux.

import { type Cell, type ColumnType, wrap } from './table.js'

export type AggregateName = 'count' | 'sum' | 'mean'
export type SelectorName = 'first' | 'last' | 'min' | 'max'
export type ReducerName = AggregateName | SelectorName

export function isSelector(name: ReducerName): name is SelectorName {
  return name !== 'count' && name !== 'sum' && name !== 'mean'
}

export function aggregateType(name: AggregateName, type: ColumnType): ColumnType {
  return name === 'sum' ? type : name === 'count' ? 'int' : 'float'
}

/** The aggregate of the cells from `start` up to `stop`. `count` counts nulls; the others skip them. */
export function aggregate(
  name: AggregateName,
  type: ColumnType,
  cells: readonly Cell[],
  start = 0,
  stop = cells.length,
): Cell {
  if (name === 'count') return BigInt(stop - start)
  let count = 0
  let floats = 0
  let integers = 0n
  for (let row = start; row < stop; row++) {
    const cell = cells[row]
    if (typeof cell === 'number') floats += cell
    else if (typeof cell === 'bigint') integers += cell
    else continue
    count++
  }
  if (count === 0) return null
  const sum = type === 'float' ? floats : wrap(type, integers)
  return name === 'sum' ? sum : Number(sum) / count
}

/** The row that a selector picks from `start` up to `stop`, or -1 if all are null. Of equals, the first wins. */
export function select(name: SelectorName, cells: readonly Cell[], start = 0, stop = cells.length): number {
  let best = -1
  for (let row = start; row < stop; row++) {
    const cell = cells[row] as Cell
    if (cell === null) continue
    if (name === 'first') return row
    if (best < 0 || name === 'last' || (name === 'min' ? cell < cells[best]! : cell > cells[best]!))
      best = row
  }
  return best
}
