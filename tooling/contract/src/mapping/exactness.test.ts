import assert from 'node:assert'
import { defineMeasurement, field, Repository, tag, timestamp } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { PATTERNS, SUBJECTS } from '../support/patterns.js'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { connectThroughFaults } from './test-support/faults.js'
import { at, Climate } from './test-support/models.js'

const optional = { optional: true } as const
const day = (text: string) => new Date(`${text}T12:00:00Z`)

describe.each(withDialects(await targets()))('results on $name are exact', ({ target, dialect }) => {
  const climateOf = async () => new Repository(await target.connect(), Climate, { dialect })
  const SUM = { select: { sum: { sum: 'temp' } } } as const

  test("Berlin's weeks from Monday, across its change of clock", async () => {
    const climate = await climateOf()
    await climate.save(
      ['2024-03-27', '2024-04-03', '2024-04-10'].map((date, n) => ({
        site: 'a',
        temp: 2 ** n,
        time: day(date),
      })),
    )
    expect(await climate.aggregate({ every: '1w', offset: '4d', timeZone: 'Europe/Berlin', ...SUM })).toEqual(
      [
        { time: new Date('2024-03-25T00:00+01:00'), sum: 1 },
        { time: new Date('2024-04-01T00:00+02:00'), sum: 2 },
        { time: new Date('2024-04-08T00:00+02:00'), sum: 4 },
      ],
    )
    expect(await climate.aggregate({ every: '3mo', timeZone: 'Australia/Sydney', ...SUM })).toEqual([
      { time: new Date('2024-01-01T00:00+11:00'), sum: 1 },
      { time: new Date('2024-04-01T00:00+11:00'), sum: 6 },
    ])
  })

  test('days in a zone whose offset was once not whole minutes', async () => {
    const climate = await climateOf()
    // Until 1972, Liberia's clocks were 44 minutes and 30 seconds behind UTC.
    await climate.save(
      ['00:44:29', '00:44:30'].map((clock, n) => ({
        site: 'a',
        temp: n + 1,
        time: new Date(`1971-06-02T${clock}Z`),
      })),
    )
    expect(await climate.aggregate({ every: '1d', timeZone: 'Africa/Monrovia', ...SUM })).toEqual([
      { time: new Date('1971-06-01T00:44:30Z'), sum: 1 },
      { time: new Date('1971-06-02T00:44:30Z'), sum: 2 },
    ])
  })

  test('a model that gained a required field still finds the older entities', async () => {
    const client = await target.connect()
    const older = { site: tag(), temp: field('float', optional), time: timestamp() }
    await new Repository(client, defineMeasurement('m', older)).save(
      ['a', 'b', 'c'].map((site, n) => ({ site, temp: n, time: at(n) })),
    )
    const newer = new Repository(client, defineMeasurement('m', { ...older, wind: field('float') }), {
      dialect,
    })
    await newer.save({ site: 'd', wind: 1, time: at(3) })

    expect(await newer.find()).toHaveLength(4)
    expect(await newer.find({ select: ['site'] })).toHaveLength(4)
    expect(await newer.count()).toBe(4)
    expect(await newer.distinct('site')).toEqual(['a', 'b', 'c', 'd'])
  })

  test('a response that is cut and retried counts no value twice', async () => {
    const { client, faults } = await connectThroughFaults(target)
    const climate = new Repository(client, Climate, { dialect })
    await climate.save(
      Array.from({ length: 20_000 }, (_, n) => ({ site: 'a', temp: n, time: new Date(+at(0) + n * 10) })),
    )
    const query = {
      range: { start: at(0), stop: at(9) },
      select: { p: { percentile: ['temp', 25] }, r: { rate: 'temp' }, up: { increase: 'temp' } },
    } as const
    // The first query also learns about the server. The second shows which request reads the values.
    await climate.aggregate(query)
    faults.queries.length = 0
    await climate.aggregate(query)

    faults.next = { fault: { kind: 'cut', share: 0.6 }, skip: faults.queries.length - 1 }
    expect(await climate.aggregate(query)).toEqual([{ p: 4999, r: 100, up: 19_999 }])
    expect(faults.queries.at(-1)).toBe(faults.queries.at(-2))
  })

  test('an entity that was stamped, read and saved again is one point', async () => {
    const climate = await climateOf()
    await climate.save({ site: 'a', temp: 999 })
    const [entity] = await climate.find()
    assert.deepStrictEqual(entity!.time, new Date(+entity!.time))
    expect(entity!.time).toStrictEqual(new Date(+entity!.time))

    entity!.temp = 20
    await climate.save(entity!)
    const [newest] = await climate.latest()
    const paged: object = (await climate.page({ limit: 1 })).items[0]!
    await climate.save({ site: 'a', ...paged, humidity: 40 })
    expect(await climate.count()).toBe(1)
    expect(await climate.find()).toMatchObject([{ humidity: 40 }])
    // Which of two values of one field InfluxDB 3 keeps is not defined.
    expect(target.generation === 3 ? [20, 999] : [20]).toContain(newest!.temp)

    entity!.time.setTime(+entity!.time + 1)
    await climate.save(entity!)
    expect(
      await climate.exists({ range: { start: entity!.time, stop: BigInt(+entity!.time) * 1_000_000n + 1n } }),
    ).toBe(true)
  })

  // InfluxDB 3 rejects a value of another type.
  test.skipIf(target.generation === 3)(
    'a field whose type changes between shards is read whole, and reported',
    async () => {
      const client = await target.connect()
      const values = { '2024-03-05': '1.5', '2024-03-12': '2i', '2024-03-26': '4', '2025-08-01': '8i' }
      await client.write(
        Object.entries(values).map(([date, value]) => `climate,site=a temp=${value} ${+day(date)}000000`),
      )
      await client.write(`climate,site=b temp=16 ${+day('2024-03-06')}000000`)
      const climate = new Repository(client, Climate, { dialect })
      const temps = (entities: Climate[]) => entities.map(({ temp }) => temp)

      const range = { stop: day('2024-03-20') }
      expect(await climate.aggregate({ range, where: { site: 'a' }, every: '1mo', ...SUM })).toEqual([
        { time: new Date('2024-03-01'), sum: 3.5 },
      ])
      expect(await climate.aggregate({ select: { ...SUM.select, up: { increase: 'temp' } } })).toEqual([
        { sum: 31.5, up: 6.5 },
      ])
      expect(temps(await climate.find())).toEqual([1.5, 16, 2, 4, 8])
      expect(temps(await climate.find({ order: 'desc', limit: 3 }))).toEqual([8, 4, 2])
      expect(temps(await climate.stream({ order: 'series' }).toArray()).join()).toMatch('1.5,2,4,8')
      expect((await climate.checkSchema()).problems).toMatchObject([
        { kind: 'type_conflict', property: 'temp' },
      ])
    },
  )

  test('empty strings and carriage returns', async () => {
    const climate = await climateOf()
    const saved = ['', 'x\r\ny', '\r', '%0D\r'].map((note, n) => ({ site: 'a', note, time: at(n) }))
    await climate.save(saved)
    expect(await climate.find()).toEqual(saved)
    expect(await climate.aggregate({ select: { a: { first: 'note' }, z: { last: 'note' } } })).toEqual([
      { a: '', z: '%0D\r' },
    ])
  })

  test('bigints are interpolated, and their sum and mean do not overflow', async () => {
    const Ticks = defineMeasurement('ticks', { n: field('bigint'), time: timestamp() })
    const ticks = new Repository(await target.connect(), Ticks, { dialect })
    await ticks.save(
      [0n, 10n, 2n ** 62n, 2n ** 62n, 2n ** 62n].map((n, index) => ({ n, time: at(index * 2) })),
    )
    const filled = await ticks.aggregate({
      range: { stop: at(3) },
      every: '1m',
      fill: 'linear',
      select: { n: { max: 'n' } },
    })
    expect(filled.map(({ n }) => n)).toEqual([0n, 5n, 10n])
    expect(
      await ticks.aggregate({ range: { start: at(3) }, select: { sum: { sum: 'n' }, avg: { mean: 'n' } } }),
    ).toEqual([{ sum: 3n * 2n ** 62n, avg: 2 ** 62 }])
  })

  test('integers add up over a range that reaches before 1970', async () => {
    const climate = await climateOf()
    await climate.save([-1000, 1000].map((time, n) => ({ site: 'a', humidity: n + 1, time: new Date(time) })))
    const select = { sum: { sum: 'humidity' }, avg: { mean: 'humidity' } } as const
    expect(await climate.aggregate({ select })).toEqual([{ sum: 3, avg: 1.5 }])
    expect(await climate.aggregate({ range: { stop: 0n }, select })).toEqual([{ sum: 1, avg: 1 }])
  })

  test('a model of 300 fields', async () => {
    const names = Array.from({ length: 300 }, (_, n) => `f${n}`)
    const fields = Object.fromEntries(names.map((name, n) => [name, field(n % 2 ? 'float' : 'string')]))
    const wide = new Repository<any>(
      await target.connect(),
      defineMeasurement('wide', { ...fields, time: timestamp() }),
      { dialect },
    )
    const entity = { ...Object.fromEntries(names.map((name, n) => [name, n % 2 ? n : ''])), time: at(0) }
    await wide.save(entity)
    if (target.generation === 3 && dialect === 'influxql') {
      await expect(wide.find()).rejects.toThrow('not safe with over 100 fields')
      return
    }
    expect([await wide.find(), await wide.count()]).toEqual([[entity], 1])
  })

  test('matches means what it does in JavaScript', async () => {
    const climate = await climateOf()
    const notes = [...SUBJECTS, '🌡', 'a🌡b', 'ña', '\u212a', 'a\rb', '']
    await climate.save(notes.map((note, n) => ({ site: 'a', note, time: new Date(n) })))
    for (const pattern of [/^.$/, /^.$/u, /k/i, /a/g, ...PATTERNS.slice(0, 60)]) {
      const found = (await climate.find({ where: { note: { matches: pattern } } })).map(({ note }) => note)
      expect.soft(found, String(pattern)).toEqual(notes.filter((note) => note.search(pattern) >= 0))
    }
  })

  test('a cursor of format 1 still leads to the next page', async () => {
    const climate = await climateOf()
    const saved = ['a', 'b', 'c'].map((site) => ({ site, room: 'lab', temp: 1, time: at(0) }))
    await climate.save(saved)
    const after = Buffer.from(`${+at(0)}000000 room\0lab\0site\0a`).toString('base64url')
    expect(await climate.page({ limit: 1 })).toEqual({ items: [saved[0]], next: after })
    expect((await climate.page({ limit: 5, after })).items).toEqual(saved.slice(1))
  })
})
