import { overlap, type Span } from '@influx-orm/core/internal/time'
import { spanOf } from '../query/scope.js'
import type { Aggregation } from './check.js'
import type { Numeric, SegmentReducer, StepReducer } from './definitions/definition.js'
import type { Group } from './groups.js'
import { checkRows } from './limits.js'
import type { States } from './states.js'

/** One series' latest value, and the reduced steps of its current window, by group. */
interface SeriesState {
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
  readonly #series = new Map<string, SeriesState>()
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
    for (const [series, last] of this.#series) earlier!.#remember(series, last)
  }

  add(series: string, group: Group, time: bigint, value: unknown): void {
    const { reducer } = this
    const last = this.#series.get(series) ?? this.#resume(series)
    if (!last) return this.#remember(series, { time, value, group, window: undefined, steps: undefined })
    if (reducer.input === 'steps') this.#addStep(reducer, last, group, time, value as Numeric)
    else if (reducer.interpolate === 'previous') this.#hold(reducer, last, time)
    else this.#interpolate(reducer, last, time, Number(value))
    last.time = time
    last.value = value
    last.group = group
  }

  /** Ends every series. A last value holds until the end of the range or the present, whichever is earlier. */
  finish(): void {
    const { reducer } = this
    for (const last of this.#series.values()) {
      if (reducer.input === 'steps') this.#closeWindow(last)
      else if (reducer.interpolate === 'previous') this.#hold(reducer, last, this.query.now)
    }
  }

  #remember(series: string, last: SeriesState): void {
    checkRows(this.#series.set(series, last).size, 'series')
  }

  #resume(series: string): SeriesState | undefined {
    const known = this.earlier && this.earlier.#series.get(series)
    const last = known && { ...known, steps: known.steps && new Map(known.steps) }
    if (last) this.#remember(series, last)
    return last
  }

  #addStep(reducer: StepReducer, last: SeriesState, group: Group, time: bigint, value: Numeric): void {
    if (time < this.#range.start) return
    const window = this.query.windows?.at(time).start ?? 0n
    if (window !== last.window) this.#closeWindow(last)
    last.window = window
    const steps = (last.steps ??= new Map())
    const state: unknown = steps.get(group) ?? reducer.create()
    steps.set(group, reducer.add(state, last.value as Numeric, value, Number(time - last.time)))
  }

  #closeWindow({ steps, window }: SeriesState): void {
    for (const [group, state] of steps ?? [])
      this.states.merge(this.states.row(group, window!), this.position, state)
    steps?.clear()
  }

  #hold(reducer: SegmentReducer, last: SeriesState, until: bigint): void {
    const { maxGap } = this.query
    const stop = maxGap !== undefined && last.time + maxGap < until ? last.time + maxGap : until
    this.#addSegments(reducer, last, stop, () => last.value)
  }

  #interpolate(reducer: SegmentReducer, last: SeriesState, stop: bigint, to: number): void {
    const { maxGap } = this.query
    const length = stop - last.time
    if (maxGap !== undefined && length > maxGap) return
    const from = Number(last.value)
    const valueAt = (time: bigint): number =>
      time === stop ? to : from + ((to - from) * Number(time - last.time)) / Number(length)
    this.#addSegments(reducer, last, stop, valueAt)
  }

  /** Adds the time from a series' latest value until `until`, as far as it is in the range, cut at the windows' edges. */
  #addSegments(
    reducer: SegmentReducer,
    last: SeriesState,
    until: bigint,
    valueAt: (time: bigint) => unknown,
  ): void {
    const { position } = this
    const inRange = overlap(this.#range, { start: last.time, stop: until })
    for (let start = inRange.start; start < inRange.stop;) {
      const window = this.query.windows?.at(start)
      const stop = window && window.stop < inRange.stop ? window.stop : inRange.stop
      const row = this.states.row(last.group, window?.start ?? 0n)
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
