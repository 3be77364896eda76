import { cpus, freemem, hostname, totalmem } from 'node:os'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import type { InfluxClient, WriterOptions } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { MachineSample } from '../models.js'

const LOOP_RESOLUTION_MS = 10

/** The milliseconds that all processors have spent since the machine started. */
function cpuTime(): { busy: number; idle: number } {
  const time = { busy: 0, idle: 0 }
  for (const { times } of cpus()) {
    time.busy += times.user + times.nice + times.sys + times.irq
    time.idle += times.idle
  }
  return time
}

function percent(part: number, whole: number): number {
  return whole > 0 ? (100 * part) / whole : 0
}

/** Records a sample of this machine at each interval, until the returned function is called. */
export function startSampler(
  client: InfluxClient,
  intervalMs = 1000,
  writerOptions?: WriterOptions,
): () => void {
  const writer = new Repository(client, MachineSample).writer(writerOptions)
  const loop = monitorEventLoopDelay({ resolution: LOOP_RESOLUTION_MS })
  let before = cpuTime()

  const timer = setInterval(() => {
    const now = cpuTime()
    const busy = now.busy - before.busy
    writer.push({
      host: hostname(),
      cpuPercent: percent(busy, busy + now.idle - before.idle),
      memoryPercent: percent(totalmem() - freemem(), totalmem()),
      // The histogram is in nanoseconds, and each value includes the timer's own interval.
      loopDelayMs: Math.max(0, loop.max / 1e6 - LOOP_RESOLUTION_MS),
    })
    before = now
    loop.reset()
  }, intervalMs)

  loop.enable()
  return () => {
    clearInterval(timer)
    loop.disable()
  }
}
