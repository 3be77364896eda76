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
  const heap = runs.map((rows) => ({ rows, next: 0 }))
  const before = (left: number, right: number): boolean =>
    compare(heap[left]!.rows[heap[left]!.next]!, heap[right]!.rows[heap[right]!.next]!) < 0

  function sink(from: number): void {
    for (
      let parent = from, child = 2 * from + 1;
      child < heap.length;
      parent = child, child = 2 * child + 1
    ) {
      if (child + 1 < heap.length && before(child + 1, child)) child++
      if (!before(child, parent)) return
      ;[heap[parent], heap[child]] = [heap[child]!, heap[parent]!]
    }
  }

  for (let index = (heap.length >> 1) - 1; index >= 0; index--) sink(index)
  const merged: number[] = []
  for (let top = heap[0]; top && merged.length < limit; top = heap[0]) {
    merged.push(top.rows[top.next++]!)
    if (top.next === top.rows.length) {
      const last = heap.pop()!
      if (last !== top) heap[0] = last
    }
    sink(0)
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
