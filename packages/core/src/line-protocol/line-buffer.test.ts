import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { floorDiv, MAX_TIME, MIN_TIME } from '../time/instant.js'
import { writeFieldValue } from './fields.js'
import { LineBuffer } from './line-buffer.js'
import { tagValueProblem } from './names.js'
import { NANOSECONDS_IN, writeTime } from './timestamps.js'

const runs = { seed: 1, numRuns: 10_000 }

/** Writes near the end of the first buffer, so that growing it is tried too. */
function written(write: (out: LineBuffer) => unknown) {
  const out = new LineBuffer()
  out.length = 1015
  return write(out) === false ? undefined : out.bytes.subarray(1015, out.length)
}
const text = (write: (out: LineBuffer) => unknown) => written(write)?.toString()

const codeUnit = fc.oneof(
  fc.constantFrom(...'\\ ,="\n\t\0a\x7f\x80\u07ff\u0800\uffff'.split(''), '😀', '\u{10ffff}'),
  fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
)
const anyText = fc.string({ unit: codeUnit })

describe('LineBuffer', () => {
  it('writes floats as String does', () => {
    const short = fc
      .tuple(fc.integer(), fc.integer({ min: 0, max: 6 }))
      .map(([digits, places]) => digits / 10 ** places)
    const edges = fc.constantFrom(
      199999.9999,
      200000,
      214748.3647,
      214748.3648,
      429496.7296,
      0.0001,
      0.00005,
      1e21,
      -0,
    )
    fc.assert(
      fc.property(fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), short, edges), (value) => {
        expect(text((out) => out.float(value))).toBe(Object.is(value, -0) ? '-0' : String(value))
      }),
      runs,
    )
  })

  it('writes floats of up to 17 digits as String does, also where their rounding is closest', () => {
    const long = fc
      .tuple(fc.bigInt({ min: -(10n ** 17n), max: 10n ** 17n }), fc.nat(12), fc.integer({ min: -23, max: 0 }))
      .map(([digits, zeros, exponent]) => Number(`${digits - (digits % 10n ** BigInt(zeros))}e${exponent}`))
    const nearPower = fc
      .tuple(fc.integer({ min: -20, max: 52 }), fc.boolean(), fc.integer({ min: -9, max: 9 }))
      .map(([exponent, isBinary, steps]) => {
        const power = isBinary ? 2 ** exponent : Number(`1e${Math.round(exponent / 3)}`)
        return power * (1 + steps * 2 ** -53)
      })
    fc.assert(
      fc.property(fc.oneof(long, nearPower), (value) => {
        expect(text((out) => out.float(value))).toBe(String(value))
      }),
      runs,
    )
  })

  it('writes safe integers as String does', () => {
    const nearRound = fc
      .tuple(
        fc.integer({ min: 0, max: 90_071_992 }),
        fc.integer({ min: 0, max: 8 }),
        fc.integer({ min: -1, max: 1 }),
      )
      .map(([high, zeros, step]) => high * 10 ** zeros + step)
    fc.assert(
      fc.property(fc.oneof(fc.maxSafeInteger(), fc.integer(), nearRound), (value) => {
        expect(text((out) => out.integer(value))).toBe(String(value))
      }),
      runs,
    )
  })

  it.each([1.7, 2 ** 53, NaN, 1n, '1'])('rejects %s as a declared integer', (value) => {
    expect(written((out) => writeFieldValue(out, 'integer', value))).toBeUndefined()
  })

  it('writes strings as Buffer does, and rejects lone surrogates', () => {
    fc.assert(
      fc.property(anyText, (value) => {
        const expected = value.isWellFormed()
          ? Buffer.from(`"${value.replace(/["\\]/g, '\\$&')}"`)
          : undefined
        expect(written((out) => out.string(value))?.toString('hex')).toBe(expected?.toString('hex'))
      }),
      runs,
    )
  })

  it('writes tags as Buffer does, and rejects just those that have a problem', () => {
    fc.assert(
      fc.property(anyText, (value) => {
        const expected = tagValueProblem(value) ? undefined : Buffer.from(value.replace(/[, =]/g, '\\$&'))
        expect(written((out) => out.tagValue(value))?.toString('hex')).toBe(expected?.toString('hex'))
      }),
      runs,
    )
  })
})

describe('writeTime', () => {
  it('floors a Date, its text and a bigint as BigInt arithmetic does', () => {
    const precision = fc.constantFrom('ns', 'us', 'ms', 's')
    fc.assert(
      fc.property(fc.bigInt(MIN_TIME + 10n ** 9n, MAX_TIME), precision, (time, unit) => {
        const size = NANOSECONDS_IN[unit]
        const floored = (value: bigint) => ` ${value - (((value % size) + size) % size)}`
        const date = new Date(Number(floorDiv(time, 1_000_000n)))
        expect(text((out) => writeTime(out, time, unit, 'time'))).toBe(floored(time))
        for (const form of [date, date.toISOString()]) {
          expect(text((out) => writeTime(out, form, unit, 'time'))).toBe(
            floored(BigInt(date.getTime()) * 1_000_000n),
          )
        }
      }),
      { ...runs, numRuns: 3000 },
    )
  })
})
