import { gzipSync } from 'node:zlib'
import { ConnectionError, InfluxClient, ValidationError } from '@influx-orm/core'
import { defineMeasurement, field } from '@influx-orm/mapping'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { FakeInflux } from './fake-influx.js'
import { startFake } from './test-support/http.js'

describe('a fake', () => {
  test('shares nothing with another', async () => {
    const [a, b] = [await startFake(), await startFake()]
    await a.write('m v=1 1')
    expect([await a.rows('SELECT v FROM m'), await b.rows('SELECT v FROM m')]).toEqual([[[1, 1]], []])
    expect(a.fake.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/)
  })

  test('serves its clients on the routes of 2.x and of 1.x', async () => {
    const { fake } = await startFake()
    await fake.client().write('m v=1 1')
    const rows = await fake.client({ database: fake.bucket }).influxql('SELECT v FROM m').toArray()
    expect(rows).toMatchObject([{ v: 1 }])
  })

  test('is reached by its client options, its clients, seed and saved, bypassing any proxy', async () => {
    const [{ fake }, proxy] = [await startFake(), await startFake()]
    for (const name of ['HTTP_PROXY', 'http_proxy']) vi.stubEnv(name, proxy.fake.url)
    for (const name of ['NO_PROXY', 'no_proxy']) vi.stubEnv(name, '')
    onTestFinished(() => void vi.unstubAllEnvs())
    const own = new InfluxClient(fake.clientOptions)
    onTestFinished(() => own.close())
    const M = defineMeasurement('m', { v: field('float') })
    await own.write('m v=1 1')
    await fake.client().write('m v=2 2')
    await fake.seed(M, { v: 3 })
    expect(await fake.saved(M)).toMatchObject([{ v: 1 }, { v: 2 }, { v: 3 }])
    expect(proxy.fake.requests).toEqual([])
  })

  test('lets its clients flush when it closes, and stops listening', async () => {
    const handles = () => process.getActiveResourcesInfo().filter((name) => name === 'TCPServerWrap').length
    await expect.poll(handles).toBe(0)
    const fake = await FakeInflux.start()
    await fake.client().writer({ flushInterval: '1h' }).write('m v=1 1')
    expect(handles()).toBe(1)
    await fake.close()
    await fake.close()
    expect(fake.requests).toMatchObject([{ route: 'write', status: 204 }])
    await expect.poll(handles).toBe(0)
    await expect(fetch(fake.url)).rejects.toThrow()
  })

  test('names a port that is taken', async () => {
    const { fake } = await startFake()
    const second = FakeInflux.start({ port: Number(new URL(fake.url).port) })
    await expect(second).rejects.toBeInstanceOf(ConnectionError)
    await expect(second).rejects.toThrow('it is in use')
  })

  test.each([
    [{ bukket: 'x' }, 'Did you mean "bucket"?'],
    [{ port: 70_000 }, 'at most 65535'],
    [{ bucket: '_mine' }, 'may not start with underscore'],
    [{ now: 5 }, 'unit is unknown'],
    [{ limits: { nesting: 0 } }, 'limits.nesting'],
    [{ limits: { bodyBytes: 2 ** 40 } }, 'limits.bodyBytes must be at most'],
  ])('rejects the options %j', async (options, message) => {
    const started = FakeInflux.start(options as never)
    await expect(started).rejects.toBeInstanceOf(ValidationError)
    await expect(started).rejects.toThrow(message)
  })
})

describe('its clock', () => {
  test('stamps points and gives now()', async () => {
    const { fake, write, rows } = await startFake({ now: '1970-01-01T01:00:00Z' })
    await write('m v=1')
    expect(await rows('SELECT v FROM m WHERE time > now() - 1m')).toEqual([[3_600e9, 1]])
    fake.clock.advance('90s')
    expect(fake.clock.now()).toEqual(new Date('1970-01-01T01:01:30Z'))
    expect(await rows('SELECT v FROM m WHERE time > now() - 1m')).toEqual([])
    fake.clock.release()
    expect(fake.clock.now().getFullYear()).toBeGreaterThan(2024)
  })

  test('rejects points past retention, and drops a shard once all of it has expired', async () => {
    const { fake, write, rows } = await startFake({ now: '1970-01-02T00:30:00Z' })
    fake.createBucket('day', { retention: '1d' })
    const response = await write('m v=1 -1\nm v=2 7200000000000', {}, 'day')
    expect([response.status, await response.text()]).toEqual([422, expect.stringContaining('dropped=1')])
    fake.clock.set('1970-01-02T02:59:00Z')
    expect(await rows('SELECT v FROM m', { db: 'day' })).toEqual([[7_200e9, 2]])
    fake.clock.advance(2 * 60_000)
    expect(await rows('SELECT v FROM m', { db: 'day' })).toEqual([])
  })
})

describe('a retention that is not whole seconds', () => {
  // The statuses are those of InfluxDB 2.9.1.
  test.each([{ everySeconds: 3600.5 }, { everySeconds: 1e30 }, { shardGroupDurationSeconds: 3600.5 }])(
    'is rejected in the rule %j',
    async (rule) => {
      const { fake, send, write } = await startFake()
      const orgs = await fetch(`${fake.url}/api/v2/orgs`, {
        headers: { authorization: `Token ${fake.token}` },
      })
      const orgID = ((await orgs.json()) as any).orgs[0].id
      const response = await send(
        '/api/v2/buckets',
        JSON.stringify({ orgID, name: 'b', retentionRules: [rule] }),
      )
      expect([response.status, (await write('m v=1')).status]).toEqual([400, 204])
    },
  )

  test('is rejected in the setup', async () => {
    const { send } = await startFake({ setup: false })
    const setUp = (retentionPeriodSeconds: number) =>
      send('/api/v2/setup', JSON.stringify({ username: 'u', org: 'o', bucket: 'b', retentionPeriodSeconds }))
    expect([(await setUp(3600.5)).status, (await setUp(3600)).status]).toEqual([500, 201])
  })

  test('is rejected by createBucket, and not treated as forever', async () => {
    const { fake } = await startFake()
    expect(() => fake.createBucket('b', { retention: '500ms' })).toThrow('whole seconds')
  })
})

describe('snapshots', () => {
  test('can be restored again and again, also into another fake', async () => {
    const { fake, write, rows } = await startFake({ now: 5n })
    await write('m v=1 1')
    const snapshot = fake.snapshot()
    for (const value of [2, 3]) {
      await write(`m v=${value} 1`)
      fake.clock.advance('1h')
      fake.restore(snapshot)
      expect([await rows('SELECT v FROM m'), fake.clock.now()]).toEqual([[[1, 1]], new Date(0)])
    }
    const other = await startFake()
    other.fake.restore(snapshot)
    expect(await other.rows('SELECT v FROM m')).toEqual([[1, 1]])
    expect(() => fake.restore({} as never)).toThrow('fake.snapshot()')
  })

  test('of another fake keep ids increasing', async () => {
    const pair = [(await startFake()).fake, (await startFake()).fake]
    // One of the two starts with the lower ids.
    const snapshots = pair.map((fake) => fake.snapshot()).reverse()
    for (const [index, fake] of pair.entries()) {
      fake.restore(snapshots[index]!)
      fake.createBucket('newest')
      const response = await fetch(`${fake.url}/api/v2/buckets`, {
        headers: { authorization: `Token ${fake.token}` },
      })
      const ids: string[] = ((await response.json()) as any).buckets.map(({ id }: any) => id)
      expect([ids.length, ids]).toEqual([4, ids.toSorted()])
    }
  })

  test('reset clears points, buckets, faults, canned responses and requests', async () => {
    const { fake, write, rows } = await startFake()
    await write('m v=1 1')
    fake.createBucket('more')
    fake.failNext({ status: 500 })
    fake.answer('SELECT', { rows: [{ v: 9 }] })
    fake.reset()
    expect(fake.requests).toEqual([])
    expect(await rows('SELECT v FROM m')).toEqual([])
    expect((await write('m v=1', {}, 'more')).status).toBe(404)
  })
})

test('the log has each request, decompressed and without credentials', async () => {
  const { fake, send, write, rows } = await startFake({ token: 'very-secret' })
  await write(gzipSync('m v=1 1'), { 'content-encoding': 'gzip' })
  await rows('SELECT v FROM m')
  await send('/write?db=absent&u=me&p=very-secret', 'm v=1')
  await send('/api/v2/setup', '{"password":"very-secret"}')
  await send('/api/v2/authorizations?token=very-secret', '{}')
  await send('/api/v2/notificationEndpoints', '{"token":"very-secret"}')
  expect(fake.requests).toMatchObject([
    {
      route: 'write',
      method: 'POST',
      path: '/api/v2/write',
      params: { bucket: 'test-bucket' },
      body: 'm v=1 1',
      status: 204,
    },
    { route: 'influxql', query: 'SELECT v FROM m', status: 200 },
    { route: 'write', status: 404 },
    { route: 'management', status: 422 },
    { params: { token: '[hidden]' } },
    { body: '[hidden]' },
  ])
  expect(JSON.stringify(fake.requests)).not.toContain('very-secret')
})

describe('its limits', () => {
  test('on a body also apply after decompression', async () => {
    const { write } = await startFake({ limits: { bodyBytes: 1000 } })
    const lines = 'm v=1 1\n'.repeat(126)
    expect((await write(lines)).status).toBe(413)
    expect((await write(gzipSync(lines), { 'content-encoding': 'gzip' })).status).toBe(413)
    expect((await write(lines.slice(8))).status).toBe(204)
  })

  test.each([
    ['parentheses', `SELECT ${'('.repeat(50_000)}v${')'.repeat(50_000)} FROM m`, 'nested deeper than 200'],
    ['a sum', `SELECT v${' + v'.repeat(50_000)} FROM m`, 'nested deeper than 200'],
    [
      'subqueries',
      `${'SELECT v FROM ('.repeat(5000)}SELECT v FROM m${')'.repeat(5000)}`,
      'nested deeper than 200',
    ],
    ['windows', 'SELECT count(v) FROM m WHERE time > 0 GROUP BY time(1ns)', 'more than 5000000 rows'],
  ])('stop unbounded %s', async (_, text, message) => {
    const { write, query } = await startFake()
    await write('m v=1 1')
    const response = await query(text)
    expect([response.status, await response.text()]).toEqual([501, expect.stringContaining(message)])
  })

  test('leave room for a long list of alternatives', async () => {
    const { write, rows } = await startFake()
    await write('m,id=19999 v=1 1\nm,id=x v=2 2')
    const anyOf = Array.from({ length: 20_000 }, (_, id) => `id = '${id}'`).join(' OR ')
    expect(await rows(`SELECT v FROM m WHERE ${anyOf}`)).toEqual([[1, 1]])
  })
})
