import type { ServerResponse } from 'node:http'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { constants, createGzip, gzipSync } from 'node:zlib'
import { VERSION } from '../routes/status.js'
import type { Reply } from '../http/route.js'

const WRITE_LENGTH = 64 * 1024

function* coalesce(chunks: Iterable<string>): Iterable<string> {
  let pending = ''
  for (const chunk of chunks) {
    pending += chunk
    if (pending.length < WRITE_LENGTH) continue
    yield pending
    pending = ''
  }
  if (pending !== '') yield pending
}

function start(response: ServerResponse, { status, headers }: Reply, gzip: boolean): void {
  response.statusCode = status
  const encoding = gzip && { 'content-encoding': 'gzip', vary: 'Accept-Encoding' }
  const all = { 'x-influxdb-build': 'OSS', 'x-influxdb-version': VERSION, ...encoding, ...headers }
  for (const [name, value] of Object.entries(all)) response.setHeader(name, value)
}

export async function send(response: ServerResponse, reply: Reply, gzip: boolean): Promise<void> {
  const { body = '' } = reply
  start(response, reply, gzip)
  if (typeof body === 'string') response.end(gzip ? gzipSync(body) : body)
  else if (!gzip) await pipeline(Readable.from(coalesce(body)), response)
  else await pipeline(Readable.from(coalesce(body)), createGzip({ level: constants.Z_BEST_SPEED }), response)
}

/** Sends the headers and the first bytes of the body, then closes the connection with the response unfinished. */
export function sendCutShort(response: ServerResponse, reply: Reply, bytes: number): void {
  const { body = '' } = reply
  let text = ''
  for (const chunk of typeof body === 'string' ? [body] : body) if ((text += chunk).length >= bytes) break
  start(response, reply, false)
  response.flushHeaders()
  response.write(Buffer.from(text).subarray(0, bytes), () => response.socket?.end())
}
