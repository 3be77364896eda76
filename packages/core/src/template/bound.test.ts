import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { duration, flux, influxql, instant, sql, unsigned, ValidationError } from '../index.js'
import { bind } from './bound.js'
import { toRe2 } from './regex.js'

describe.each([
  ['influxql', influxql],
  ['sql', sql as unknown as typeof influxql],
] as const)('a %s template', (language, tag) => {
  it('never lets a string into its text', () => {
    fc.assert(
      fc.property(
        fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom("' OR 1=1 --", 'a"b', 'a\\', '$p1')),
        (value) => {
          const { text, params } = bind(
            language,
            tag`SELECT * FROM m WHERE ${tag`a = ${value}`} AND b IN (${[value, 'x']})`,
            undefined,
          )
          expect(text).toBe('SELECT * FROM m WHERE a = $p0 AND b IN ($p1, $p2)')
          expect(JSON.parse(params!)).toEqual({ p0: value, p1: value, p2: 'x' })
        },
      ),
      { seed: 7 },
    )
  })

  it('keeps the type of each value in its JSON', () => {
    const values = [3, 1e21, -0, 9007199254740993n, unsigned(7), true, new Date(1), instant(1n)]
    expect(bind(language, tag`${values}`, { own: 2 }).params).toBe(
      '{"p0":3.0,"p1":1.0e+21,"p2":-0.0,"p3":9007199254740993,"p4":7,"p5":true,"p6":"1970-01-01T00:00:00.001Z","p7":"1970-01-01T00:00:00.000000001Z","own":2.0}',
    )
  })

  it('writes a count after LIMIT and OFFSET, where servers bind nothing', () => {
    expect(String(tag`LIMIT ${10} OFFSET ${2n} LIMIT ${'1; DROP'}`)).toBe('LIMIT 10 OFFSET 2 LIMIT $p0')
  })

  it.each<[string, () => unknown]>([
    ['a value inside a string', () => tag`a = '${'x'}'`],
    ['a value inside a name', () => tag`FROM "${'x'}"`],
    ['a value inside a comment', () => tag`/* ${'x'} */`],
    ['undefined', () => tag`${undefined as never}`],
    ['NaN', () => tag`${NaN}`],
    ['an object, which a server could read as an identifier', () => tag`${{ identifier: 'x' } as never}`],
    ['an object that poses as a fragment', () => tag`${{ pieces: ['x'] } as never}`],
    ["another language's fragment", () => tag`${flux`x` as never}`],
    ['an empty list', () => tag`a IN (${[]})`],
    ['an empty name', () => tag.id('')],
    ['a list that is none', () => tag.join(null as never)],
    ["a name of the template's own", () => bind(language, tag`${1}`, { p0: 2 })],
  ])('rejects %s', (_, build) => {
    expect(build).toThrow(ValidationError)
  })
})

it('quotes names as each language does', () => {
  expect(String(influxql.id('db', 'a"b\\\n'))).toBe('"db"."a\\"b\\\\\\n"')
  expect(String(sql.id('a"b\\'))).toBe('"a""b\\"')
})

it('escapes the values that InfluxQL cannot bind', () => {
  expect(String(influxql`a =~${/x\/y\\/i} AND time > now() -${duration('-90m5us')}`)).toBe(
    'a =~ /(?i)x\\/y[\\\\]/ AND time > now() - -1h30m5u',
  )
  expect(() => influxql`${duration('1mo')}`).toThrow('no calendar months')
})

it.each([/(?<=a)b/, /a(?!b)/, /(a)\1/, /(?<x>a)\k<x>/, /a/y, /a{1001}/, /[^]/])(
  'rejects %s, which RE2 lacks',
  (regex) => {
    expect(() => toRe2(regex)).toThrow(/RE2\) lack/)
  },
)
