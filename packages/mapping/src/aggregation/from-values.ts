import { ascending, getOrCreate } from '@influx-orm/core/internal'
import type { Figure } from './check.js'
import type { Cell } from './figures.js'
import type { Windows } from './windows.js'

type Numeric = number | bigint

/** Computes a figure in the client, from one field's values. Each series' values come together and in order. */
export interface Accumulator {
  /** `tags` is the same object for as long as the series, or the group, stays the same. */
  add(tags: Cell['tags'], time: bigint, value: Numeric): void
  cells(): Cell[]
}

/** What has been gathered for each series or group, and window. */
class Gathered<State> {
  readonly #byTags = new Map<Cell['tags'], Map<bigint, { time: bigint; state: State }>>()

  constructor(
    private readonly windows: Windows | undefined,
    private readonly create: () => State,
  ) {}

  at(tags: Cell['tags'], time: bigint): State {
    const byWindow = getOrCreate(this.#byTags, tags, () => new Map())
    return getOrCreate(byWindow, this.windows?.indexOf(time) ?? 0n, () => ({ time, state: this.create() }))
      .state
  }

  cells(figure: number, valueOf: (state: State) => Numeric): Cell[] {
    return [...this.#byTags].flatMap(([tags, byWindow]) =>
      Array.from(byWindow.values(), ({ time, state }) => ({ figure, tags, time, value: valueOf(state) })),
    )
  }
}

/** The mean of the rates from each value of a series to its next, leaving out falls. */
function rate(index: number, per: bigint, windows: Windows | undefined): Accumulator {
  const steps = new Gathered(windows, () => ({ sum: 0, count: 0 }))
  let last: { tags: Cell['tags']; time: bigint; value: Numeric } | undefined
  return {
    add(tags, time, value) {
      if (last?.tags === tags && value >= last.value) {
        const state = steps.at(tags, time)
        const rise =
          typeof value === 'bigint' ? Number(value - BigInt(last.value)) : value - Number(last.value)
        state.sum += rise / (Number(time - last.time) / Number(per))
        state.count++
      }
      last = { tags, time, value }
    },
    cells: () => steps.cells(index, ({ sum, count }) => sum / count),
  }
}

function percentile(index: number, percent: number, windows: Windows | undefined): Accumulator {
  const values = new Gathered<Numeric[]>(windows, () => [])
  const nearestRank = (list: Numeric[]): Numeric =>
    list.sort(ascending)[Math.max(1, Math.floor((list.length * percent) / 100 + 0.5)) - 1]!
  return {
    add: (tags, time, value) => void values.at(tags, time).push(value),
    cells: () => values.cells(index, nearestRank),
  }
}

/** The accumulator of a rate or a percentile. */
export function accumulatorFor(
  figure: Figure & { kind: 'rate' | 'percentile' },
  index: number,
  windows: Windows | undefined,
): Accumulator {
  return figure.kind === 'rate'
    ? rate(index, figure.per, windows)
    : percentile(index, figure.percent, windows)
}
