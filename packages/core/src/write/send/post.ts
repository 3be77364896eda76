import { isRecord, oneLine } from '../../util/checks.js'
import type { Precision } from '../../config/options.js'
import { splitBucket } from '../../config/buckets.js'
import type { Connection } from '../../connection.js'
import { HttpError } from '../../errors.js'
import type { HttpRequest } from '../../http/transport.js'
import type { Batch } from '../batch/batch.js'
import type { WriteSettings } from '../options.js'
import { escapeForV3, shortenTimes } from './wire-format.js'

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

/** The `message` of a JSON body that reports invalid lines. */
function rejectionIn(body: string): string | undefined {
  try {
    const json: unknown = JSON.parse(body)
    return isRecord(json) && json.code === 'invalid' && typeof json.message === 'string'
      ? json.message
      : undefined
  } catch {
    return undefined
  }
}

/** Sends one batch once, escaped as this server version needs. Resolves if all of it is acknowledged. */
export async function postBatch(
  connection: Connection,
  settings: WriteSettings,
  batch: Batch,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { timeout, gzip } = settings
  const doubled = escapeForV3(batch)
  const sent = doubled && (await connection.generation({ signal, timeout })) === 3 ? doubled : batch
  const short = settings.precision === 'ns' ? undefined : shortenTimes(sent, settings.precision)
  const target = route(connection, settings, short ? settings.precision : 'ns')

  batch.lease?.retain()
  const response = await connection.transport.send({
    method: 'POST',
    ...target,
    headers: HEADERS,
    body: short ?? sent.bytes,
    isWrite: true,
    gzip,
    timeout,
    signal,
  })
  const { status, headers } = response
  if (status === 204) {
    // InfluxDB responds only after it has read the body, so the buffer can be reused. After an error or a
    // relay's response, a socket may still be sending the bytes, and a user's dispatcher may keep them. In
    // those cases the buffer is left to the garbage collector.
    if ('x-influxdb-version' in headers && !connection.settings.dispatcher) batch.lease?.release()
    return
  }
  const body = await response.text()
  const reason = status === 201 ? rejectionIn(body) : undefined
  if (reason !== undefined) {
    const message = `POST ${connection.settings.url}${target.path} gave 201: ${oneLine(reason)}.`
    throw new HttpError('write_rejected', message, { status, reason })
  }
  // A sign-in page with status 200 is not an acknowledgement.
  if (!/^\s*(\{\s*\}\s*)?$/.test(body)) throw response.unexpected(body)
}
