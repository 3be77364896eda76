import { ascending, toDate, type Planner } from '@influx-orm/core/internal'
import { groupTags, timeIndex } from './hydrator.js'

/** An entity with what identifies it on the server, whatever its model holds of that. */
export interface Located<T> {
  readonly entity: T
  /** In nanoseconds. */
  readonly time: bigint
  /** All tags of its series as one text, where the query kept series apart. */
  readonly series: string
}

/** Wraps a hydrator so that each entity comes with its exact time and its series. */
export function located<T>(planner: Planner<T>): Planner<Located<T>> {
  return (table) => {
    const plan = planner(table)
    const index = timeIndex(table)
    const wantsDate = plan.decodings[index] === 'date'
    const decodings = plan.decodings.map((decoding, position) => {
      if (position === index) return 'nanoseconds'
      const { isGroupKey, type } = table.columns[position]!
      return isGroupKey && type === 'string' ? 'natural' : decoding
    })
    return {
      decodings,
      build(cells) {
        const time = cells[index] as bigint
        // No tag holds a NUL, so joining by one is unambiguous, and sorts as the list would.
        const series = groupTags(table, cells)
          .sort(([a], [b]) => ascending(a, b))
          .flat()
          .join('\0')
        return { entity: plan.build(wantsDate ? cells.with(index, toDate(time)) : cells)!, time, series }
      },
    }
  }
}
