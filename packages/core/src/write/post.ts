import { LINE_FEED, SPACE, ZERO } from '../bytes/ascii.js'
import type { Precision } from '../config/options.js'
import { splitBucket } from '../config/buckets.js'
import type { Connection } from '../connection.js'
import type { HttpRequest } from '../http/transport.js'
import { parseLine } from '../line-protocol/parse-line.js'
import { Batch } from './batch.js'
import type { WriteSettings } from './options.js'

const ZEROS: Readonly<Record<Precision, number>> = { ns: 0, us: 3, ms: 6, s: 9 }
const V1_PRECISION: Readonly<Record<Precision, string>> = { ns: 'n', us: 'u', ms: 'ms', s: 's' }
const HEADERS = { 'content-type': 'text/plain; charset=utf-8' }

const ESCAPE_OR_BACKSLASH = /\\[,= ]|\\/g
const STRING_ESCAPE_OR_BACKSLASH = /="[^"\\]*(?:\\.[^"\\]*)*"|\\[,= ]|\\/gs

/** InfluxDB 3 reads two backslashes in a name or tag as one, where 1 and 2 read two. */
function doubleBackslashes(line: string): string {
  if (!line.includes('\\\\')) return line
  const { seriesLength } = parseLine(line)
  const double = (match: string): string => (match === '\\' ? '\\\\' : match)
  return (
    line.slice(0, seriesLength).replace(ESCAPE_OR_BACKSLASH, double) +
    line.slice(seriesLength).replace(STRING_ESCAPE_OR_BACKSLASH, double)
  )
}

/** The batch with this many zeros cut from each time, or `undefined` if a time is finer: one that was stamped. */
function shortenTimes({ bytes, ends }: Batch, zeros: number): Buffer | undefined {
  const short = Buffer.from(bytes)
  let length = 0
  let start = 0
  for (const end of ends) {
    const isEpoch = bytes[end - 2] === ZERO && bytes[end - 3] === SPACE
    const cut = end - 1 - (isEpoch ? 0 : zeros)
    for (let at = cut; at < end - 1; at++) if (bytes[at] !== ZERO) return undefined
    short.copyWithin(length, start, cut)
    length += cut - start
    short[length++] = LINE_FEED
    start = end
  }
  return short.subarray(0, length)
}

function route(
  { settings: client }: Connection,
  { bucket, consistency }: WriteSettings,
  precision: Precision,
): Pick<HttpRequest, 'path' | 'query'> {
  return client.database === undefined
    ? { path: '/api/v2/write', query: { org: client.org, bucket, precision, consistency } }
    : { path: '/write', query: { ...splitBucket(bucket), precision: V1_PRECISION[precision], consistency } }
}

/** Sends one batch once, in the form that this server reads as meant. */
export async function postBatch(
  connection: Connection,
  settings: WriteSettings,
  batch: Batch,
  signal: AbortSignal | undefined,
): Promise<void> {
  const { timeout, gzip } = settings
  let sent = batch
  if (batch.bytes.includes('\\\\')) {
    const doubled = Batch.of(batch.lines().map(doubleBackslashes))
    const matters = doubled.bytes.length !== batch.bytes.length
    if (matters && (await connection.generation({ signal, timeout })) === 3) sent = doubled
  }
  const short = settings.precision === 'ns' ? undefined : shortenTimes(sent, ZEROS[settings.precision])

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
  if (response.status === 204) return
  // A sign-in page with status 200 is no acknowledgement.
  const text = await response.text()
  if (!/^\s*(\{\s*\}\s*)?$/.test(text)) throw response.unexpected(text)
}
