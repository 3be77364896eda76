import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { onTestFinished } from 'vitest'

export interface RecordedResponse {
  status: number
  headers?: Record<string, string>
  body: string | object
}

/** One entry of an `http.json`. */
export interface Step {
  name: string
  request: { path: string; body?: string }
  response: RecordedResponse
}

export function bodyOf({ body }: RecordedResponse) {
  return typeof body === 'string' ? body : JSON.stringify(body)
}

/** A client of a server that gives recorded responses, and the requests that it got. */
export async function replay(
  responseFor: (path: string) => RecordedResponse,
  options: Partial<ClientOptions> = {},
) {
  const requests: { path: string; body: string }[] = []
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      const path = request.url!.split('?')[0]!
      requests.push({ path, body })
      const recorded = responseFor(path)
      response.writeHead(recorded.status, recorded.headers).end(bodyOf(recorded))
    })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  const client = new InfluxClient({ url, bucket: 'plant', proxy: false, ...options })
  onTestFinished(async () => {
    await client.close()
    server.close()
  })
  return { client, requests }
}

/** The error that a promise rejects with. */
export function failure(promise: Promise<unknown>): Promise<any> {
  return promise.then(
    () => Promise.reject(new Error('Expected a rejection.')),
    (error: unknown) => error,
  )
}
