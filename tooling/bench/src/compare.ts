import { Child } from './child.js'
import { Digest } from './digest.js'
import { samples, SHAPES } from './shapes.js'
import type { Load, Server } from './servers.js'
import type { Measured } from './worker.js'

/** Several sides that do the same work. */
export interface Comparison extends Load {
  readonly title: string
  readonly kind: 'read' | 'write'
  readonly server: 'replay' | 'real' | 'flight replay' | 'real 3'
  /** By label. The first is ours, and the second the peer that the headline ratio is about. */
  readonly sides: Readonly<Record<string, string>>
}

/** Each side's runs, by label. */
export type Runs = Map<string, Measured[]>

const WARM_UPS = 2

function expectedDigest({ shape, points, repeats, kind }: Comparison): string {
  const digest = new Digest(SHAPES[shape])
  const rows = samples(SHAPES[shape], points)
  for (let done = 0; done < (kind === 'write' ? repeats : 1); done++) digest.add(rows)
  return String(digest)
}

/** Starts the process of one side. */
export async function startSide(
  side: string,
  { shape, points, repeats }: Load,
  { url, token, org }: Server,
): Promise<Child> {
  const child = new Child('./worker.js', { side, shape, points, repeats, url, token, org })
  await child.ask()
  return child
}

/** Runs the sides in turn, round after round. The first round checks that each reads or writes the right data. */
export async function compare(comparison: Comparison, server: Server, rounds: number): Promise<Runs> {
  const expected = expectedDigest(comparison)
  const sides = []
  for (const [label, side] of Object.entries(comparison.sides)) {
    sides.push({ label, side, child: await startSide(side, comparison, server), runs: [] as Measured[] })
  }
  for (let round = -WARM_UPS; round < rounds; round++) {
    const check = round === -WARM_UPS
    // The order turns, so that no side always follows the same other.
    sides.push(sides.shift()!)
    for (const { label, side, child, runs } of sides) {
      let digest: string | undefined
      const run = async (bucket: string): Promise<void> => {
        const measured = await child.ask<Measured>({ bucket, check })
        digest = measured.digest
        if (round >= 0) runs.push(measured)
      }
      if (comparison.kind === 'read') await server.read(run)
      else digest = await server.write(run, check)
      const parsesNothing = comparison.kind === 'read' && side.startsWith('limit.')
      if (check && !parsesNothing && digest !== expected)
        throw new Error(`${label} gave ${String(digest)}, not ${expected}.`)
    }
  }
  for (const { child } of sides) await child.stop()
  const byLabel = new Map(sides.map(({ label, runs }) => [label, runs]))
  return new Map(Object.keys(comparison.sides).map((label) => [label, byLabel.get(label)!]))
}
