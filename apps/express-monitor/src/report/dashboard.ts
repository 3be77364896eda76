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

/** All the data that the page shows. It has only aggregates, so the response is small for any period. */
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
  // The page polls, so report a failure at once instead of retrying.
  const options = { signal, timeout: '10s', retry: { maxRetries: 0 } }

  const [[latest], machine, traffic, routes] = await Promise.all([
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
    requests.aggregate(
      { ...windows, select: { ...TRAFFIC, errors: { count: '*', where: { status: { gte: 400 } } } } },
      options,
    ),
    requests.aggregate(
      { range, where, groupBy: ['method', 'route'], select: TRAFFIC, orderBy: { count: 'desc' } },
      options,
    ),
  ])
  const errors = traffic.flatMap(({ time, errors: count }) => (count > 0 ? [{ time, count }] : []))
  return { ...where, ...period, latest, machine, traffic, errors, routes }
}
