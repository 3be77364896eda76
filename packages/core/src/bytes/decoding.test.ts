import fc from 'fast-check'
import { expect, it } from 'vitest'
import { formatRfc3339, MAX_TIME, MIN_TIME, parseRfc3339 } from '../time/instant.js'
import { cursorIn, viewOf, type Cursor } from './cursor.js'
import { unescapeCsv } from './escapes.js'
import { readJsonValue } from './json.js'
import { parseJsonNumber, readEpochMilliseconds, readPlainNumber } from './numbers.js'
import { decodeString } from './strings.js'
import { readUtcMilliseconds } from './times.js'

const runs = { seed: 2, numRuns: 10_000 }

function read<T>(text: string, reader: (bytes: Buffer, cursor: Cursor) => T) {
  const bytes = Buffer.from(`,${text},`)
  const cursor = { ...cursorIn(bytes), at: 1 }
  const value = reader(bytes, cursor)
  return { value, length: cursor.at - 1 }
}

it('reads decimals as Number does, and leaves integers that it could round', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,18}(\.\d{1,18})?$/), (text) => {
      const expected = /^-?\d{16,}$/.test(text)
        ? { value: NaN, length: 0 }
        : { value: Number(text), length: text.length }
      expect(read(text, (bytes, cursor) => readPlainNumber(bytes, cursor, true))).toEqual(expected)
    }),
    runs,
  )
})

it('rounds long decimals as Number does, also next to and exactly between two floats', () => {
  const printed = fc.double({ min: 1e-6, max: 1e14, noNaN: true }).map(String)
  // An odd 54-bit integer over a power of two lies halfway between two floats, and has a finite decimal.
  const nearHalfway = fc
    .tuple(
      fc.bigInt(2n ** 52n, 2n ** 53n - 1n),
      fc.integer({ min: 1, max: 70 }),
      fc.integer({ min: 16, max: 21 }),
      fc.bigInt(-1n, 1n),
    )
    .map(([mantissa, places, length, step]) => {
      const exact = String((2n * mantissa + 1n) * 5n ** BigInt(places))
      const kept = Math.max(0, places - Math.max(0, exact.length - length))
      const digits = String(BigInt(exact.slice(0, length)) + step).padStart(kept + 1, '0')
      return `${digits.slice(0, digits.length - kept)}.${digits.slice(digits.length - kept) || '0'}`
    })
  fc.assert(
    fc.property(fc.oneof(printed, nearHalfway), (text) => {
      expect(read(text, (bytes, cursor) => readPlainNumber(bytes, cursor, true)).value).toBe(Number(text))
    }),
    runs,
  )
})

it('takes escapes off as JSON.parse and replaceAll do, at any length', () => {
  const unit = fc.constantFrom(...'"\\/\b\f\n\r\t\0aé😀'.split(/(?:)/u), 'x'.repeat(500))
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const json = JSON.stringify(text).replaceAll('/', '\\/')
      expect(read(json, (bytes, cursor) => readJsonValue(bytes, cursor, 'natural')).value).toBe(text)
      const cell = Buffer.from(text.replaceAll('"', '""').replaceAll('\n', '\r\n'))
      expect(unescapeCsv(cell, 0, cell.length)).toBe(text)
    }),
    { ...runs, numRuns: 2000 },
  )
})

it('reads nanoseconds as the milliseconds that BigInt division gives, and leaves what is not 19 digits', () => {
  const nearWhole = fc
    .bigInt(10n ** 12n + 1n, 9_223_372_036_854n)
    .map((milliseconds) => milliseconds * 1_000_000n - 1n)
  const notDigit = fc
    .string({ unit: 'binary', minLength: 1, maxLength: 1 })
    .filter((text) => !/\d/.test(text))
  fc.assert(
    fc.property(
      fc.oneof(fc.bigInt(10n ** 18n, MAX_TIME), nearWhole),
      fc.nat(18),
      notDigit,
      (time, at, other) => {
        const text = String(time)
        expect(read(text, readEpochMilliseconds)).toEqual({ value: Number(time / 1_000_000n), length: 19 })
        expect(read(text.slice(0, at) + other + text.slice(at + 1), readEpochMilliseconds).value).toBeNaN()
      },
    ),
    runs,
  )
})

it('keeps every 64-bit integer and every float of JSON exact', () => {
  fc.assert(
    fc.property(
      fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      (integer, float) => {
        expect(BigInt(parseJsonNumber(String(integer), 'natural') as number | bigint)).toBe(integer)
        expect(parseJsonNumber(String(integer), 'bigint')).toBe(integer)
        expect(parseJsonNumber(String(float), 'float')).toBe(Number(String(float)))
      },
    ),
    runs,
  )
})

it('reads times as Date does, whatever the digits of their fraction', () => {
  const date = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
  fc.assert(
    fc.property(date, fc.stringMatching(/^(\.\d{1,9})?$/), (day, fraction) => {
      const text = `${day.toISOString().slice(0, 19)}${fraction}Z`
      const value = Date.parse(`${text.slice(0, 19)}.${fraction.slice(1, 4).padEnd(3, '0')}Z`)
      expect(read(text, readUtcMilliseconds)).toEqual({ value, length: text.length })
    }),
    runs,
  )
})

it.each([
  '2023-02-29T00:00:00Z',
  '2024-13-01T00:00:00Z',
  '2024-01-01T24:00:00Z',
  '2024-01-01T00:00:00.Z',
  '2024-01-01T00:00:00',
])('does not read %s as a time', (text) => {
  expect(read(text, readUtcMilliseconds).value).toBeNaN()
  expect(parseRfc3339(text)).toBeUndefined()
})

it('reads back each nanosecond that it writes as text', () => {
  fc.assert(
    fc.property(fc.bigInt(MIN_TIME, MAX_TIME), (time) => parseRfc3339(formatRfc3339(time)) === time),
    runs,
  )
})

it('decodes any bytes as Buffer does, also when strings meet in one slot or come again', () => {
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 70, size: 'max' }),
    fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
    fc.stringMatching(/^[ab\0]{0,9}$/).map((text) => Buffer.from(text)),
  )
  fc.assert(
    fc.property(bytes, (value) => {
      const padded = Buffer.concat([Buffer.from('x'), value, Buffer.from('y')])
      expect(decodeString(padded, viewOf(padded), 1, value.length + 1)).toBe(Buffer.from(value).toString())
    }),
    runs,
  )
})

it('reads JSON as JSON.parse does', () => {
  const exact = (_: string, value: unknown) => (typeof value === 'bigint' ? Number(value) : value)
  fc.assert(
    fc.property(fc.json({ stringUnit: 'binary', maxDepth: 4 }), (text) => {
      const { value } = read(text, (bytes, cursor) => readJsonValue(bytes, cursor, 'natural'))
      expect(JSON.stringify(value, exact)).toBe(JSON.stringify(JSON.parse(text)))
    }),
    { ...runs, numRuns: 2000 },
  )
})
