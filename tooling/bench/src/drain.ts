import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { Child } from './child.js'
import { SHAPES } from './shapes.js'
import { replayServer, type Server } from './servers.js'
import type { Measured } from './worker.js'

export const HEAP_MEBIBYTES = 128
const CHUNK = 50_000

/** One spool, sent by a new process. */
export interface Drain extends Measured {
  readonly bytes: number
  readonly points: number
}

function sizeOf(directory: string): number {
  return readdirSync(directory).reduce((sum, name) => sum + statSync(join(directory, name)).size, 0)
}

/** Fills a spool to at least this size, while no request gets a response. Returns how many points it holds. */
async function fill(directory: string, bytes: number, { url, org }: Server): Promise<number> {
  const client = new InfluxClient({
    url,
    org,
    bucket: 'bench',
    timeout: 0,
    dispatcher: { dispatch: () => true },
  })
  const { model, sample } = SHAPES.typical
  const writer = new Repository<object>(client, model).writer({ spool: { directory, maxBytes: 2 * bytes } })
  let points = 0
  for (; sizeOf(directory) < bytes; points += CHUNK) {
    await writer.write(Array.from({ length: CHUNK }, (_, index) => sample(points + index)))
  }
  await client.close({ signal: AbortSignal.abort() })
  return points
}

/** Sends a spool of this size to the server that discards, from a process with a small heap. */
export async function measureDrain(mebibytes: number): Promise<Drain> {
  const load = { shape: 'typical', points: 1, repeats: 1 } as const
  const server = await replayServer(load)
  const directory = mkdtempSync(join(tmpdir(), 'influx-orm-bench-'))
  try {
    const points = await fill(directory, mebibytes * 2 ** 20, server)
    const bytes = sizeOf(directory)
    const { url, token, org } = server
    const job = { ...load, side: 'writer.drain', points, url, token, org, directory }
    const child = new Child('./worker.js', job, [`--max-old-space-size=${HEAP_MEBIBYTES}`])
    await child.ask()
    const measured = await child.ask<Measured>({ bucket: 'bench', check: false })
    await child.stop()
    return { ...measured, bytes, points }
  } finally {
    rmSync(directory, { recursive: true, force: true })
    await server.close()
  }
}
