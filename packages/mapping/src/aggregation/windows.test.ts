import { formatRfc3339, parseRfc3339 } from '@influx-orm/core/internal/time'
import { expect, test } from 'vitest'
import { toWindows } from './windows.js'

const BERLIN = { timeZone: 'Europe/Berlin' }

test.each([
  [{ every: '1w' }, '2024-03-10T00:00', '2024-03-07T00:00', '2024-03-14T00:00'],
  [{ every: '1w', offset: '4d' }, '2024-03-10T00:00', '2024-03-04T00:00', '2024-03-11T00:00'],
  [{ every: '1h' }, '1969-12-31T23:59', '1969-12-31T23:00', '1970-01-01T00:00'],
  [{ every: '3mo' }, '1969-11-15T00:00', '1969-10-01T00:00', '1970-01-01T00:00'],
  [{ every: '1mo', ...BERLIN }, '2024-03-31T22:00', '2024-03-31T22:00', '2024-04-30T22:00'],
  [{ every: '1h', timeZone: 'Asia/Kolkata' }, '2024-03-10T00:00', '2024-03-09T23:30', '2024-03-10T00:30'],
  // São Paulo's clocks skipped that midnight, so the day began at one o'clock.
  [
    { every: '1d', timeZone: 'America/Sao_Paulo' },
    '2018-11-04T12:00',
    '2018-11-04T03:00',
    '2018-11-05T02:00',
  ],
  // Havana's clocks read midnight twice.
  [{ every: '1d', timeZone: 'America/Havana' }, '2023-11-05T12:00', '2023-11-05T04:00', '2023-11-06T05:00'],
  // Samoa skipped the 30th.
  [{ every: '1d', timeZone: 'Pacific/Apia' }, '2011-12-30T09:00', '2011-12-29T10:00', '2011-12-30T10:00'],
  // Berlin's clocks went from 2 to 3 at 01:00 UTC in March, and from 3 to 2 at 01:00 UTC in October.
  [{ every: '6h', ...BERLIN }, '2024-03-31T02:00', '2024-03-30T23:00', '2024-03-31T04:00'],
  [{ every: '6h', ...BERLIN }, '2024-10-27T00:30', '2024-10-26T22:00', '2024-10-27T05:00'],
  [{ every: '2h', ...BERLIN }, '2024-03-31T01:30', '2024-03-31T01:00', '2024-03-31T02:00'],
  [{ every: '2h', ...BERLIN }, '2024-10-27T00:30', '2024-10-27T00:00', '2024-10-27T01:00'],
  [{ every: '1h', ...BERLIN }, '2024-10-27T01:30', '2024-10-27T01:00', '2024-10-27T02:00'],
  // The day began at the first 02:30, so the second 02:10 is in it.
  [{ every: '1d', offset: '2h30m', ...BERLIN }, '2024-10-27T01:10', '2024-10-27T00:30', '2024-10-28T01:30'],
])('with %o, %s is in the window from %s to %s', (query, time, from, to) => {
  const { start, stop } = toWindows(query).at(parseRfc3339(`${time}:00Z`)!)
  expect([start, stop].map(formatRfc3339)).toEqual([from, to].map((end) => `${end}:00Z`))
})
