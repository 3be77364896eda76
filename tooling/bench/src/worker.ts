// One side of one comparison, in a process of its own, so that no side warms up or litters another's heap.
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Job, Run } from './cases/job.js'
import { Digest } from './digest.js'
import { SHAPES } from './shapes.js'

/** One run's results. Times are milliseconds. */
export interface Measured {
  readonly time: number
  readonly cpu: number
  /** The longest that the event loop was held. */
  readonly stall: number
  readonly peakMegabytes: number
  readonly digest: string | undefined
}

const job = JSON.parse(process.argv[2]!) as Job
const [file, name] = job.side.split('.') as [string, string]
const { sides } = (await import(`./cases/${file}.js`)) as { sides: Record<string, (job: Job) => Run> }
const run = sides[name]!(job)

async function measure({ bucket, check }: { bucket: string; check: boolean }): Promise<Measured> {
  globalThis.gc?.()
  const delays = monitorEventLoopDelay({ resolution: 2 })
  delays.enable()
  await sleep(5)
  const [cpuBefore, before] = [process.cpuUsage(), performance.now()]
  const rows = await run(bucket, check)
  const [{ user, system }, time] = [process.cpuUsage(cpuBefore), performance.now() - before]
  await sleep(5)
  delays.disable()
  return {
    time,
    cpu: (user + system) / 1000,
    stall: delays.max / 1e6,
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
    digest: check && rows ? String(new Digest(SHAPES[job.shape]).add(rows)) : undefined,
  }
}

process.on(
  'message',
  (request: Parameters<typeof measure>[0]) =>
    void measure(request).then((measured) => process.send!(measured)),
)
process.on('disconnect', () => process.exit())
process.send!('ready')
