import { InfluxAdmin } from '@influx-orm/admin'
import { describe, expect, onTestFinished, test } from 'vitest'
import { targets } from '../support/targets.js'
import { clientOf, names, scratchOrg, uniqueName } from './test-support/scratch.js'

const all = await targets()

describe.each(all)('buckets on $name', (target) => {
  /** InfluxDB 3 has no shards. */
  const shard = (duration: string) => (target.generation === 3 ? undefined : duration)

  function start() {
    // InfluxDB 3 takes only letters, digits, _ and - in a name.
    const name = uniqueName(target.generation === 3 ? 'a-b' : 'a b')
    const warnings: string[] = []
    const logger = { info: () => {}, warn: (message: string) => warnings.push(message) }
    const client = clientOf({ ...target.options(name), logger })
    const admin = new InfluxAdmin(client)
    onTestFinished(async () => {
      await admin.buckets.delete(name)
    })
    return { name, client, admin, warnings }
  }

  test('an app starts the same way everywhere', async () => {
    const { name, client, admin } = start()
    expect(await admin.buckets.find(name)).toBeUndefined()
    const bucket = await admin.buckets.ensure({ name, retention: '30d', description: 'Readings' })
    expect(bucket).toMatchObject({ name, retention: '30d', shardDuration: shard('1d'), isSystem: false })
    await client.write({ measurement: 'm', fields: { v: 1.5 } })
    expect(await client.influxql('SELECT v FROM m').toArray()).toMatchObject([{ v: 1.5 }])

    for (const ref of [name, bucket.id, bucket]) expect(await admin.buckets.find(ref)).toEqual(bucket)
    expect(await admin.buckets.list().toArray()).toContainEqual(bucket)
    expect(await admin.buckets.delete(name)).toBe(true)
    expect(await admin.buckets.delete(name)).toBe(false)
    await expect(admin.buckets.get(name)).rejects.toMatchObject({ code: 'not_found' })
  })

  test('eight services ensure one bucket at once', async () => {
    const { name, admin } = start()
    const buckets = await Promise.all(
      Array.from({ length: 8 }, () => admin.buckets.ensure({ name, retention: '7d' })),
    )
    expect(new Set(buckets.map(({ id, retention }) => `${id} ${retention}`))).toEqual(
      new Set([`${buckets[0]!.id} 7d`]),
    )
  })

  test('ensure lengthens a retention, and shortens it only when told to', async () => {
    const { name, admin, warnings } = start()
    await admin.buckets.ensure({ name, retention: '30d' })
    expect(await admin.buckets.ensure({ name })).toMatchObject({ retention: '30d' })
    expect(await admin.buckets.ensure({ name, retention: 'forever' })).toMatchObject({ retention: 'forever' })
    expect(await admin.buckets.ensure({ name, retention: '2h' })).toMatchObject({ retention: 'forever' })
    expect(warnings).toEqual([expect.stringContaining('allowShorterRetention')])

    await admin.buckets.ensure({ name, retention: '2h' }, { allowShorterRetention: true })
    expect(await admin.buckets.get(name)).toMatchObject({ retention: '2h', shardDuration: shard('1h') })
  })

  test('apply creates buckets, and then has nothing to do', async () => {
    const { name, admin } = start()
    const desired = { buckets: [{ name, retention: '90m', shardDuration: '1h', description: 'Short' }] }
    expect((await admin.apply(desired)).changes).toMatchObject([{ action: 'create', kind: 'bucket', name }])
    expect((await admin.apply(desired)).changes).toEqual([])
    expect(await admin.buckets.get(name)).toMatchObject({ retention: '1h30m' })
  })

  describe.runIf(target.generation !== 2)('as databases', () => {
    // InfluxDB 3 has no policies: influxdb3.test.ts shows where such a name leads there.
    test.runIf(target.generation === 1)('database/policy is one retention policy', async () => {
      const { name, admin } = start()
      await admin.buckets.ensure({ name: `${name}/autogen`, retention: '2d' })
      await admin.buckets.ensure({ name: `${name}/we"ekly`, retention: '7d' })
      const own = async () =>
        (await admin.buckets.list().toArray()).filter((bucket) => bucket.name.startsWith(name))
      expect(await own()).toMatchObject([
        { name, retention: '2d' },
        { name: `${name}/we"ekly`, retention: '7d' },
      ])
      const plan = await admin.plan({ buckets: [{ name: `${name}/we"ekly` }] }, { prune: true })
      expect(plan.changes.filter((change) => change.name.startsWith(name))).toEqual([])
      await admin.buckets.delete(`${name}/we"ekly`)
      expect(names(await own())).toEqual([name])
    })

    test('anything else says that it needs 2.x, and changes nothing', async () => {
      const { name, admin } = start()
      const task = { name: 't', every: '1h', flux: 'buckets()' }
      for (const call of [
        () => admin.tasks.create(task),
        () => admin.users.list().toArray(),
        () => admin.buckets.create({ name }),
        () => admin.buckets.labels(name).add('prod'),
        () => admin.signIn({ username: 'a', password: 'b' }),
        () => admin.api.getTasks(),
        () => admin.apply({ buckets: [{ name }], tasks: [task] }),
      ]) {
        await expect(call()).rejects.toMatchObject({
          code: 'unsupported',
          message: expect.stringContaining('needs InfluxDB 2.x'),
        })
      }
      expect(await admin.buckets.find(name)).toBeUndefined()
    })
  })
})

describe.each(all.filter(({ generation }) => generation === 2))(
  'the buckets of an org on $name',
  (target) => {
    test('create and update', async () => {
      const { admin, orgID } = await scratchOrg(target)
      const raw = await admin.buckets.create({ name: 'raw', description: 'All', labels: ['prod'] })
      expect(raw).toMatchObject({
        orgID,
        retention: 'forever',
        shardDuration: '7d',
        labels: [{ name: 'prod' }],
      })
      expect(raw.createdAt).toBeInstanceOf(Date)
      await expect(admin.buckets.create({ name: 'raw' })).rejects.toMatchObject({ code: 'conflict' })
      await expect(admin.buckets.update('raw', { retention: '3d' })).rejects.toThrow('allowShorterRetention')

      const changes = { name: 'kept', retention: '3d', description: '' }
      const updated = await admin.buckets.update('raw', changes, { allowShorterRetention: true })
      expect(updated).toEqual({ ...raw, ...changes, shardDuration: '1d' })
      await admin.buckets.update(raw, { shardDuration: '2h' })
      expect(await admin.buckets.get('kept')).toEqual({ ...updated, shardDuration: '2h' })
    })

    test('ensure gives the labels that a changed bucket keeps', async () => {
      const { admin } = await scratchOrg(target)
      await admin.buckets.create({ name: 'raw', retention: '1d', labels: ['prod'] })
      expect(names((await admin.buckets.ensure({ name: 'raw', retention: '2d' })).labels)).toEqual(['prod'])
      const plan = await admin.plan({ buckets: [{ name: 'raw', labels: ['PROD', 'new', 'New'] }] })
      expect(plan.changes.at(-1)!.differences).toEqual([
        { property: 'labels', from: 'prod', to: 'prod, new' },
      ])
    })

    test('250 buckets are all listed, also for a narrow token and for a loop that deletes', async () => {
      const { admin, withToken } = await scratchOrg(target)
      const made = Array.from({ length: 250 }, (_, index) => `b${String(index).padStart(3, '0')}`)
      for (const name of made) await admin.buckets.create({ name })
      expect(names(await admin.buckets.list().toArray())).toEqual(['_monitoring', '_tasks', ...made])
      const narrow = new InfluxAdmin(withToken((await admin.tokens.create({ read: ['b249'] })).token))
      expect(names(await narrow.buckets.list().toArray())).toEqual(['b249'])
      for await (const bucket of admin.buckets.list())
        if (!bucket.isSystem) await admin.buckets.delete(bucket)
      expect(names(await admin.buckets.list().toArray())).toEqual(['_monitoring', '_tasks'])
    })

    test('a name is looked up in the own org only, which may be given by id', async () => {
      const [one, other] = [await scratchOrg(target), await scratchOrg(target)]
      const bucket = await one.admin.buckets.create({ name: 'raw' })
      expect(await other.admin.buckets.find('raw')).toBeUndefined()
      expect(await other.admin.forOrg(one.orgID).buckets.find('raw')).toEqual(bucket)
    })

    test('any failure but a missing bucket throws', async () => {
      const { admin, withToken } = await scratchOrg(target)
      await expect(admin.forOrg('absent').buckets.find('raw')).rejects.toThrow(
        'organization name "absent" not found',
      )
      await expect(new InfluxAdmin(withToken('wrong-token')).buckets.find('raw')).rejects.toMatchObject({
        code: 'unauthorized',
      })
      await expect(admin.buckets.find('raw', { signal: AbortSignal.abort() })).rejects.toMatchObject({
        code: 'aborted',
      })
    })

    test('a token for buckets alone can ensure one', async () => {
      const { admin, withToken } = await scratchOrg(target)
      await admin.buckets.create({ name: 'first' })
      const { token } = await admin.tokens.create({ read: 'all', write: 'all' })
      expect(await new InfluxAdmin(withToken(token)).buckets.ensure({ name: 'second' })).toMatchObject({
        name: 'second',
      })
    })

    test('DBRP mappings route 1.x requests to a bucket', async () => {
      const { admin, withToken } = await scratchOrg(target)
      const [raw] = [
        await admin.buckets.create({ name: 'raw' }),
        await admin.buckets.create({ name: 'other' }),
      ]
      const first = await admin.dbrps.create({ database: 'legacy', bucket: 'raw' })
      expect(first).toMatchObject({
        retentionPolicy: 'autogen',
        bucketID: raw.id,
        isDefault: true,
        isVirtual: false,
      })
      const client = withToken((await admin.tokens.create({ read: 'all', write: 'all' })).token)
      await client.write({ measurement: 'm', fields: { v: 1.5 } }, { bucket: 'raw' })
      expect(await client.influxql('SELECT v FROM m', { bucket: 'legacy' }).toArray()).toMatchObject([
        { v: 1.5 },
      ])

      const spec = { database: 'legacy', retentionPolicy: 'weekly', bucket: 'other', isDefault: true }
      const ensured = await Promise.all([1, 2, 3, 4].map(() => admin.dbrps.ensure(spec)))
      const weekly = await admin.dbrps.get('legacy/weekly')
      expect(ensured).toMatchObject(Array(4).fill({ bucketID: weekly.bucketID, isDefault: true }))
      expect(await admin.dbrps.find('legacy')).toEqual(weekly)
      await expect(admin.dbrps.ensure({ ...spec, bucket: raw })).rejects.toMatchObject({ code: 'conflict' })

      await admin.dbrps.update('legacy/weekly', { retentionPolicy: 'monthly' })
      expect(await admin.dbrps.delete('legacy/monthly')).toBe(true)
      expect(await admin.dbrps.get(first.id)).toEqual(first)
      expect((await admin.dbrps.list().toArray()).filter(({ isVirtual }) => !isVirtual)).toEqual([first])
      await expect(admin.dbrps.delete('raw')).rejects.toThrow("comes from a bucket's name")
    })

    test('labels are ensured, updated, cloned, attached and deleted', async () => {
      const { admin, orgID } = await scratchOrg(target)
      const prod = await admin.labels.create({ name: 'Prod', properties: { color: 'red', note: 'x' } })
      expect(prod).toMatchObject({ orgID, name: 'Prod' })
      expect(await admin.labels.ensure({ name: 'prod', properties: { note: '' } })).toEqual({
        ...prod,
        properties: { color: 'red' },
      })
      const copy = await admin.labels.clone('prod', { name: 'test', properties: { note: 'y' } })
      expect(copy.properties).toEqual({ color: 'red', note: 'y' })
      expect(await admin.labels.update(copy.id, { name: 'staging' })).toEqual({ ...copy, name: 'staging' })
      await Promise.all([1, 2, 3, 4].map(() => admin.labels.ensure({ name: 'dev' })))
      expect(names(await admin.labels.list().toArray())).toEqual(['Prod', 'dev', 'staging'])

      const attached = admin.buckets.labels(await admin.buckets.create({ name: 'raw' }))
      for (const name of ['prod', 'prod', 'dev', 'staging']) await attached.add(name)
      for (const name of ['dev', 'dev']) await attached.remove(name)
      await admin.labels.delete('staging')
      expect(names(await attached.list().toArray())).toEqual(['Prod'])
      await expect(attached.add('absent')).rejects.toMatchObject({ code: 'not_found' })
    })
  },
)
