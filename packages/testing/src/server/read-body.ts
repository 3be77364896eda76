import type { IncomingMessage } from 'node:http'
import { gunzipSync } from 'node:zlib'
import { ApiError } from '../api-error.js'

function tooLarge(limit: number): ApiError {
  return new ApiError(
    'request too large',
    `The body is larger than the fake InfluxDB's limit of ${limit} bytes.`,
  )
}

function gunzip(body: Buffer, limit: number): Buffer {
  try {
    return gunzipSync(body, { maxOutputLength: limit })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(limit)
    if (body.length >= 10 && body.readUInt16BE() === 0x1f8b) {
      throw new ApiError('internal error', 'unable to read data: unexpected EOF')
    }
    throw new ApiError('internal error', 'An internal error has occurred - check server logs')
  }
}

/** The body as text, decompressed; or the error to respond with once the request has been authenticated. */
export async function readBody(request: IncomingMessage, limit: number): Promise<string | ApiError> {
  const chunks: Buffer[] = []
  let size = 0
  // A body past the limit is still drained, so that the client gets to read the response.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= limit) chunks.push(chunk)
  }
  if (size > limit) return tooLarge(limit)
  const body = Buffer.concat(chunks)
  try {
    return (
      /^(x-)?gzip$/.test(request.headers['content-encoding'] ?? '') ? gunzip(body, limit) : body
    ).toString()
  } catch (error) {
    if (error instanceof ApiError) return error
    throw error
  }
}
