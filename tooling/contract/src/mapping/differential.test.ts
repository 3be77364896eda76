import { inspect } from 'node:util'
import { ConnectionError, QueryError } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { Random } from '../compare/random.js'
import { targets } from '../support/targets.js'
import { withDialects } from './test-support/dialects.js'
import { connectThroughFaults, type Fault } from './test-support/faults.js'
import {
  aggregateQuery,
  COLUMNS,
  filter,
  findQuery,
  Sample,
  samples,
  StrictSample,
} from './test-support/generate.js'
import { aggregate } from './test-support/oracle-aggregates.js'
import * as oracle from './test-support/oracle.js'

const SEED = Number(process.env.CONTRACT_SEED ?? 1)
/** Of each kind of query, over all the origins. */
const ROUNDS = Number(process.env.CONTRACT_ROUNDS ?? 60)

// Within ten days of these, clocks go forward in Berlin and back in Australia; back in Berlin and New York; and
// forward in Australia. Each has a month's end, and the last has the start of 1970.
const ORIGINS = ['2024-03-29', '2023-10-28', '2023-09-26', '1969-12-27'].map((day) => ({
  day,
  origin: Date.parse(day),
}))
const EACH = Math.ceil(ROUNDS / ORIGINS.length)

const show = (value: unknown) => inspect(value, { depth: null, breakLength: Infinity, sorted: true })
const inAnyOrder = (rows: unknown[]) => rows.map(show).sort()

/** Sums may add in any order, so a float that is within its last digits of the expected one counts as that. */
function snapped(rows: any[], expected: any[]): any[] {
  const snap = (value: unknown, wanted: unknown) =>
    typeof value === 'number' &&
    typeof wanted === 'number' &&
    Math.abs(value - wanted) <= 1e-9 * Math.max(1, Math.abs(wanted))
      ? wanted
      : value
  return rows.map((row, index) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, snap(value, expected[index]?.[key])])),
  )
}

describe.each(withDialects(await targets()))(
  '$name agrees with the oracle',
  { timeout: 60_000 + ROUNDS * 2000 },
  ({ target, dialect }) => {
    async function prepare(origin: number, ties: boolean) {
      const random = new Random(SEED * 100_000 + Math.abs(origin / 86_400_000))
      const data = samples(random, origin, ties, target.generation)
      const { client, faults } = await connectThroughFaults(target)
      await new Repository(client, Sample).save(data)
      const repositories = [Sample, StrictSample].map(
        (model) => new Repository<any>(client, model, { dialect }),
      )
      const times = data.map(({ time }) => BigInt(+time) * 1_000_000n)

      /** Reads plainly, in pieces, or with a request broken. Only the last may throw in place of the right result. */
      async function check<Result>(
        read: (repository: Repository<any>) => Promise<Result>,
        verify: (result: Result) => void,
      ) {
        const fault = random.pick<Fault>([
          { kind: 'cut', share: random.next() },
          { kind: 'reset' },
          { kind: 'late error' },
        ])
        faults.next = random.chance(0.15) ? { fault, skip: random.pick([0, 0, 1, 2]) } : undefined
        faults.files = random.chance(0.03) ? { times, limit: Math.ceil(times.length * 0.6) } : undefined
        const struck = faults.next
        let result: Result
        try {
          result = await read(random.pick(repositories))
        } catch (error) {
          const isInjected =
            error instanceof ConnectionError ||
            (error instanceof QueryError && error.message.includes('late'))
          // A reset comes before any row, so it must have been retried.
          if (!struck || faults.next || fault.kind === 'reset' || !isInjected) throw error
          faults.next = undefined
          result = await read(repositories[0]!)
        }
        verify(result)
      }
      return { random, data, check, faults }
    }

    test.each(ORIGINS)('on find, count, latest and distinct from $day', async ({ origin }) => {
      const { random, data, check, faults } = await prepare(origin, false)
      for (let round = 0; round < EACH; round++) {
        const query = findQuery(random, origin)
        await check(
          (all) => all.find(query),
          (found) => expect(found, show(query)).toStrictEqual(oracle.find(data, query)),
        )

        const scope = filter(random, origin)
        const { length } = oracle.matching(data, scope)
        await check(
          (all) => all.count(scope),
          (count) => expect(count, show(scope)).toBe(length),
        )
        await check(
          (all) => all.exists(scope),
          (exists) => expect(exists, show(scope)).toBe(length > 0),
        )

        const newest = { ...scope, perField: random.chance(0.15) }
        await check(
          (all) => all.latest(newest),
          (found) => expect(inAnyOrder(found), show(newest)).toEqual(inAnyOrder(oracle.latest(data, newest))),
        )
        const property = random.pick(COLUMNS)
        await check(
          (all) => all.distinct(property as never, scope),
          (values) => expect(values, show([property, scope])).toEqual(oracle.distinct(data, property, scope)),
        )
      }
      expect(faults.struck).toBeGreaterThan(0)
    })

    test.each(ORIGINS)('on aggregates from $day', async ({ origin }) => {
      const { random, data, check } = await prepare(origin, false)
      for (let round = 0; round < EACH; round++) {
        const query = aggregateQuery(random, origin)
        const expected = aggregate(data, query)
        await check(
          (all) => all.aggregate(query),
          (rows) => expect(snapped(rows, expected), show(query)).toStrictEqual(expected),
        )
      }
    })

    test('on pages that cut through instants', async () => {
      const { origin } = ORIGINS[0]!
      const { random, data, check } = await prepare(origin, true)
      for (let round = 0; round < ROUNDS / 20; round++) {
        const query = {
          ...filter(random, origin),
          order: random.pick(['asc', 'desc']),
          limit: random.pick([7, 20, 50]),
        }
        const items: Sample[] = []
        let after: string | undefined
        do {
          await check(
            (all) => all.page({ ...query, after }),
            (page) => {
              if (page.next) expect(page.items).toHaveLength(query.limit)
              items.push(...(page.items as Sample[]))
              after = page.next
            },
          )
        } while (after)
        const expected = oracle.find(data, { ...query, limit: undefined })
        expect(inAnyOrder(items), show(query)).toEqual(inAnyOrder(expected))
        expect(items.map((item) => item.time)).toEqual(expected.map((item) => item.time))
      }
    })
  },
)
