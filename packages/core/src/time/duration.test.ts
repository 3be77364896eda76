import { expect, it } from 'vitest'
import { formatDuration, parseDuration, toMilliseconds, toRangeBound } from './duration.js'
import { formatRfc3339, parseRfc3339 } from './instant.js'

it.each([
  ['90m', '1h30m'],
  ['-1y6mo8d', '-18mo1w1d'],
  ['1500µs', '1ms500us'],
  ['0ns', '0s'],
])('writes the duration %s as %s', (text, expected) => {
  expect(formatDuration(parseDuration(text)!)).toBe(expected)
})

it.each(['', '1', '1.5h', 'h', '1h-1m', '1 h', '9223372036854775808ns'])(
  'does not read %j as a duration',
  (text) => {
    expect(parseDuration(text)).toBeUndefined()
  },
)

it.each([
  ['-1mo', '2024-02-29T12:00:00.000000001Z'],
  ['-1y1mo', '2023-02-28T12:00:00.000000001Z'],
  ['1d1ns', '2024-04-01T12:00:00.000000002Z'],
])('counts %s from the last day of March', (bound, expected) => {
  expect(formatRfc3339(toRangeBound(bound, 'start', parseRfc3339('2024-03-31T12:00:00.000000001Z')))).toBe(
    expected,
  )
})

it('takes a wait as milliseconds or text, but not in months or below zero', () => {
  expect([250, '1m30s', Infinity].map((delay) => toMilliseconds(delay, 'timeout'))).toEqual([
    250,
    90_000,
    Infinity,
  ])
  for (const delay of ['1mo', '-1s', NaN])
    expect(() => toMilliseconds(delay, 'timeout')).toThrow('timeout must be')
})
