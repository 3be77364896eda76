import { once } from 'node:events'
import { createServer, type IncomingHttpHeaders } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { InfluxAdmin } from '@influx-orm/admin'
import type { ClientOptions } from '@influx-orm/core'
import { onTestFinished } from 'vitest'
import { clientOf } from './scratch.js'

export interface Received {
  /** Such as `GET /api/v2/buckets`. */
  route: string
  query: Record<string, string>
  url: string
  headers: IncomingHttpHeaders
  body: Buffer
}

/** An object is sent as JSON. */
type MockResponse = { status?: number; type?: string; body?: object | string }

/** A server on loopback that records each request, and responds with what `respond` returns. */
export async function mockServer(respond: (request: Received) => MockResponse = () => ({ body: {} })) {
  const received: Received[] = []
  const server = createServer((incoming, response) => {
    void buffer(incoming).then((body) => {
      const { method, url = '', headers } = incoming
      const { pathname, searchParams } = new URL(url, 'http://127.0.0.1')
      const request = {
        route: `${method} ${pathname}`,
        query: Object.fromEntries(searchParams),
        url,
        headers,
        body,
      }
      received.push(request)
      const { status = 200, type = 'application/json', body: sent = '' } = respond(request)
      response.writeHead(status, { 'content-type': type })
      response.end(typeof sent === 'string' || Buffer.isBuffer(sent) ? sent : JSON.stringify(sent))
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, received }
}

/** An admin of a mock, whose URL has a path prefix only if `prefix` gives one. */
export async function mockAdmin(
  respond?: (request: Received) => MockResponse,
  options: Partial<ClientOptions> = {},
  prefix = '',
) {
  const { url, received } = await mockServer(respond)
  const client = clientOf({
    url: url + prefix,
    token: 'mock-token',
    org: '00000000000000aa',
    generation: 2,
    ...options,
  })
  return { admin: new InfluxAdmin(client), received }
}

export const jsonOf = ({ body }: Received): unknown => JSON.parse(body.toString())
