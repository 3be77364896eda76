import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { hostname } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import { factory } from '@influx-orm/testing'
import '@influx-orm/testing/vitest'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { startSampler } from './collect/sampler.js'
import { HttpRequest, MachineSample } from './models.js'
import { startMonitor } from './test-support/monitor.js'

const PATIENTLY = { timeout: 20_000 }

const requests = factory(
  HttpRequest,
  { host: hostname(), method: 'GET', route: '/', status: 200, durationMs: 1.5, path: '/' },
  { start: '-30m', every: '1ms' },
)

describe('the middleware', () => {
  test("records each request's route pattern, status and duration", async () => {
    const { fake, url, stop } = await startMonitor()
    fake.failNext({ route: 'query', delay: 50 })
    const paths = [
      '/assets/style.css?secret=1',
      '/assets/absent',
      '/nowhere',
      '/export.csv?range=1y',
      '/export.csv',
    ]
    for (const path of paths) await (await fetch(url + path)).text()
    await stop()

    const saved = await fake.saved(HttpRequest)
    expect(saved.map(({ route, path, status }) => [route, path, status])).toEqual([
      ['/assets/:file', '/assets/style.css', 200],
      ['/assets/:file', '/assets/absent', 404],
      ['(no route)', '/nowhere', 404],
      ['/export.csv', '/export.csv', 400],
      ['/export.csv', '/export.csv', 200],
    ])
    expect(saved.at(-1)?.durationMs).toBeGreaterThan(40)
  })

  test('responds during an outage, and stores the requests after it', async () => {
    const { fake, url, stop } = await startMonitor()
    const end = fake.outage()
    expect(await (await fetch(url)).text()).toContain('<h1>Monitor</h1>')
    expect((await fetch(`${url}/api/dashboard`)).status).toBe(503)
    end()
    await stop()
    expect(await fake.saved(HttpRequest)).toMatchObject([{ status: 200 }, { status: 503 }])
  })

  test('records a request that the shutdown cuts off', async () => {
    const { fake, server, url, stop } = await startMonitor()
    fake.failNext({ route: 'query', delay: '1h' })
    const failing = expect(fetch(`${url}/export.csv`)).rejects.toThrow('fetch failed')
    await once(server, 'request')
    await stop()
    await failing
    await expect(fake).toHaveSaved(HttpRequest, { route: '/export.csv', status: 499 })
  })
})

test('the sampler sees a blocked event loop', async () => {
  const { fake, client } = await startMonitor()
  const stopSampler = startSampler(client, 500)
  await sleep(50)
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)
  await sleep(1100)
  stopSampler()
  await client.close()

  const samples = await fake.saved(MachineSample)
  expect(Math.max(...samples.map(({ loopDelayMs }) => loopDelayMs))).toBeGreaterThan(150)
  for (const { cpuPercent, memoryPercent } of samples) {
    expect(cpuPercent).toSatisfy((percent: number) => percent >= 0 && percent <= 100)
    expect(memoryPercent).toSatisfy((percent: number) => percent > 0 && percent < 100)
  }
})

describe('the export', () => {
  const HEADER = '"time","method","route","status","durationMs","path","userAgent"\n'

  test('contains only the header when nothing was recorded', async () => {
    const response = await fetch(`${(await startMonitor()).url}/export.csv`)
    expect(response.headers.get('content-type')).toContain('text/csv')
    expect(await response.text()).toBe(HEADER)
  })

  test.each([
    ['=1+1', `"'=1+1"`],
    ['+1', `"'+1"`],
    ['-1', `"'-1"`],
    ['@SUM(A1)', `"'@SUM(A1)"`],
    ['\t=1', `"'\t=1"`],
    ['a",=1', '"a"",=1"'],
    ['a;=1', '"a;=1"'],
  ])('keeps the user agent %j as text', async (userAgent, cell) => {
    const { fake, url } = await startMonitor()
    const request = requests.one({ userAgent })
    await fake.seed(HttpRequest, request)
    expect(await (await fetch(`${url}/export.csv?range=1h`)).text()).toBe(
      `${HEADER}${request.time.toISOString()},"GET","/",200,1.5,"/",${cell}\n`,
    )
  })

  test('is a 503, not a file, when the database is down', async () => {
    const { fake, url } = await startMonitor()
    fake.failNext({ route: 'query', status: 503, times: Infinity })
    const { status, headers } = await fetch(`${url}/export.csv`)
    expect([status, headers.get('content-disposition')]).toEqual([503, null])
  })

  /** A download of 3 MB whose socket accepts no data, as if the browser had stopped reading. */
  async function stalledDownload() {
    const { fake, server, url } = await startMonitor()
    await fake.seed(HttpRequest, requests.many(3000, { userAgent: 'x'.repeat(1000) }))
    const browser = new AbortController()
    const csv = fetch(`${url}/export.csv?range=1h`, { signal: browser.signal }).then((response) =>
      response.text(),
    )
    const [{ socket }, response] = (await once(server, 'request')) as [IncomingMessage, ServerResponse]
    socket.cork()
    await vi.waitUntil(() => response.writableNeedDrain, PATIENTLY)
    return { browser, csv, socket, response }
  }

  test('waits for a slow browser, and then sends everything', async () => {
    const { csv, socket } = await stalledDownload()
    const waiting = socket.writableLength
    await sleep(500)
    expect(socket.writableLength).toBe(waiting)
    expect(waiting).toBeLessThan(1.5e6)
    socket.uncork()
    expect((await csv).trimEnd().split('\n')).toHaveLength(3001)
  })

  test('aborts its query when the browser disconnects', async () => {
    const { browser, csv, response } = await stalledDownload()
    // undici, the client's HTTP library, announces each request that it aborts.
    const aborted: string[] = []
    const listener = (message: any) => aborted.push(message.request.path)
    subscribe('undici:request:error', listener)
    onTestFinished(() => void unsubscribe('undici:request:error', listener))

    browser.abort()
    await expect(csv).rejects.toThrow('aborted')
    await vi.waitFor(() => expect(aborted).toContainEqual(expect.stringMatching(/^\/query/)), PATIENTLY)
    expect(response.writableEnded).toBe(false)
  })

  test('is cut off, and does not look complete, when the database fails midway', async () => {
    const { fake, url } = await startMonitor()
    await fake.seed(HttpRequest, requests.many(3))
    // A client's first read also chooses its dialect, and a fault there would come before any row.
    await (await fetch(`${url}/export.csv?range=1h`)).text()
    fake.failNext({ route: 'query', lateError: 'out of memory', times: Infinity })
    await expect(fetch(`${url}/export.csv?range=1h`).then((response) => response.text())).rejects.toThrow(
      /terminated|fetch failed/,
    )
  })
})
