import { VALUE_KINDS } from '@influx-orm/core/internal'
import type { Figure } from './check.js'
import { keepsType } from './figures.js'
import type { Fill } from './types.js'

function constant(figure: Figure, value: number): unknown {
  const { type, convert } = figure.column
  const kind = !keepsType(figure) ? 'number' : convert ? undefined : VALUE_KINDS[type ?? 'float']
  if (kind === 'bigint' && Number.isInteger(value)) return BigInt(value)
  return kind === 'number' ? value : null
}

function interpolate(values: unknown[], starts: readonly bigint[]): void {
  let known = -1
  values.forEach((value, index) => {
    if (typeof value !== 'number') return
    const from = values[known] as number
    for (let gap = known + 1; known >= 0 && gap < index; gap++) {
      const share = Number(starts[gap]! - starts[known]!) / Number(starts[index]! - starts[known]!)
      values[gap] = from + (value - from) * share
    }
    known = index
  })
}

/** Fills the nulls among one figure's values, whose windows begin at `starts`. What cannot be filled stays null. */
export function fillGaps(values: unknown[], starts: readonly bigint[], figure: Figure, fill: Fill): void {
  if (fill === 'linear') return interpolate(values, starts)
  const fixed = typeof fill === 'number' ? constant(figure, fill) : null
  for (let index = 0; index < values.length; index++) {
    values[index] ??= fill === 'previous' ? (values[index - 1] ?? null) : fixed
  }
}
