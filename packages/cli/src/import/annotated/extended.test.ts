// The expected points are those of the influx CLI's converter (csv2lp, 2.7), except under "unlike the influx CLI".
import { describe, expect, test } from 'vitest'
import { preview } from '../../test-support/preview.js'

const at = (time: string) => `${Date.parse(time)}000000`

async function value(type: string, cell: string) {
  const { lines, bad } = await preview(
    `m|measurement,"v|${type}",t|dateTime\nm,"${cell.replaceAll('"', '""')}",1\n`,
  )
  return bad.length > 0 ? 'rejected' : lines[0]!.slice('m v='.length, -' 1'.length)
}

async function time(layout: string, cell: string, annotation = '') {
  const { lines } = await preview(
    `${annotation}\nm|measurement,v|double,"t|dateTime:${layout}"\nm,1,"${cell}"\n`,
  )
  return lines[0]?.slice('m v=1 '.length)
}

test.each([
  ['double', '1_000.5', '1000.5'],
  ['double', '1,234', 'rejected'],
  ['double:.,', '4,321.5', '4321.5'],
  ['double:,. ', '7.654 321,25', '7654321.25'],
  ['long', '-1.9', '-1i'],
  ['long', '9223372036854775808', 'rejected'],
  ['long:.,', '4,321.9', '4321i'],
  ['long:strict', '12.0', 'rejected'],
  ['long:strict,_', '1_200', '1200i'],
  ['unsignedLong:,.', '4.321,5', '4321u'],
  ['boolean', 'Y', 'true'],
  ['boolean:ja,1:nein', 'nein', 'false'],
  ['boolean:ja,1:nein', 'yes', 'rejected'],
  ['boolean:ja:', 'other', 'false'],
  ['boolean::nein', 'other', 'true'],
  ['duration', '1h30m', '5400000000000i'],
  ['duration', '-1.5µs', '-1500i'],
  ['duration', '2562047h47m16.854775807s', '9223372036854775807i'],
  ['duration', '2562048h', 'rejected'],
  ['duration', '1d', 'rejected'],
  ['field', '5i', '5i'],
  ['field', '"a b"', '"a b"'],
  ['long|7', '', '7i'],
])('%s reads %j as %s', async (type, cell, expected) => {
  expect(await value(type, cell)).toBe(expected)
})

test.each([
  ['2006-01-02', '2024-02-29', '2024-02-29T00:00Z'],
  ['2006-01-02 15:04:05', '2024-03-04  5:06:07.25', '2024-03-04T05:06:07.250Z'],
  ['01/02/06 3:04PM', '03/04/69 12:30AM', '1969-03-04T00:30Z'],
  ['02/01/2006 03:04 pm', '03/04/2024 11:00 pm', '2024-04-03T23:00Z'],
  ['Mon Jan _2 15:04:05 MST 2006', 'Fri Mar  1 10:00:00 UTC 2024', '2024-03-01T10:00Z'],
  ['January 2, 2006', 'September 30, 2024', '2024-09-30T00:00Z'],
  ['060102150405', '240315101112', '2024-03-15T10:11:12Z'],
  ['2006-002', '2024-366', '2024-12-31T00:00Z'],
  ['2006-01-02T15:04:05.000Z0700', '2024-03-15T10:00:00.123-0330', '2024-03-15T13:30:00.123Z'],
  ['2006-01-02 15:04 -07:00 MST', '2024-03-15 10:00 -05:00 CDT', '2024-03-15T15:00Z'],
])('the layout %s reads %s', async (layout, cell, expected) => {
  expect(await time(layout, cell)).toBe(at(expected))
})

test.each([
  ['2006-01-02', '2023-02-29'],
  ['2006-01-02', '15.03.2024'],
  ['2006-002', '2023-366'],
  ['2006-01-02 15:04', '2024-03-15 24:00'],
])('the layout %s rejects %s', async (layout, cell) => {
  expect(await time(layout, cell)).toBeUndefined()
})

test.each([
  ['#timezone +0530', '2024-07-01T06:30Z'],
  ['#timezone,America/New_York', '2024-07-01T16:00Z'],
  ['#timezone EST', '2024-07-01T17:00Z'],
  ['#timezone Local', '2024-07-01T12:00'],
])('%s interprets a time without a zone', async (annotation, expected) => {
  expect(await time('2006-01-02 15', '2024-07-01 12', annotation)).toBe(at(expected))
})

test.each([
  [
    '#constant measurement,air\n#constant,tag,site,a\n#constant,"double:,.",c,"1.234,5"\n#constant dateTime,5\nv\n1',
    ['air,site=a v=1,c=1234.5 5'],
  ],
  [
    '#concat measurement,x_${a}\n#concat,dateTime:2006-1,${y}-${m}\n#concat,string,s,${a} ${b}\na|ignored,b|tag|z,y|ignored,m|ignored\nq,,1970,1',
    ['x_q,b=z s="q z" 0'],
  ],
  [
    'sep=;\nm|measurement|air;on|boolean:y,Y:|n;t|dateTime:number\n;Y;1\n;;2',
    ['air on=true 1', 'air on=false 2'],
  ],
  ['#DATATYPE measurement,long|7,time\n#default air\nm,v,t\n# a comment\n,,1', ['air v=7i 1']],
  [
    '#constant measurement,a\nv|long,t|dateTime\n1,1\n#constant tag,k,x\n2,2\n#datatype measurement,double,time\nm,w,t\nb,3,3',
    ['a v=1i 1', 'a,k=x v=2i 2', 'b w=3 3'],
  ],
])('reads %j', async (content, lines) => {
  expect(await preview(content)).toMatchObject({ lines, bad: [], warnings: [] })
})

test('header lines from a flag replace those of the file, which keeps its line numbers', async () => {
  const header = ['#constant measurement,air', 'day|dateTime:2006-01-02,n|long']
  expect(await preview('a,b\n1970-01-01,5\n1970-01-02,x\n', { header, skipHeader: 1 })).toMatchObject({
    lines: ['air n=5i 0'],
    bad: [{ line: 3 }],
  })
})

test.each([
  ['m|measurement,v|long,t|dateTime\nm,1.5,1', 'holds fractions such as "1.5"'],
  ['m,1,1\nm|measurement,v|long,t|dateTime\nm,1,2', 'Skipped 1 row of units or notes'],
  ['m|measurement,v|long\nm,1', 'no column of times'],
  ['m|measurement,v,t|dateTime\nm,idle,1', '"v" has no type'],
  ['m|measurement,v|long,t|dateTime\n#m,1,1\nm,1,2', 'Skipped 1 row with # at the start'],
])('warns of %j', async (content, warning) => {
  expect(await preview(content)).toMatchObject({ stored: 1, warnings: [expect.stringContaining(warning)] })
})

test.each([
  ['#concat,string,s,${b}\nm|measurement,t|dateTime\nm,1', 'no column "b" for its #concat'],
  ['#timezone Mars\nm|measurement,v|long,t|dateTime\nm,1,1', '#timezone must be'],
  ['m|measurement,v|long,t|dateTime:YYYY-MM-DD\nm,1,2024-03-15', 'Write it as Go does'],
  ['m|measurement,v|boolean:y,t|dateTime\nm,y,1', 'boolean format'],
  ['m|measurement,v|long,v|long,t|dateTime\nm,1,2,1', 'two fields named "v"'],
  ['#datatype measurement,long,time\nm,a,t\nm,1,1\nm,b,t\nm,2,2', 'line 4 has the column "b"'],
])('stops at %j', async (content, message) => {
  await expect(preview(content)).rejects.toThrow(message)
})

test('a plain pipe-delimited table is not a typed header', async () => {
  const { lines } = await preview('time|tag|v\n2024-03-15|a|1,5\n', { measurement: 'm' })
  expect(lines).toEqual([`m tag="a",v=1.5 ${at('2024-03-15')}`])
})

test.each(['a|long', '"a\n#constant tag,b"'])(
  'the cell %j does not make plain CSV annotated',
  async (cell) => {
    expect(await preview(`time,note\n2024-03-15,${cell}\n`, { measurement: 'm' })).toMatchObject({
      plan: { format: 'csv' },
      stored: 1,
    })
  },
)

describe('unlike the influx CLI', () => {
  test('a header can be repeated, with or without its types', async () => {
    const content =
      '#datatype measurement,long,double,time\nm,a,b,t\nm,1,2,1\nm,b,a,t\nm,3,4,2\nt|time,c|long,m|measurement\n3,5,m'
    expect((await preview(content)).lines).toEqual(['m a=1i,b=2 1', 'm b=3,a=4i 2', 'm c=5i 3'])
  })

  test('a gap is not false, an empty time is not now, and CST is not UTC', async () => {
    expect(await value('boolean', 'n/a')).toBe('rejected')
    expect(await time('2006-01-02', '')).toBeUndefined()
    expect(await time('2006-01-02 MST', '2024-03-15 CST')).toBeUndefined()
  })
})
