import { overlap, type Span } from '@influx-orm/core/internal/time'
import { spanOf } from '../query/scope.js'
import type { Aggregation } from './check.js'
import type { Numeric, SegmentReducer, StepReducer } from './definitions/definition.js'
import type { Group } from './groups.js'
import { checkRows } from './limits.js'
import type { States } from './states.js'

/** One series' latest value, and its steps in the window that it has reached, by group. */
interface Trail {
  time: bigint
  value: unknown
  group: Group
  window: bigint | undefined
  steps: Map<Group, unknown> | undefined
}

/**
 * Joins the consecutive values of each series into steps, for one aggregate. A series' values must come oldest
 * first, but series may be interleaved. It holds one value for each series, whatever the range.
 */
export class StepTracker {
  readonly #trails = new Map<string, Trail>()
  readonly #range: Span

  /** `earlier` has the values of the pieces that were read before. It changes only in {@link commit}. */
  constructor(
    private readonly query: Aggregation,
    private readonly position: number,
    private readonly reducer: StepReducer | SegmentReducer,
    private readonly states: States,
    private readonly earlier?: StepTracker,
  ) {
    this.#range = spanOf(query)
  }

  /** A tracker for one attempt to read the next piece. */
  fork(states: States): StepTracker {
    return new StepTracker(this.query, this.position, this.reducer, states, this)
  }

  /** Keeps what a successful attempt has read. */
  commit(): void {
    const { earlier } = this
    for (const [series, trail] of this.#trails) earlier!.#remember(series, trail)
  }

  add(series: string, group: Group, time: bigint, value: unknown): void {
    const { reducer } = this
    const trail = this.#trails.get(series) ?? this.#resume(series)
    if (!trail) return this.#remember(series, { time, value, group, window: undefined, steps: undefined })
    if (reducer.input === 'steps') this.#addStep(reducer, trail, group, time, value as Numeric)
    else if (reducer.interpolate === 'previous') this.#hold(reducer, trail, time)
    else this.#interpolate(reducer, trail, time, Number(value))
    trail.time = time
    trail.value = value
    trail.group = group
  }

  /** Ends every series. A last value holds until the end of the range or the present, whichever is earlier. */
  finish(): void {
    const { reducer } = this
    for (const trail of this.#trails.values()) {
      if (reducer.input === 'steps') this.#closeWindow(trail)
      else if (reducer.interpolate === 'previous') this.#hold(reducer, trail, this.query.now)
    }
  }

  #remember(series: string, trail: Trail): void {
    checkRows(this.#trails.set(series, trail).size, 'series')
  }

  #resume(series: string): Trail | undefined {
    const known = this.earlier && this.earlier.#trails.get(series)
    const trail = known && { ...known, steps: known.steps && new Map(known.steps) }
    if (trail) this.#remember(series, trail)
    return trail
  }

  #addStep(reducer: StepReducer, trail: Trail, group: Group, time: bigint, value: Numeric): void {
    if (time < this.#range.start) return
    const window = this.query.windows?.at(time).start ?? 0n
    if (window !== trail.window) this.#closeWindow(trail)
    trail.window = window
    const steps = (trail.steps ??= new Map())
    const state: unknown = steps.get(group) ?? reducer.create()
    steps.set(group, reducer.add(state, trail.value as Numeric, value, Number(time - trail.time)))
  }

  #closeWindow({ steps, window }: Trail): void {
    for (const [group, state] of steps ?? [])
      this.states.merge(this.states.row(group, window!), this.position, state)
    steps?.clear()
  }

  #hold(reducer: SegmentReducer, trail: Trail, until: bigint): void {
    const { maxGap } = this.query
    const stop = maxGap !== undefined && trail.time + maxGap < until ? trail.time + maxGap : until
    this.#addSegments(reducer, trail, stop, () => trail.value)
  }

  #interpolate(reducer: SegmentReducer, trail: Trail, stop: bigint, to: number): void {
    const { maxGap } = this.query
    const length = stop - trail.time
    if (maxGap !== undefined && length > maxGap) return
    const from = Number(trail.value)
    const valueAt = (time: bigint): number =>
      time === stop ? to : from + ((to - from) * Number(time - trail.time)) / Number(length)
    this.#addSegments(reducer, trail, stop, valueAt)
  }

  /** Adds the time from a trail's value until `until`, as far as it is in the range, cut at the windows' edges. */
  #addSegments(
    reducer: SegmentReducer,
    trail: Trail,
    until: bigint,
    valueAt: (time: bigint) => unknown,
  ): void {
    const { position } = this
    const inRange = overlap(this.#range, { start: trail.time, stop: until })
    for (let start = inRange.start; start < inRange.stop;) {
      const window = this.query.windows?.at(start)
      const stop = window && window.stop < inRange.stop ? window.stop : inRange.stop
      const row = this.states.row(trail.group, window?.start ?? 0n)
      row[position] = reducer.add(
        row[position] ?? reducer.create(),
        valueAt(start),
        valueAt(stop),
        Number(stop - start),
      )
      start = stop
    }
  }
}
