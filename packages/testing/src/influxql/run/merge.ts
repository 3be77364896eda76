import { Heap } from '../../go/heap.js'
import { compareStrings } from '../../go/strings.js'
import type { SeriesKey } from './series-key.js'
import { checkSize, type Point, type ReadOptions, type Stream } from './stream.js'
import { windowOf } from './window.js'

/** The next point of one input, and what it is ordered by. */
interface Head {
  readonly points: readonly Point[]
  index: number
  group: SeriesKey
  start: bigint
  end: bigint
}

/** Points with the same time are ordered by their extra values, if those are strings. */
function compareExtras(a: Head, b: Head): number {
  const others = b.points[b.index]!.extras ?? []
  const values = a.points[a.index]!.extras ?? []
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    const other = others[index]
    if (typeof value !== 'string' || typeof other !== 'string') break
    if (value !== other) return compareStrings(value, other)
  }
  return 0
}

/**
 * Merges streams: by time if `ordered`, and otherwise only by window, an input at a time. It uses the server's
 * kind of heap, so that points at one time come in its order, on which `LIMIT` and the transformations depend.
 */
export function merge(streams: readonly Stream[], options: ReadOptions, ordered = options.ordered): Stream {
  const present = streams.filter((stream) => stream.type !== undefined)
  const type = present[0]?.type
  const inputs = present.filter((stream) => stream.type === type)
  if (inputs.length <= 1) return inputs[0] ?? { type, points: [] }
  checkSize(
    inputs.reduce((rows, { points }) => rows + points.length, 0),
    options.execution,
  )

  const { orderBy, ascending } = options
  const place = (head: Head): Head => {
    const { series, time } = head.points[head.index]!
    head.group = series.subset(orderBy)
    if (ordered) head.start = time
    else [head.start, head.end] = windowOf(time, options)
    return head
  }
  const compare = (a: Head, b: Head): number => {
    if (a.group !== b.group) return a.group.compare(b.group)
    if (a.start !== b.start) return a.start < b.start ? -1 : 1
    return ordered ? compareExtras(a, b) : 0
  }
  const heads = inputs.flatMap(({ points }) =>
    points[0] ? place({ points, index: 0, group: points[0].series, start: 0n, end: 0n }) : [],
  )
  const heap = new Heap(heads, ascending ? (a, b) => compare(a, b) < 0 : (a, b) => compare(a, b) > 0)

  const merged: Point[] = []
  const isInWindow = ({ series, time }: Point, { group, start, end }: Head): boolean =>
    series.subset(orderBy) === group && (ascending ? time < end : time >= start)
  for (let head = heap.pop(); head; head = heap.pop()) {
    const { points } = head
    do merged.push(points[head.index++]!)
    while (!ordered && head.index < points.length && isInWindow(points[head.index]!, head))
    if (head.index < points.length) heap.push(place(head))
  }
  return { type, points: merged }
}
