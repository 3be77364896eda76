import { hostname } from 'node:os'
import type { Repository } from '@influx-orm/mapping'
import type { HttpRequest, MachineSample } from '../models.js'
import type { Period } from './period.js'

interface Repositories {
  requests: Repository<HttpRequest>
  samples: Repository<MachineSample>
}

const TRAFFIC = {
  count: { count: 'durationMs' },
  median: { median: 'durationMs' },
  p95: { percentile: ['durationMs', 95] },
} as const

/** All that the page shows. The database does the arithmetic, so the answer is small for any period. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- The queries give the type.
export async function readDashboard(
  { requests, samples }: Repositories,
  period: Period,
  signal: AbortSignal,
) {
  const { start, stop, windowSeconds } = period
  const range = { start, stop }
  const where = { host: hostname() }
  const windows = { range, where, every: `${windowSeconds}s` }
  // The page asks again by itself, so it is better told at once.
  const options = { signal, timeout: '10s', retry: { maxRetries: 0 } }

  const [[latest], machine, traffic, errors, routes] = await Promise.all([
    samples.latest({ range: { start: '-30s' }, where }, options),
    samples.aggregate(
      {
        ...windows,
        select: {
          cpu: { mean: 'cpuPercent' },
          memory: { mean: 'memoryPercent' },
          loop: { max: 'loopDelayMs' },
        },
      },
      options,
    ),
    requests.aggregate({ ...windows, select: TRAFFIC }, options),
    requests.aggregate(
      { ...windows, where: { ...where, status: { gte: 400 } }, select: { count: TRAFFIC.count } },
      options,
    ),
    requests.aggregate({ range, where, groupBy: ['method', 'route'], select: TRAFFIC }, options),
  ])
  routes.sort((a, b) => b.count - a.count)
  return { ...where, ...period, latest, machine, traffic, errors, routes }
}
