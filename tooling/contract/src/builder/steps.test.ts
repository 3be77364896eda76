import { InfluxAdmin } from '@influx-orm/admin'
import { duration, flux, fluxQuery, type FluxSource, type InfluxClient } from '@influx-orm/core'
import { defineMeasurement, field, Repository, tag, timestamp } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { targets } from '../support/targets.js'

// Site a holds 1, 4, 2, 8 at the minutes 0 to 3, and site b holds 10 at minute 0.
const LINES = [
  'm,site=a v=1,w=7i 0',
  'm,site=a v=4 60',
  'm,site=a v=2 120',
  'm,site=a v=8 180',
  'm,site=b v=10 0',
]
const minute = (count: number) => new Date(count * 60_000)

const everything = (client: InfluxClient) =>
  fluxQuery
    .from<{ site: string; _value: number }>(client.bucket!)
    .range({ start: 0n, stop: '1970-01-01T00:06:00Z' })
const fieldV = (client: InfluxClient) => everything(client).filter((r) => r._field.eq('v'))
const siteA = (client: InfluxClient) => fieldV(client).filter((r) => r.site.eq('a'))

type Start = ReturnType<typeof siteA>
type Case = [name: string, build: (a: Start, both: Start) => FluxSource, values: unknown[]]

const double = fluxQuery.define<{ x: number }, number>('double', ['x'], ({ x }) => x.multiply(2))
const windowed = (a: Start) => a.aggregateWindow({ every: '2m', fn: 'mean' })

const CASES: Case[] = [
  ['range', (a) => a.range({ start: minute(1), stop: minute(3) }), [4, 2]],
  [
    'filter by comparisons',
    (a) => a.filter((r) => r._value.gt(1).and(r._value.lte(4), r._time.ne(minute(2)))),
    [4],
  ],
  ['filter by or and not', (a) => a.filter((r) => r._value.lt(2).or(r._value.gte(8)).not()), [4, 2]],
  [
    'filter by a long list',
    (_, both) => both.filter((r) => r.site.in([...Array.from({ length: 500 }, String), 'b'])),
    [10],
  ],
  ['filter by an empty list', (a) => a.filter((r) => r.site.in([])), []],
  ['filter by a pattern', (_, both) => both.filter((r) => r.site.matches(/^B/i).and(r.site.exists())), [10]],
  ['filter by a fragment', (a) => a.filter((r) => flux`${r._value} % 2.0 == 1.0`), [1]],
  ['aggregateWindow', windowed, [2.5, 5, null]],
  [
    'aggregateWindow with options',
    (a) => a.aggregateWindow({ every: '2m', offset: '1m', fn: 'max', createEmpty: false, timeSrc: '_start' }),
    [1, 4, 8],
  ],
  ['window', (a) => a.window({ every: '3m' }).sum(), [7, 8]],
  ['group', (_, both) => both.group().sum(), [25]],
  ['group by', (_, both) => both.group(['site']).count(), [4, 1]],
  [
    'map',
    (a) => a.map((r) => ({ _value: r._value.add(1).subtract(2).divide(2).modulo(3) })),
    [0, 1.5, 0.5, 0.5],
  ],
  [
    'extend',
    (a) => a.extend((r) => ({ _value: r._value.gt(3).choose(r.site.add('!'), r._value.to('string')) })),
    ['1', 'a!', '2', 'a!'],
  ],
  [
    'reduce',
    (a) => a.reduce({ _value: 1 }, (r, product) => ({ _value: product._value.multiply(r._value) })),
    [64],
  ],
  ['fill with a value', (a) => windowed(a).fill({ value: -1 }), [2.5, 5, -1]],
  ['fill with the previous', (a) => windowed(a).fill({ usePrevious: true }), [2.5, 5, 5]],
  ['keep', (_, both) => both.keep(['_value']).sum(), [25]],
  ['drop and rename', (a) => a.first().drop(['_value']).rename({ site: '_value' }), ['a']],
  ['set and duplicate', (a) => a.last().set('unit', '°C').duplicate('unit', '_value'), ['°C']],
  ['sort', (a) => a.sort(['_value'], { desc: true }), [8, 4, 2, 1]],
  ['limit', (a) => a.limit(2, { offset: 1 }), [4, 2]],
  ['tail', (a) => a.tail(1), [8]],
  ['top', (a) => a.top(2), [8, 4]],
  ['bottom', (a) => a.bottom(1, { columns: ['_time'] }), [1]],
  ['distinct', (a) => a.distinct({ column: 'site' }), ['a']],
  ['mean', (a) => a.mean(), [3.75]],
  ['median', (a) => a.median({ method: 'exact_mean' }), [3]],
  ['mode', (a) => a.extend((r) => ({ _value: r._value.modulo(2) })).mode(), [0]],
  ['spread', (a) => a.spread(), [7]],
  ['stddev', (a) => a.limit(2).stddev({ mode: 'population' }), [1.5]],
  ['integral', (a) => a.integral({ unit: '1m' }), [10.5]],
  ['min', (a) => a.min(), [1]],
  ['max', (a) => a.max(), [8]],
  ['quantile', (a) => a.quantile(1, { method: 'exact_selector' }), [8]],
  ['derivative', (a) => a.derivative({ unit: '2m', nonNegative: true }), [6, null, 12]],
  ['difference', (a) => a.difference({ keepFirst: true }), [null, 3, -2, 6]],
  ['increase', (a) => a.increase(), [0, 3, 5, 11]],
  ['cumulativeSum', (a) => a.cumulativeSum(), [1, 5, 7, 15]],
  ['movingAverage', (a) => a.movingAverage(2), [2.5, 3, 5]],
  ['timeShift', (a) => a.first().timeShift('-1h').duplicate('_time', '_value'), [minute(-60)]],
  ['toInt and toFloat', (a) => a.mean().toInt().toFloat(), [3]],
  ['toUInt and toText', (a) => a.last().toUInt().toText(), ['8']],
  ['toBool', (a) => a.first().toBool(), [true]],
  ['toTime', (a) => a.first().toInt().toTime(), [new Date(0)]],
  [
    'pivot by a tag',
    (_, both) =>
      both
        .first()
        .pivot<{ b: number }>({ rowKey: ['_time'], columnKey: ['site'], valueColumn: '_value' })
        .rename({ b: '_value' }),
    [10],
  ],
  ['union', (a) => fluxQuery.union([a.min(), a.max()]).sort(['_value']), [1, 8]],
  [
    'join',
    (a, both) =>
      fluxQuery
        .join({ x: a, y: both.filter((r) => r.site.eq('b')) }, { on: ['_time'] })
        .map((r) => ({ _value: r._value_x.add(r._value_y) })),
    [11],
  ],
  ['a variable', (a) => a.filter((r) => r._value.gt(fluxQuery.variable('least', 4))), [8]],
  ['a function', (a) => a.limit(1).extend((r) => ({ _value: double({ x: double({ x: r._value }) }) })), [4]],
  [
    'an imported function',
    (a) => a.limit(2).extend((r) => ({ _value: fluxQuery.call('math.sqrt', { x: r._value }) })),
    [1, 2],
  ],
  [
    'a custom step',
    (a) =>
      a.pipe(
        fluxQuery.call(fluxQuery.variable('head', flux`(tables=<-, n) => tables |> limit(n: n)`), { n: 1n }),
      ),
    [1],
  ],
  [
    'a fragment as a step',
    (a) => a.pipe(flux`${flux.import('interpolate')}.linear(every: ${duration('30s')})`).limit(2),
    [1, 2.5],
  ],
  [
    'a fragment as the start',
    () =>
      fluxQuery
        .of<{ _value: number }>(fluxQuery.call('array.from', { rows: [{ _value: 2 }, { _value: 3 }] }))
        .sum(),
    [5],
  ],
  // In 1970 Kolkata was five and a half hours ahead, so its hours began at minute 30.
  [
    'a time zone',
    (a) =>
      a
        .timeShift('28m', { columns: ['_time', '_stop'] })
        .timeZone('Asia/Kolkata')
        .window({ every: '1h' })
        .sum(),
    [5, 10],
  ],
]

describe.each((await targets()).filter(({ generation }) => generation === 2))(
  'the builder on $name',
  (target) => {
    async function seeded() {
      const client = await target.connect()
      await client.write(LINES, { precision: 's' })
      return client
    }
    const valuesOf = async (client: InfluxClient, query: FluxSource) =>
      (await client.flux(query).toArray()).map((row: any) => row._value)

    test('each step gives what arithmetic says', async () => {
      const client = await seeded()
      for (const [name, build, values] of CASES) {
        expect
          .soft(await valuesOf(client, build(siteA(client), fieldV(client))).catch(String), name)
          .toEqual(values)
      }
    })

    // The fake does not forecast.
    test.skipIf(target.isFake)('holtWinters forecasts as its hand-written form does', async () => {
      const client = await seeded()
      const built = await valuesOf(client, siteA(client).holtWinters({ n: 2, interval: '1m' }))
      expect(built).toHaveLength(2)
      expect(built).toEqual(await valuesOf(client, flux`${siteA(client)} |> holtWinters(n: 2, interval: 1m)`))
    })

    test('pivot turns fields into columns', async () => {
      const client = await seeded()
      const row = await client
        .flux(
          everything(client)
            .pivot<{ v: number; w: number | null }>()
            .filter((r) => r.w.exists()),
        )
        .first()
      expect(row).toMatchObject({ site: 'a', v: 1, w: 7, _time: minute(0) })
    })

    test('a named pipeline feeds several results', async () => {
      const client = await seeded()
      const data = siteA(client).as('data')
      const script = fluxQuery.script(data.min().yield('low'), data.max().yield('high'))
      const rows: any[] = await client.flux(script).toArray()
      expect(Object.fromEntries(rows.map((row) => [row.result, row._value]))).toEqual({ low: 1, high: 8 })
    })

    test('to writes, also as the script of a task', async () => {
      const client = await seeded()
      const { tasks } = new InfluxAdmin(client)
      const copy = siteA(client)
        .max()
        .set('_measurement', 'peak')
        .to({ bucket: client.bucket! })
        .as('copy')
        .yield()
      const task = await tasks.create({ name: client.bucket!, cron: '0 3 1 1 *', flux: copy })
      await tasks.runAndWait(task).finally(() => tasks.delete(task))
      expect(await client.influxql('SELECT v FROM peak').toArray()).toMatchObject([{ v: 8, time: minute(3) }])
    })

    test('a pipeline that starts from a model is read back into entities', async () => {
      const Model = defineMeasurement('m', {
        place: tag({ name: 'site' }),
        value: field('float', { name: 'v' }),
        w: field('integer', { optional: true }),
        time: timestamp(),
      })
      const repository = new Repository(await seeded(), Model)
      const sums = repository
        .pipeline({ where: { place: 'a' } })
        .cumulativeSum({ columns: ['value'] })
        .filter((r) => r.value.gt(5))
      expect(await repository.flux(sums).toArray()).toEqual([
        { place: 'a', value: 7, time: minute(2) },
        { place: 'a', value: 15, time: minute(3) },
      ])
      expect(await repository.flux(repository.pipeline({ where: { place: { in: [] } } })).toArray()).toEqual(
        [],
      )
    })
  },
)
