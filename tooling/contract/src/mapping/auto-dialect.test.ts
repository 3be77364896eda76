import { randomUUID } from 'node:crypto'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { FakeInflux } from '@influx-orm/testing'
import { describe, expect, onTestFinished, test } from 'vitest'
import { call } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { at, Climate } from './test-support/models.js'

const all = await targets()
const RIGHT = { site: 'right', temp: 1, time: at(0) }
const WRONG = { site: 'wrong', temp: 2, time: at(0) }

/** Saves an entity, checks that just that is read back, and says in which dialect. */
async function dialectUsed(client: InfluxClient, bucket?: string) {
  const climate = new Repository(client, Climate, { bucket })
  await climate.save(RIGHT)
  expect(await climate.find()).toEqual([RIGHT])
  return (await climate.explain())[0]!.dialect
}

test.each(all)('auto is InfluxQL for a plain bucket, or SQL on 3, on $name', async (target) => {
  expect(await dialectUsed(await target.connect())).toBe(target.generation === 3 ? 'sql' : 'influxql')
})

describe.each(all.filter(({ generation }) => generation === 2))('auto on $name', (target) => {
  const post = <T = { id: string }>(path: string, body: object) =>
    call<T>(target, 'POST', `/api/v2/${path}`, body)

  /** An org of its own, and a client whose token belongs to it. */
  async function tenant(...buckets: string[]) {
    const org = `contract_${randomUUID()}`
    const { id: orgID } = await post('orgs', { name: org })
    onTestFinished(() => call(target, 'DELETE', `/api/v2/orgs/${orgID}`))
    const ids = []
    for (const name of buckets) ids.push((await post('buckets', { orgID, name })).id)
    const permissions = ['read', 'write'].map((action) => ({ action, resource: { type: 'buckets', orgID } }))
    const { token } = await post<{ token: string }>('authorizations', { orgID, permissions })
    return { orgID, ids, own: connect({ org, token }), operator: connect({ org, token: target.token }) }
  }

  function connect(options: { org: string; token: string }) {
    const client = new InfluxClient({ url: target.url, ...options })
    onTestFinished(() => client.close())
    return client
  }

  test("is InfluxQL for an org's own token, also for a bucket named database/policy", async () => {
    const { own } = await tenant('plant', 'legacy/weekly')
    expect(await dialectUsed(own, 'plant')).toBe('influxql')
    expect(await dialectUsed(own, 'legacy/weekly')).toBe('influxql')
  })

  test("is Flux where the token's org has a bucket of the same name", async () => {
    const home = await target.connect()
    await new Repository(home, Climate).save(WRONG)
    const { operator } = await tenant(home.bucket!)
    expect(await dialectUsed(operator, home.bucket)).toBe('flux')
  })

  test("is Flux where the token's org has no mapping of that name", async () => {
    const name = `only_${randomUUID()}`
    expect(await dialectUsed((await tenant(name)).operator, name)).toBe('flux')
  })

  test('is Flux where a mapping leads the name to another bucket', async () => {
    const { own, orgID, ids } = await tenant('plant', 'decoy')
    await new Repository(own, Climate, { bucket: 'decoy' }).save(WRONG)
    await post('dbrps', {
      orgID,
      bucketID: ids[1],
      database: 'plant',
      retention_policy: 'autogen',
      default: true,
    })
    expect(await dialectUsed(own, 'plant')).toBe('flux')
  })

  test('stays with InfluxQL for calendar months', async () => {
    const climate = new Repository(await target.connect(), Climate)
    await climate.save(RIGHT)
    expect(await climate.aggregate({ every: '1y', select: { n: { count: 'temp' } } })).toEqual([
      { time: new Date('2024-01-01'), n: 1 },
    ])
    expect(await climate.explain({ every: '1y', select: { n: { count: 'temp' } } })).toMatchObject([
      { dialect: 'influxql' },
    ])
  })

  test('names an unknown bucket or a wrong token, and finds the bucket once it exists', async () => {
    const { own, orgID } = await tenant()
    const late = new Repository(own, Climate, { bucket: 'late' })
    await expect(late.find()).rejects.toMatchObject({
      code: 'not_found',
      message: expect.stringContaining('"late"'),
    })
    await post('buckets', { orgID, name: 'late' })
    expect(await dialectUsed(own, 'late')).toBe('influxql')

    const stranger = new Repository(connect({ org: target.org, token: 'wrong-token' }), Climate, {
      bucket: 'late',
    })
    await expect(stranger.find()).rejects.toMatchObject({ code: 'unauthorized' })
  })
})

test('a failure while auto is choosing is thrown, and decides nothing', async () => {
  await using fake = await FakeInflux.start()
  const climate = new Repository(fake.client(), Climate)
  for (const status of [500, 503]) {
    fake.failNext({ route: 'query', status })
    await expect(climate.find({}, { retry: { maxRetries: 0 } })).rejects.toThrow()
  }
  expect(await climate.explain()).toMatchObject([{ dialect: 'influxql' }])
})
