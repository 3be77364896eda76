import { downsample, InfluxAdmin } from '@influx-orm/admin'
import { FakeInflux, type FakeInfluxOptions } from '@influx-orm/testing'
import { expect, onTestFinished, test } from 'vitest'
import { clientOf } from './test-support/scratch.js'

async function start(options: FakeInfluxOptions = { now: '2024-03-10T09:10:00Z' }) {
  const fake = await FakeInflux.start(options)
  onTestFinished(() => fake.close())
  const client = clientOf({ url: fake.url, token: fake.token, org: fake.org, bucket: fake.bucket })
  const admin = new InfluxAdmin(client)
  const runTimes = async (task: string) =>
    (await admin.tasks.runs(task).toArray())
      .map(({ scheduledFor }) => scheduledFor.toISOString().slice(5, 16))
      .reverse()
  return { fake, client, admin, runTimes }
}

test('setup makes the first user, org, bucket and token', async () => {
  const { fake } = await start({ setup: false })
  const fresh = new InfluxAdmin(clientOf({ url: fake.url }))
  expect(await fresh.needsSetup()).toBe(true)
  const { token, user, org, bucket } = await fresh.setup({
    username: 'ada',
    password: 'a-password',
    org: 'acme',
    bucket: 'raw',
    retention: '30d',
  })
  const admin = new InfluxAdmin(clientOf({ url: fake.url, token, org: 'acme' }))
  expect(await admin.buckets.get('raw')).toEqual({ ...bucket, retention: '30d', orgID: org.id })
  expect(await admin.orgs.owners().list().toArray()).toEqual([{ ...user, name: 'ada' }])
})

test('a task runs when the clock passes its time and offset, and not while it is paused', async () => {
  const { fake, admin, runTimes } = await start()
  await admin.tasks.create({ name: 't', every: '1h', offset: '5m', flux: 'buckets()' })
  fake.clock.set('2024-03-10T10:04:59Z')
  expect(await runTimes('t')).toEqual([])
  fake.clock.set('2024-03-10T12:05:00Z')
  await admin.tasks.deactivate('t')
  fake.clock.advance('3h')
  await admin.tasks.activate('t')
  fake.clock.advance('1h')
  expect(await runTimes('t')).toEqual(['03-10T10:00', '03-10T11:00', '03-10T12:00', '03-10T16:00'])
})

test.each([
  [{ every: '1w' }, '2d', ['03-11T00:00']],
  [
    { cron: '*/20 9-10 * * *' },
    '3h',
    ['03-10T09:20', '03-10T09:40', '03-10T10:00', '03-10T10:20', '03-10T10:40'],
  ],
  [{ cron: '30 2 11-13 mar TUE' }, '4d', ['03-12T02:30']],
  [{ cron: '@daily' }, '1d', ['03-11T00:00']],
])('the schedule %j', async (schedule, duration, times) => {
  const { fake, admin, runTimes } = await start()
  await admin.tasks.create({ name: 't', ...schedule, flux: 'buckets()' })
  fake.clock.advance(duration)
  expect(await runTimes('t')).toEqual(times)
})

test('one move of the clock lets a rollup feed the next, before retention takes its source', async () => {
  const { fake, client, admin } = await start()
  const rollup = { measurement: 'm', aggregates: { v: { sum: 'v' } } }
  await admin.apply({
    buckets: [{ name: 'raw', retention: '3h' }, { name: 'hourly' }, { name: 'daily' }],
    tasks: [
      downsample({ ...rollup, source: 'raw', target: 'hourly', window: '1h' }),
      downsample({ ...rollup, source: 'hourly', target: 'daily', window: '1d' }),
    ],
  })
  await client.write(['m v=1 1710061260000000000', 'm v=2 1710061320000000000'], { bucket: 'raw' })
  fake.clock.advance('1d')
  const rows = (bucket: string) => client.influxql('SELECT v FROM m', { bucket }).toArray()
  expect(await rows('daily')).toMatchObject([{ v: 3, time: new Date('2024-03-10T00:00:00Z') }])
  expect(await rows('raw')).toEqual([])
})

test('runs are listed beyond one page of 500, and a jump past the limit says so', async () => {
  const { fake, admin } = await start()
  await admin.tasks.create({ name: 't', every: '1s', flux: 'buckets()' })
  fake.clock.advance('20m')
  expect(await admin.tasks.runs('t').toArray()).toHaveLength(1200)
  fake.clock.advance('365d')
  expect((await admin.tasks.get('t')).lastRunError).toContain('does not support more than 10000 runs')
})

test('tasks follow a clock that is set back, and a snapshot into another fake', async () => {
  const [first, second] = [await start(), await start()]
  await first.admin.tasks.create({ name: 't', every: '1h', flux: 'buckets()' })
  second.fake.restore(first.fake.snapshot())
  second.fake.clock.set('2020-01-01T00:30:00Z')
  second.fake.clock.advance('1h')
  expect([await first.runTimes('t'), await second.runTimes('t')]).toEqual([[], ['01-01T01:00']])
})

test('a session ends after an hour', async () => {
  const { fake, admin } = await start()
  await admin.users.create({ name: 'ada', password: 'a-password' })
  const session = await admin.signIn({ username: 'ada', password: 'a-password' })
  fake.clock.advance('61m')
  await expect(session.users.me()).rejects.toMatchObject({ code: 'unauthorized' })
})

test('other routes give 501', async () => {
  const { admin } = await start()
  for (const call of [
    () => admin.api.getDashboards(),
    () => admin.api.getChecksIDQuery({ path: { checkID: '1' } }),
  ]) {
    await expect(call()).rejects.toMatchObject({ status: 501, code: 'unsupported' })
  }
})
