import type { Precision } from '../config/options.js'
import { splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import type { HttpRequest } from '../http/transport.js'
import type { Batch } from './batch.js'
import type { WriteSettings } from './options.js'
import { forGeneration3, shortenTimes } from './wire-forms.js'

const V1_PRECISION: Readonly<Record<Precision, string>> = { ns: 'n', us: 'u', ms: 'ms', s: 's' }
const HEADERS = { 'content-type': 'text/plain; charset=utf-8' }

function route(
  { settings: client }: Connection,
  { bucket, consistency }: WriteSettings,
  precision: Precision,
): Pick<HttpRequest, 'path' | 'query'> {
  return client.database === undefined
    ? { path: '/api/v2/write', query: { org: client.org, bucket, precision, consistency } }
    : { path: '/write', query: { ...splitBucket(bucket), precision: V1_PRECISION[precision], consistency } }
}

/**
 * Sends one batch once, in the form that this server reads as meant. Returns whether its bytes are sure to be
 * needed no more: InfluxDB answers after reading them, but a relay may not, and a user's dispatcher may keep them.
 */
export async function postBatch(
  connection: Connection,
  settings: WriteSettings,
  batch: Batch,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const { timeout, gzip } = settings
  const doubled = forGeneration3(batch)
  const sent = doubled && (await connection.generation({ signal, timeout })) === 3 ? doubled : batch
  const short = settings.precision === 'ns' ? undefined : shortenTimes(sent, settings.precision)

  const response = await connection.transport.send({
    method: 'POST',
    ...route(connection, settings, short ? settings.precision : 'ns'),
    headers: HEADERS,
    body: short ?? sent.bytes,
    isWrite: true,
    gzip,
    timeout,
    signal,
  })
  if (response.status === 204)
    return 'x-influxdb-version' in response.headers && connection.settings.dispatcher === undefined
  // A sign-in page with status 200 is no acknowledgement.
  const text = await response.text()
  if (!/^\s*(\{\s*\}\s*)?$/.test(text)) throw response.unexpected(text)
  return false
}
