import type { Target } from '../../support/targets.js'

const DIALECTS = { 1: ['influxql'], 2: ['influxql', 'flux'], 3: ['sql', 'influxql'] } as const

function over(target: Target, sqlTransport: 'flight' | 'http'): Target {
  return {
    ...target,
    options: (bucket) => ({ ...target.options(bucket), sqlTransport }),
    connect: (options) => target.connect({ sqlTransport, ...options }),
  }
}

/** Each target with each dialect that it has, and with SQL over each transport. Vitest cuts a longer name short. */
export function withDialects(all: Target[]) {
  return all.flatMap((target) =>
    DIALECTS[target.generation].flatMap(
      (dialect): { name: string; target: Target; dialect: typeof dialect }[] =>
        dialect === 'sql'
          ? (['flight', 'http'] as const).map((transport) => ({
              name: `${target.name}, ${transport === 'flight' ? 'flight' : 'sql'}`,
              target: over(target, transport),
              dialect,
            }))
          : [{ name: `${target.name}, ${dialect}`, target, dialect }],
    ),
  )
}
