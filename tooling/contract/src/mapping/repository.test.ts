import { readFileSync } from 'node:fs'
import { flux, influxql, UnsupportedError, ValidationError } from '@influx-orm/core'
import { Field, Measurement, Repository, Tag, Timestamp } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { sharedFile } from '../support/files.js'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { at, Climate } from './test-support/models.js'

const ROWS = [
  { site: 'berlin', room: 'lab', temp: 19.5, time: at(0) },
  { site: 'oslo', temp: 3, humidity: 80, time: at(1) },
  { site: 'berlin', room: 'lab', humidity: 40, time: at(2) },
  { site: 'oslo', temp: 4, time: at(3) },
]

@Measurement('weather')
class Weather {
  @Tag() location!: string
  @Field({ required: true }) precipitation!: number
  @Field({ name: 'temp_max' }) high!: number
  @Field({ name: 'temp_min' }) low!: number
  @Field() wind!: number
  @Field() weather!: string
  @Timestamp() date!: Date
}

const weatherFile = sharedFile('data/weather.csv')

describe.each(withDialects(await targets()))('a repository on $name', ({ target, dialect }) => {
  async function seeded() {
    const climate = new Repository(await target.connect(), Climate, { dialect })
    await climate.save(ROWS)
    return climate
  }

  test('limit and offset count entities over all series', async () => {
    const climate = await seeded()
    expect(await climate.find({ limit: 1 })).toEqual([ROWS[0]])
    expect(await climate.find({ order: 'desc', offset: 1, limit: 2 })).toEqual([ROWS[2], ROWS[1]])
    expect(await climate.findOne({ where: { site: 'paris' } })).toBeUndefined()
  })

  test('in takes thousands of values, or none', async () => {
    const climate = await seeded()
    // Flux takes most of a minute to plan 3,000, and the fake limits its type inference.
    const length = dialect === 'flux' ? 1200 : 3000
    const sites = [...Array.from({ length }, (_, index) => `site ${index}`), 'oslo']
    expect(await climate.find({ where: { site: { in: sites } } })).toEqual([ROWS[1], ROWS[3]])
    expect(await climate.find({ where: { site: { notIn: sites } } })).toEqual([ROWS[0], ROWS[2]])
    const and = sites.slice(-400).map((site) => ({ site: { ne: site } }))
    expect(await climate.find({ where: { and } })).toEqual([ROWS[0], ROWS[2]])
    expect(await climate.find({ where: { site: { in: [] } } })).toEqual([])
  })

  test('a stream can go series by series', async () => {
    const climate = await seeded()
    const found = await climate.stream({ order: 'series' }).toArray()
    const [berlin, oslo] = [
      [ROWS[0], ROWS[2]],
      [ROWS[1], ROWS[3]],
    ]
    expect(found).toEqual(found[0]!.site === 'oslo' ? [...oslo, ...berlin] : [...berlin, ...oslo])
    expect(await climate.stream({ order: 'series', offset: 1, limit: 2 }).toArray()).toEqual(
      found.slice(1, 3),
    )
  })

  test('a range can count from now, and all time includes the future', async () => {
    const climate = await seeded()
    const recent = [-90, -30, 60].map((minutes) => ({
      site: 'x',
      temp: minutes,
      time: new Date(Date.now() + minutes * 60_000),
    }))
    await climate.save(recent)
    expect(await climate.find({ range: { start: '-1h' } })).toEqual(recent.slice(1))
    expect(await climate.find({ range: { start: '-2h', stop: '0s' } })).toEqual(recent.slice(0, 2))
    expect(
      await climate.aggregate({ where: { site: 'x' }, every: '1m', select: { n: { count: 'temp' } } }),
    ).toHaveLength(3)
  })

  test('delete has an exclusive stop, and is never widened', async () => {
    const climate = await seeded()
    const range = { start: at(0), stop: at(3) }
    for (const where of [
      { temp: 3 },
      { site: { ne: 'x' } },
      { room: null },
      { site: undefined },
      { site: { in: ['a', 'oslo'] } },
      undefined,
    ]) {
      await expect(climate.delete({ range, where })).rejects.toBeInstanceOf(ValidationError)
    }
    await expect(climate.delete({ range: {} })).rejects.toThrow('needs a start, a stop or both')
    await climate.delete({ range, where: { site: { in: [] } } })
    await climate.delete({ range, where: { and: [{ site: 'oslo' }, { site: 'berlin' }] } })
    expect(await climate.count()).toBe(4)

    if (target.generation === 3) {
      await expect(climate.delete({ range })).rejects.toBeInstanceOf(UnsupportedError)
      return
    }
    await climate.delete({ range, where: { site: 'oslo' } })
    expect(await climate.find()).toEqual([ROWS[0], ROWS[2], ROWS[3]])
    await climate.delete({ range: { start: at(1) } })
    expect(await climate.find()).toEqual([ROWS[0]])
  })

  test('a writer and a stream save entities too', async () => {
    const climate = new Repository(await target.connect(), Climate, { dialect })
    const writer = climate.writer({ batchSize: 2 })
    await writer.write(ROWS.slice(0, 2))
    writer.push(ROWS[2]!)
    await writer.close()
    await climate.save(
      (async function* () {
        yield ROWS[3]!
      })(),
    )
    expect(await climate.find()).toEqual(ROWS)
  })

  test('hand-written InfluxQL is read into entities', async () => {
    const climate = await seeded()
    const found = await climate
      .influxql(influxql`SELECT * FROM climate WHERE site = ${'oslo'} GROUP BY *`)
      .toArray()
    expect(found).toEqual([ROWS[1], ROWS[3]])
    expect(found[0]).toBeInstanceOf(Climate)
    await expect(climate.influxql('SELECT mean(temp) FROM climate').toArray()).rejects.toThrow(
      'hold no field of Climate',
    )
  })

  test.runIf(dialect === 'flux')(
    'hand-written Flux is read into entities, and without a pivot says to add one',
    async () => {
      const climate = await seeded()
      const oslo = flux`from(bucket: ${climate.bucket}) |> range(start: 0) |> filter(fn: (r) => r.site == "oslo")`
      const pivoted = flux`${oslo} |> pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value") |> sort(columns: ["_time"])`
      expect(await climate.flux(pivoted).toArray()).toEqual([ROWS[1], ROWS[3]])
      await expect(climate.flux(oslo).toArray()).rejects.toThrow('End the query with pivot(')
    },
  )

  test.runIf(weatherFile)(
    '2,922 days of weather come back equal',
    async () => {
      const days = readFileSync(weatherFile!, 'utf8')
        .trim()
        .split('\n')
        .slice(1)
        .map((line): Weather => {
          const [location, date, precipitation, high, low, wind, weather] = line.split(',') as [
            string,
            ...string[],
          ]
          return {
            location,
            date: new Date(date!),
            precipitation: Number(precipitation),
            high: Number(high),
            low: Number(low),
            wind: Number(wind),
            weather: weather!,
          }
        })
      const weather = new Repository(await target.connect(), Weather, { dialect })
      await weather.save(days, { timeout: '2m' })

      const byPlace = (a: Weather, b: Weather) => a.location.localeCompare(b.location)
      expect(days).toHaveLength(2922)
      expect((await weather.find()).sort(byPlace)).toEqual(days.toSorted(byPlace))
      expect(await weather.count({ where: { location: 'Seattle', weather: 'snow' } })).toBe(26)
      expect(await weather.count({ where: { location: 'New York', weather: 'snow' } })).toBe(93)
      expect(await weather.find({ where: { high: { gt: 37.5 } }, select: ['location', 'date'] })).toEqual([
        { location: 'New York', date: new Date('2013-07-18') },
      ])
      const range = { start: '2014-01-01T00:00:00Z', stop: '2015-01-01T00:00:00Z' }
      expect(
        await weather.aggregate({ range, groupBy: ['location'], select: { rain: { sum: 'precipitation' } } }),
      ).toEqual([
        { location: 'New York', rain: expect.closeTo(1289.8, 9) },
        { location: 'Seattle', rain: expect.closeTo(1232.8, 9) },
      ])
    },
    180_000,
  )
})
