import { once } from 'node:events'
import { hostname } from 'node:os'
import type { Repository } from '@influx-orm/mapping'
import { stringify, type Options } from 'csv-stringify/sync'
import type { Response } from 'express'
import type { HttpRequest } from '../models.js'
import type { Period } from './period.js'
import { whileConnected } from './while-connected.js'

const CSV: Options = {
  columns: ['time', 'method', 'route', 'status', 'durationMs', 'path', 'userAgent'],
  cast: { date: (date) => date.toISOString() },
  // Callers choose the path and the user agent. A leading ' keeps a spreadsheet from running them.
  escape_formulas: true,
  quoted_string: true,
}

/** Streams a period's requests as CSV, no faster than the browser takes them. */
export async function exportRequests(
  requests: Repository<HttpRequest>,
  { start, stop }: Period,
  response: Response,
): Promise<void> {
  const signal = whileConnected(response)
  const rows = requests.stream({ range: { start, stop }, where: { host: hostname() } }, { signal })

  // Nothing is sent before the database has responded, so its failure can still become a 503.
  const send = (batch: readonly HttpRequest[]): boolean => {
    const header = !response.headersSent
    if (header) response.attachment('requests.csv')
    return response.write(stringify([...batch], { ...CSV, header }))
  }

  for await (const batch of rows.batches()) {
    if (!send(batch)) await once(response, 'drain', { signal })
  }
  if (!response.headersSent) send([])
  response.end()
}
