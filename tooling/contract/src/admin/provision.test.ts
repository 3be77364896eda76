import { downsample, type DesiredState, type Plan } from '@influx-orm/admin'
import { defineMeasurement, field, Repository, tag, timestamp } from '@influx-orm/mapping'
import { describe, expect, test } from 'vitest'
import { names, scratchOrg, v2Targets } from './test-support/scratch.js'

const task = { name: 'yearly', cron: '0 3 1 1 *', flux: 'buckets()', labels: ['jobs'] }
const desired: DesiredState = {
  labels: [{ name: 'prod', properties: { color: 'red' } }],
  buckets: [{ name: 'raw', retention: '30d', labels: ['prod'] }, { name: 'hourly' }],
  tasks: [task],
}
const steps = ({ changes }: Plan) => changes.map(({ action, kind, name }) => `${action} ${kind} ${name}`)

const Climate = defineMeasurement('climate', {
  site: tag(),
  temp: field('float'),
  people: field('integer'),
  time: timestamp(),
})
const reading = (site: string, time: string, temp: number, people: number) => ({
  site,
  temp,
  people,
  time: new Date(time),
})

describe.each(await v2Targets())('provisioning on $name', (target) => {
  test('plan shows what apply makes, and a second run changes nothing', async () => {
    const { admin } = await scratchOrg(target)
    const plan = await admin.plan(desired)
    expect(steps(plan)).toEqual([
      'create label prod',
      'create label jobs',
      'create bucket raw',
      'create bucket hourly',
      'create task yearly',
    ])
    expect(await admin.labels.list().toArray()).toEqual([])
    expect(await admin.apply(desired)).toEqual(plan)
    expect(await admin.buckets.get('raw')).toMatchObject({
      retention: '30d',
      labels: [{ properties: { color: 'red' } }],
    })
    expect(String(await admin.apply(desired))).toBe('No changes.')
  })

  test('four services apply at once', async () => {
    const { admin } = await scratchOrg(target)
    await Promise.all([1, 2, 3, 4].map(() => admin.apply(desired)))
    expect(steps(await admin.plan(desired, { prune: true }))).toEqual([])
  })

  test('drift is corrected, but a retention is shortened only when allowed', async () => {
    const { admin } = await scratchOrg(target)
    await admin.apply(desired)
    await admin.labels.update('prod', { properties: { color: 'blue' } })
    await admin.buckets.update('raw', { retention: '60d' })
    await admin.buckets.labels('raw').remove('prod')
    await admin.tasks.update('yearly', { flux: 'buckets() |> limit(n: 1)' })
    expect(String(await admin.apply(desired)).split('\n')).toEqual([
      '~ label "prod"',
      '    properties.color: "blue" -> "red"',
      '~ bucket "raw"',
      '    labels: "" -> "prod"',
      '~ task "yearly"',
      '    flux:',
      '      - buckets() |> limit(n: 1)',
      '      + buckets()',
      '! bucket "raw"',
      '    retention: "60d" -> "30d" (needs allowShorterRetention)',
    ])
    expect(await admin.buckets.get('raw')).toMatchObject({ retention: '60d' })
    expect(await admin.plan(desired)).toMatchObject({ changes: [], withheld: [{ name: 'raw' }] })

    expect(steps(await admin.apply(desired, { allowShorterRetention: true }))).toEqual(['update bucket raw'])
    expect(await admin.plan(desired)).toMatchObject({ changes: [], withheld: [] })
  })

  test('only prune deletes, and only of the kinds that are declared', async () => {
    const { admin } = await scratchOrg(target)
    await admin.apply(desired)
    const duplicate = await admin.tasks.create(task)
    const less = { buckets: [{ name: 'raw' }] }
    expect(steps(await admin.apply(less))).toEqual([])
    expect(steps(await admin.apply(less, { prune: true }))).toEqual(['delete bucket hourly'])
    expect(names(await admin.buckets.list().toArray())).toEqual(['_monitoring', '_tasks', 'raw'])

    const pruned = await admin.apply({ labels: [], tasks: [task] }, { prune: true })
    expect(steps(pruned)).toEqual(['delete task yearly', 'delete label prod'])
    expect(await admin.tasks.find(duplicate)).toBeUndefined()
    expect(await admin.tasks.get('yearly')).toMatchObject({ labels: [{ name: 'jobs' }] })
  })

  test('a wrong declaration changes nothing', async () => {
    const { admin } = await scratchOrg(target)
    await expect(admin.apply({ ...desired, tasks: [task, task] })).rejects.toThrow('declares "yearly" twice')
    await expect(admin.apply({ ...desired, tasks: [{ ...task, offset: 'soon' }] })).rejects.toThrow(
      'offset must be',
    )
    expect(await admin.labels.list().toArray()).toEqual([])
  })

  test('a repository reads what a downsampling task writes, late points included', async () => {
    const { admin, client } = await scratchOrg(target)
    const rollup = downsample({
      source: 'raw',
      target: 'hourly',
      measurement: 'climate',
      targetMeasurement: 'by hour',
      window: '1h',
      lateness: '10m',
      aggregates: {
        avg: { mean: 'temp' },
        low: { min: 'temp' },
        high: { max: 'temp' },
        range: { spread: 'temp' },
        open: { first: 'temp' },
        close: { last: 'temp' },
        n: { count: 'temp' },
        visits: { sum: 'people' },
        usual: { median: 'people' },
      },
    })
    const state = { buckets: [{ name: 'raw' }, { name: 'hourly' }], tasks: [rollup] }
    await admin.apply(state)
    expect(steps(await admin.plan(state))).toEqual([])
    const [float, integer] = [field('float'), field('integer')]
    const Hourly = defineMeasurement('by hour', {
      site: tag(),
      time: timestamp(),
      n: integer,
      visits: integer,
      avg: float,
      low: float,
      high: float,
      range: float,
      open: float,
      close: float,
      usual: float,
    })
    const raw = new Repository(client, Climate, { bucket: 'raw' })
    const hourly = new Repository(client, Hourly, { bucket: 'hourly' })

    await raw.save([
      reading('berlin', '2024-03-10T07:59:59Z', 99, 9),
      reading('berlin', '2024-03-10T09:00:00Z', 22, 1),
      reading('berlin', '2024-03-10T09:20:00Z', 19, 2),
      reading('paris', '2024-03-10T09:30:00Z', 15, 4),
      reading('berlin', '2024-03-10T10:00:00Z', 30, 5),
    ])
    await admin.tasks.runAndWait(rollup.name, { scheduledFor: '2024-03-10T10:17:00Z' })
    const time = new Date('2024-03-10T09:00:00Z')
    expect((await hourly.find()).sort((a, b) => a.site.localeCompare(b.site))).toEqual([
      {
        site: 'berlin',
        time,
        avg: 20.5,
        low: 19,
        high: 22,
        range: 3,
        open: 22,
        close: 19,
        n: 2,
        visits: 3,
        usual: 1.5,
      },
      {
        site: 'paris',
        time,
        avg: 15,
        low: 15,
        high: 15,
        range: 0,
        open: 15,
        close: 15,
        n: 1,
        visits: 4,
        usual: 4,
      },
    ])

    await raw.save(reading('berlin', '2024-03-10T09:59:00Z', 25, 6))
    await admin.tasks.runAndWait(rollup.name, { scheduledFor: '2024-03-10T11:00:00Z' })
    expect(await hourly.find({ where: { site: 'berlin' } })).toMatchObject([
      { time, avg: 22, n: 3, usual: 2, close: 25 },
      { time: new Date('2024-03-10T10:00:00Z'), avg: 30, n: 1 },
    ])
  })

  test.each([
    ['7m', '2024-03-10T09:26:00Z', '2024-03-10T09:36:00Z'],
    ['1w', '2024-03-07T00:00:00Z', '2024-03-16T00:00:00Z'],
    ['1mo', '2024-03-01T00:00:00Z', '2024-04-02T00:00:00Z'],
  ])('a window of %s is rolled up whole', async (window, start, scheduledFor) => {
    const { admin, client } = await scratchOrg(target)
    const aggregates = { n: { count: 'temp' } }
    const rollup = downsample({
      source: 'raw',
      target: 'raw',
      measurement: 'climate',
      targetMeasurement: 'counts',
      window,
      aggregates,
    })
    await admin.apply({ buckets: [{ name: 'raw' }], tasks: [rollup] })
    await new Repository(client, Climate, { bucket: 'raw' }).save(
      [start, '2024-03-10T09:30:00Z', scheduledFor].map((time) => reading('berlin', time, 20, 1)),
    )
    await admin.tasks.runAndWait(rollup.name, { scheduledFor })
    const Counts = defineMeasurement('counts', { site: tag(), n: field('integer'), time: timestamp() })
    expect(await new Repository(client, Counts, { bucket: 'raw' }).find()).toEqual([
      { site: 'berlin', n: 2, time: new Date(start) },
    ])
  })
})
