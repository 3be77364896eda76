import { compareOrdered } from '../go/strings.js'
import type { Column, FieldValue } from './state.js'

export function append(column: Column, time: bigint, value: FieldValue): void {
  const { times } = column
  if (column.sorted && times.length > 0 && time <= times[times.length - 1]!) column.sorted = false
  times.push(time)
  column.values.push(value)
}

/** Sorts a column by time. Of several values at one time, the last one written stays. */
function settle(column: Column): void {
  const { times, values } = column
  const order = Array.from(times, (_, index) => index).sort((a, b) => compareOrdered(times[a]!, times[b]!))
  const kept = order.filter(
    (index, rank) => rank + 1 === order.length || times[order[rank + 1]!] !== times[index],
  )
  column.times = kept.map((index) => times[index]!)
  column.values = kept.map((index) => values[index]!)
  column.sorted = true
}

/** How many of the sorted times are before `time`. */
export function countBefore(times: readonly bigint[], time: bigint): number {
  let low = 0
  for (let high = times.length; low < high;) {
    const middle = (low + high) >>> 1
    if (times[middle]! < time) low = middle + 1
    else high = middle
  }
  return low
}

/**
 * Sorts the column if needed, and returns the index range of the times from `start` (inclusive) to `stop`
 * (exclusive).
 */
export function span(column: Column, start: bigint, stop: bigint): [from: number, to: number] {
  if (!column.sorted) settle(column)
  const from = countBefore(column.times, start)
  return [from, Math.max(from, countBefore(column.times, stop))]
}
