import { expect, it } from 'vitest'
import { reply, serve } from '../../test-support/server.js'
import { failure, times } from '../../test-support/values.js'

const WEEK = 604_800n * 10n ** 9n
/** Week 1653 is the first whose times all have 19 digits. */
const inWeek = (week: number) => `m v=${week} ${BigInt(week) * WEEK + WEEK / 2n}`

/** A server of this version. Without one, it denies all but writes. */
async function serveVersion(version?: string, status = 204) {
  const known = new Set<string>()
  const creating = { now: 0, most: 0 }
  const server = await serve(({ path, lines }, response) => {
    if (path !== '/api/v2/write')
      return reply(response, version ? 204 : 403, '', version && { 'x-influxdb-version': version })
    const fresh = new Set(lines.filter((line) => !known.has(line)))
    for (const line of fresh) known.add(line)
    creating.most = Math.max(creating.most, (creating.now += fresh.size))
    return setTimeout(() => {
      creating.now -= fresh.size
      reply(response, status)
    }, 2)
  })
  const sizes = () =>
    server.requests.filter(({ path }) => path === '/api/v2/write').map(({ lines }) => lines.length)
  return { ...server, creating, sizes }
}

it.each([-12, 1640, 2800])(
  'sends ten new weeks at a time from week %i, and any number of known ones',
  async (first) => {
    const server = await serveVersion('1.8.10')
    const weeks = times(25, (n) => inWeek(first + n))
    await server.client().write([...weeks, ...weeks])
    expect(server.sizes()).toEqual([10, 10, 30])
    expect(server.lines()).toEqual([...weeks, ...weeks])
  },
)

it('keeps to ten for all requests in flight together', async () => {
  const server = await serveVersion('v2.9.1')
  await server.client().write(times(100, inWeek), { batchSize: 7, concurrency: 4 })
  expect(server.creating.most).toBe(10)
  expect(server.lines().sort()).toEqual(times(100, inWeek).sort())
})

it('sends all at once to InfluxDB 3, which has no shards', async () => {
  const server = await serveVersion('3.10.1')
  await server.client().write(times(100, inWeek))
  expect(server.sizes()).toEqual([100])
})

it('writes although /ping is denied', async () => {
  const server = await serveVersion()
  await server.client().write(times(25, inWeek))
  expect(server.sizes()).toEqual([10, 10, 5])
})

it('drops the points of all weeks when one request fails permanently', async () => {
  const server = await serveVersion('1.8.10', 401)
  expect((await failure(server.client().write(times(100, inWeek)))).lines).toEqual(times(100, inWeek))
  expect(server.sizes()).toEqual([10])
})
