import type { Target } from '../../support/targets.js'

/** Each target with each dialect that it is promised to answer in. */
export function withDialects(all: Target[]) {
  return all.flatMap((target) =>
    (target.generation === 2 ? (['influxql', 'flux'] as const) : (['influxql'] as const)).map((dialect) => ({
      name: `${target.name}, ${dialect}`,
      target,
      dialect,
    })),
  )
}
