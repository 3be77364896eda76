import { expect, test } from 'vitest'
import { Table } from '../hydration/table.js'
import { defineMeasurement, field, tag } from '../index.js'
import { descriptionOf } from '../model/model.js'
import { toAggregation } from './check.js'
import { Groups } from './groups.js'
import { States } from './states.js'
import { StepTracker } from './steps.js'

const model = descriptionOf(defineMeasurement('meter', { site: tag(), kwh: field('float') }))
const MILLION = 1_000_000

test('a query may have a million groups, and no more', () => {
  const query = toAggregation(model, { groupBy: ['site'], select: { n: { count: 'kwh' } } })
  const table = new Table({ time: -1, tags: new Map([['site', 0]]), fields: new Map() }, 1)
  const groupOf = new Groups(query.groupBy).reader(table)
  for (let n = 0; n < MILLION; n++) groupOf([String(n)])
  expect(groupOf(['0'])).toEqual(['0'])
  expect(() => groupOf(['one more'])).toThrow('over 1000000 groups')
})

test('steps may come from a million series, and no more', () => {
  const query = toAggregation(model, { select: { used: { increase: 'kwh' } } })
  const { reducer } = query.aggregates[0]!
  const tracker = new StepTracker(query, 0, reducer as never, new States(query.aggregates))
  for (let n = 0; n < MILLION; n++) tracker.add(String(n), [], 0n, 1)
  expect(() => tracker.add('one more', [], 0n, 1)).toThrow('over 1000000 series')
})

test('medians may hold ten million values over all their windows, and no more', () => {
  const { aggregates } = toAggregation(model, { select: { middle: { median: 'kwh' } } })
  const states = new States(aggregates)
  const values = new Array<number>(MILLION).fill(1)
  for (let window = 0n; window < 10n; window++) states.merge(states.row([], window), 0, values)
  expect(() => states.merge(states.row([], 10n), 0, [1])).toThrow('over 10000000 values')
})
