import { InfluxClient, sql, type ClientOptions } from '@influx-orm/core'
import {
  defineMeasurement,
  field,
  otherTags,
  Repository,
  tag,
  timestamp,
  type Entity,
} from '@influx-orm/mapping'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { call, type RealServer } from '../support/real-servers.js'
import { runsOnInfluxDb3 } from '../support/recorded-run.js'
import { at, Climate } from './test-support/models.js'

// CI replays these tests' requests, so each must send the same ones in every run.

const optional = { optional: true } as const
const Edge = defineMeasurement('Edge "case"', {
  h: tag(optional),
  i: field('bigint', optional),
  u: field('unsigned', optional),
  f: field('float', optional),
  s: field('string', optional),
  time: timestamp({ type: 'bigint' }),
})

const TEN_MINUTES = 600_000
const START = Date.UTC(2024, 2, 1)

/** Writes 500 points that are ten minutes apart, and waits until Core has put each in a file of its own. */
async function persistPoints(server: RealServer, bucket: string) {
  await using client = new InfluxClient({
    url: server.url,
    bucket,
    ...(server.token && { token: server.token }),
  })
  await new Repository(client, Climate).save(
    Array.from({ length: 500 }, (_, n) => ({
      site: n % 2 ? 'odd' : 'even',
      temp: n,
      time: new Date(START + n * TEN_MINUTES),
    })),
  )
  const q = "SELECT count(*) AS files FROM system.parquet_files WHERE table_name = 'climate'"
  const files = async () =>
    (await call<{ files: number }[]>(server, 'POST', '/api/v3/query_sql', { db: bucket, q }))[0]!.files
  // It persists after a number of log flushes, and flushes only after a write.
  for (const deadline = Date.now() + 200_000; (await files()) < 500;) {
    if (Date.now() > deadline)
      throw new Error('Nothing was persisted. Start the server with --wal-flush-interval 20ms.')
    for (let n = 0; n < 20; n++) await client.write('nudge v=1')
  }
}

describe.each(await runsOnInfluxDb3())('$name', (run) => {
  async function connect(options: Partial<ClientOptions> = {}) {
    const client = new InfluxClient({ ...(await run.open()), ...options })
    onTestFinished(() => client.close())
    return client
  }

  describe.each(['auto', 'influxql'] as const)('in %s', (dialect) => {
    test(`what was never written reads as missing, and is seen once it is written, in ${dialect}`, async () => {
      const climate = new Repository(await connect(), Climate, { dialect })
      expect([await climate.find(), await climate.latest(), await climate.count()]).toEqual([[], [], 0])
      expect(await climate.aggregate({ select: { avg: { mean: 'temp' } } })).toEqual([])

      const first = { site: 'a', temp: 1, time: at(0) }
      await climate.save(first)
      expect(await climate.find({ where: { room: { ne: 'lab' }, note: null } })).toEqual([first])
      expect(await climate.find({ where: { room: 'lab' } })).toEqual([])
      expect(await climate.find({ where: { temp: 2 } })).toEqual([])

      const second = { site: 'a', room: 'lab', note: '', time: at(1) }
      await climate.save(second)
      expect(await climate.find({ where: { room: 'lab' } })).toEqual([second])
      expect(await climate.latest()).toEqual([second, first])
    })

    test(`negative integers are compared, spread and ranked rightly, in ${dialect}`, async () => {
      const climate = new Repository(await connect(), Climate, { dialect })
      await climate.save(
        [-5, 10, 90, -4, -1].map((humidity, n) => ({ site: n < 3 ? 'a' : 'b', humidity, time: at(n) })),
      )
      const found = async (humidity: object) =>
        (await climate.find({ where: { site: 'a', humidity } })).map((entity) => entity.humidity)
      expect(await found({ gte: 80 })).toEqual([90])
      expect(await found({ lte: 65 })).toEqual([-5, 10])
      const select = {
        spread: { spread: 'humidity' },
        top: { percentile: ['humidity', 100] },
        middle: { median: 'humidity' },
      } as const
      expect(await climate.aggregate({ groupBy: ['site'], select })).toEqual([
        { site: 'a', spread: 95, top: 90, middle: 10 },
        { site: 'b', spread: 3, top: -1, middle: -2.5 },
      ])
    })

    test(`values keep their exact types, in ${dialect}`, async () => {
      const edges = new Repository(await connect(), Edge, { dialect })
      const saved = [
        { i: -(2n ** 63n), u: 2n ** 64n - 1n, f: 3, s: '', time: -1n },
        { h: 'x"y', i: 2n ** 53n + 1n, u: 0n, f: 1.6386336156681944e-273, time: 1n },
        { h: 'a\\b', f: 1e21, s: 'a\\b\t', time: 1_700_000_000_000_000_001n },
      ]
      await edges.save(saved)
      expect(await edges.find()).toStrictEqual(saved)
      expect(await edges.find({ limit: 3 })).toStrictEqual(saved)
      expect(await edges.find({ where: { f: saved[1]!.f } })).toEqual([saved[1]])
      expect(await edges.find({ where: { s: { matches: /a\\b\t/ }, h: { matches: /\\/ } } })).toEqual([
        saved[2],
      ])
    })
  })

  test('a short result has exact times, from the first that InfluxDB stores', async () => {
    const edges = new Repository(await connect(), Edge)
    const times = [-9_223_372_036_854_775_806n, -1_000_000_001n, 0n, 1_000n, 9_223_371_599_999_999_999n]
    const saved = times.map((time) => ({ f: 1, time }))
    await edges.save(saved)
    expect(await edges.find({ limit: 5 })).toStrictEqual(saved)
  })

  test('a time that the server could not persist is reported, and the other points are stored', async () => {
    const edges = new Repository(await connect(), Edge)
    const times = [9_223_371_600_000_000_000n, 1n, 9_223_372_036_854_775_806n]
    await expect(edges.save(times.map((time) => ({ f: 1, time })))).rejects.toMatchObject({
      stored: 1,
      lines: [expect.stringMatching(/ 9223371600000000000$/), expect.stringMatching(/ 9223372036854775806$/)],
      message: expect.stringContaining('cannot store a time from 2262-04-11T23:40:00Z on'),
    })
    expect(await edges.find()).toEqual([{ f: 1, time: 1n }])
  })

  test('-0 is kept, and equals 0', async () => {
    const edges = new Repository(await connect(), Edge)
    await edges.save({ f: -0, time: 1n })
    expect(await edges.find({ where: { f: 0 } })).toStrictEqual([{ f: -0, time: 1n }])
    expect(await edges.count({ where: { f: { lt: 0 } } })).toBe(0)
  })

  test('a table that is dropped and written anew is read as it is now', async () => {
    const client = await connect()
    const Load = defineMeasurement('load', { host: tag(optional), v: field('float'), time: timestamp() })
    const load = new Repository(client, Load)
    await load.save({ host: 'a', v: 1, time: at(0) })
    expect(await load.find()).toHaveLength(1)
    if (run.live) await call(run.live, 'DELETE', `/api/v3/configure/table?db=${client.bucket!}&table=load`)
    await load.save({ v: 2, time: at(1) })
    expect(await load.find()).toEqual([{ v: 2, time: at(1) }])
  })

  test('hand-written SQL becomes entities, and its errors say what is wrong', async () => {
    const client = await connect()
    const Tagged = defineMeasurement('m', {
      rest: otherTags(),
      a: field('float', optional),
      b: field('float', optional),
      time: timestamp(),
    })
    const saved: Entity<typeof Tagged>[] = [
      { rest: { h: 'a' }, a: 1, time: at(0) },
      { rest: {}, b: 2, time: at(1) },
    ]
    const tagged = new Repository(client, Tagged)
    await tagged.save(saved)
    expect(await tagged.sql(sql`SELECT * FROM m ORDER BY time`).toArray()).toStrictEqual(saved)
    expect(await client.sql('SELECT a FROM m WHERE a > 5').toArray()).toEqual([])
    await expect(client.sql('SELECT zz FROM m').toArray()).rejects.toThrow('No field named zz')
    for (const dialect of ['auto', 'influxql'] as const) {
      const absent = new Repository(client, Tagged, { bucket: 'absent', dialect })
      await expect(absent.find()).rejects.toMatchObject({ code: 'not_found' })
    }
  })

  test("a write through the 1.x route keeps the server's reason", async () => {
    const { bucket, ...access } = await run.open()
    await using client = new InfluxClient({ ...access, database: bucket })
    await expect(client.write(['m v=1 1', 'm v="x" 2'])).rejects.toMatchObject({
      stored: 1,
      lines: ['m v="x" 2'],
      message: expect.stringContaining("invalid column type for column 'v'"),
    })
  })

  test('a list past the limit of SQL is rejected in the client', async () => {
    const sites = Array.from({ length: 10_001 }, (_, n) => `site ${n}`)
    await expect(
      new Repository(await connect(), Climate).find({ where: { site: { in: sites } } }),
    ).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining('the limit in SQL is 10000'),
    })
  })

  test("500 points in 500 files are read past Core's file limit", { timeout: 600_000 }, async () => {
    const client = await connect()
    if (run.live) await persistPoints(run.live, client.bucket!)
    // Where a range is cut depends on the date.
    vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2024, 2, 5) })
    onTestFinished(() => void vi.useRealTimers())

    for (const handWritten of [
      client.sql('SELECT max(temp) FROM climate'),
      client.influxql('SELECT max(temp) FROM climate'),
    ])
      await expect(handWritten.toArray()).rejects.toThrow(
        /file limit.*Narrow the time range.*--query-file-limit/,
      )
    expect(await client.schema.tagValues('climate', 'site')).toEqual(['even', 'odd'])
    expect(await client.schema.tagKeys('climate')).toEqual(['site'])
    expect(await client.schema.fields('climate')).toEqual([{ name: 'temp', type: 'float' }])
    expect(await client.schema.measurements()).toEqual(['climate', 'nudge'])

    for (const dialect of ['auto', 'influxql'] as const) {
      const climate = new Repository(client, Climate, { dialect })
      const temps = (entities: Climate[]) => entities.map(({ temp }) => temp)
      expect(temps(await climate.latest())).toEqual([498, 499])
      expect(await climate.count()).toBe(500)
      const page = await climate.page({ order: 'desc', limit: 2 })
      expect(temps(page.items)).toEqual([499, 498])
      expect(temps((await climate.page({ order: 'desc', limit: 2, after: page.next })).items)).toEqual([
        497, 496,
      ])
      // A day has 144 points, and the fourth the other 68.
      const days = await climate.aggregate({
        every: '1d',
        select: { n: { count: 'temp' }, avg: { mean: 'temp' } },
      })
      expect(days.map(({ n, avg }) => [n, avg])).toEqual([
        [144, 71.5],
        [144, 215.5],
        [144, 359.5],
        [68, 465.5],
      ])
    }
  })
})
