import { randomUUID } from 'node:crypto'
import { InfluxClient, UnsupportedError, type ClientOptions } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { describe, expect, onTestFinished, test } from 'vitest'
import { call, dropDatabase, scratchDatabase } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { at, Climate } from './test-support/models.js'

const all = await targets()
const RIGHT = { site: 'right', temp: 1, time: at(0) }
const DECOY = { site: 'decoy', temp: 2, time: at(1) }
const EVERYTHING = { range: { start: at(0) } }

function connect(options: ClientOptions) {
  const client = new InfluxClient(options)
  onTestFinished(() => client.close())
  return client
}

describe.each(all.filter(({ generation }) => generation === 1))('names of a database on $name', (target) => {
  test.each([
    ['database', (database: string) => ({ database })],
    ['database and retentionPolicy', (database: string) => ({ database, retentionPolicy: 'autogen' })],
  ])('%s writes, reads and deletes in one place', async (_, naming) => {
    const home = await target.connect()
    const climate = new Repository(connect({ url: target.url, ...naming(home.bucket!) }), Climate)
    await climate.save(RIGHT)
    expect([await climate.find(), await new Repository(home, Climate).find()]).toEqual([[RIGHT], [RIGHT]])
    await climate.delete(EVERYTHING)
    expect(await new Repository(home, Climate).find()).toEqual([])
  })
})

describe.each(all.filter(({ generation }) => generation === 2))('names of a bucket on $name', (target) => {
  /** An org whose database `telegraf` is mapped to the bucket `raw`, beside an unrelated bucket `telegraf`. */
  async function mapped() {
    const post = <T = { id: string }>(path: string, body: object) =>
      call<T>(target, 'POST', `/api/v2/${path}`, body)
    const org = `contract_${randomUUID()}`
    const { id: orgID } = await post('orgs', { name: org })
    onTestFinished(() => call(target, 'DELETE', `/api/v2/orgs/${orgID}`))
    const { id: bucketID } = await post('buckets', { orgID, name: 'raw' })
    await post('buckets', { orgID, name: 'telegraf' })
    await post('dbrps', { orgID, bucketID, database: 'telegraf', retention_policy: 'autogen', default: true })
    const permissions = ['read', 'write'].map((action) => ({ action, resource: { type: 'buckets', orgID } }))
    const { token } = await post<{ token: string }>('authorizations', { orgID, permissions })
    const access = { url: target.url, token, org }
    const bucket = (name: string) =>
      new Repository(connect({ ...access, bucket: name }), Climate, { dialect: 'flux' })
    return { access, buckets: { raw: bucket('raw'), telegraf: bucket('telegraf') } }
  }

  test.each([
    [{ database: 'telegraf' }, 'auto', 'raw'],
    [{ database: 'telegraf', org: undefined }, 'auto', 'raw'],
    [{ database: 'telegraf', retentionPolicy: 'autogen' }, 'influxql', 'raw'],
    [{ database: 'telegraf' }, 'flux', 'raw'],
    [{ bucket: 'raw' }, 'influxql', 'raw'],
    [{ bucket: 'telegraf' }, 'auto', 'telegraf'],
    [{ bucket: 'telegraf' }, 'flux', 'telegraf'],
  ] as const)('%o in %s writes, reads and deletes in %s', async (naming, dialect, name) => {
    const { access, buckets } = await mapped()
    const [home, other] = [buckets[name], buckets[name === 'raw' ? 'telegraf' : 'raw']]
    await other.save(DECOY)
    const climate = new Repository(connect({ ...access, ...naming }), Climate, { dialect })
    await climate.save(RIGHT)
    expect([await climate.find(), await home.find()]).toEqual([[RIGHT], [RIGHT]])
    await climate.delete(EVERYTHING)
    expect([await home.find(), await other.find()]).toEqual([[], [DECOY]])
  })

  test('a delete is rejected where it would miss the bucket that is read, or that is not sure', async () => {
    const { access, buckets } = await mapped()
    await buckets.telegraf.save(DECOY)
    const misled = new Repository(connect({ ...access, bucket: 'telegraf' }), Climate, {
      dialect: 'influxql',
    })
    await expect(misled.delete(EVERYTHING)).rejects.toBeInstanceOf(UnsupportedError)
    // The operator's own org has no such database, so its reads reach none.
    const operator = new Repository(
      connect({ ...access, token: target.token, database: 'telegraf' }),
      Climate,
    )
    await expect(operator.delete(EVERYTHING)).rejects.toBeInstanceOf(UnsupportedError)
    expect(await buckets.telegraf.find()).toEqual([DECOY])
  })
})

describe.each(all.filter(({ generation }) => generation === 3))('names of a database on $name', (target) => {
  test.each([
    ['bucket', (db: string) => ({ bucket: `${db}/autogen` }), '/autogen'],
    ['a default policy', (db: string) => ({ database: db, retentionPolicy: 'autogen' }), ''],
    ['another policy', (db: string) => ({ database: db, retentionPolicy: 'Weekly' }), '/weekly'],
  ])('%s writes and reads one database', async (_, naming, suffix) => {
    const db = `contract_${randomUUID().slice(0, 8)}`
    await scratchDatabase(target, db + suffix)
    onTestFinished(() => dropDatabase(target, db + suffix))
    const { bucket, ...access } = target.options(db + suffix)
    const client = connect({ ...access, ...naming(db) })
    await new Repository(client, Climate).save(RIGHT)

    for (const dialect of ['auto', 'influxql'] as const)
      expect(await new Repository(client, Climate, { dialect }).find()).toEqual([RIGHT])
    expect(await client.schema.tagKeys('climate')).toEqual(['site'])
    const q = 'SELECT site FROM climate'
    expect(await call(target, 'POST', '/api/v3/query_sql', { db: bucket, q })).toEqual([{ site: 'right' }])
  })
})
