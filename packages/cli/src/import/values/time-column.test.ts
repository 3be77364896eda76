import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { describe, expect, test } from 'vitest'
import { previewCsv } from '../../test-support/preview.js'
import type { ImportSourceOptions } from '../options.js'

async function read(cells: string[], options: ImportSourceOptions = {}) {
  const { lines, bad } = await previewCsv(`t,v\n${cells.map((cell) => `"${cell}",1\n`).join('')}`, options)
  const times = lines.map((line) => formatRfc3339(BigInt(line.slice('m v=1 '.length))))
  return [...times, ...bad.map(({ reason }) => reason)]
}

test.each([
  ...[
    '2024-03-15',
    '2024/3/15',
    '2024.03.15',
    '20240315',
    '2024年3月15日',
    '15.03.2024',
    '15.3.24',
    '3/15/2024',
    '3/15/24',
    '15-03-2024',
    'Mar 15 2024',
    'March 15th, 2024',
    'Friday, 15 March 2024',
    '15-Mar-24',
    '15MAR2024',
    '15. März 2024',
    '15 de marzo de 2024',
    '2024-Mar-15',
    '2024-03-14 24:00',
    '3/15/2024 12:00 AM',
  ].map((text) => [text, '2024-03-15T00:00:00Z']),
  ...[
    '2024-03-15T20:30:00Z',
    '2024-03-15 20:30',
    '2024-03-15t22:30:00+02:00',
    '2024-03-15 15:30:00-05',
    '20240315T203000Z',
    '20240315203000',
    '15.3.2024 20.30',
    '15/03/2024 20.30.00',
    '3/15/2024 8:30 pm',
    'Fri, 15 Mar 2024 20:30:00 GMT',
    'Fri Mar 15 20:30:00 2024',
    'Fri Mar 15 20:30:00 UTC 2024',
    '15/Mar/2024:13:30:00 -0700',
    'Fri Mar 15 2024 21:30:00 GMT+0100 (Central European Standard Time)',
    '2024-03-15 20:30:00 +0000 UTC',
    '1710534600',
    '1710534600000',
    '1710534600000000',
    '1710534600000000000',
    '1.7105346e9',
  ].map((text) => [text, '2024-03-15T20:30:00Z']),
  ['2024-03', '2024-03-01T00:00:00Z'],
  ['Mar 2024', '2024-03-01T00:00:00Z'],
  ['04.03.2024', '2024-03-04T00:00:00Z'],
  ['2024-03-15 20:30:00,123456789', '2024-03-15T20:30:00.123456789Z'],
  ['1710534600.123456789', '2024-03-15T20:30:00.123456789Z'],
  ['1710534600000000001', '2024-03-15T20:30:00.000000001Z'],
  ['1969-12-31 23:59:58.5', '1969-12-31T23:59:58.5Z'],
])('%s is %s', async (text, time) => {
  expect(await read([text])).toEqual([time])
})

test.each<[string[], RegExp, ImportSourceOptions, string]>([
  [
    ['03/04/2024'],
    /"03\/04\/2024" on line 2.*--date-format dmy or --date-format mdy/,
    { dateFormat: 'dmy' },
    '2024-04-03T00:00:00Z',
  ],
  [['24-03-15'], /--date-format dmy or --date-format ymd/, { dateFormat: 'ymd' }, '2024-03-15T00:00:00Z'],
  [
    ['13/04/2024', '04/13/2024'],
    /line 2 and .* line 3 .*different orders/,
    { dateFormat: 'dmy' },
    '2024-04-13T00:00:00Z',
  ],
  [['45366.3541666667'], /--date-format excel/, { dateFormat: 'excel' }, '2024-03-15T08:30:00Z'],
  [['86400'], /--precision/, { precision: 's' }, '1970-01-02T00:00:00Z'],
  [['2024'], /--date-format ymd/, { dateFormat: 'ymd' }, '2024-01-01T00:00:00Z'],
  [['240315101000'], /unclear/, { dateFormat: 'ymd' }, '2024-03-15T10:10:00Z'],
  [['240315101000'], /unclear/, { precision: 'ms' }, '1977-08-13T10:11:41Z'],
  [['240315101000', '999999999999'], /unclear/, { dateFormat: 'ymd' }, '2024-03-15T10:10:00Z'],
  [['2403151010'], /unclear/, { dateFormat: 'ymd' }, '2024-03-15T10:10:00Z'],
  [['240315101000250'], /unclear/, { dateFormat: 'ymd' }, '2024-03-15T10:10:00.25Z'],
  [['150320241010'], /unclear/, { dateFormat: 'dmy' }, '2024-03-15T10:10:00Z'],
  [['03152024'], /unclear/, { dateFormat: 'mdy' }, '2024-03-15T00:00:00Z'],
  [['2024031508'], /unclear/, { dateFormat: 'ymd' }, '2024-03-15T08:00:00Z'],
])('%j is an error until a flag resolves it', async (cells, message, flag, time) => {
  await expect(read(cells)).rejects.toThrow(message)
  expect((await read(cells, flag))[0]).toBe(time)
})

test('a later date determines the day and month order of earlier ones', async () => {
  const times = await read([...Array<string>(30_000).fill('03/04/2024'), '13/04/2024'])
  expect(times[0]).toBe('2024-04-03T00:00:00Z')
})

test('guesses neither a zone by its short name nor a second unit', async () => {
  await expect(read(['2024-03-15 20:30 CST'])).rejects.toThrow('A zone must be UTC or an offset')
  expect((await read(['1710534600000', '1710534601000', '1710534602']))[2]).toMatch(
    /not in the unit of the others/,
  )
})

test('a time zone applies only to times without one', async () => {
  const cells = ['2024-01-15 12:00', '2024-07-15 12:00', '2024-07-15 12:00Z', '2024-03-31 02:30']
  expect(await read(cells, { timezone: 'Europe/Berlin' })).toEqual([
    '2024-01-15T11:00:00Z',
    '2024-07-15T10:00:00Z',
    '2024-07-15T12:00:00Z',
    'The time "2024-03-31 02:30" does not exist in Europe/Berlin: clocks skip it.',
  ])
  expect(await read(['2024-01-15'], { timezone: '+05:30' })).toEqual(['2024-01-14T18:30:00Z'])
})

test('the order of the rows resolves the repeated hour at the end of DST', async () => {
  const cells = ['01:00', '01:30', '02:00', '02:30', '02:00', '02:30', '03:00', '03:30'].map(
    (clock) => `2024-10-27 ${clock}`,
  )
  const times = cells.map((_, index) =>
    formatRfc3339(BigInt(Date.UTC(2024, 9, 26, 23, 30 * index)) * 1_000_000n),
  )
  expect(await read(cells, { timezone: 'Europe/Berlin' })).toEqual(times)
  expect(await read(cells.toReversed(), { timezone: 'Europe/Berlin' })).toEqual(times.toReversed())
})

describe('the repeated hour at the end of DST', () => {
  const clocksOf = async (clocks: string) => {
    const cells = clocks.split(' ').map((clock) => `2024-10-27 ${clock}`)
    return (await read(cells, { timezone: 'Europe/Berlin' }))
      .map((time) => time.slice(11, -1).replace(/:00$/, ''))
      .join(' ')
  }

  // 02:00 is 00:00 UTC in summer time, and 01:00 UTC in winter time.
  test.each([
    ['interleaved', '02:00 02:00 02:15 02:15 02:30 02:30', '00:00 01:00 00:15 01:15 00:30 01:30'],
    ['interleaved, with a row missing', '02:00 02:00 02:15 02:30 02:30', '00:00 01:00 00:15 00:30 01:30'],
    ['interleaved, newest first', '03:00 02:30 02:30 02:00 02:00', '02:00 01:30 00:30 01:00 00:00'],
    ['at irregular times', '02:10 02:50 02:05 02:55', '00:10 00:50 01:05 01:55'],
    ['within a second', '02:00:00.1 02:00:00.2 02:00:00.1', '00:00:00.1 00:00:00.2 01:00:00.1'],
  ])('%s', async (_, clocks, expected) => {
    expect(await clocksOf(clocks)).toBe(expected)
  })
})

test.each([
  ['2024-03-15,0|2024-03-15,13|2024-03-15,24', ['15T00:00:00', '15T13:00:00', '16T00:00:00']],
  ['15.03.2024,15|15.03.2024,130|15.03.2024,2345', ['15T00:15:00', '15T01:30:00', '15T23:45:00']],
  ['2024-03-15,|2024-03-15,7.0', ['15T07:00:00']],
  ['20240315,7', ['15T07:00:00']],
  ['Mar 15 2024,7,5', ['15T07:05:00']],
  ['2024,3,15,7,5,9', ['15T07:05:09']],
  ['2024,3,15', ['15T00:00:00']],
  ['2024-03,15', ['15T00:00:00']],
])('joins the columns %s', async (rows, expected) => {
  const time = rows
    .split('|')[0]!
    .split(',')
    .map((_, index) => 'abcdef'[index]!)
  const { lines } = await previewCsv(`${time.join()},v\n${rows.replaceAll('|', ',1\n')},1`, { time })
  expect(lines).toEqual(expected.map((text) => `m v=1 ${Date.parse(`2024-03-${text}Z`)}000000`))
})

test('takes the zone that a file states, unless a flag names another', async () => {
  const at = (hour: number) => [`m v=1 ${Date.UTC(2024, 2, 15, hour)}000000`]
  const named = 'Time (UTC+2),v\n2024-03-15 10:00,1'
  expect((await previewCsv(named, { time: 'Time (UTC+2)' })).lines).toEqual(at(8))
  expect((await previewCsv(named, { time: 'Time (UTC+2)', timezone: 'UTC' })).lines).toEqual(at(10))
  expect((await previewCsv('#timezone -0500\nt,v\n2024-03-15 10:00,1')).lines).toEqual(at(15))
})

test('finds the index of times that pandas writes', async () => {
  const result = await previewCsv(',v\n2024-03-15 20:30:00,1\n', { time: undefined })
  expect(result).toMatchObject({ lines: ['m v=1 1710534600000000000'], warnings: [] })
})

test('joins a date and a time of day, and finds their columns without a flag', async () => {
  const { lines } = await previewCsv('Date;Time;v\n15.03.2024;20:30;1\n', { time: undefined })
  expect(lines).toEqual(['m v=1 1710534600000000000'])
})
