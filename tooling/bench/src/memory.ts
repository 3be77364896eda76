import { execFileSync } from 'node:child_process'
import { startSide } from './compare.js'
import { replayServer } from './servers.js'
import type { Measured } from './worker.js'

/** One way of streaming, at two sizes. */
export interface Growth {
  readonly title: string
  readonly small: Measured[]
  readonly large: Measured[]
}

/** Streams 500,000 and 5,000,000 entities, each run in a new process, since a peak is never forgotten. */
export async function measureGrowth(title: string, side: string, rounds: number): Promise<Growth> {
  const growth: Growth = { title, small: [], large: [] }
  for (const [runs, repeats] of [
    [growth.small, 5],
    [growth.large, 50],
  ] as const) {
    const load = { shape: 'typical', points: 100_000, repeats } as const
    const server = await replayServer(load, true)
    for (let round = 0; round < rounds; round++) {
      const child = await startSide(side, load, server)
      runs.push(await child.ask<Measured>({ bucket: 'bench', check: false }))
      await child.stop()
    }
    await server.close()
  }
  return growth
}

const OURS = "await import('@influx-orm/core'); await import('@influx-orm/mapping')"
const IMPORTS = {
  undici: "await import('undici')",
  'core and mapping': OURS,
  "With undici's pool, which the first request loads": `${OURS}; await import('undici/lib/dispatcher/pool.js')`,
}

/** The milliseconds that imports take in new processes. */
export function measureImports(rounds: number): Map<string, number[]> {
  const times = new Map(Object.keys(IMPORTS).map((label) => [label, [] as number[]]))
  for (let round = 0; round < rounds; round++) {
    for (const [label, imports] of Object.entries(IMPORTS)) {
      const program = `const start = performance.now(); ${imports}; console.log(String(performance.now() - start))`
      const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
        cwd: import.meta.dirname,
      })
      times.get(label)!.push(Number(output))
    }
  }
  return times
}
