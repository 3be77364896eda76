import { ascending, getOrCreate, invalid, now, toDate } from '@influx-orm/core/internal'
import type { Values } from '../hydration/instances.js'
import { tagReader } from '../hydration/stored-values.js'
import type { Aggregation } from './check.js'
import type { Cell } from './figures.js'
import { fillGaps } from './fill.js'
import type { Windows } from './windows.js'

const MAX_FILLED_ROWS = 1_000_000n

interface Group {
  readonly tags: readonly string[]
  /** The figures of each window, by its number. */
  readonly windows: Map<bigint, unknown[]>
}

/** Joins the figures that a dialect read into rows. Labels, gaps and order are settled here, alike for all servers. */
export class AggregateTable {
  readonly #groups = new Map<string, Group>()

  constructor(private readonly query: Aggregation) {}

  add({ figure, tags, time, value }: Cell): void {
    const { figures, groupBy, windows } = this.query
    const { kind } = figures[figure]!
    if (value === null || (kind === 'count' && value === 0)) return
    const group = this.#group(groupBy.map(({ name }) => tags.get(name) ?? ''))
    const index = windows?.indexOf(time) ?? 0n
    const values = getOrCreate(group.windows, index, () => figures.map(() => null))
    // A rate comes for each series.
    values[figure] = kind === 'rate' ? Number(values[figure] ?? 0) + (value as number) : value
  }

  /** By window, oldest first, and within one by the groups' tags. */
  rows(): Values[] {
    const { windows, fill, groupBy } = this.query
    // A chart of one line wants its empty windows even when all are empty.
    if (fill !== undefined && groupBy.length === 0) this.#group([])
    const all = windows && fill !== undefined ? this.#allWindows(windows) : undefined
    return [...this.#groups]
      .sort(([a], [b]) => ascending(a, b))
      .flatMap(([, group]) => this.#rowsOf(group, all ?? [...group.windows.keys()]))
      .sort((a, b) => ascending(a.index, b.index))
      .map(({ row }) => row)
  }

  #group(tags: readonly string[]): Group {
    return getOrCreate(this.#groups, tags.join('\0'), () => ({ tags, windows: new Map() }))
  }

  /** An open end of the range stops at the data, or after a start at the present if that is later. */
  #allWindows(windows: Windows): bigint[] {
    const { start, stop, isEmpty } = this.query
    const seen = [...this.#groups.values()].flatMap((group) => [...group.windows.keys()]).sort(ascending)
    const first = start === undefined ? seen[0] : windows.indexOf(start)
    const ends =
      stop !== undefined ? [windows.indexOf(stop - 1n)] : start === undefined ? [] : [windows.indexOf(now())]
    const last = [...seen.slice(-1), ...ends].sort(ascending).at(-1)
    if (first === undefined || last === undefined || first > last || (isEmpty && start === stop)) return []
    if ((last - first + 1n) * BigInt(this.#groups.size) > MAX_FILLED_ROWS) {
      throw invalid('fill', `would give over ${MAX_FILLED_ROWS} rows. Narrow the range, or lengthen every.`)
    }
    return Array.from(
      { length: this.#groups.size && Number(last - first + 1n) },
      (_, step) => first + BigInt(step),
    )
  }

  #rowsOf(group: Group, indexes: readonly bigint[]): { index: bigint; row: Values }[] {
    const { figures, groupBy, windows, fill } = this.query
    const starts = indexes.map((index) => windows?.startOf(index) ?? 0n)
    const columns = figures.map((figure, position) => {
      const empty = figure.kind === 'count' ? 0 : null
      const values = indexes.map((index): unknown => group.windows.get(index)?.[position] ?? empty)
      if (fill !== undefined) fillGaps(values, starts, figure, fill)
      return values
    })
    const tags = groupBy.flatMap((tag, position) => {
      const value = group.tags[position] ? tagReader(tag)(group.tags[position]) : tag.missing
      return value === undefined ? [] : [[tag.property, value] as const]
    })
    return indexes.map((index, step) => {
      const row: Values = windows ? { time: toDate(starts[step]!) } : {}
      for (const [property, value] of tags) row[property] = value
      figures.forEach(({ alias }, position) => (row[alias] = columns[position]![step]))
      return { index, row }
    })
  }
}
