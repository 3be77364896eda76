import { Heap } from '../../go/heap.js'
import { unsupported } from '../errors.js'
import { compareCells } from './group-key.js'
import {
  asInKey,
  breaksEvery,
  buffersOf,
  type Cell,
  findColumn,
  rowRange,
  type Table,
  takeRows,
  varies,
} from './table.js'

type Compare = (left: number, right: number) => number

export interface SortOrder {
  readonly columns: readonly string[]
  readonly descending: boolean
}

const BUFFER_SIZE = 1000

/** Nulls come first in both directions. */
export function rowComparer(table: Table, { columns, descending }: SortOrder): Compare {
  const keys = columns.map((name) => findColumn(table, name)?.cells ?? null).filter(varies)
  if (keys.some((cells) => cells.includes(NaN))) throw unsupported('sorting a column that holds NaN')
  return (left, right) => {
    for (const cells of keys) {
      const one = cells[left] as Cell
      const other = cells[right] as Cell
      const order = compareCells(one, other)
      if (order !== 0) return descending && one !== null && other !== null ? -order : order
    }
    return 0
  }
}

/** Merges sorted runs through a binary heap, which breaks ties between runs as the server's does. */
function mergeRuns(runs: readonly number[][], compare: Compare, limit: number): number[] {
  const heap = new Heap(
    runs.map((rows) => ({ rows, next: 0 })),
    (one, other) => compare(one.rows[one.next]!, other.rows[other.next]!) < 0,
  )
  const merged: number[] = []
  for (let { top } = heap; top && merged.length < limit; top = heap.top) {
    merged.push(top.rows[top.next++]!)
    if (top.next === top.rows.length) heap.pop()
    else heap.fixTop()
  }
  return merged
}

function sortedRuns(table: Table, compare: Compare): number[][] {
  return buffersOf(table).map(([start, stop]) => rowRange(start, stop).sort(compare))
}

function takeSorted(table: Table, rows: readonly number[]): Table {
  return takeRows({ ...table, columns: table.columns.map(asInKey) }, rows)
}

export function sortRows(table: Table, order: SortOrder): Table {
  const compare = rowComparer(table, order)
  const rows = mergeRuns(sortedRuns(table, compare), compare, Infinity)
  return { ...takeSorted(table, rows), breaks: breaksEvery(BUFFER_SIZE, rows.length) }
}

/** The first rows in sorted order. The server keeps the best so far and merges each buffer into them. */
export function topRows(table: Table, order: SortOrder, limit: number): Table {
  const compare = rowComparer(table, order)
  const runs = sortedRuns(table, compare)
  if (limit > BUFFER_SIZE) return takeSorted(table, mergeRuns(runs, compare, limit))
  const best = runs.reduce(
    (kept, run) => mergeRuns(kept.length > 0 ? [kept, run] : [run], compare, limit),
    [],
  )
  return takeSorted(table, best)
}
