import type { Comparison, Runs } from '../compare.js'
import type { Measured } from '../worker.js'

export interface Result {
  readonly comparison: Comparison
  readonly runs: Runs
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

export function medianOf(
  runs: readonly Measured[],
  metric: 'time' | 'cpu' | 'stall' | 'peakMegabytes',
): number {
  return median(runs.map((run) => run[metric]))
}

/** A side's time over ours in each round, so that a slow minute of the machine falls on both. */
export function ratios({ runs }: Result, label: string): number[] {
  const [ours] = runs.values()
  return runs.get(label)!.map((run, round) => run.time / ours![round]!.time)
}

/** The label of the peer that a comparison is about. */
export function peerOf({ comparison }: Result): string {
  return Object.keys(comparison.sides)[1]!
}
