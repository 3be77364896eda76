import { getOrCreate } from '@influx-orm/core/internal/util'
import type { Aggregation } from '../aggregation/check.js'
import type { Results } from '../aggregation/rows.js'
import { splitSpan } from '../dialects/split-span.js'
import { spanOf } from '../query/scope.js'

/** How much longer each part is than the one before, so that sparse data takes few requests. */
const GROWTH = 8n

/** The direction in which a query's first rows lie, if each window's rows depend on that window alone. */
function directionOf({ aggregates, fill, orderBy: [first], start }: Aggregation): 'asc' | 'desc' | undefined {
  if (fill !== undefined || aggregates.some(({ reducer }) => reducer.input !== 'values')) return undefined
  if (first && first.by !== 'time') return undefined
  // Without a start, there is no telling where the oldest data is. The newest is mostly near the present.
  return first?.isDescending ? 'desc' : start === undefined ? undefined : 'asc'
}

/** If a query keeps only its first or last windows, reads from that end in growing parts until it has enough rows. */
export async function readUntilLimit(
  query: Aggregation,
  read: (part: Aggregation) => Promise<Results>,
): Promise<Results> {
  const { windows, limit } = query
  const direction = directionOf(query)
  if (!windows || limit === undefined || !direction) return read(query)

  const results: Results = new Map()
  let rest = spanOf(query)
  const near = windows.at(
    direction === 'asc' ? rest.start : query.stop === undefined ? query.now : rest.stop - 1n,
  )
  let rows = 0
  for (
    let reach = (near.stop - near.start) * BigInt(limit);
    rows < limit && rest.start < rest.stop;
    reach *= GROWTH
  ) {
    // Parts end at the edges of windows, so no window has values in two.
    const far = direction === 'asc' ? near.start + reach : near.stop - reach
    const edge = far <= rest.start || far >= rest.stop ? far : windows.at(far).start
    const [part, remaining] = splitSpan(rest, edge, direction)
    rest = remaining
    if (part.start >= part.stop) continue
    for (const [group, found] of await read({ ...query, ...part })) {
      const all = getOrCreate(results, group, () => new Map())
      for (const [start, values] of found) all.set(start, values)
      rows += found.size
    }
  }
  return results
}
