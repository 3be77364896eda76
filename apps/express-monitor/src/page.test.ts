import { hostname } from 'node:os'
import type { FakeInflux } from '@influx-orm/testing'
import type { Browser, Page } from 'playwright-core'
import { afterAll, beforeEach, expect, onTestFinished, test } from 'vitest'
import { HttpRequest, MachineSample } from './models.js'
import { chromiumPath, launchBrowser, NO_BROWSER } from './test-support/browser.js'
import { startMonitor } from './test-support/monitor.js'

const PATIENTLY = { timeout: 20_000 }

let browser: Browser | undefined
beforeEach(({ skip }) => skip(!chromiumPath && !process.env.CI, NO_BROWSER))
afterAll(() => browser?.close())

async function open(url: string, width = 1200) {
  browser ??= await launchBrowser()
  const page = await browser.newPage({ viewport: { width, height: 900 }, locale: 'en-US' })
  const problems: string[] = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on(
    'request',
    (request) => request.url().startsWith(new URL(url).origin) || problems.push(request.url()),
  )
  onTestFinished(async () => {
    await page.close()
    expect(problems).toEqual([])
  })
  await page.clock.install()
  await page.goto(url)
  return page
}

/** Polls a value on the page, skipping the pause between refreshes each time. */
function afterRefresh<T>(page: Page, read: () => Promise<T>) {
  return expect.poll(() => page.clock.fastForward(2000).then(read), PATIENTLY)
}

/** The rows that a chart holds, without its gaps: the time in seconds, then a value for each series. */
async function plotted(page: Page, chart: string) {
  const [times, ...series] = await page.evaluate<[number[], ...(number | null)[][]]>(
    `import('/assets/dashboard.js').then(({ charts }) => charts.${chart}.data)`,
  )
  return times
    .map((time, index) => [time, ...series.map((values) => values[index])])
    .filter(([, value]) => value !== null)
}

/** How many pixels of a chart have the blue of its first series. */
const bluePixels = (page: Page, chart: string) =>
  page.evaluate<number>(`{
    const canvas = document.querySelector('#${chart}-chart canvas')
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
    new Uint32Array(data.buffer).filter((abgr) => abgr === 0xffdd7d3b).length
  }`)

const host = hostname()
const sample = (seconds: number, cpuPercent: number) => ({
  host,
  cpuPercent,
  memoryPercent: 50,
  loopDelayMs: cpuPercent / 10,
  time: new Date(seconds * 1000),
})

/** Fills two minutes half an hour ago, and returns the start of the first in seconds. */
async function seed(fake: FakeInflux) {
  const start = Math.floor(Date.now() / 60_000 - 30) * 60
  await fake.seed(MachineSample, [
    sample(start, 10),
    sample(start + 30, 30),
    sample(start + 60, 70),
    { ...sample(start, 99), host: 'another machine' },
  ])
  const request = { host, method: 'GET', route: '/<b>orders</b>/:id', path: '/orders/1' }
  await fake.seed(HttpRequest, [
    { ...request, status: 200, durationMs: 10, time: new Date(start * 1000) },
    { ...request, status: 200, durationMs: 20, time: new Date(start * 1000 + 1) },
    { ...request, status: 500, durationMs: 90, time: new Date(start * 1000 + 2) },
  ])
  return start
}

test('plots the range that is picked, and follows new samples', async () => {
  const { fake, url } = await startMonitor()
  const start = await seed(fake)
  const page = await open(url)
  await page.locator('[data-state=live]').waitFor()
  expect(await plotted(page, 'machine')).toEqual([])

  await page.getByLabel('1 h').check()
  await expect
    .poll(() => plotted(page, 'machine'), PATIENTLY)
    .toEqual([
      [start, 20, 50],
      [start + 60, 70, 50],
    ])
  expect(await plotted(page, 'loop')).toEqual([
    [start, 3],
    [start + 60, 7],
  ])
  expect((await plotted(page, 'traffic'))[0]).toEqual([start, 3, 1])
  expect((await plotted(page, 'duration'))[0]).toEqual([start, 20, 90])
  for (const chart of ['machine', 'loop', 'traffic']) {
    await expect.poll(() => bluePixels(page, chart), PATIENTLY).toBeGreaterThan(5)
  }
  const cells = page.getByRole('row', { name: 'orders' }).getByRole('cell')
  expect(await cells.allTextContents()).toEqual(['GET /<b>orders</b>/:id', '3', '20 ms', '90 ms'])

  await fake.seed(MachineSample, sample(Date.now() / 1000, 42.5))
  await afterRefresh(page, () => page.textContent('#cpu')).toBe('42.5 %')
})

test('exports the range that is picked', async () => {
  const { fake, url } = await startMonitor()
  await seed(fake)
  const page = await open(`${url}/#1h`)
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Export CSV').click()])
  const csv = Buffer.concat(await (await download.createReadStream()).toArray()).toString()
  expect(csv.match(/"\/orders\/1"/g)).toHaveLength(3)
})

test('says when there is nothing to show', async () => {
  const { fake, url } = await startMonitor()
  // Otherwise the page would soon show its own requests.
  fake.failNext({ route: 'write', status: 204, times: Infinity })
  const page = await open(url)
  await page.getByText('Nothing was recorded').waitFor()
  expect(await page.isVisible('main')).toBe(false)
})

test('says when the database fails, keeps its data, and recovers', async () => {
  const { fake, url } = await startMonitor()
  await seed(fake)
  const page = await open(`${url}/#1h`)
  await page.locator('main').waitFor()

  fake.failNext({ route: 'query', status: 503, message: 'compacting', times: Infinity })
  await afterRefresh(page, () => page.getByRole('alert').getByText('compacting').isVisible()).toBe(true)
  expect(await plotted(page, 'machine')).toHaveLength(2)
  fake.clearFaults()
  await afterRefresh(page, () => page.getByRole('alert').isVisible()).toBe(false)
})

test('fits a small phone', async () => {
  const { fake, url } = await startMonitor()
  await seed(fake)
  const page = await open(`${url}/#1h`, 320)
  const chartWidth = async () => (await page.locator('#machine-chart canvas').boundingBox())?.width
  await expect.poll(chartWidth, PATIENTLY).toBeGreaterThan(240)
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320)
})
