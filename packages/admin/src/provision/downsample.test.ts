import { expect, test } from 'vitest'
import { fluxText } from '../resources/common/input.js'
import { downsample } from './downsample.js'

const spec = {
  source: 'raw',
  target: 'hourly',
  measurement: 'm',
  window: '1h',
  aggregates: { avg: { mean: 'v' } },
}

test.each([
  ['1h', undefined, '1h', '2h'],
  ['1h', '0s', '1h', '1h'],
  ['1h', '1h', '1h', '2h'],
  ['1h', '61m', '1h', '3h'],
  ['7d', '1d', '1d', '2w'],
  ['1mo', '29d', '1d', '3mo'],
])('a window of %s with a lateness of %s runs every %s over %s', (window, lateness, every, back) => {
  const task = downsample({ ...spec, window, lateness })
  expect(task.every).toBe(every)
  expect(fluxText(task.flux, 'flux')).toContain(`start = date.sub(d: ${back}, from: stop)`)
})

test('names are escaped as strings', () => {
  const task = downsample({ ...spec, measurement: 'a"b', aggregates: { '${x}': { max: 'c\\' } } })
  expect(fluxText(task.flux, 'flux')).toContain('r._measurement == "a\\"b" and r._field == "c\\\\"')
  expect(fluxText(task.flux, 'flux')).toContain('set(key: "_field", value: "\\${x}")')
})

test.each([
  [{ target: 'raw' }, 'would be overwritten'],
  [{ aggregates: {} }, 'at least one field'],
  [
    { aggregates: { avg: { average: 'v' } } },
    'aggregates.avg.average is not a function that a task supports',
  ],
  [{ aggregates: { e: { integral: 'v', unit: '1h' } } }, 'aggregates.e.integral is not a function'],
  [{ aggregates: { n: { count: 'v', where: { v: 1 } } } }, 'aggregates.n.where is not a function'],
  [{ aggregates: { n: { count: '*' } } }, 'aggregates.n.count cannot be "*"'],
  [{ aggregates: { avg: { mean: 'v', max: 'v' } } }, 'aggregates.avg must be one function'],
  [{ aggregates: { time: { max: 'v' } } }, 'cannot have a field named "time"'],
  [{ lateness: '-1m' }, 'lateness must be at least 0s'],
  [{ every: '1h' }, 'Unknown key "every"'],
])('rejects %j', (changes: any, message) => {
  expect(() => downsample({ ...spec, ...changes })).toThrow(message)
})
