import type { ValidationError } from '@influx-orm/core'
import { Exclude, Expose, Transform, Type } from 'class-transformer'
import { expect, test, vi } from 'vitest'
import {
  defineMeasurement,
  Field,
  field,
  json,
  Measurement,
  otherFields,
  Repository,
  Tag,
  tag,
  Timestamp,
  timestamp,
} from '../index.js'
import { client } from '../test-support/offline.js'

@Measurement('reading')
class Reading {
  @Tag({ required: true })
  @Transform(({ value }) => value?.toLowerCase(), { toClassOnly: true })
  sensor!: string
  @Field({ required: true }) @Expose({ name: 'celsius' }) temp!: number
  @Field({ type: 'integer' }) @Type(() => Number) humidity?: number
  @Field() ticks?: bigint
  @Field() @Exclude() secret?: string
  @Timestamp() time?: Date
}
const readings = new Repository(client, Reading)

function issuesOf(create: () => unknown) {
  try {
    create()
  } catch (error) {
    expect(error).toMatchObject({ name: 'ValidationError' })
    return (error as ValidationError).issues.map(({ path }) => path)
  }
  throw new Error('Nothing was rejected.')
}

test('create honours @Transform, @Expose, @Type and @Exclude, and revives times and bigints', () => {
  const plain = {
    sensor: 'A1',
    celsius: 20,
    humidity: '40',
    ticks: '9007199254740993',
    secret: 'x',
    time: '2024-03-10T01:00:00+01:00',
  }
  const reading = readings.create(plain)
  expect(reading).toBeInstanceOf(Reading)
  expect(reading).toEqual({
    sensor: 'a1',
    temp: 20,
    humidity: 40,
    ticks: 9007199254740993n,
    time: new Date('2024-03-10'),
  })
})

test('create lists every wrong property', () => {
  const wrong = { celsius: 'warm', humidity: 1.5, ticks: 2 ** 60, time: 5, admin: true }
  expect(issuesOf(() => readings.create(wrong))).toEqual([
    'sensor',
    'temp',
    'humidity',
    'ticks',
    'time',
    'admin',
  ])
})

test.each([
  null,
  [[[]]],
  'text',
  { sensor: 5, celsius: 1 },
  { sensor: 'a', celsius: { constructor: 'x' } },
  JSON.parse(`${'{"a":'.repeat(500)}1${'}'.repeat(500)}`),
])('create rejects input %# with a ValidationError', (input) =>
  expect(() => readings.create(input)).toThrow(expect.objectContaining({ name: 'ValidationError' })),
)

test('create leaves prototypes alone', () => {
  const reading = readings.create(JSON.parse('{"sensor":"a","celsius":1,"__proto__":{"polluted":true}}'))
  expect(Object.getPrototypeOf(reading)).toBe(Reading.prototype)
  expect('polluted' in reading).toBe(false)
})

test('toPlain is safe for JSON, and hides excluded properties of plain objects too', () => {
  const entity = { sensor: 'a', temp: 20, ticks: 2n ** 63n - 1n, secret: 'x', time: new Date(0) }
  const expected = {
    sensor: 'a',
    celsius: 20,
    ticks: '9223372036854775807',
    time: '1970-01-01T00:00:00.000Z',
  }
  expect(readings.toPlain(entity)).toStrictEqual(expected)
  expect(readings.toPlain(Object.assign(new Reading(), entity))).toStrictEqual(expected)
})

test('a model without decorators goes through JSON unchanged', () => {
  const Model = defineMeasurement('m', {
    u: field('unsigned', { optional: true }),
    rest: otherFields(),
    time: timestamp({ type: 'bigint' }),
  })
  const repository = new Repository(client, Model)
  const entity = { u: 2n ** 64n - 1n, rest: { a: 1 }, time: 1700000000000000001n }
  expect(repository.create(JSON.parse(JSON.stringify(repository.toPlain(entity))))).toStrictEqual(entity)
  expect(issuesOf(() => repository.create({ rest: { a: [] } }))).toEqual(['rest'])
  expect(() => repository.create({})).toThrow('needs a value in at least one field')
})

test('create rejects a time that a Date would round', () => {
  const fine = { sensor: 'a', celsius: 1, time: '2024-03-10T00:00:00.123456Z' }
  expect(issuesOf(() => readings.create(fine))).toEqual(['time'])
})

test('create warns once of a field whose type it cannot check', () => {
  @Measurement('m')
  class Loose {
    @Field() value!: number | string
  }
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  for (const value of [1, '1']) new Repository(client, Loose).create({ value })
  expect(warn.mock.calls).toEqual([[expect.stringContaining('cannot check the type of Loose.value')]])
  warn.mockRestore()
})

test('create reads back what toPlain made of a converter that gives a Date, a bigint or a URL', () => {
  const Job = defineMeasurement('job', {
    due: field('integer', {
      convert: { to: (date: Date) => date.getTime(), from: (ms: number) => new Date(ms) },
    }),
    seen: field('string', {
      convert: { to: (date: Date) => date.toISOString(), from: (text: string) => new Date(text) },
    }),
    size: field('string', {
      convert: { to: (size: bigint) => String(size), from: (text: string) => BigInt(text) },
    }),
    page: tag({ convert: { to: (url: URL) => url.href, from: (href: string) => new URL(href) } }),
    text: field('string', { convert: json<string>() }),
  })
  const jobs = new Repository(client, Job)
  const job = {
    due: new Date(5),
    seen: new Date(6),
    size: 2n ** 70n,
    page: new URL('urn:a'),
    text: new Date(7).toJSON(),
  }
  expect(jobs.create(JSON.parse(JSON.stringify(jobs.toPlain(job))))).toStrictEqual(job)
  expect(() => jobs.create({ ...jobs.toPlain(job), due: 'soon' })).toThrow('job.due')
})
