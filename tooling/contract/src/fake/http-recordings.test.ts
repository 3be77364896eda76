import { FakeInflux } from '@influx-orm/testing'
import { afterAll, expect, test } from 'vitest'
import { recording } from '../support/files.js'

interface Step {
  name: string
  request: { method: string; path: string; headers: Record<string, string>; body?: unknown }
  response: { status: number; headers: Record<string, string>; body: unknown }
}

const steps = recording<Step>('v2/http.json')
const fake = await FakeInflux.start({ setup: false })
afterAll(() => fake.close())

/** The fake's id or token for each recorded one. */
const renamed = new Map<string, string>()

function learnNames(recorded: any, actual: any) {
  if (typeof recorded !== 'object' || !recorded || !actual) return
  for (const key of Object.keys(recorded)) {
    if (key !== 'id' && key !== 'token') learnNames(recorded[key], actual[key])
    else if (recorded[key] && !renamed.has(recorded[key])) renamed.set(recorded[key], actual[key])
  }
}

const rename = (text: string) =>
  text.replace(/\b[\da-f]{16}\b|reader-token/g, (name) => renamed.get(name) ?? name)

/** Without the times of the run, and what the server derives from them. */
const timeless = (body: unknown) =>
  JSON.stringify(body)
    .replace(/20(?:2[6-9]|[3-9]\d)-[\d-]+T[\d:.]+Z/g, 'TIME')
    .replace(/"up":"[^"]+"/, '"up":""')

async function send({ method, path, headers, body }: Step['request']) {
  const response = await fetch(fake.url + rename(path), {
    method,
    headers: JSON.parse(rename(JSON.stringify(headers))),
    body: body === undefined ? undefined : rename(typeof body === 'string' ? body : JSON.stringify(body)),
  })
  const text = await response.text()
  const isOneDocument = /^\{.*\}\n?$/.test(text)
  return { status: response.status, headers: response.headers, body: isOneDocument ? JSON.parse(text) : text }
}

const DATA_ROUTES = /^\/(?:health|ready|ping|write|query|api\/v2\/(?:setup|write|query|delete))\b/
const PROFILER = /profiler/

// The steps build on each other, so those of the management routes are sent too. Their responses have tests of their
// own.
test('the fake responds to the recorded setup, writes, queries and deletes in turn', async () => {
  let compared = 0
  for (const { name, request, response } of steps) {
    const actual = await send(request)
    if (request.method === 'POST') learnNames(response.body, actual.body)
    if (!DATA_ROUTES.test(request.path)) continue
    if (PROFILER.test(JSON.stringify(request))) {
      // Its rows are timings of the real engine.
      expect(actual, name).toMatchObject({ status: 501, body: { message: expect.stringMatching(PROFILER) } })
      continue
    }
    const headers = Object.fromEntries(
      Object.keys(response.headers).map((key) => [key, actual.headers.get(key)]),
    )
    expect.soft({ status: actual.status, headers, body: JSON.parse(timeless(actual.body)) }, name).toEqual({
      ...response,
      body: JSON.parse(rename(timeless(response.body))),
    })
    compared++
  }
  expect(compared).toBeGreaterThan(50)
})
