import { expect, test, vi } from 'vitest'
import {
  defineMeasurement,
  Field,
  field,
  json,
  Measurement,
  Repository,
  Tag,
  tag,
  Timestamp,
  timestamp,
} from '../index.js'
import { client, lineOf } from '../test-support/offline.js'

const optional = { optional: true } as const
const All = defineMeasurement('all of it', {
  zone: tag({ enum: ['a', 'b'] }),
  floor: tag({ type: 'number', name: 'at=floor', optional: true }),
  path: tag(optional),
  f: field('float', optional),
  i: field('integer', optional),
  b: field('bigint', optional),
  u: field('unsigned', optional),
  s: field('string', optional),
  ok: field('boolean', optional),
  doc: field('string', { convert: json(), optional: true }),
  time: timestamp(),
})
const time = new Date('2024-03-10T00:00:00.123Z')

// Stored data depends on this mapping, so it must never change.
test('each kind of column has its one stored form', () => {
  const entity = {
    zone: 'a',
    floor: -1.5,
    path: 'x, y',
    f: 18,
    i: -3,
    b: 2n ** 62n,
    u: 7n,
    s: 'say "hi"\\',
    ok: false,
    doc: { a: [1] },
    time,
  }
  expect(lineOf(All, entity)).toBe(
    String.raw`all\ of\ it,at\=floor=-1.5,path=x\,\ y,zone=a f=18,i=-3i,b=4611686018427387904i,u=7u,s="say \"hi\"\\",ok=false,doc="{\"a\":[1]}" 1710028800123000000`,
  )
})

test('missing values are left out', () => {
  expect(lineOf(All, { zone: 'b', path: '', floor: null, f: undefined, i: null, s: '', time })).toBe(
    'all\\ of\\ it,zone=b s="" 1710028800123000000',
  )
})

test.each<[object, string]>([
  [{ zone: undefined }, 'zone is required'],
  [{ zone: '' }, 'zone is required'],
  [{ zone: 'c' }, 'zone must be one of a, b'],
  [{ floor: '1' }, 'floor must be a finite number'],
  [{ path: 1 }, "declare it with { type: 'number' }"],
  [{ path: 'E:\\' }, 'path ends in a backslash'],
  [{ path: 'a\nb' }, 'path holds a line break'],
  [{ f: undefined }, 'has no value in any field'],
  [{ f: NaN }, 'f must be a finite number'],
  [{ f: '1' }, 'f must be a finite number'],
  [{ i: 1.7 }, 'i must be a whole number'],
  [{ i: 2 ** 53 }, 'i must be a whole number'],
  [{ b: 2n ** 63n }, 'b must be a bigint'],
  [{ u: -1n }, 'u must be a bigint from 0'],
  [{ s: '\ud800' }, 's must be a string without lone surrogates'],
  [{ doc: 1n }, 'doc was rejected by its converter'],
  [{ time: 1710028800 }, 'whose unit is unknown'],
  [{ time: new Date(NaN) }, 'an invalid Date'],
  [{ time: 1n }, "Declare it with { type: 'bigint' }"],
  [{ time: '2024-03-10T00:00:00.000000001Z' }, 'cannot hold'],
  [{ zoen: 'a' }, 'Did you mean "zone"?'],
])('%o is rejected before anything is sent', async (change, message) => {
  const good = { zone: 'a' as const, f: 1, time }
  // An array of more than one batch is checked by a pass of its own.
  for (const batchSize of [1, 2]) {
    const saving = new Repository(client, All).save([good, { ...good, ...change }], { batchSize })
    await expect(saving).rejects.toMatchObject({
      name: 'ValidationError',
      message: expect.stringContaining(message),
    })
  }
})

test('a forgotten decorator gives one warning, unless the property is ignored', () => {
  @Measurement('m', { ignore: ['cache'] })
  class Reading {
    @Tag() site = 'a'
    @Field() temp = 1
    humidity = 2
    cache = {}
    @Timestamp() time = time
  }
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  expect(lineOf(Reading, new Reading())).toBe('m,site=a temp=1 1710028800123000000')
  lineOf(Reading, new Reading())
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Reading.humidity is not saved')]])
  warn.mockRestore()
})

test('a forgotten decorator is named, and no other property is taken for it', () => {
  @Measurement('m')
  class Reading {
    @Tag() site!: string
    @Field() temp!: number
  }
  expect(() => lineOf(Reading, { temp: 1, time })).toThrow(
    'Reading.time is not a property of the model. Use one of: site, temp. If the class has it, give it @Timestamp().',
  )
  expect(() => lineOf(Reading, { temp: 1, room: 'a' })).toThrow('give it @Tag() or @Field().')
})

test('a forgotten await is named', async () => {
  const promise: any = Promise.resolve({ zone: 'a', f: 1, time })
  for (const source of [promise, [promise], [promise, promise]]) {
    await expect(new Repository(client, All).save(source, { batchSize: 1 })).rejects.toThrow('Await it first')
  }
})
