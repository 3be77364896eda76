import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { oneLine } from '../util/checks.js'
import { InfluxError, messageOf, ResponseError } from '../errors.js'
import type { Exchange } from './exchange.js'
import { header, type ResponseHeaders } from './failures.js'

/** The most that is read into one string. */
const MAX_TEXT_BYTES = 256 * 1024 * 1024

async function* plainChunks(exchange: Exchange): AsyncGenerator<Buffer, void> {
  try {
    for (let chunk = await exchange.read(); chunk; chunk = await exchange.read()) yield chunk
  } finally {
    exchange.cancel()
  }
}

async function* gunzippedChunks(exchange: Exchange): AsyncGenerator<Buffer, void> {
  const source = Readable.from(plainChunks(exchange), { objectMode: false })
  try {
    // An error destroys the last stream of the pipeline, so it is thrown here.
    yield* pipeline(source, createGunzip({ chunkSize: 64 * 1024 }), () => {}) as AsyncIterable<Buffer>
  } catch (cause) {
    if (cause instanceof InfluxError) throw cause
    throw new ResponseError(`The compressed response is cut short or damaged: ${messageOf(cause)}.`, {
      cause,
    })
  } finally {
    exchange.cancel()
  }
}

/** Joins chunks into text. It throws past 256 MiB, or stops early after `truncate` bytes. */
export async function readText(chunks: AsyncIterable<Uint8Array>, truncate?: number): Promise<string> {
  const parts: Uint8Array[] = []
  let size = 0
  for await (const chunk of chunks) {
    parts.push(chunk)
    size += chunk.length
    if (truncate !== undefined && size >= truncate) break
    if (size > MAX_TEXT_BYTES) throw new ResponseError('The response is over 256 MiB. Read it as a stream.')
  }
  return Buffer.concat(parts).toString()
}

/** A successful response. Its body can be read once. */
export class HttpResponse {
  readonly status: number
  readonly headers: ResponseHeaders

  constructor(
    private readonly exchange: Exchange,
    /** Such as `GET http://localhost:8086/ping`. */
    readonly route: string,
    readonly redact: (text: string) => string,
    private readonly observe?: (chunks: AsyncIterable<Buffer>) => AsyncIterable<Buffer>,
  ) {
    this.status = exchange.status
    this.headers = exchange.headers
  }

  /** Whether the end of the body is marked. If not, a broken connection looks like a complete response. */
  get isFramed(): boolean {
    return ['content-length', 'transfer-encoding', 'content-encoding'].some((name) => name in this.headers)
  }

  /** The headers that follow the body, once it has been read. */
  get trailers(): ResponseHeaders {
    return this.exchange.trailers
  }

  /** The body, uncompressed. Leaving the loop aborts the request. */
  chunks(): AsyncIterable<Buffer> {
    const gzipped = header(this.headers, 'content-encoding') === 'gzip' && this.status !== 204
    const chunks = gzipped ? gunzippedChunks(this.exchange) : plainChunks(this.exchange)
    return this.observe?.(chunks) ?? chunks
  }

  text(): Promise<string> {
    return readText(this.chunks())
  }

  /** The body as JSON, or `undefined` if it is empty. */
  async json(): Promise<unknown> {
    const text = await this.text()
    try {
      return text === '' ? undefined : (JSON.parse(text) as unknown)
    } catch {
      throw this.unexpected(text)
    }
  }

  /** The error for a body that InfluxDB would not send, such as a proxy's sign-in page. */
  unexpected(start: string): ResponseError {
    return new ResponseError(
      `${this.route} gave ${this.status}, but the response is not from InfluxDB. Check the url. It starts: ${oneLine(this.redact(start))}`,
    )
  }
}
