import { formatRfc3339, parseRfc3339 } from '@influx-orm/core/internal'
import { expect, test } from 'vitest'
import { toWindows } from './windows.js'

const ALL_TIME = { start: undefined, stop: undefined, where: undefined, isEmpty: false }

test.each([
  [{ every: '1w' }, '2024-03-10T00:00:00Z', '2024-03-07T00:00:00Z'],
  [{ every: '1w', offset: '4d' }, '2024-03-10T00:00:00Z', '2024-03-04T00:00:00Z'],
  [{ every: '1h' }, '1969-12-31T23:59:59.999999999Z', '1969-12-31T23:00:00Z'],
  [{ every: '3mo' }, '1969-11-15T00:00:00Z', '1969-10-01T00:00:00Z'],
  [{ every: '1mo', timeZone: 'Europe/Berlin' }, '2024-03-31T22:00:00Z', '2024-03-31T22:00:00Z'],
  [{ every: '1h', timeZone: 'Asia/Kolkata' }, '2024-03-10T00:00:00Z', '2024-03-09T23:30:00Z'],
  // São Paulo's clocks skipped that midnight, so the day began at one o'clock.
  [{ every: '1d', timeZone: 'America/Sao_Paulo' }, '2018-11-04T12:00:00Z', '2018-11-04T03:00:00Z'],
  // Havana's clocks read midnight twice.
  [{ every: '1d', timeZone: 'America/Havana' }, '2023-11-05T12:00:00Z', '2023-11-05T04:00:00Z'],
])('with %o, %s is in the window from %s', (query, time, start) => {
  const windows = toWindows(query, ALL_TIME)
  expect(formatRfc3339(windows.startOf(windows.indexOf(parseRfc3339(time)!)))).toBe(start)
})
