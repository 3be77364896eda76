import type { Target } from '../../support/targets.js'

const DIALECTS = { 1: ['influxql'], 2: ['influxql', 'flux'], 3: ['sql', 'influxql'] } as const

/** Each target with each dialect that it has. */
export function withDialects(all: Target[]) {
  return all.flatMap((target) =>
    DIALECTS[target.generation].map((dialect) => ({ name: `${target.name}, ${dialect}`, target, dialect })),
  )
}
