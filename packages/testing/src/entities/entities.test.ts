import { stripVTControlCharacters } from 'node:util'
import { defineMeasurement, Field, field, Measurement, Tag, Timestamp, timestamp } from '@influx-orm/mapping'
import { describe, expect, test, vi } from 'vitest'
import { matchers } from '../matchers.js'
import { startFake } from '../test-support/http.js'
import '../vitest.js'
import { cycle, factory } from './factory.js'

@Measurement('climate')
class Climate {
  @Tag() site!: string
  @Tag() room?: string
  @Field() temp!: number
  @Timestamp() time!: Date
}

const Tick = defineMeasurement('tick', { n: field('bigint'), at: timestamp({ type: 'bigint' }) })

const readings = () =>
  factory(Climate, { site: cycle('berlin', 'oslo'), temp: (n) => 20 + n }, { every: '10m' })

describe('a factory', () => {
  test('makes instances with sequences and evenly spaced times', () => {
    const make = readings()
    const entities = [...make.many(2), make.one({ room: 'lab', temp: -1 })]
    expect(entities[0]).toBeInstanceOf(Climate)
    expect(entities).toEqual([
      { site: 'berlin', temp: 20, time: new Date('2024-01-01T00:00:00Z') },
      { site: 'oslo', temp: 21, time: new Date('2024-01-01T00:10:00Z') },
      { site: 'berlin', room: 'lab', temp: -1, time: new Date('2024-01-01T00:20:00Z') },
    ])
    make.reset()
    expect(make.one()).toEqual(entities[0])
  })

  test('counts nanoseconds and calendar months', () => {
    expect(factory(Tick, { n: BigInt }, { start: 5n, every: '2ns' }).many(2)).toEqual([
      { n: 0n, at: 5n },
      { n: 1n, at: 7n },
    ])
    const monthly = factory(Climate, { site: 'a', temp: 1 }, { start: '2024-01-31T00:00:00Z', every: '1mo' })
    expect(monthly.many(3).map(({ time }) => time.toISOString().slice(5, 10))).toEqual([
      '01-31',
      '02-29',
      '03-31',
    ])
  })

  test('rejects values that the model cannot hold', () => {
    expect(() => readings().one({ tmep: 1 } as never)).toThrow('Did you mean "temp"?')
    expect(() => factory(Climate, { site: 'a', temp: 1 }, { every: '1us' })).toThrow('whole milliseconds')
    expect(() => factory(Date as never, {})).toThrow('@Measurement')
  })
})

describe('seed and saved', () => {
  test('store and read entities, bypassing faults and the request log', async () => {
    const { fake, rows } = await startFake()
    const entities = readings().many(3)
    fake.failNext({ status: 500, times: Infinity })
    await fake.seed(Climate, entities)
    expect(await fake.saved(Climate)).toEqual(entities)
    expect(await fake.saved(Climate, { where: { site: 'oslo' } })).toEqual([entities[1]])
    expect(fake.requests).toEqual([])
    fake.clearFaults()
    expect(await rows('SELECT sum(temp) FROM climate')).toEqual([[0, 63]])
  })

  test('go to another bucket when told to, and name one that is missing', async () => {
    const { fake } = await startFake()
    await expect(fake.seed(Tick, { n: 1n, at: 1n }, { bucket: 'ticks' })).rejects.toThrow('"ticks"')
    fake.createBucket('ticks')
    await fake.seed(Tick, { n: 1n, at: 1n }, { bucket: 'ticks' })
    expect([await fake.saved(Tick), await fake.saved(Tick, { bucket: 'ticks' })]).toEqual([
      [],
      [{ n: 1n, at: 1n }],
    ])
  })
})

describe('toHaveSaved', () => {
  const failure = (assertion: Promise<void>) =>
    assertion.then(
      () => 'passed',
      (error: unknown) => stripVTControlCharacters((error as Error).message),
    )

  test('passes on a part of an entity, also with asymmetric matchers', async () => {
    const { fake } = await startFake()
    await fake.seed(Climate, readings().many(2))
    await expect(fake).toHaveSaved(Climate, {
      site: 'oslo',
      temp: expect.closeTo(21.001),
      time: new Date('2024-01-01T00:10:00Z'),
    })
    await expect(fake).not.toHaveSaved(Climate, { site: 'oslo', temp: 20 })
    await expect(fake).not.toHaveSaved(Tick)
  })

  test('shows how the closest entity differs', async () => {
    const { fake } = await startFake()
    expect(await failure(expect(fake).toHaveSaved(Climate))).toBe(
      'Expected a saved Climate, but there is no Climate at all.',
    )
    await fake.seed(Climate, readings().many(2))
    expect(
      (await failure(expect(fake).toHaveSaved(Climate, { site: 'oslo', temp: 25 }))).split('\n'),
    ).toEqual([
      "Expected a saved Climate with { site: 'oslo', temp: 25 }. The closest of 2 is:",
      '',
      '- Expected',
      '+ Saved',
      '',
      '  {',
      "    site: 'oslo'",
      '-   temp: 25',
      '+   temp: 21',
      '    time: 2024-01-01T00:10:00.000Z',
      '  }',
    ])
    expect(await failure(expect(fake).not.toHaveSaved(Climate, { temp: 20 }))).toContain(
      "but found { site: 'berlin'",
    )
  })

  test('rejects a misspelt property even under not, and anything but a fake', async () => {
    const { fake } = await startFake()
    expect(await failure(expect(fake).not.toHaveSaved(Climate, { sight: 'x' } as never))).toContain(
      'Unknown key "sight"',
    )
    expect(await failure(expect([]).toHaveSaved(Climate))).toContain('needs a FakeInflux')
  })

  test("is added to Jest's global expect", async () => {
    const extend = vi.fn()
    vi.stubGlobal('expect', { extend })
    await import('../jest.js')
    vi.unstubAllGlobals()
    expect(extend).toHaveBeenCalledWith(matchers)
  })
})
