import { InfluxAdmin } from '@influx-orm/admin'
import type { ClientOptions } from '@influx-orm/core'
import { describe, expect, onTestFinished, test } from 'vitest'
import { call } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { clientOf, uniqueName } from './test-support/scratch.js'

const servers = (await targets()).filter(({ generation }) => generation === 3)

if (servers.length === 0) test.skip('these tests need an InfluxDB 3 in CONTRACT_SERVERS')

describe.each(servers)('databases on $name', (target) => {
  function start(optionsOf: (name: string) => Partial<ClientOptions> = (bucket) => ({ bucket })) {
    const name = uniqueName('db')
    const client = clientOf({ url: target.url, token: target.token || undefined, ...optionsOf(name) })
    const admin = new InfluxAdmin(client)
    onTestFinished(async () => {
      for await (const bucket of admin.buckets.list())
        if (bucket.name.startsWith(name)) await admin.buckets.delete(bucket)
    })
    return { name, client, admin }
  }

  /** The server's own list of the databases that start with this name, each with its retention in hours. */
  async function stored(name: string) {
    const q = `SELECT database_name AS name, retention_period_ns / 3600000000000 AS hours FROM system.databases
      WHERE NOT deleted AND starts_with(database_name, '${name}') ORDER BY 1`
    return call(target, 'POST', '/api/v3/query_sql', { db: '_internal', q })
  }

  test('a retention is set, lengthened and removed on the server', async () => {
    const { name, admin } = start()
    for (const [retention, hours] of [
      ['2h', 2],
      ['3d', 72],
      ['forever', undefined],
    ] as const) {
      await admin.buckets.ensure({ name, retention })
      expect(await stored(name)).toEqual([{ name, hours }])
    }
  })

  test('a shorter retention hides the older points', async () => {
    const { name, client, admin } = start()
    await client.write(
      [5, 0].map((hours) => ({
        measurement: 'm',
        fields: { hours },
        time: new Date(Date.now() - hours * 3_600_000),
      })),
    )
    const read = () => client.sql('SELECT hours FROM m ORDER BY time').toArray()
    await admin.buckets.ensure({ name, retention: '2h' })
    expect(await read()).toEqual([{ hours: 5 }, { hours: 0 }])
    await admin.buckets.ensure({ name, retention: '2h' }, { allowShorterRetention: true })
    expect(await read()).toEqual([{ hours: 0 }])
  })

  test('a deleted database can be made again, empty', async () => {
    const { name, client, admin } = start()
    await client.write('m v=1')
    await admin.buckets.delete(name)
    expect(await stored(name)).toEqual([])
    await admin.buckets.ensure({ name })
    expect(await client.schema.measurements()).toEqual([])
  })

  test.each([
    [
      'a database and its default policy',
      (database: string) => ({ database, retentionPolicy: 'autogen' }),
      '',
    ],
    ['a database and another policy', (database: string) => ({ database, retentionPolicy: 'Week' }), '/week'],
    ['a bucket with a slash', (name: string) => ({ bucket: `${name}/autogen` }), '/autogen'],
  ])('the retention goes to the database that the client writes to: %s', async (_, optionsOf, suffix) => {
    const { name, client, admin } = start(optionsOf)
    const desired = { buckets: [{ name: client.bucket!, retention: '1d' }] }
    await admin.apply(desired)
    await client.write('m v=1')
    expect(await stored(name)).toEqual([{ name: name + suffix, hours: 24 }])
    const { changes } = await admin.plan(desired, { prune: true })
    expect(changes.filter((change) => change.name.startsWith(name))).toEqual([])
    expect(await admin.buckets.delete(client.bucket!)).toBe(true)
    expect(await stored(name)).toEqual([])
  })

  test("a sixth database and a bad name fail with the server's reason", async () => {
    const { name, admin } = start()
    await expect(admin.buckets.ensure({ name: `${name} x` })).rejects.toThrow('only letters, numbers')
    const makeSix = async () => {
      for (let count = 0; count < 6; count++) await admin.buckets.ensure({ name: `${name}_${count}` })
    }
    await expect(makeSix()).rejects.toThrow('limit of 5 databases')
  })

  test("the server's own database is never pruned", async () => {
    const { admin } = start()
    expect(await admin.buckets.get('_internal')).toMatchObject({ isSystem: true })
    const { changes } = await admin.plan({ buckets: [] }, { prune: true })
    expect(changes.map(({ name }) => name)).not.toContain('_internal')
  })

  // Without authentication, any token will do.
  test.runIf(target.token)('a wrong or missing token is an error, not a missing database', async () => {
    for (const token of ['apiv3_wrong', undefined]) {
      const admin = new InfluxAdmin(clientOf({ url: target.url, token }))
      await expect(admin.buckets.find('any')).rejects.toMatchObject({ code: 'unauthorized' })
    }
  })
})
