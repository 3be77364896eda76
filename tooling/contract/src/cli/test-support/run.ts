import type { ClientOptions, InfluxClient } from '@influx-orm/core'
import { EventEmitter } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Readable, Writable } from 'node:stream'
import { onTestFinished } from 'vitest'
import { main } from '../../../../../packages/cli/src/command.js'
import type { Target } from '../../support/targets.js'

interface Setting {
  env?: Record<string, string | undefined>
  stdin?: string
  isTTY?: boolean
  /** Emits the signals of the process. */
  signals?: EventEmitter
}

/** Runs the command in this process. */
export async function run(
  args: string[],
  { env = {}, stdin = '', isTTY = false, signals = new EventEmitter() }: Setting = {},
) {
  const output = { stdout: '', stderr: '' }
  const stream = (name: keyof typeof output) =>
    new Writable({
      write(chunk, _, done) {
        output[name] += String(chunk)
        done()
      },
    })
  const streams = {
    stdin: Readable.from([stdin]),
    stdout: stream('stdout'),
    stderr: Object.assign(stream('stderr'), { isTTY }),
  }
  const code = await main(args, Object.assign(signals, streams, { env }))
  return { code, ...output }
}

/** The environment that names a client's bucket, or with `INFLUX_TO` a copy's target. */
export function envOf(
  target: Target,
  client: Pick<InfluxClient, 'bucket'>,
  prefix = 'INFLUX',
): Record<string, string> {
  const options: ClientOptions = target.options(client.bucket!)
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [`${prefix}_${name.toUpperCase()}`, String(value)]),
  )
}

/** A folder that is gone when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'influx-orm-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  return folder
}
