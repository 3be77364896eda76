import { getOrCreate } from '@influx-orm/core/internal/util'
import type { CheckedAggregate } from './check.js'
import type { Group } from './groups.js'
import { checkRows, checkValues } from './limits.js'

/** The state of each aggregate in one window and group. It is `undefined` until there is a value. */
export type Row = unknown[]

/** The states of a query's reducers, by group and by the start of the window. */
export class States {
  readonly groups = new Map<Group, Map<bigint, Row>>()
  #rows = 0
  #values = 0
  #recent: { group: Group; start: bigint; row: Row } | undefined

  constructor(private readonly aggregates: readonly CheckedAggregate[]) {}

  /** The states of one window and group, for the caller to change. */
  row(group: Group, start: bigint): Row {
    const recent = this.#recent
    if (recent?.group === group && recent.start === start) return recent.row
    const windows = getOrCreate(this.groups, group, () => new Map())
    const row = getOrCreate(windows, start, () => {
      checkRows(++this.#rows, 'rows')
      return new Array<unknown>(this.aggregates.length)
    })
    this.#recent = { group, start, row }
    return row
  }

  /** Notes that the states hold this many more values. */
  hold(count: number): void {
    checkValues((this.#values += count))
  }

  /** Merges a state into that of the aggregate at this position. */
  merge(row: Row, position: number, state: unknown): void {
    const { reducer } = this.aggregates[position]!
    const sizeOf = (held: unknown): number =>
      held !== undefined && reducer.input === 'values' ? (reducer.size?.(held) ?? 0) : 0
    const before = sizeOf(row[position])
    row[position] = row[position] === undefined ? state : reducer.merge(row[position], state)
    this.hold(sizeOf(row[position]) - before)
  }

  /** Takes over all states of another set, which must not be used again. */
  absorb(other: States): void {
    for (const [group, windows] of other.groups) {
      for (const [start, states] of windows) {
        const row = this.row(group, start)
        states.forEach((state, position) => this.merge(row, position, state))
      }
    }
  }
}
