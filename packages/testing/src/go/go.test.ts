import { expect, test } from 'vitest'
import { formatGoDuration } from './duration.js'
import { formatFloat } from './float.js'
import { compareStrings } from './strings.js'
import { Zone } from './zone.js'

const HOUR = 3_600_000_000_000n
const at = (text: string) => BigInt(Date.parse(text)) * 1_000_000n

test('a float is written without an exponent', () => {
  expect([1.5e21, -1.25e-7, -0, 3, -Infinity].map(formatFloat)).toEqual([
    '1500000000000000000000',
    '-0.000000125',
    '-0',
    '3',
    '-Inf',
  ])
})

test('a duration is written in hours at most', () => {
  const durations = [168n * HOUR, 90_500_000_000n, 10_000_000n, 1_500n, -7n, 0n]
  expect(durations.map(formatGoDuration)).toEqual(['168h0m0s', '1m30.5s', '10ms', '1.5µs', '-7ns', '0s'])
})

test('strings are in the order of their UTF-8 bytes', () => {
  const strings = ['🌡', '\uFFFD', 'é', 'a', 'ab', 'Z', '']
  expect(strings.toSorted(compareStrings)).toEqual(
    strings.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b))),
  )
})

test('a zone changes its offset at the exact nanosecond', () => {
  const change = at('2024-03-10T07:00:00Z')
  const zone = Zone.load('America/New_York')!
  expect([zone.offsetAt(change - 1n), zone.offsetAt(change)]).toEqual([-5n * HOUR, -4n * HOUR])
  expect(zone.fromWallClock(at('2024-03-10T12:00:00Z'))).toBe(at('2024-03-10T16:00:00Z'))
  expect(['Mars/Olympus', 'america/new_york', '+01:00'].map((name) => Zone.load(name))).toEqual([
    undefined,
    undefined,
    undefined,
  ])
})
