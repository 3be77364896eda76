import { describe, expect, it } from 'vitest'
import { ValidationError } from '../errors.js'
import { LineSyntaxError, MAX_LINE_LENGTH, parseLine } from './parse-line.js'

function reasonOf(line: string) {
  try {
    return parseLine(line)
  } catch (error) {
    expect(error).toBeInstanceOf(ValidationError)
    return (error as LineSyntaxError).reason
  }
}

describe('parseLine', () => {
  it('reads each type of field', () => {
    expect(parseLine('m,b=2,a=1 f=1.5,i=-9223372036854775808i,u=18446744073709551615u,s="x",b=T -5')).toEqual(
      {
        measurement: 'm',
        tags: [
          ['b', '2'],
          ['a', '1'],
        ],
        fields: [
          { key: 'f', type: 'float', value: 1.5 },
          { key: 'i', type: 'integer', value: -(2n ** 63n) },
          { key: 'u', type: 'unsigned', value: 2n ** 64n - 1n },
          { key: 's', type: 'string', value: 'x' },
          { key: 'b', type: 'boolean', value: true },
        ],
        time: -5n,
        seriesLength: 9,
      },
    )
  })

  it('reads the forms of a float, and a line without a time', () => {
    const { fields, time } = parseLine('m a=1e+21,b=1E-7,c=-.5,d=5.,e=-0')
    expect(fields.map((field) => field.value)).toEqual([1e21, 1e-7, -0.5, 5, -0])
    expect(time).toBeUndefined()
  })

  it('removes the escapes from names', () => {
    expect(parseLine(String.raw`m\ x\,y,k\ \,\==v\ \,\= f\ \,\==1 1`)).toMatchObject({
      measurement: 'm x,y',
      tags: [['k ,=', 'v ,=']],
      fields: [{ key: 'f ,=' }],
    })
  })

  it.each([
    [String.raw`a\b`, String.raw`a\b`],
    [String.raw`a\\b`, String.raw`a\\b`],
    [String.raw`a\\ b`, String.raw`a\ b`],
    [String.raw`a\\\ b`, String.raw`a\\ b`],
    ['"x"', '"x"'],
  ])('reads the tag %s as %s', (written, value) => {
    expect(parseLine(`m,p=${written} v=1`).tags).toEqual([['p', value]])
  })

  it('unescapes only quotes and backslashes in a string', () => {
    expect(parseLine(String.raw`m s="a\\b\"c\n\d, e=f" 1`).fields[0]?.value).toBe(String.raw`a\b"c\n\d, e=f`)
  })

  it('keeps a byte-order mark as part of the measurement', () => {
    expect(parseLine('\uFEFFm v=1').measurement).toBe('\uFEFFm')
  })

  it.each([
    [',a=1 v=1', 'missing measurement'],
    ['broken', 'missing fields'],
    ['m,p=up', 'missing fields'],
    ['m, v=1', 'missing tag key'],
    ['m,a= v=1', 'missing tag value'],
    ['m,a v=1', 'missing tag value'],
    [String.raw`m,p=E:\,z=1 v=1 1`, 'invalid tag format'],
    ['m,a=1,b=1,a=2 v=1', 'duplicate tags'],
    ['m,time=x v=1', 'cannot use reserved tag key "time"'],
    ['m 1', 'invalid field format'],
    ['m v=1,', 'invalid field format'],
    ['m =1', 'missing field key'],
    ['m v= 1', 'missing field value'],
    ['m v="x', 'unbalanced quotes'],
    ['m v=NaN 1', 'invalid number'],
    ['m v=-1u', 'invalid number'],
    ['m v=1.5i', 'invalid number'],
    ['m v=1e999', 'invalid float'],
    ['m v=1e', 'invalid float'],
    ['m v=1e.', 'invalid float'],
    ['m v=-.', 'invalid number'],
    ['m v=+1', 'invalid boolean'],
    [String.raw`m a\\=1`, String.raw`invalid value: field-key=a\\=1`],
    ['m v=1 1\r', 'bad timestamp'],
    ['m v=1 1 2', 'point is invalid'],
    ['m v=1 9223372036854775808', 'strconv.ParseInt: parsing "9223372036854775808": value out of range'],
    [
      'm v=9223372036854775808i',
      'unable to parse integer 9223372036854775808: strconv.ParseInt: parsing "9223372036854775808": value out of range',
    ],
  ])('rejects %j: %s', (line, reason) => {
    expect(reasonOf(line)).toBe(reason)
  })

  it('counts the length of a key in bytes', () => {
    expect(reasonOf(`${'é'.repeat(32_766)} v=1`)).toBe('max key length exceeded: 65537 > 65535')
    expect(parseLine(`${'é'.repeat(32_765)} v=1`).fields).toHaveLength(1)
  })

  it('rejects a line past the limit with a short message', () => {
    const parse = () => parseLine(`m s="${'x'.repeat(MAX_LINE_LENGTH)}"`)
    expect(parse).toThrow(LineSyntaxError)
    expect(parse).toThrow(/^.{0,200}line is longer than 16777216 characters\.$/)
  })
})
