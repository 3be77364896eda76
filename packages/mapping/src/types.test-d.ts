import { describe, expectTypeOf, test } from 'vitest'
import {
  defineMeasurement,
  Field,
  field,
  json,
  Measurement,
  otherTags,
  Repository,
  Tag,
  tag,
  Timestamp,
  timestamp,
  type Entity,
} from './index.js'
import { client } from './test-support/offline.js'

enum Level {
  Low,
  High,
}

@Measurement('climate')
class Climate {
  @Tag() site!: string
  @Tag() room?: string
  @Field() temp!: number
  @Field() ticks?: bigint
  @Field() note?: string
  @Timestamp() time!: Date
  get fahrenheit() {
    return this.temp * 1.8 + 32
  }
  describe() {
    return this.site
  }
}
const climate = new Repository(client, Climate)

describe('inference', () => {
  test('defineMeasurement', () => {
    const Model = defineMeasurement('m', {
      site: tag(),
      room: tag({ optional: true }),
      floor: tag({ type: 'number' }),
      zone: tag({ enum: ['a', 'b'] }),
      level: tag({ enum: Level }),
      count: field('integer', { nullable: true }),
      total: field('unsigned'),
      doc: field('string', { convert: json<{ a: number }>(), optional: true }),
      rest: otherTags(),
      time: timestamp({ type: 'bigint' }),
    })
    type Expected = {
      site: string
      room?: string
      floor: number
      zone: 'a' | 'b'
      level: Level.Low | Level.High
      count: number | null
      total: bigint
      doc?: { a: number }
      rest?: Record<string, string>
      time: bigint
    }
    expectTypeOf<Entity<typeof Model>>().toEqualTypeOf<Expected>()
    expectTypeOf(
      new Repository(client, Model).findOne({ where: { rest: { region: 'eu' } } }),
    ).resolves.toEqualTypeOf<Expected | undefined>()
    expectTypeOf<Entity<typeof Climate>>().toEqualTypeOf<Climate>()
  })

  test('select narrows', () => {
    expectTypeOf(climate.find()).resolves.toEqualTypeOf<Climate[]>()
    expectTypeOf(climate.find({ select: ['site', 'note'] })).resolves.toEqualTypeOf<
      { site: string; note?: string }[]
    >()
    expectTypeOf(climate.stream({ select: ['time'] }).first()).resolves.toEqualTypeOf<
      { time: Date } | undefined
    >()
    expectTypeOf(climate.distinct('room')).resolves.toEqualTypeOf<string[]>()
  })

  test('aggregate rows follow select, groupBy and every', () => {
    expectTypeOf(
      climate.aggregate({
        every: '1h',
        groupBy: ['site'],
        select: { avg: { mean: 'temp' }, n: { count: 'temp' } },
      }),
    ).resolves.toEqualTypeOf<{ time: Date; site: string; avg: number | null; n: number }[]>()
    expectTypeOf(
      climate.aggregate({
        select: {
          all: { sum: 'ticks' },
          said: { last: 'note' },
          p: { percentile: ['temp', 95] },
          r: { rate: 'ticks', per: '1m' },
        },
      }),
    ).resolves.toEqualTypeOf<
      { all: bigint | null; said: string | null; p: number | null; r: number | null }[]
    >()
  })

  test('time-series aggregates have the types of their fields, and of the time', () => {
    expectTypeOf(
      climate.aggregate({
        groupBy: ['note'],
        select: {
          used: { increase: 'ticks' },
          net: { delta: 'temp' },
          area: { integral: 'ticks', unit: '1h', interpolate: 'previous' },
          open: { durationIn: ['note', 'open'] },
          hot: { count: '*', where: { temp: { gt: 30 } } },
          sites: { countDistinct: 'site' },
          peakAt: { timeOf: { max: 'temp' } },
        },
        orderBy: { used: 'desc', note: 'asc' },
      }),
    ).resolves.toEqualTypeOf<
      {
        note?: string
        used: bigint | null
        net: number | null
        area: number | null
        open: number | null
        hot: number
        sites: number
        peakAt: Date | null
      }[]
    >()
    const exact = new Repository(
      client,
      defineMeasurement('m', { v: field('float'), at: timestamp({ type: 'bigint' }) }),
    )
    expectTypeOf(exact.aggregate({ select: { t: { timeOf: { last: 'v' } } } })).resolves.toEqualTypeOf<
      { t: bigint | null }[]
    >()
  })

  test('save takes instances, and plain objects without time, getters and methods', () => {
    expectTypeOf(climate.save([new Climate(), { site: 'a', temp: 1 }])).resolves.toBeVoid()
  })
})

test('what must not compile', async () => {
  // @ts-expect-error A misspelt property.
  await climate.find({ where: { stie: 'a' } })
  // @ts-expect-error A value of the wrong type.
  await climate.find({ where: { temp: '20' } })
  // @ts-expect-error The same, nested.
  await climate.find({ where: { or: [{ temp: { in: ['20'] } }] } })
  // @ts-expect-error Text has no order.
  await climate.find({ where: { site: { gt: 'a' } } })
  // @ts-expect-error A number matches no pattern.
  await climate.find({ where: { temp: { matches: /1/ } } })
  // @ts-expect-error The time belongs in range.
  await climate.find({ where: { time: new Date() } })
  // @ts-expect-error A bare number is no time.
  await climate.find({ range: { start: 0 } })
  // @ts-expect-error A method is no property.
  await climate.find({ select: ['describe'] })
  // @ts-expect-error The mean of a string.
  await climate.aggregate({ select: { a: { mean: 'note' } } })
  // @ts-expect-error The increase of a string.
  await climate.aggregate({ select: { a: { increase: 'note' } } })
  // @ts-expect-error The time of a string's maximum.
  await climate.aggregate({ select: { a: { timeOf: { max: 'note' } } } })
  // @ts-expect-error A state of the wrong type.
  await climate.aggregate({ select: { a: { durationIn: ['note', 1] } } })
  // @ts-expect-error A narrowing condition of the wrong type.
  await climate.aggregate({ select: { a: { count: '*', where: { temp: 'hot' } } } })
  // @ts-expect-error Neither an aggregate nor a group.
  await climate.aggregate({ select: { a: { mean: 'temp' } }, orderBy: { a: 'asc', site: 'asc' } })
  // @ts-expect-error There are no windows.
  await climate.aggregate({ select: { a: { mean: 'temp' } }, orderBy: { time: 'asc' } })
  // @ts-expect-error An unknown property to sort by.
  await climate.find({ orderBy: { tmp: 'asc' } })
  // @ts-expect-error A stream is not sorted.
  climate.stream({ orderBy: { temp: 'asc' } })
  // @ts-expect-error An unknown group.
  await climate.aggregate({ groupBy: ['city'], select: { a: { mean: 'temp' } } })
  // @ts-expect-error A missing property.
  await climate.save({ site: 'a' })
  // @ts-expect-error A field of the wrong type.
  await climate.save({ site: 'a', temp: 1, ticks: 1 })
  // @ts-expect-error A delete needs a range.
  await climate.delete({ where: { site: 'a' } })
  // @ts-expect-error A converter must give the stored type.
  field('float', { convert: json<object>() })
})
