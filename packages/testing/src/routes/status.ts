import { formatRfc3339, now } from '@influx-orm/core/internal/time'
import { formatGoDuration } from '../go/duration.js'
import { json, NO_CONTENT, type OpenRequest, type OpenRoute, type Reply } from '../http/route.js'

/** The release whose behaviour the fake has. */
export const VERSION = 'v2.9.1'

function health(): Reply {
  const message = 'ready for queries and writes'
  return json(200, {
    name: 'influxdb',
    message,
    status: 'pass',
    checks: [],
    version: VERSION,
    commit: 'none',
  })
}

function ready({ instance: { startedAt } }: OpenRequest): Reply {
  return json(200, {
    status: 'ready',
    started: formatRfc3339(startedAt),
    up: formatGoDuration(now() - startedAt),
  })
}

const HANDLERS = { '/health': health, '/ready': ready, '/ping': () => NO_CONTENT }

export const statusRoutes: readonly OpenRoute[] = Object.entries(HANDLERS).flatMap(([path, handle]) =>
  (['GET', 'HEAD'] as const).map((method) => ({ method, path, kind: 'health', auth: 'none', handle })),
)
