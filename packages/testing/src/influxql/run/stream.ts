import { NotSupported } from '../../api-error.js'
import type { Zone } from '../../go/zone.js'
import type { FieldType } from '../../storage/state.js'
import type { TimeRange } from '../plan/condition.js'
import type { ShardsOf } from '../sources.js'
import type { Expr, Fill, Paging, Ref } from '../syntax/ast.js'
import type { Value } from '../values.js'
import type { SeriesKey, SeriesKeys } from './series-key.js'

export interface Point {
  readonly series: SeriesKey
  readonly time: bigint
  /** Of the field that drives the read, if one does. Null is a gap. */
  readonly value: Value
  /** The values of `ReadOptions.extras` at this time. */
  readonly extras?: readonly Value[]
}

/** Points, by measurement, then by the tags of `ReadOptions.orderBy`, then by window. */
export interface Stream {
  /** Undefined if there is no series to read, as opposed to series without points. */
  readonly type: FieldType | undefined
  readonly points: Point[]
  /** The order in which the server takes these series depends on how many processors it has. */
  readonly hasNoOrder?: boolean
}

/** What stays the same throughout a statement. */
export interface Execution {
  readonly now: bigint
  readonly shardsOf: ShardsOf
  /** Nothing outside it is read, however far back a function looks. */
  readonly range: TimeRange
  readonly keys: SeriesKeys
  readonly maxRows: number
}

/** The options that a step passes to its input. */
export interface ReadOptions extends Paging, TimeRange {
  readonly execution: Execution
  readonly filter: Expr | undefined
  /** The fields and tags that come along with each point. */
  readonly extras: readonly Ref[]
  /** The tags that tell series apart: those of the query and of the queries around it. Sorted. */
  readonly groupBy: readonly string[]
  /** The tags that the outermost query groups by. Series that differ only in others are interleaved. Sorted. */
  readonly orderBy: readonly string[]
  readonly interval: bigint
  readonly intervalOffset: bigint
  readonly zone: Zone | undefined
  readonly ascending: boolean
  /** Whether the points inside a window must be in order of time too. */
  readonly ordered: boolean
  readonly fill: Fill
  readonly seriesLimit: number
  readonly seriesOffset: number
}

export function checkSize(rows: number, { maxRows }: Execution): void {
  if (rows > maxRows) throw new NotSupported(`a query of more than ${maxRows} rows (its limit resultRows)`)
}

/** Applies `LIMIT` and `OFFSET` to each run of points of one series. */
export function limitRuns(points: Point[], { limit, offset }: Paging): Point[] {
  if (limit === 0 && offset === 0) return points
  let rank = 0
  return points.filter(({ series }, index) => {
    rank = series === points[index - 1]?.series ? rank + 1 : 1
    return rank > offset && (limit === 0 || rank <= offset + limit)
  })
}
