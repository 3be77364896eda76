// A process that replays responses and discards writes. Its URLs begin /<shape>/<rows>/<repeats>.
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { finished, pipeline } from 'node:stream/promises'
import { parseLine } from '@influx-orm/core/internal/line-protocol'
import { toDate } from '@influx-orm/core/internal/time'
import { getOrCreate } from '@influx-orm/core/internal/util'
import { Digest } from '../digest.js'
import { samples, SHAPES, type ShapeName } from '../shapes.js'
import { fluxResponse, influxQlResponse, seriesChunks } from './responses.js'

/** As InfluxDB 2.9 sends them. */
const INFLUXDB_HEADERS = { 'x-influxdb-build': 'OSS', 'x-influxdb-version': 'v2.9.1' }

const bodies = new Map<string, Buffer>()
/** Set while writes are being checked, and not timed. */
let digest: Digest | undefined

function toRow(line: string): object {
  const { tags, fields, time } = parseLine(line)
  const values = fields.map(
    ({ key, value }) => [key, typeof value === 'bigint' ? Number(value) : value] as const,
  )
  return { ...Object.fromEntries([...tags, ...values]), time: toDate(time!) }
}

async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname, searchParams } = new URL(request.url!, 'http://replay')
  const [, name, rows, repeats, ...rest] = pathname.split('/')
  const shape = SHAPES[name as ShapeName]
  const route = rest.at(-1)

  if (route === 'write') {
    if (digest) digest.add((await text(request)).split('\n').filter(Boolean).map(toRow))
    else await finished(request.resume())
    response.writeHead(204, INFLUXDB_HEADERS).end()
  } else if (route === 'digest') {
    response.end(String(digest))
    digest = request.method === 'PUT' ? new Digest(shape) : undefined
  } else {
    const isFlux = rest.length > 1
    const asked = new URLSearchParams(`${searchParams.toString()}&${await text(request)}`)
    if (asked.get('q')?.endsWith('GROUP BY *')) {
      response.setHeader('content-type', 'application/json')
      return pipeline(Readable.from(seriesChunks(shape, Number(rows) * Number(repeats))), response)
    }
    const form = { chunked: asked.get('chunked') === 'true', epoch: Boolean(asked.get('epoch')) }
    const body = getOrCreate(bodies, JSON.stringify([name, rows, isFlux || form]), () => {
      const data = samples(shape, Number(rows))
      return isFlux ? fluxResponse(shape, data) : influxQlResponse(shape, data, form)
    })
    response.setHeader('content-type', isFlux ? 'text/csv; charset=utf-8' : 'application/json')
    if (repeats === '1') response.end(body)
    else await pipeline(Readable.from(Array.from({ length: Number(repeats) }, () => body)), response)
  }
}

const server = createServer(
  { keepAliveTimeout: 600_000 },
  (request, response) => void handle(request, response),
)
server.listen(0, '127.0.0.1', () =>
  process.send!(`http://127.0.0.1:${(server.address() as AddressInfo).port}`),
)
process.on('disconnect', () => process.exit())
