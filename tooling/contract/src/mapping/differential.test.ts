import { inspect } from 'node:util'
import { Repository } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { Random } from '../compare/random.js'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { aggregateQuery, filter, findQuery, Sample, samples } from './test-support/generate.js'
import * as oracle from './test-support/oracle.js'

const SEED = Number(process.env.CONTRACT_SEED ?? 1)
const ROUNDS = Number(process.env.CONTRACT_ROUNDS ?? 40)

// The clocks go forward in New York, go back in Berlin, and 1970 begins.
const ORIGINS = ['2024-03-05', '2023-10-24', '1969-12-27'].map((day) => ({ day, origin: Date.parse(day) }))

const show = (value: unknown) => inspect(value, { depth: null, breakLength: Infinity, sorted: true })
const inAnyOrder = (rows: unknown[]) => rows.map(show).sort()

/** Sums may add in any order, so the last digits of a float are free. */
function rounded(row: object): object {
  const round = (value: unknown) =>
    typeof value === 'number' ? Math.round((value + 1e-9 / 3) * 1e6) / 1e6 + 0 : value
  return Object.fromEntries(Object.entries(row).map(([key, value]) => [key, round(value)]))
}

describe.each(withDialects(await targets()))('$name agrees with the oracle', ({ target, dialect }) => {
  async function prepare(origin: number, ties: boolean) {
    const random = new Random(SEED + Math.abs(origin / 86_400_000))
    const data = samples(random, origin, ties)
    const repository = new Repository(await target.connect(), Sample, { dialect })
    await repository.save(data)
    return { random, data, repository }
  }

  test.each(ORIGINS)('on find, count, latest and distinct from $day', async ({ origin }) => {
    const { random, data, repository } = await prepare(origin, false)
    for (let round = 0; round < ROUNDS; round++) {
      const query = findQuery(random, origin)
      expect(await repository.find(query), show(query)).toStrictEqual(oracle.find(data, query))

      const scope = filter(random, origin)
      const matching = oracle.matching(data, scope)
      expect(await repository.count(scope), show(scope)).toBe(matching.length)
      expect(await repository.exists(scope), show(scope)).toBe(matching.length > 0)
      const newest = oracle.groups(matching, oracle.seriesOf).map((series) => series.at(-1))
      expect(inAnyOrder(await repository.latest(scope)), show(scope)).toEqual(inAnyOrder(newest))
      const rooms = [...new Set(matching.flatMap((entity) => entity.room ?? []))].sort()
      expect(await repository.distinct('room', scope), show(scope)).toEqual(rooms)
    }
  })

  test.each(ORIGINS)('on aggregates from $day', async ({ origin }) => {
    const { random, data, repository } = await prepare(origin, false)
    for (let round = 0; round < ROUNDS; round++) {
      const query = aggregateQuery(random, origin, dialect === 'flux')
      const rows: any[] = await repository.aggregate(query)
      expect(inAnyOrder(rows.map(rounded)), show(query)).toEqual(
        inAnyOrder(oracle.aggregate(data, query).map(rounded)),
      )
      expect(rows.map((row) => row.time)).toEqual(rows.map((row) => row.time).toSorted((a, b) => a - b))
    }
  })

  test('on pages that cut through instants', async () => {
    const { origin } = ORIGINS[0]!
    const { random, data, repository } = await prepare(origin, true)
    for (let round = 0; round < ROUNDS / 8; round++) {
      const query = {
        ...filter(random, origin),
        order: random.pick(['asc', 'desc']),
        limit: random.pick([3, 7, 50]),
      }
      const items: Sample[] = []
      let after: string | undefined
      do {
        const page = await repository.page({ ...query, after })
        if (page.next) expect(page.items).toHaveLength(query.limit)
        items.push(...page.items)
        after = page.next
      } while (after)
      const expected = oracle.find(data, { ...query, limit: undefined })
      expect(inAnyOrder(items), show(query)).toEqual(inAnyOrder(expected))
      expect(items.map((item) => item.time)).toEqual(expected.map((item) => item.time))
    }
  })
})
