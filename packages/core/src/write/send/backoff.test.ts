// These tests run on a fake clock, against a dispatcher that responds at once.
import type { Dispatcher } from 'undici'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import type { WriterOptions } from '../../index.js'
import { connect } from '../../test-support/server.js'
import { NOW, tempDirectory } from '../../test-support/spool.js'
import { failure, point } from '../../test-support/values.js'

const MINUTE = 60_000

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

function writerOf(
  respond: (elapsed: number) => [status: number, retryAfter?: string],
  options: WriterOptions = {},
) {
  const requests: number[] = []
  const started = performance.now()
  const dispatch: Dispatcher['dispatch'] = (_, handler) => {
    requests.push(performance.now() - started)
    const [status, retryAfter] = respond(requests.at(-1)!)
    handler.onResponseStart!(undefined as never, status, { 'retry-after': retryAfter })
    handler.onResponseEnd!(undefined as never, {})
    return true
  }
  const client = connect({ url: 'http://127.0.0.1:1', bucket: 'b', dispatcher: { dispatch } })
  return { requests, writer: client.writer({ onRetry() {}, onDrop() {}, ...options }) }
}

it('stays at maxDelay when 429s go on for longer than maxTime', async () => {
  const { requests, writer } = writerOf(() => [429], { batchSize: 1 })
  for (let second = 0; second < 900; second++) {
    writer.push(point(second))
    await vi.advanceTimersByTimeAsync(1000)
  }
  const late = requests.filter((at) => at > 5 * MINUTE + 1)
  const gaps = late.slice(1).map((at, index) => at - late[index]!)
  expect(Math.min(...gaps)).toBeGreaterThanOrEqual(7_500)
  expect(Math.max(...gaps)).toBeLessThanOrEqual(15_001)
  // Each point has waited its five minutes, and at most one step more.
  expect(writer.stats.buffered).toBeGreaterThanOrEqual(300)
  expect(writer.stats.buffered).toBeLessThanOrEqual(316)
})

it('makes a last attempt at maxTime, although the step is longer', async () => {
  const { requests, writer } = writerOf((at) => [at < 100 ? 503 : 204], { retry: { maxTime: 100 } })
  writer.push(point(1))
  await Promise.all([writer.flush(), vi.advanceTimersByTimeAsync(1000)])
  expect(requests).toEqual([0, 100])
})

it('by default waits out Retry-After: 300, also twice', async () => {
  const { requests, writer } = writerOf((at) => (at < 10 * MINUTE ? [429, '300'] : [204]))
  writer.push(point(1))
  await Promise.all([writer.flush(), vi.advanceTimersByTimeAsync(11 * MINUTE)])
  expect(requests).toEqual([0, 5 * MINUTE, 10 * MINUTE])
})

it.each([
  ['300', { maxTime: '1m' }],
  ['3600', undefined],
])('drops at once for Retry-After: %s with the retry options %o', async (retryAfter, retry) => {
  const { writer } = writerOf(() => [429, retryAfter], { retry })
  writer.push(point(1))
  expect(await failure(writer.flush())).toMatchObject({ code: 'rate_limited', failed: 1 })
})

it.each([undefined, { maxRetries: 0 }, { maxTime: 0 }])(
  'drops nothing from a spool in a day of outage, with %o',
  async (retry) => {
    const spool = { directory: tempDirectory(), sync: '48h' }
    const { requests, writer } = writerOf((at) => [at < 1440 * MINUTE ? 503 : 204], { spool, retry })
    await writer.write(point(1))
    await vi.advanceTimersByTimeAsync(1441 * MINUTE)
    expect(writer.stats).toMatchObject({ acknowledged: 1, dropped: 0 })
    expect(requests.length).toBeLessThan(1440 * 8)
    await writer.close(NOW)
  },
)
