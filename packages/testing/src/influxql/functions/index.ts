import { AGGREGATES } from './aggregates.js'
import type { Aggregate, Transformation } from './definition.js'
import { TRANSFORMATIONS } from './transformations.js'

/** Every function of more than one row. Those of one row are in `math.ts`. */
export const FUNCTIONS: ReadonlyMap<string, Aggregate | Transformation> = new Map<
  string,
  Aggregate | Transformation
>([
  ...Object.entries(AGGREGATES).map(([name, rest]) => [name, { kind: 'aggregate', ...rest }] as const),
  ...Object.entries(TRANSFORMATIONS).map(
    ([name, rest]) => [name, { kind: 'transformation', ...rest }] as const,
  ),
])

/** The functions that InfluxDB has and the fake has not. */
export const MISSING_FUNCTIONS: readonly string[] = [
  'chande_momentum_oscillator',
  'count_hll',
  'double_exponential_moving_average',
  'exponential_moving_average',
  'holt_winters',
  'holt_winters_with_fit',
  'kaufmans_adaptive_moving_average',
  'kaufmans_efficiency_ratio',
  'relative_strength_index',
  'sample',
  'sum_hll',
  'triple_exponential_derivative',
  'triple_exponential_moving_average',
]

export function selects(name: string): boolean {
  const definition = FUNCTIONS.get(name)
  return definition?.kind === 'aggregate' && definition.selects === true
}

export function isTopOrBottom(name: string): boolean {
  return name === 'top' || name === 'bottom'
}
