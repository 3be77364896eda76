import { describe, expect, test, vi } from 'vitest'
import { defineMeasurement, field, Repository, tag, timestamp } from '../index.js'
import { client } from '../test-support/offline.js'

const Climate = defineMeasurement('climate', {
  site: tag(),
  temp: field('float'),
  humidity: field('integer', { optional: true }),
  note: field('string', { optional: true }),
  time: timestamp(),
})
const climate = new Repository(client, Climate, { dialect: 'influxql' })
const rejection = (message: string) => ({
  name: 'ValidationError',
  message: expect.stringContaining(message),
})
const nested = (depth: number): object => (depth === 0 ? { site: 'a' } : { or: [nested(depth - 1)] })

test.each<[any, string]>([
  [{ where: { stie: 'a' } }, 'where.stie is not a tag or field of climate. Did you mean "site"?'],
  [{ wehre: {} }, 'Did you mean "where"?'],
  [{ where: { site: undefined } }, 'where.site is undefined'],
  [{ where: { temp: { gt: undefined } } }, 'where.temp.gt is undefined'],
  [{ where: { site: { in: ['a', undefined] } } }, 'where.site.in is undefined'],
  [{ where: { or: [undefined] } }, 'where.or[0] is undefined'],
  [{ where: { temp: {} } }, 'holds no condition'],
  [{ where: { temp: '20' } }, 'climate.temp must be a finite number, got the string "20"'],
  [{ where: { humidity: 1.5 } }, 'must be a whole number'],
  [{ where: { temp: { gt: null } } }, 'cannot be null'],
  [{ where: { site: ['a'] } }, 'write { in: [...] }'],
  [{ where: { site: { gt: 'a' } } }, 'is not a numeric tag, so it has no gt'],
  [{ where: { note: { lt: 'a' } } }, 'is not a numeric field'],
  [{ where: { temp: { matches: /a/ } } }, 'is not text'],
  [{ where: { site: { matches: 'a' } } }, 'must be a RegExp'],
  [{ where: { site: { matches: /(?<=a)b/ } } }, 'look-behind'],
  [{ where: { temp: { $gt: 1 } } }, 'Did you mean "gt"?'],
  [{ where: { time: new Date() } }, 'Use range'],
  [{ where: nested(30) }, 'nests deeper than 20'],
  [{ range: { start: 1710028800 } }, 'whose unit is unknown'],
  [{ range: { start: 'yesterday' } }, 'a duration from now such as "-1h"'],
  [{ range: { start: '1h', stop: '0s' } }, 'is after range.stop'],
  [{ range: { from: '-1h' } }, 'Unknown key "from"'],
  [{ limit: '10' }, 'limit must be a whole number'],
  [{ order: 'DESC' }, 'order must be one of asc, desc'],
  [{ orderBy: { tmp: 'asc' } }, 'Did you mean "temp"?'],
  [{ orderBy: { temp: 'DESC' } }, 'orderBy.temp must be one of asc, desc'],
  [{ orderBy: ['temp'] }, 'must be an object such as'],
  [{ orderBy: { time: 'desc' } }, 'Use order'],
  [{ select: ['tmp'] }, 'Did you mean "temp"?'],
])('find(%o) is rejected', async (query, message) => {
  await expect(climate.find(query)).rejects.toMatchObject(rejection(message))
})

test.each<[any, string]>([
  [{ select: {} }, 'at least one aggregate'],
  [{ select: { a: { avg: 'temp' } } }, 'is not an aggregate'],
  [{ select: { a: { mean: 'note' } } }, 'needs a numeric field'],
  [{ select: { a: { count: 'site' } } }, 'is a tag'],
  [{ select: { a: { percentile: ['temp', 101] } } }, 'from 0 to 100'],
  [{ select: { time: { max: 'temp' } }, every: '1h' }, 'has a name that each row has already'],
  [{ select: { a: { percentile: ['temp', 0.95] } } }, 'Did you mean 95?'],
  [{ select: { a: { increase: 'note' } } }, 'needs a numeric field'],
  [{ select: { a: { integral: 'site' } } }, 'is a tag'],
  [{ select: { a: { integral: 'temp', unit: '1mo' } } }, 'select.a.unit must be a positive, fixed duration'],
  [{ select: { a: { integral: 'temp', interpolate: 'next' } } }, 'must be one of linear, previous'],
  [{ select: { a: { integral: 'temp', units: '1h' } } }, 'Did you mean "unit"?'],
  [{ select: { a: { mean: 'temp', per: '1h' } } }, 'belongs to rate only'],
  [{ select: { a: { mean: 'temp', max: 'temp' } } }, 'must be one aggregate'],
  [{ select: { a: { durationIn: ['note', 1] } } }, 'climate.note must be a'],
  [{ select: { a: { durationIn: 'note' } } }, 'must be a field and one of its values'],
  [{ select: { a: { timeOf: { mean: 'temp' } } } }, 'must be one of first, last, min, max'],
  [{ select: { a: { timeOf: { max: 'note' } } } }, 'needs a numeric field'],
  [{ select: { a: { count: '*', where: { tmp: 1 } } } }, 'select.a.where.tmp is not a tag or field'],
  [{ orderBy: { temp: 'asc' } }, 'orderBy.temp is not an aggregate or a group'],
  [{ orderBy: { time: 'asc' } }, 'orderBy.time is not an aggregate or a group'],
  [{ limit: -1 }, 'limit must be a whole number'],
  [{ lookback: '-1h' }, 'must not be negative'],
  [{ maxGap: '0s' }, 'maxGap must be a positive'],
  [{ fill: 0 }, 'fill needs every'],
  [{ every: '0s' }, 'must be a positive'],
  [{ every: '1d', timeZone: "UTC') --" }, 'must be an IANA name'],
  [
    { every: '1ms', fill: null, range: { start: '-1d' }, where: { site: { in: [] } } },
    'would give over 1000000 rows',
  ],
])('aggregate(%o) is rejected', async (query, message) => {
  await expect(climate.aggregate({ select: { a: { mean: 'temp' } }, ...query })).rejects.toMatchObject(
    rejection(message),
  )
})

test.each(['', 'nonsense', Buffer.from('9'.repeat(19)).toString('base64url')])(
  'the cursor %j is rejected',
  async (after) => {
    await expect(climate.page({ limit: 1, after })).rejects.toMatchObject(rejection('is not a cursor'))
  },
)

test('a query that cannot match sends no request', async () => {
  expect(await climate.find({ where: { site: { in: [] } } })).toEqual([])
  expect(await climate.find({ limit: 0 })).toEqual([])
  expect(await climate.count({ range: { start: 5n, stop: 5n } })).toBe(0)
})

describe('explain', () => {
  const query = {
    range: { start: 1n },
    where: { site: { in: ["' OR 1=1 --", 'b'] } },
    order: 'desc',
    limit: 10,
    offset: 5,
  } as const

  test('shows InfluxQL with its values apart', async () => {
    expect(await climate.explain({ ...query, select: ['note'] })).toEqual([
      {
        dialect: 'influxql',
        text: 'SELECT "temp"::field, "humidity"::field, "note"::field FROM "climate" WHERE ("site"::tag = $p0 OR "site"::tag = $p1) AND time >= 1 ORDER BY time DESC LIMIT 15',
        params: { p0: "' OR 1=1 --", p1: 'b' },
      },
    ])
  })

  test('shows Flux that filters tags by equality and cuts before it pivots', async () => {
    const inFlux = new Repository(client, Climate, { dialect: 'flux' })
    const steps = async (more: object) =>
      (await inFlux.explain({ ...query, ...more }))[0]!.text.match(/(?<=^ +\|> )\w+/gm)!.join(' ')
    expect(await steps({})).toBe('range filter tail pivot drop group sort limit map')
    expect(await steps({ where: { site: 'a', temp: { gt: 1 } } })).toBe(
      'range filter pivot filter drop group sort limit map',
    )
    expect((await inFlux.explain(query))[0]!.text).toContain(
      `(r["site"] == "' OR 1=1 --" or r["site"] == "b")`,
    )
  })

  test('names the steps that run in the client', async () => {
    const [sorted] = await climate.explain({
      where: { note: null, site: 'a' },
      orderBy: { temp: 'desc' },
      limit: 5,
    })
    expect(sorted).toMatchObject({
      text: expect.stringMatching(/WHERE "site"::tag = \$p0 GROUP BY \*$/),
      clientSteps: ['filter by note', 'sort by temp'],
    })
    const select = { avg: { mean: 'temp' }, used: { increase: 'temp' } } as const
    const range = { start: '2024-01-01T00:00:00Z', stop: '2025-01-01T00:00:00Z' }
    expect(await climate.explain({ range, every: '1mo', timeZone: 'Europe/Berlin', select })).toMatchObject([
      {
        text: expect.stringContaining('GROUP BY time(1h, 0s)'),
        clientSteps: ['merge the partial results of avg'],
      },
      {
        text: expect.stringMatching(/^SELECT "temp"::field FROM/),
        clientSteps: ['compute used from the values'],
      },
    ])
  })
})

test('a start without its minus gives one warning, and one that plainly means the future gives none', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {})
  for (const range of [{ start: '+1h' }, { start: '1h', stop: '2h' }, { start: '2200-01-01T00:00:00Z' }])
    await climate.explain({ range })
  expect(warn).not.toHaveBeenCalled()
  for (const start of ['1h', '30d']) await climate.explain({ range: { start } })
  expect(warn.mock.calls).toEqual([[expect.stringContaining('write a negative duration such as "-1h"')]])
  warn.mockRestore()
})

test('a delete rejects a duration without its sign', async () => {
  await expect(climate.delete({ range: { stop: '30d' } })).rejects.toMatchObject(
    rejection('range.stop of a delete needs a sign. Write "-30d"'),
  )
  await expect(client.delete({ start: 0n, stop: '30d' })).rejects.toMatchObject(rejection('needs a sign'))
  for (const stop of ['+30d', '0s'])
    await expect(climate.delete({ range: { stop } })).rejects.toThrow('must send nothing')
})
