import { readFileSync } from 'node:fs'
import { defineMeasurement, field, otherFields, Repository, tag, timestamp } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { Random } from '../compare/random.js'
import { sharedFile } from '../support/files.js'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { connectThroughFaults } from './test-support/faults.js'
import { at } from './test-support/models.js'

const optional = { optional: true } as const
const Meter = defineMeasurement('meter', {
  id: tag(optional),
  floor: tag({ type: 'number', optional: true }),
  v: field('float', optional),
  state: field('string', optional),
  time: timestamp(),
})

const weatherFile = sharedFile('data/weather.csv')

describe.each(withDialects(await targets()))('time series on $name', ({ target, dialect }) => {
  /** A meter with these values, by minute. */
  async function meterWith(byMinute: Record<number, number | string>) {
    const meters = new Repository(await target.connect(), Meter, { dialect })
    await meters.save(
      Object.entries(byMinute).map(([minute, v]) => ({
        ...(typeof v === 'number' ? { v } : { state: v }),
        time: at(Number(minute)),
      })),
    )
    return meters
  }

  test('increase counts a reset, and delta a fall', async () => {
    const meters = await meterWith({ 0: 100, 1: 400, 2: 50, 3: 250 })
    const select = { up: { increase: 'v' }, net: { delta: 'v' }, n: { count: '*' } } as const
    expect(await meters.aggregate({ select })).toEqual([{ up: 550, net: 150, n: 4 }])
    const range = { start: at(3) }
    expect(await meters.aggregate({ range, select })).toEqual([{ up: null, net: null, n: 1 }])
    expect(await meters.aggregate({ range, lookback: '1m', select })).toEqual([{ up: 200, net: 200, n: 1 }])
  })

  test('a monthly mean from a start has the right months, in the past and in the future', async () => {
    // InfluxQL asks for the months by their bounds only once it knows the server's version.
    const meters = new Repository(await target.connect({ generation: target.generation }), Meter, { dialect })
    const year = new Date().getUTCFullYear()
    const month = (years: number, index: number, hours = 0) =>
      new Date(Date.UTC(year + years, index, 1, hours))
    const query = {
      range: { start: month(-1, 0, 2) },
      every: '1mo',
      select: { avg: { mean: 'v' }, top: { max: 'v', where: { id: 'b' } } },
    } as const
    await meters.save([
      { id: 'a', v: 100, time: month(-1, 0, 1) },
      { id: 'a', v: 1, time: month(-1, 0, 2) },
      { id: 'a', v: 2, time: month(-1, 0, 30) },
      { id: 'b', v: 6, time: month(-1, 1, -1) },
      { id: 'b', v: 7, time: month(-1, 2) },
    ])
    const past = [
      { time: month(-1, 0), avg: 3, top: 6 },
      { time: month(-1, 2), avg: 7, top: 7 },
    ]
    expect(await meters.aggregate(query)).toEqual(past)

    await meters.save([
      { id: 'a', v: 10, time: month(2, 0) },
      { id: 'a', v: 20, time: month(2, 1) },
    ])
    expect(await meters.aggregate(query)).toEqual([
      ...past,
      { time: month(2, 0), avg: 10, top: null },
      { time: month(2, 1), avg: 20, top: null },
    ])
  })

  test('rate is weighted by time', async () => {
    const meters = await meterWith({ 0: 0, 1: 1, 60: 2 })
    expect(await meters.aggregate({ select: { r: { rate: 'v', per: '1h' } } })).toEqual([{ r: 2 }])
  })

  test('an integral is cut at the edges of windows', async () => {
    const meters = await meterWith({ 0: 0, 60: 60 })
    const select = { area: { integral: 'v', unit: '1h' } } as const
    expect(await meters.aggregate({ select })).toEqual([{ area: 30 }])
    expect(await meters.aggregate({ every: '30m', select })).toEqual([
      { time: at(0), area: 7.5 },
      { time: at(30), area: 22.5 },
    ])
    expect(await meters.aggregate({ maxGap: '59m', select })).toEqual([])
    const held = { area: { ...select.area, interpolate: 'previous' } } as const
    expect(await meters.aggregate({ range: { stop: at(90) }, select: held })).toEqual([{ area: 30 }])
    expect(await meters.aggregate({ maxGap: '15m', select: held })).toEqual([{ area: 15 }])
  })

  test('a time-weighted mean, the time of an extreme, and narrowed counts', async () => {
    const meters = await meterWith({ 0: 10, 50: 10, 60: 70 })
    const select = {
      avg: { timeWeightedMean: 'v' },
      lowAt: { timeOf: { min: 'v' } },
      kinds: { countDistinct: 'v' },
      high: { count: '*', where: { v: { gte: 50 } } },
    } as const
    expect(await meters.aggregate({ select })).toEqual([{ avg: 15, lowAt: at(0), kinds: 2, high: 1 }])
    expect(
      await meters.aggregate({
        groupBy: ['v'],
        select: { n: { count: '*' } },
        orderBy: { n: 'desc' },
        limit: 1,
      }),
    ).toEqual([{ v: 10, n: 2 }])
  })

  test('a state holds until the next', async () => {
    const meters = await meterWith({ 0: 'off', 10: 'on', 25: 'off', 50: 'on', 55: 'off' })
    expect(await meters.aggregate({ select: { on: { durationIn: ['state', 'on'], unit: '1m' } } })).toEqual([
      { on: 20 },
    ])
  })

  test('a last value holds until now, and not into the future', async () => {
    const meters = new Repository(await target.connect(), Meter, { dialect })
    await meters.save({ state: 'on', time: new Date(Date.now() - 3_600_000) })
    const rows = await meters.aggregate({
      range: { stop: '+1d' },
      select: { on: { durationIn: ['state', 'on'], unit: '1h' } },
    })
    expect(rows).toEqual([{ on: expect.closeTo(1, 1) }])
  })

  test('fill sees the lookback, and stops at maxGap', async () => {
    const meters = await meterWith({ 0: 1, 40: 5 })
    const filled = async (options: object) => {
      const query = {
        range: { start: at(10), stop: at(50) },
        every: '10m',
        select: { v: { mean: 'v' } },
      } as const
      return (await meters.aggregate({ ...query, ...options })).map(({ v }) => v)
    }
    expect(await filled({ fill: 'previous' })).toEqual([null, null, null, 5])
    expect(await filled({ fill: 'previous', lookback: '1h', maxGap: '20m' })).toEqual([1, 1, null, 5])
    expect(await filled({ fill: 'linear', lookback: '1h' })).toEqual([2, 3, 4, 5])
    expect(await filled({ fill: 'linear', lookback: '1h', maxGap: '39m' })).toEqual([null, null, null, 5])
  })

  test('a limit that cuts by time is met from that end, across gaps', async () => {
    const meters = await meterWith({ 0: 1, 1: 3, 500: 5, 90_000: 7, 90_001: 9 })
    const query = { every: '2m', limit: 2, select: { v: { mean: 'v' } } } as const
    const [oldest, middle, newest] = [
      { time: at(0), v: 2 },
      { time: at(500), v: 5 },
      { time: at(90_000), v: 8 },
    ]
    expect(await meters.aggregate({ ...query, range: { start: at(-7) } })).toEqual([oldest, middle])
    expect(await meters.aggregate({ ...query, orderBy: { time: 'desc' } })).toEqual([newest, middle])
    expect(
      await meters.aggregate({ ...query, range: { stop: at(90_001) }, orderBy: { time: 'desc' }, limit: 9 }),
    ).toEqual([{ ...newest, v: 7 }, middle, oldest])
  })

  test('tags and fields are sorted, ordered and tested alike', async () => {
    const meters = new Repository(await target.connect(), Meter, { dialect })
    const saved = [
      { floor: 10, v: 1, time: at(0) },
      { floor: 9, state: 'on', time: at(1) },
      { v: 3, time: at(2) },
    ]
    await meters.save(saved)
    expect(await meters.find({ where: { floor: { gt: 9 } } })).toEqual([saved[0]])
    expect(await meters.find({ where: { v: null } })).toEqual([saved[1]])
    expect(await meters.find({ orderBy: { floor: 'asc' } })).toEqual([saved[1], saved[0], saved[2]])
    expect(await meters.findOne({ orderBy: { v: 'desc' }, select: ['time'] })).toEqual({ time: at(2) })
    expect(await meters.distinct('v')).toEqual([1, 3])
  })

  test("latest gives each field's newest value, of a catch-all too", async () => {
    const Device = defineMeasurement('device', {
      id: tag(),
      battery: field('float', optional),
      rest: otherFields(),
      time: timestamp(),
    })
    const devices = new Repository(await target.connect(), Device, { dialect })
    await devices.save([
      { id: 'a', battery: 90, rest: { door: 'shut', rssi: -70 }, time: at(0) },
      { id: 'a', battery: 80, time: at(1) },
      { id: 'a', rest: { door: '' }, time: at(2) },
      { id: 'b', rest: { rssi: -50 }, time: at(0) },
    ])
    expect(await devices.latest({ perField: true })).toEqual([
      { id: 'a', battery: 80, rest: { door: '', rssi: -70 }, time: at(2) },
      { id: 'b', rest: { rssi: -50 }, time: at(0) },
    ])
  })

  test('a query past the limit of rows fails, and names it', async () => {
    const meters = await meterWith({ 0: 0, 20: 1 })
    await expect(meters.aggregate({ every: '1ms', select: { a: { integral: 'v' } } })).rejects.toThrow(
      'over 1000000 rows',
    )
  })

  test('windows add up to the whole range, and pieces to one read', async () => {
    const { client, faults } = await connectThroughFaults(target)
    const meters = new Repository(client, Meter, { dialect })
    const random = new Random(Number(process.env.CONTRACT_SEED ?? 1))
    const saved = Array.from({ length: 60 }, (_, n) => ({
      id: random.pick(['a', 'b', 'c']),
      v: random.int(0, 100),
      state: random.pick(['on', 'off']),
      time: new Date(+at(n * 2) + random.int(0, 59_999)),
    }))
    await meters.save(saved)
    const select = {
      up: { increase: 'v' },
      net: { delta: 'v' },
      area: { integral: 'v' },
      on: { durationIn: ['state', 'on'] },
    } as const
    const roughly = (rows: object[]) =>
      rows.map((row) =>
        Object.fromEntries(
          Object.entries(row).map(([key, value]) => [
            key,
            typeof value === 'number' ? expect.closeTo(value, 6) : value,
          ]),
        ),
      )

    for (let round = 0; round < 4; round++) {
      const query = {
        range: { start: at(random.int(0, 30)), stop: at(random.int(90, 130)) },
        lookback: '15m',
        maxGap: random.pick(['7m', '1d']),
      }
      const windowed = {
        ...query,
        every: `${random.int(100, 2000)}s`,
        select: { ...select, r: { rate: 'v' }, avg: { mean: 'v' }, z: { last: 'v' } },
      } as const
      faults.files = undefined
      const rows = await meters.aggregate(windowed)
      const totals = Object.keys(select).map((alias) => [
        alias,
        rows.reduce((sum, row: any) => sum + (row[alias] ?? 0), 0),
      ])
      expect(await meters.aggregate({ ...query, select })).toEqual(roughly([Object.fromEntries(totals)]))

      // Flux has no file limit. Its pieces are tested on a field whose type changes.
      if (dialect === 'flux') continue
      faults.files = { times: saved.map(({ time }) => BigInt(+time) * 1_000_000n), limit: 12 }
      expect(await meters.aggregate(windowed)).toEqual(roughly(rows))
      if (round > 0) continue
      const bySeries = await meters
        .stream({ range: { start: at(0), stop: at(120) }, order: 'series' })
        .toArray()
      const ids = [...new Set(bySeries.map(({ id }) => id))]
      expect(bySeries).toEqual(ids.flatMap((id) => saved.filter((entity) => entity.id === id)))
      // The first piece that fits has the entity, so no later one is read.
      const [sent, struck] = [faults.queries.length, faults.struck]
      expect(await meters.findOne({ range: { start: at(0), stop: at(120) } })).toEqual(saved[0])
      expect(faults.queries.slice(sent).filter((text) => !text.includes('information_schema'))).toHaveLength(
        faults.struck - struck + 1,
      )
    }
  })

  test.runIf(weatherFile)(
    "Seattle's monthly rain and its five hottest days",
    { timeout: 600_000 },
    async () => {
      const days = readFileSync(weatherFile!, 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((line) => line.split(','))
      const Weather = defineMeasurement('weather', {
        location: tag(),
        rain: field('float'),
        high: field('float'),
        time: timestamp(),
      })
      const weather = new Repository(await target.connect(), Weather, { dialect })
      await weather.save(
        days.map(([location, date, rain, high]) => ({
          location: location!,
          rain: Number(rain),
          high: Number(high),
          time: new Date(date!),
        })),
        { timeout: '2m' },
      )

      const seattle = days.filter(([location]) => location === 'Seattle')
      const tenths = new Map<string, number>()
      for (const [, date, rain] of seattle)
        tenths.set(date!.slice(0, 7), (tenths.get(date!.slice(0, 7)) ?? 0) + Math.round(Number(rain) * 10))
      const options = { timeout: '5m' }
      const where = { location: 'Seattle' }
      expect(tenths.size).toBe(48)
      expect(
        await weather.aggregate({ where, every: '1mo', select: { rain: { sum: 'rain' } } }, options),
      ).toEqual(
        Array.from(tenths, ([month, sum]) => ({
          time: new Date(`${month}-01`),
          rain: expect.closeTo(sum / 10, 9),
        })),
      )
      const hottest = seattle.toSorted((a, b) => Number(b[3]) - Number(a[3])).slice(0, 5)
      expect(
        await weather.find({ where, orderBy: { high: 'desc' }, limit: 5, select: ['time', 'high'] }, options),
      ).toEqual(hottest.map(([, date, , high]) => ({ time: new Date(date!), high: Number(high) })))
    },
  )
})
