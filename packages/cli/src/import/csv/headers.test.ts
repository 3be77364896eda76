import { expect, test } from 'vitest'
import { previewCsv } from '../../test-support/preview.js'
import type { ImportSourceOptions } from '../options.js'

/** Reads pipe-separated rows, in which `@` stands for a time. Returns each point without its time. */
async function read(rows: string, options: ImportSourceOptions = {}) {
  let day = 0
  const content = rows.replaceAll('|', '\n').replaceAll('@', () => `2024-03-${10 + day++}`)
  const result = await previewCsv(content, { time: undefined, ...options })
  return { ...result, points: result.lines.map((line) => line.replace(/ \d+$/, '')).join('|') }
}

test.each<[string, string, ImportSourceOptions?]>([
  ['time,a,b|@,1,2|time,a|@,3', 'm a=1,b=2|m a=3'],
  ['time,a|@,1|a,time|2,@', 'm a=1|m a=2'],
  ['time,a,b|@,1,2|TIME,B,A|@,3,4', 'm a=1,b=2|m b=3,a=4'],
  ['time,a|@,1|time,b|@,2', 'm a=1|m b=2'],
  ['time,a,b|@,1,2|timestamp,b,a|@,3,4', 'm a=1,b=2|m b=3,a=4'],
  ['time,a|@,1|date,time,a|@,10:00,2', 'm a=1|m a=2'],
  ['time,10,20|@,1,2|time,20,10|@,3,4', 'm 10=1,20=2|m 10=4,20=3'],
  [',a,b|@,1,2|,b,a|@,3,4', 'm a=1,b=2|m b=3,a=4'],
  ['time,a|@,1|\ufefftime,site,a|@,x,2', 'm a=1|m,site=x a=2', { tags: ['site'] }],
  ['Logger 7|time,a|,V|@,1|Logger 7|time,b,a|,A,V|@,2,3', 'm a=1|m b=2,a=3'],
  ['Date,2024-01-01|date,a|@,1', 'm a=1'],
  ['time,a,b|UTC,1,2 m|@,1,2', 'm a=1,b=2'],
  ['time,a|time,°C|@,1', 'm a=1'],
  ['time,a,note|@,1,time', 'm a=1,note="time"'],
  ['time,a,a,a_2|@,1,2,3', 'm a=1,a_3=2,a_2=3'],
  ['time,A,a|@,1,2', 'm a=1,a_2=2', { lowercase: true }],
  ['time,a,time,b|@,1,@,2', 'm a=1,b=2', { skip: ['time_2'] }],
  ['@;x;1,5|@;y;2', 'm v=1.5|m v=2', { columns: ['time', '', 'v'] }],
  ['when,what|@,1', 'm v=1', { columns: ['time', 'v'] }],
  ['time;a, b;c, d|@;x;1', 'm,a\\,\\ b=x c\\,\\ d=1i', { tags: ['a', 'b'], types: { 'c, d': 'integer' } }],
  ['Day, local;v|@;1', 'm v=1', { time: ['Day', 'local'] }],
  ['="time",="v",="id"|="@",1,="12"', 'm v=1,id="12"'],
])('%s gives %s', async (rows, points, options) => {
  expect(await read(rows, options)).toMatchObject({ points, bad: [] })
})

test('a header may change after the rows that decide the types', async () => {
  const rows = Array.from({ length: 20_000 }, (_, row) => `${1_700_000_000 + row},1,2\n`).join('')
  const { lines, warnings } = await previewCsv(`t,a,b\n${rows}t,c,b,a\n1710000000,5 V,4,3\n`)
  expect(lines.at(-1)).toBe('m c=5,b=4,a=3 1710000000000000000')
  expect(warnings[0]).toContain('The header changes on line 20002')
})

test.each([
  ['time,a,b|@,1,2|when,b,a|@,3,4', /header changes on line 3.*--time/],
  ['time,t,rh|@,1,2|Zeit,Feuchte,Temp|@,3,4', /header changes on line 3.*--time/],
  ['time,a,b|@,1,2time,b,a|@,3,4', /Line 2 holds a row and then another header/],
])('stops at %s', async (rows, message) => {
  await expect(read(rows)).rejects.toThrow(message)
})

test.each([
  ['@,1|time,a|@,2', 1, 'above the header'],
  ['time,a|@,1|time;a;b|@;2;3', 2, 'above the header'],
  ['time,a,b|@,1,2|oops,n/a,n/a', 3, 'Cannot read the time'],
  ['time,a|oops,1|@,2', 2, 'Cannot read the time'],
  ['time,a|2024-02-30,x|@,y', 2, 'Cannot read the time'],
  ['time,a|@,x|day,y', 3, 'Cannot read the time'],
])('data is not mistaken for a title or for units in %s', async (rows, line, reason) => {
  expect(await read(rows)).toMatchObject({
    stored: 1,
    skipped: 0,
    bad: [{ line, reason: expect.stringContaining(reason) }],
  })
})
