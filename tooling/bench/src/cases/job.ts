import type { ShapeName } from '../shapes.js'

/** What one process is to do, and where. */
export interface Job {
  /** The file of a client, and one of its `sides`, as in `ours.save`. */
  readonly side: string
  readonly shape: ShapeName
  /** The points of one response or write. */
  readonly points: number
  /** How often one run repeats them. */
  readonly repeats: number
  readonly url: string
  readonly token: string
  readonly org: string
  /** A spool that is already filled. */
  readonly directory?: string
}

/** The timed work. It returns the rows that it kept. One that streams keeps them only for a `check`. */
export type Run = (bucket: string, check?: boolean) => Promise<object[] | undefined>

export const BATCH = 5_000

export function batches<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / BATCH) }, (_, index) =>
    items.slice(index * BATCH, (index + 1) * BATCH),
  )
}

/** Makes a run of many small calls, one after another. */
export function repeated({ repeats }: Job, run: Run): Run {
  return async (bucket) => {
    for (let done = 1; done < repeats; done++) await run(bucket)
    return run(bucket)
  }
}
