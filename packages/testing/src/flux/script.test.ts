import { createRequire } from 'node:module'
import { describe, expect, test, vi } from 'vitest'
import { createAuthorization, createBucket } from '../storage/catalog.js'
import { readSeries } from '../storage/read.js'

import { Script } from './script.js'
import { fakeWithPoints, POINTS, run } from './test-support/run.js'

test('the parser is loaded by the first script, and not before', async () => {
  const isLoaded = () =>
    Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('flux-lsp-node'))
  const { FakeInflux } = await import('../index.js')
  await (await FakeInflux.start()).close()
  expect(isLoaded()).toBe(false)
  await run(POINTS)
  expect(isLoaded()).toBe(true)
})

test('explaining type errors logs nothing, and keeps scripts apart', async () => {
  const logs = (['log', 'info', 'warn', 'error'] as const).map((level) => vi.spyOn(console, level))
  const outcomes = await Promise.allSettled(
    ['a = one', 'b = a', 'a = 1 + "x"'].map((source) => Script.compile(source)),
  )
  expect(outcomes.map((outcome) => outcome.status === 'rejected' && outcome.reason.message)).toEqual([
    'error @1:5-1:8: undefined identifier one',
    'error @1:5-1:6: undefined identifier a',
    'error @1:9-1:12: expected int but found string',
  ])
  expect(logs.flatMap((log) => log.mock.calls)).toEqual([])
})

describe('an unsupported feature is rejected by name', () => {
  test.each([
    [`${POINTS} |> holtWinters(n: 1, interval: 1s)`, 'the Flux function holtWinters()'],
    ['import "csv"\ncsv.from(file: "a.csv")', 'the argument file of'],
    ['from(bucket: "b", host: "example", token: "t") |> range(start: 0)', 'the argument host of from()'],
    [`${POINTS} |> map(fn: (r) => r, mergeKey: true)`, 'the argument mergeKey of map()'],
    [`${POINTS} |> to(bucket: "b", host: "example", token: "t")`, 'the argument host of to()'],
    [
      `import "profiler"\noption profiler.enabledProfilers = ["query"]\n${POINTS}`,
      'the option profiler.enabledProfilers',
    ],
    // Only the last table reaches this, and the rows before it must not hide the error.
    [
      `import "math"\n${POINTS} |> map(fn: (r) => ({r with x: if r.t == "b" then math.erf(x: 1.0) else 0.0}))`,
      'erf of the Flux package "math"',
    ],
  ])('%s', async (source, feature) => {
    await expect(run(source)).rejects.toMatchObject({
      status: 501,
      message: expect.stringContaining(feature),
    })
  })
})

test('to() writes only where the token may', async () => {
  const host = fakeWithPoints()
  const target = createBucket(host.instance, { orgID: host.orgID, name: 'target' })
  const permissions = [{ action: 'read', resource: { type: 'buckets' } }] as const
  const reader = createAuthorization(host.instance, {
    orgID: host.orgID,
    userID: host.auth.userID,
    permissions,
  })
  const source = `${POINTS} |> to(bucket: "target")`
  const stored = () => readSeries(target, 0n, host.now).map(({ values }) => values)

  await expect(run(source, { ...host, auth: reader })).rejects.toMatchObject({ status: 403 })
  expect(stored()).toEqual([])
  await run(source, host)
  expect(stored()).toEqual([[1, 2], [3]])
})
