import { InfluxClient } from '@influx-orm/core'
import { expect, test, vi } from 'vitest'
import { InfluxAdmin } from './admin.js'

const check = {
  type: 'threshold',
  name: 'c',
  query: 'q',
  every: '1h',
  thresholds: [{ level: 'CRIT', above: 1 }],
}

test.each<[string, (admin: any) => Promise<unknown>]>([
  ['Use days: "365d"', (admin) => admin.buckets.ensure({ name: 'a', retention: '1y' })],
  ['retention must be at least 1h', (admin) => admin.buckets.ensure({ name: 'a', retention: '0s' })],
  ['retention must be a duration', (admin) => admin.buckets.ensure({ name: 'a', retention: 3600 })],
  ['Did you mean "retention"?', (admin) => admin.buckets.ensure({ name: 'a', retension: '1d' })],
  ['must not exceed', (admin) => admin.buckets.create({ name: 'a', retention: '1d', shardDuration: '2d' })],
  ['Expected an object for a bucket', (admin) => admin.buckets.ensure('raw')],
  ['Expected a bucket, its name or its id', (admin) => admin.buckets.delete(undefined)],
  ['Unknown key "force"', (admin) => admin.buckets.delete('a', { force: true })],
  ['org is not set', (admin) => admin.buckets.find('a')],
  ['prune must be one of true, false', (admin) => admin.apply({ buckets: [] }, { prune: 'false' })],
  ['Did you mean "buckets"?', (admin) => admin.apply({ bucket: [] })],
  ['labels must be an array', (admin) => admin.apply({ buckets: [{ name: 'a', labels: 'prod' }] })],
  ['from 8 to 72 bytes', (admin) => admin.users.create({ name: 'a', password: 'short' })],
  ['Expected a run', (admin) => admin.tasks.cancel('0000000000000001')],
  ['whose unit is unknown', (admin) => admin.tasks.run('t', { scheduledFor: 5 })],
  ['maxWait must be', (admin) => admin.tasks.runAndWait('t', { maxWait: 'long' })],
  ['thresholds is required', (admin) => admin.checks.create({ ...check, thresholds: undefined })],
  [
    'the smaller first',
    (admin) => admin.checks.create({ ...check, thresholds: [{ level: 'OK', between: [2, 1] }] }),
  ],
  ['would run as Flux', (admin) => admin.checks.create({ ...check, name: '${x}' })],
  ['must have a key of letters', (admin) => admin.checks.create({ ...check, tags: { 'a b': 'c' } })],
  [
    'url must be a URL',
    (admin) => admin.notificationEndpoints.create({ type: 'http', name: 'e', url: 'hook' }),
  ],
])('rejects before sending anything: %s', async (message, call) => {
  const dispatch = vi.fn()
  const client = new InfluxClient({ url: 'http://127.0.0.1', generation: 2, dispatcher: { dispatch } })
  await expect(call(new InfluxAdmin(client))).rejects.toMatchObject({
    code: 'invalid_input',
    message: expect.stringContaining(message),
  })
  expect(dispatch).not.toHaveBeenCalled()
})

test('an admin needs a client', () => {
  expect(() => new InfluxAdmin({ url: 'http://127.0.0.1' } as any)).toThrow(
    'InfluxAdmin takes an InfluxClient',
  )
})
