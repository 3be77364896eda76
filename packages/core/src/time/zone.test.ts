import { expect, test } from 'vitest'
import { ZoneOffsets } from './zone.js'

test.each([
  ['UTC', '2024-06-01T12:00:00Z', 0],
  ['Europe/Berlin', '2024-03-31T00:00:00Z', 3600],
  ['Europe/Berlin', '2024-03-31T00:59:59.999Z', 3600],
  ['Europe/Berlin', '2024-03-31T01:00:00Z', 7200],
  ['America/St_Johns', '2024-01-15T12:00:00Z', -12_600],
  ['Africa/Monrovia', '1969-06-01T12:00:00Z', -2670],
])('%s at %s is %d seconds ahead of UTC', (name, time, seconds) => {
  expect(ZoneOffsets.of(name)?.at(Date.parse(time))).toBe(seconds * 1000)
})

test('a name is known in any case, or not at all', () => {
  expect(ZoneOffsets.of('europe/berlin')?.resolvedName).toBe('Europe/Berlin')
  expect(ZoneOffsets.of('Europe/Atlantis')).toBeUndefined()
})

test('a short name that stands for several zones is unknown', () => {
  expect(['BST', 'ist', 'CST'].map((name) => ZoneOffsets.of(name))).toEqual([undefined, undefined, undefined])
  expect(ZoneOffsets.of('CET')?.at(0)).toBe(3_600_000)
})
