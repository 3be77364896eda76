// The process that writes the points, and that the outage check kills. It gets one Task, and sends Reports.

import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import { InfluxClient, type ClientOptions, type WriteStats } from '@influx-orm/core'
import { pointOf, POINTS } from './points.js'

export interface Task {
  readonly client: ClientOptions
  /** The spool's directory. Without one, the writer's buffer is in memory. */
  readonly directory: string | undefined
  /** The first point whose `write` has not resolved in an earlier process. */
  readonly from: number
}

export interface Report extends WriteStats {
  /** How many points' `write` has resolved, in all processes. */
  readonly written: number
  /** How many points this process found in the spool. */
  readonly recovered: number
}

const CHUNK = 1_000
/** A spool would take all points in seconds. Staying only this far ahead spreads the writes over the whole run. */
const MAX_AHEAD = 200_000

process.on('disconnect', () => process.exit(1))
const [task] = (await once(process, 'message')) as [Task]
const client = new InfluxClient({ ...task.client, proxy: false })
const spool = task.directory === undefined ? undefined : { directory: task.directory }
const writer = client.writer({ spool, onAcknowledge: report, onRetry: report })
const recovered = writer.stats.buffered
let written = task.from

function report(): Promise<void> {
  const message: Report = { ...writer.stats, written, recovered }
  return new Promise((resolve) => process.send!(message, () => resolve()))
}

await report()
while (written < POINTS) {
  while (writer.stats.buffered > MAX_AHEAD) await delay(5)
  await writer.write(Array.from({ length: CHUNK }, (_, index) => pointOf(written + index)))
  written += CHUNK
  await report()
}
await client.close()
await report()
process.exit(0)
