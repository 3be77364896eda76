import { FakeInflux } from '@influx-orm/testing'
import { expect, test } from 'vitest'
import { recording } from '../support/files.js'
import { mockServer } from './test-support/mock.js'

interface Step {
  name: string
  request: { method: string; path: string; headers: Record<string, string>; body?: unknown }
  response: { status: number; body: unknown }
}

const MANAGEMENT = /^\/api\/v2\/(?!write|query|delete)/
/** The real server's ids of buckets are random, and a list across orgs is in their order. */
const IN_RANDOM_ORDER = /^\/api\/v2\/buckets\?(limit=2|name=plant)/

/** The fake's id or token for each recorded one. */
function learnNames(names: Map<string, string>, recorded: any, actual: any) {
  if (typeof recorded !== 'object' || !recorded || !actual) return
  for (const key of Object.keys(recorded)) {
    if (!/^(id|taskID|token)$/.test(key)) learnNames(names, recorded[key], actual[key])
    else if (recorded[key] && !names.has(recorded[key])) names.set(recorded[key], actual[key])
  }
}

const timeless = (text: string): unknown =>
  JSON.parse(text.replace(/20(?:2[6-9]|[3-9]\d)-[\d-]+T[\d:.]+Z/g, 'TIME'))

/** A list of buckets without what depends on which of them it holds. */
function shapeOf({ links, buckets }: any) {
  const types = ({ description, ...bucket }: any) =>
    Object.entries(bucket).map(([key, value]) => [key, typeof value])
  return {
    links: Object.keys(links),
    buckets: buckets.map((bucket: unknown) => Object.fromEntries(types(bucket))),
  }
}

test.each([
  ['v2/http.json', 64],
  ['v2/admin-http.json', 161],
])('the fake responds to the management steps of %s as InfluxDB 2.9.1 did', async (file, count) => {
  await using fake = await FakeInflux.start({ setup: false })
  const hook = await mockServer()
  const names = new Map<string, string>()
  const rename = (value: unknown) =>
    JSON.stringify(value)
      .replace(/\b[\da-f]{16}|(?:reader|narrow)-token/g, (name) => names.get(name) ?? name)
      .replace(/http:\/\/127\.0\.0\.1:\d+\/hook/g, `${hook.url}/hook`)

  let compared = 0
  for (const step of recording<Step>(file)) {
    const { method, path, headers, body } = JSON.parse(rename(step.request)) as Step['request']
    const response = await fetch(fake.url + path, {
      method,
      headers,
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
    const text = await response.text()
    if (!MANAGEMENT.test(path)) continue
    const isRandom = IN_RANDOM_ORDER.test(path)
    const actual = timeless(text || '""')
    learnNames(names, step.response.body, actual)
    const [got, wanted] = [actual, timeless(rename(step.response.body))].map((body) =>
      isRandom ? shapeOf(body) : body,
    )
    expect
      .soft([response.status, got], `${step.name}: ${method} ${path}`)
      .toEqual([step.response.status, wanted])
    compared++
  }
  expect(compared).toBe(count)
})
