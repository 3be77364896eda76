import { SchemaError, ValidationError } from '@influx-orm/core'
import {
  defineMeasurement,
  Field,
  field,
  json,
  Measurement,
  OtherFields,
  OtherTags,
  otherTags,
  Repository,
  Tag,
  tag,
  Timestamp,
  timestamp,
} from '@influx-orm/mapping'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { at, Climate } from './test-support/models.js'

enum Level {
  Low,
  High,
}
enum Colour {
  Red = 'red',
  Blue = 'blue',
}

describe.each(withDialects(await targets()))('models on $name', ({ target, dialect }) => {
  test('a tag of a base class and a field of its subclass are both kept, and the base is untouched', async () => {
    @Measurement('base')
    class Base {
      @Tag() site!: string
      @Field() temp?: number
      @Timestamp() time!: Date
    }
    @Measurement('derived')
    class Derived extends Base {
      @Field() wind!: number
      get isStormy() {
        return this.wind > 20
      }
    }
    const client = await target.connect()
    const derived = new Repository(client, Derived, { dialect })
    await derived.save({ site: 'oslo', wind: 30, time: at(0) })

    const found = await derived.findOne()
    expect(found).toBeInstanceOf(Derived)
    expect(found).toMatchObject({ site: 'oslo', wind: 30, time: at(0), isStormy: true })
    const base = new Repository(client, Base, { dialect })
    await expect(base.save({ site: 'oslo', wind: 1 } as never)).rejects.toThrow('Base.wind is not a property')
    expect(await base.find()).toEqual([])
  })

  test('enum, numeric and boolean tags, nulls and an optional time come back as declared', async () => {
    @Measurement('kinds')
    class Kinds {
      @Tag({ enum: Level }) level!: Level
      @Tag() colour!: Colour
      @Tag() floor!: number
      @Tag() indoor!: boolean
      @Tag({ nullable: true }) owner!: string | null
      @Field({ nullable: true }) note!: string | null
      @Field() value = 7
      @Field() preset?: number = 1
      @Timestamp() time?: Date
    }
    const kinds = new Repository(await target.connect(), Kinds, { dialect })
    const saved = {
      level: Level.Low,
      colour: Colour.Blue,
      floor: -1.5,
      indoor: false,
      owner: null,
      note: null,
      value: 0,
    }
    const before = Date.now()
    await kinds.save([saved, { ...saved, owner: 'ann', note: 'x' }])

    const found = await kinds.find({ where: { level: Level.Low, floor: -1.5, indoor: false } })
    const time = expect.toSatisfy(
      (value: Date) => value.getTime() >= before && value.getTime() <= Date.now() + 1,
    )
    expect(found).toEqual([
      { ...saved, time },
      { ...saved, owner: 'ann', note: 'x', time },
    ])
  })

  test('converters, stored names and nanoseconds are exact, and a measurement can be chosen at run time', async () => {
    const Device = defineMeasurement('device', {
      id: tag({
        name: 'device id',
        convert: { to: (id: URL) => id.href, from: (href: string) => new URL(href) },
      }),
      state: field('string', { convert: json<{ fans: number[] }>() }),
      ticks: field('bigint'),
      at: timestamp({ type: 'bigint' }),
    })
    const client = await target.connect()
    const devices = new Repository(client, Device, { dialect, measurement: 'tenant 7' })
    const device = {
      id: new URL('urn:a'),
      state: { fans: [1, 2] },
      ticks: -(2n ** 63n),
      at: 1700000000000000001n,
    }
    await devices.save(device)

    expect(await devices.find({ where: { id: { eq: device.id } } })).toStrictEqual([device])
    expect(await client.schema.measurements()).toEqual(['tenant 7'])
    expect(await client.schema.tagValues('tenant 7', 'device id')).toEqual(['urn:a'])
  })

  // InfluxDB 1 has no unsigned fields.
  test.runIf(target.generation !== 1)(
    'unsigned fields are read, compared and aggregated exactly',
    async () => {
      const Counter = defineMeasurement('counter', { total: field('unsigned'), time: timestamp() })
      const counters = new Repository(await target.connect(), Counter, { dialect })
      const rows = [0n, 2n ** 64n - 2n, 2n ** 64n - 1n].map((total, minute) => ({ total, time: at(minute) }))
      await counters.save(rows)

      expect(await counters.find({ where: { total: { gte: 0n, lt: 2n ** 64n - 1n } } })).toEqual(
        rows.slice(0, 2),
      )
      const totals = await counters.aggregate({
        range: { start: at(1) },
        select: { most: { max: 'total' }, rise: { rate: 'total', per: '1m' } },
      })
      expect(totals).toEqual([{ most: 2n ** 64n - 1n, rise: 1 }])
    },
  )

  test('catch-alls keep tags and fields apart, in every way of reading', async () => {
    @Measurement('event')
    class Event {
      @Tag() kind!: string
      @OtherTags() labels?: Record<string, string>
      @OtherFields() data?: Record<string, number | string | boolean>
      @Timestamp() time!: Date
    }
    const events = new Repository(await target.connect(), Event, { dialect })
    const saved: Event[] = [
      { kind: 'a', labels: { region: 'eu', ['__proto__']: 'p' }, data: { text: 'eu', n: 1.5 }, time: at(0) },
      { kind: 'b', labels: {}, data: { flag: true }, time: at(1) },
    ]
    await events.save(saved)

    expect(await events.find()).toEqual(saved)
    expect(await events.latest()).toEqual(expect.arrayContaining(saved))
    expect(await events.find({ where: { labels: { region: 'eu' }, data: { n: { gt: 1 } } } })).toEqual([
      saved[0],
    ])
    expect(await events.count()).toBe(2)
    await expect(events.save({ kind: 'a', data: { kind: 1 } })).rejects.toThrow(
      'Event.data.kind is stored as Event.kind is',
    )
  })

  // The fake says that it cannot run InfluxQL that names _name.
  test.each(['Time', '$', 'c0', ...(target.isFake && dialect === 'influxql' ? [] : ['_name'])])(
    'a tag named %s, which a query language could take for its own, is tested rightly',
    async (name) => {
      const Odd = defineMeasurement('odd', { odd: tag({ name }), v: field('float'), time: timestamp() })
      const odd = new Repository(await target.connect(), Odd, { dialect })
      const rows = ['b', 'a'].map((value, minute) => ({ odd: value, v: minute, time: at(minute) }))
      await odd.save(rows)
      expect(await odd.find({ where: { odd: 'a' } })).toEqual([rows[1]])
      expect(await odd.count({ where: { odd: { ne: 'a' } } })).toBe(1)
    },
  )

  test("default tags fill in, and an entity's own tag wins", async () => {
    const Load = defineMeasurement('load', {
      host: tag({ optional: true }),
      rest: otherTags(),
      value: field('float'),
      time: timestamp(),
    })
    const load = new Repository(await target.connect({ defaultTags: { host: 'default', zone: 'a' } }), Load, {
      dialect,
    })
    await load.save([
      { value: 1, time: at(0) },
      { host: 'own', rest: { zone: 'b' }, value: 2, time: at(1) },
    ])
    expect(await load.find({ select: ['host', 'rest'] })).toEqual([
      { host: 'default', rest: { zone: 'a' } },
      { host: 'own', rest: { zone: 'b' } },
    ])
  })

  test('a stored type that differs is an error that names the column and both types', async () => {
    const client = await target.connect()
    await client.write(
      'climate,site=a temp="warm",humidity=1.5,room="x" 1\nclimate,site=a,ok=yes,extra=1 wind=1i 2',
    )
    const climate = new Repository(client, Climate, { dialect })

    const error = await climate.find().catch((thrown: unknown) => thrown)
    expect(error).toBeInstanceOf(SchemaError)
    expect((error as Error).message).toMatch(
      'Climate.temp is declared as float, but the field "temp" is stored as string',
    )
    await expect(climate.find({ select: ['humidity'] })).rejects.toThrow(
      /humidity is declared as integer.*stored as float/,
    )

    const report = await climate.checkSchema()
    expect(report.ok).toBe(false)
    expect(report.problems.map(({ property, kind }) => `${property} ${kind}`)).toEqual([
      'room tag_stored_as_field',
      'temp type_conflict',
      'humidity type_conflict',
      'ok field_stored_as_tag',
    ])
    expect(report.unmapped).toEqual({ tags: ['extra'], fields: [{ name: 'wind', type: 'integer' }] })
  })

  test('arbitrary names and values come back exact, or are rejected before sending', async () => {
    const client = await target.connect()
    const unit = fc.constantFrom(...Array.from('ab ,="\'\\#$/{}.-ñ温🌡'))
    const name = fc.oneof(
      fc.string({ unit, minLength: 1, maxLength: 5 }),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 4 }),
    )
    const text = fc.oneof(name, fc.constantFrom('a\nb', '', 'a\r\nb', '%0D', '%:'))
    const float = fc.double({ noNaN: true, noDefaultInfinity: true })
    const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })
    const time = fc.bigInt({ min: -3n, max: 3n }).map((step) => step * 10n ** 18n + 123456789n)
    let runs = 0
    let stored = 0
    const roundTrip = fc.asyncProperty(
      fc.tuple(name, name, name),
      fc.record({ t: name, s: text, f: float, i: int64, time }),
      async (names, entity) => {
        let repository
        try {
          const Model = defineMeasurement(`${names[0]}${runs++}`, {
            t: tag({ name: names[1] }),
            s: field('string', { name: names[2] }),
            f: field('float'),
            i: field('bigint'),
            time: timestamp({ type: 'bigint' }),
          })
          repository = new Repository(client, Model, { dialect })
          await repository.save(entity)
        } catch (error) {
          expect(error).toBeInstanceOf(ValidationError)
          return
        }
        stored++
        expect(
          await repository.find({ where: { t: entity.t, s: entity.s, i: entity.i, f: entity.f } }),
        ).toEqual([{ ...entity }])
      },
    )
    await fc.assert(roundTrip, {
      seed: Number(process.env.CONTRACT_SEED ?? 7),
      numRuns: Number(process.env.CONTRACT_ROUNDS ?? 60),
    })
    expect(stored).toBeGreaterThan(runs / 2)
  })
})
