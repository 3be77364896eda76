import { expect, test } from 'vitest'
import { flux, fluxQuery } from '../../index.js'

const recent = fluxQuery.from<{ site: string }>('plant').range({ start: '-1h' })

test('a step leaves its pipeline as it was', () => {
  recent.limit(1).timeZone('Europe/Berlin')
  expect(String(recent)).toBe('from(bucket: "plant")\n  |> range(start: -1h)')
})

test('imports, options and variables come first, once, also through a template', () => {
  const site = fluxQuery.variable('site', 'oslo')
  const data = recent
    .timeZone('Europe/Oslo')
    .filter((r) => r.site.eq(site))
    .as('data')
  expect(String(flux`union(tables: [${data}, ${data.count()}])`).split('\n')).toEqual([
    'import "timezone"',
    'option location = timezone.location(name: "Europe/Oslo")',
    'site = "oslo"',
    'data = from(bucket: "plant")',
    '  |> range(start: -1h)',
    '  |> filter(fn: (r) => (r["site"] == site))',
    'union(tables: [data, data',
    '  |> count()])',
  ])
})

test.each<[string, () => unknown]>([
  ['gives "x" two different values', () => fluxQuery.variable('x', 1).add(fluxQuery.variable('x', 2))],
  ["JavaScript's own operators do not reach Flux", () => recent.filter((() => true) as never)],
  ['n of limit must be a whole number', () => recent.limit(1.5)],
  ['Did you mean "every"?', () => recent.window({ evry: '1h' } as never)],
  ['must be a duration', () => recent.window({ every: '1h) |> drop(' })],
  ['takes a Flux identifier', () => recent.aggregateWindow({ every: '1h', fn: 'mean) |> to(' as never })],
  ['whose unit is unknown', () => recent.range({ start: 5 as never })],
  ['for which Flux has no value', () => recent.filter((r) => r.site.eq(undefined as never))],
  ['pipe() takes a flux', () => recent.pipe('mean()' as never)],
])('rejects with: %s', (message, build) => {
  expect(build).toThrow(
    expect.objectContaining({ code: 'invalid_input', message: expect.stringContaining(message) }),
  )
})
