import type { Fill, DataType } from '../syntax/ast.js'
import { cast, type Value } from '../values.js'
import type { Evaluate } from './evaluate.js'
import type { SeriesKey } from './series-key.js'
import { checkSize, type Point, type ReadOptions } from './stream.js'

export interface Row {
  readonly series: SeriesKey
  readonly time: bigint
  readonly values: readonly Value[]
}

/** The place of a name or of a call among the values from which a row's columns are computed. */
export interface Slot {
  readonly index: number
  readonly type: DataType
}

/** Points, and the slots for their value and their extras. */
export interface Feed {
  readonly points: readonly Point[]
  readonly value: Slot | undefined
  readonly extras: readonly Slot[]
}

function put(slots: Value[], { index, type }: Slot, value: Value, fill: Fill): void {
  if (value !== null && value !== undefined) slots[index] = value
  else if (fill !== 'previous') slots[index] = typeof fill === 'string' ? null : cast(fill, type)
}

/** Lines up the feeds by series and time. Where one has no value, `fill` gives it, also in a query without windows. */
export function assembleRows(
  feeds: readonly Feed[],
  columns: readonly Evaluate<readonly Value[]>[],
  { ascending, fill, execution }: ReadOptions,
): Row[] {
  const precedes = (a: Point, b: Point): boolean =>
    a.series === b.series
      ? ascending
        ? a.time < b.time
        : a.time > b.time
      : a.series.compare(b.series) < 0 === ascending
  const cursors = feeds.map((feed) => ({ ...feed, position: 0 }))
  const rows: Row[] = []
  let slots: Value[] = []
  for (;;) {
    let lead: Point | undefined
    for (const { points, position } of cursors) {
      const point = points[position]
      if (point && (!lead || precedes(point, lead))) lead = point
    }
    if (!lead) return rows
    const { series, time } = lead
    if (series !== rows.at(-1)?.series) slots = []
    for (const cursor of cursors) {
      const head = cursor.points[cursor.position]
      const point = head?.series === series && head.time === time ? head : undefined
      if (point) cursor.position++
      if (cursor.value) put(slots, cursor.value, point?.value, fill)
      cursor.extras.forEach((slot, index) => put(slots, slot, point?.extras?.[index], fill))
    }
    checkSize(rows.push({ series, time, values: columns.map((column) => column(slots)) }), execution)
  }
}
