import { invalid } from '@influx-orm/core/internal/util'

/** The most rows, groups or series that one query may hold. */
const MAX_ROWS = 1_000_000
/** The most values that one query may hold for medians, percentiles and distinct counts. */
const MAX_VALUES = 10_000_000

/** Throws if a query holds too many of something that grows with its result. */
export function checkRows(count: number, what: 'rows' | 'groups' | 'series'): void {
  if (count <= MAX_ROWS) return
  const fix = {
    rows: 'lengthen every, or group by less',
    groups: 'or group by less',
    series: 'or add conditions',
  }
  throw invalid(
    'aggregate',
    `would give over ${MAX_ROWS} ${what}, which is its limit. Narrow the range, ${fix[what]}.`,
  )
}

/** Throws if a query holds too many values. */
export function checkValues(count: number): void {
  if (count <= MAX_VALUES) return
  throw invalid(
    'aggregate',
    `would hold over ${MAX_VALUES} values for median, percentile and countDistinct, which is its limit. Narrow the range.`,
  )
}
