import { describe, expect, test } from 'vitest'
import {
  defineMeasurement,
  Field,
  field,
  Measurement,
  otherTags,
  Repository,
  Tag,
  tag,
  Timestamp,
  timestamp,
} from '../index.js'
import { client, lineOf } from '../test-support/offline.js'

const v = field('float')

describe('a contradictory model fails when it is defined', () => {
  test.each<[string, () => unknown]>([
    ['m.time: the tag name "time" is reserved', () => defineMeasurement('m', { time: tag(), v })],
    [
      'm.at: the field name "time" is reserved',
      () => defineMeasurement('m', { at: field('float', { name: 'time' }) }),
    ],
    ['tag name "_field" is reserved', () => defineMeasurement('m', { _field: tag(), v })],
    ['tag name "_measurement" is reserved', () => defineMeasurement('m', { _measurement: tag(), v })],
    ['m.v is stored as "v", as m.t is', () => defineMeasurement('m', { t: tag({ name: 'v' }), v })],
    ['m has no field', () => defineMeasurement('m', { t: tag() })],
    [
      'm.b is a second timestamp, beside a',
      () => defineMeasurement('m', { a: timestamp(), b: timestamp(), v }),
    ],
    ['m.b is a second catch-all', () => defineMeasurement('m', { a: otherTags(), b: otherTags(), v })],
    ['starts with #', () => defineMeasurement('#hits', { v })],
    ['m.or cannot be a property', () => defineMeasurement('m', { or: v })],
    ['m.constructor cannot be a property', () => defineMeasurement('m', { constructor: v })],
    ['m.v must be a call of tag()', () => defineMeasurement('m', { v: field as never })],
    ['m.v: type must be one of float', () => defineMeasurement('m', { v: field('int' as never) })],
    ['Did you mean "optional"?', () => tag({ optinal: true } as never)],
    ['m.t needs an enum of only numbers', () => defineMeasurement('m', { t: tag({ enum: ['a', 1] }), v })],
    [
      'm.v has a converter without',
      () => defineMeasurement('m', { v: field('string', { convert: {} as never }) }),
    ],
    [
      'A.n is a string, but its options are those of a number',
      () => {
        @Measurement('m')
        class A {
          @Field({ type: 'integer' }) n!: string
        }
        return A
      },
    ],
    [
      'A.seen has the type Date, which a field cannot hold',
      () => {
        @Measurement('m')
        class A {
          @Field() seen!: Date
        }
        return A
      },
    ],
    [
      'A.time is a number, but a timestamp is a Date',
      () => {
        @Measurement('m')
        class A {
          @Field() v!: number
          @Timestamp() time!: number
        }
        return A
      },
    ],
    [
      'A.v has two decorators',
      () => {
        @Measurement('m')
        class A {
          @Tag() @Field() v!: number
        }
        return A
      },
    ],
    [
      'A.v cannot be both required and nullable',
      () => {
        @Measurement('m')
        class A {
          @Field({ required: true, nullable: true }) v!: number
        }
        return A
      },
    ],
    [
      'belongs on a public instance property',
      () => {
        class A {
          @Field() static v: number
        }
        return A
      },
    ],
    ['@Tag needs its parentheses', () => (Tag as any)({}, 'site', undefined)],
    ["@Measurement needs the measurement's name", () => Measurement(Date as never)],
  ])('%s', (message, define) => {
    expect(define).toThrow(
      expect.objectContaining({ code: 'invalid_input', message: expect.stringContaining(message) }),
    )
  })
})

test('a class without @Measurement, and swapped arguments, are named', () => {
  class Forgotten {
    @Field() v!: number
  }
  expect(() => new Repository(client, Forgotten)).toThrow(
    "Forgotten is not a model. Put @Measurement('name') above the class.",
  )
  expect(() => new Repository(Forgotten as never, client as never)).toThrow(
    'takes an InfluxClient as its first argument',
  )
})

test('a subclass inherits the measurement, and may declare a property again', () => {
  @Measurement('m')
  class Base {
    @Field() v: number = 1
    @Timestamp() time = new Date(1000)
  }
  class Whole extends Base {
    @Field({ type: 'integer' }) override v: number = 2
  }
  expect(lineOf(Whole, new Whole())).toBe('m v=2i 1000000000')
  expect(lineOf(Base, new Base())).toBe('m v=1 1000000000')
})

test("a repository's bucket is its own, the model's or the client's", () => {
  const Model = defineMeasurement('m', { v }, { bucket: 'raw' })
  expect(new Repository(client, Model, { bucket: 'own' }).bucket).toBe('own')
  expect(new Repository(client, Model).bucket).toBe('raw')
  expect(new Repository(client, defineMeasurement('m', { v })).bucket).toBe('plant')
})
