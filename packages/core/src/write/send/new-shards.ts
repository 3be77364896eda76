import { cursorIn } from '../../bytes/cursor.js'
import type { Batch } from '../batch/batch.js'
import { millisecondsOf, skipSameTime } from '../batch/line-time.js'

const WEEK = 604_800_000

/** InfluxDB 1 and 2 create a shard for each new week, and time out a request that needs hundreds. */
const MAX_NEW_WEEKS = 10

/** The leading lines of a batch that may be sent now. */
export interface Admission {
  /** How many lines. With 0, wait for {@link NewShardLimit.change} and ask again. */
  readonly count: number
  /** The weeks among these lines that no successful request has written to yet. */
  readonly weeks: readonly number[]
}

/** Limits how many previously unwritten weeks the requests in flight may cover in total. */
export class NewShardLimit {
  readonly #written = new Set<number>()
  readonly #inFlight = new Set<Admission>()
  readonly #waiting: (() => void)[] = []
  #isDisabled = false

  /** Admits all lines from now on. */
  disable(): void {
    this.#isDisabled = true
  }

  /** Admits as many leading lines as the limit allows. Call `finish` once their request has ended. */
  admit({ bytes, ends }: Batch): Admission {
    if (this.#isDisabled) return { count: ends.length, weeks: [] }
    const pending = new Set<number>()
    for (const { weeks } of this.#inFlight) for (const week of weeks) pending.add(week)
    const weeks: number[] = []
    const cursor = cursorIn(bytes)
    let count = 0
    while (count < ends.length) {
      const time = millisecondsOf(bytes, cursor, ends[count]!)
      const week = Math.floor(time / WEEK)
      if (!this.#written.has(week) && !weeks.includes(week)) {
        if (pending.size === MAX_NEW_WEEKS && !pending.has(week)) break
        pending.add(week)
        weeks.push(week)
      }
      // Times in the same 100 seconds are in the same week, because a week is a multiple of 100 seconds.
      count = skipSameTime(cursor, ends, count, time)
    }
    const admission = { count, weeks }
    if (weeks.length > 0) this.#inFlight.add(admission)
    return admission
  }

  /** `hasShards` says whether the server stored the lines, and so has the shards of their weeks. */
  finish(admission: Admission, hasShards: boolean): void {
    if (!this.#inFlight.delete(admission)) return
    if (hasShards) for (const week of admission.weeks) this.#written.add(week)
    for (const resolve of this.#waiting.splice(0)) resolve()
  }

  /** Resolves when a request with new weeks has ended, or at once if none is in flight. */
  change(): Promise<void> {
    return new Promise((resolve) => (this.#inFlight.size === 0 ? resolve() : this.#waiting.push(resolve)))
  }
}
