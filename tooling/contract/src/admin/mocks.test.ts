// Behaviour that no available server can check, and InfluxDB 3 for runs without one. The requests and responses
// follow InfluxDB 3's source and the contracts.

import { flux } from '@influx-orm/core'
import { describe, expect, test } from 'vitest'
import { jsonOf, mockAdmin } from './test-support/mock.js'

describe('InfluxDB 3', () => {
  const rows = [{ database_name: '_internal', retention_period_ns: 604_800e9 }, { database_name: 'old' }]
  const start = () =>
    mockAdmin(({ route }) => (route.startsWith('GET') ? { body: rows } : {}), {
      generation: 3,
      org: undefined,
    })

  test('lists and finds databases', async () => {
    const { admin, received } = await start()
    expect(await admin.buckets.list().toArray()).toMatchObject([
      { name: '_internal', retention: '7d', isSystem: true },
      { name: 'old', retention: 'forever', isSystem: false },
    ])
    expect(await admin.buckets.find('absent')).toBeUndefined()
    expect(received[0]).toMatchObject({
      route: 'GET /api/v3/query_sql',
      query: {
        db: '_internal',
        format: 'json',
        q: expect.stringContaining('FROM system.databases WHERE NOT deleted'),
      },
    })
  })

  test('creates, changes and deletes them', async () => {
    const { admin, received } = await start()
    await admin.buckets.ensure({ name: 'raw', retention: '30d', description: 'Ignored', labels: ['ignored'] })
    await admin.buckets.ensure({ name: 'kept', retention: 'forever' })
    await admin.buckets.ensure({ name: 'old', retention: '1h' })
    await admin.buckets.ensure({ name: 'old', retention: '1d' }, { allowShorterRetention: true })
    await admin.buckets.ensure({ name: '_internal', retention: 'forever' })
    await admin.buckets.delete('old')
    const changes = received.filter(({ route }) => !route.startsWith('GET'))
    expect(changes.map(({ route, body, query }) => [route, String(body) || query])).toEqual([
      ['POST /api/v3/configure/database', '{"db":"raw","retention_period":"2592000s"}'],
      ['POST /api/v3/configure/database', '{"db":"kept"}'],
      ['PUT /api/v3/configure/database', '{"db":"old","retention_period":"86400s"}'],
      ['PUT /api/v3/configure/database', '{"db":"_internal"}'],
      ['DELETE /api/v3/configure/database', { db: 'old' }],
    ])
  })

  test('ensure uses the database that a concurrent call has just created', async () => {
    const made: object[] = []
    const { admin } = await mockAdmin(
      ({ route }) => {
        if (route.startsWith('GET')) return { body: made }
        made.push({ database_name: 'raw' })
        return { status: 409, body: 'attempted to create a resource that already exists' }
      },
      { generation: 3 },
    )
    expect(await admin.buckets.ensure({ name: 'raw' })).toMatchObject({ name: 'raw', retention: 'forever' })
  })

  test('anything else needs 2.x', async () => {
    const { admin, received } = await start()
    await expect(admin.labels.find('a')).rejects.toThrow(/needs InfluxDB 2\.x, and .* is InfluxDB 3/)
    expect(received).toEqual([])
  })
})

describe("Cloud's invokable scripts", () => {
  const stored = {
    id: '000000000000000b',
    orgID: 'o',
    name: 'latest',
    description: '',
    script: 'a',
    language: 'flux',
  }
  const start = (scripts = [stored]) =>
    mockAdmin((request) => {
      const { route, query } = request
      if (route.endsWith('/invoke'))
        return { type: 'text/csv', body: ',result,table,_value,host\r\n,_result,0,72.01,a\r\n' }
      if (route === 'GET /api/v2/scripts')
        return {
          body: { scripts: scripts.slice(Number(query.offset), Number(query.offset) + Number(query.limit)) },
        }
      if (route.startsWith('DELETE')) return { status: 204 }
      return { body: { ...stored, ...(request.body.length > 0 && (jsonOf(request) as object)) } }
    })

  test('are created, ensured, updated and deleted', async () => {
    const { admin, received } = await start()
    await admin.scripts.ensure({ name: 'new', script: flux`from(bucket: ${'a"b'})` })
    await admin.scripts.ensure({ name: 'latest', script: 'a' })
    expect(await admin.scripts.ensure({ name: 'latest', script: 'b' })).toMatchObject({ script: 'b' })
    await admin.scripts.update(stored.id, { description: 'Newest' })
    expect(await admin.scripts.delete('latest')).toBe(true)
    const changes = received.filter(({ route }) => !route.startsWith('GET'))
    expect(changes.map((request) => [request.route, request.body.length > 0 && jsonOf(request)])).toEqual([
      [
        'POST /api/v2/scripts',
        { name: 'new', script: 'from(bucket: "a\\"b")', description: '', language: 'flux' },
      ],
      [`PATCH /api/v2/scripts/${stored.id}`, { script: 'b', description: '' }],
      [`PATCH /api/v2/scripts/${stored.id}`, { description: 'Newest' }],
      [`DELETE /api/v2/scripts/${stored.id}`, false],
    ])
  })

  test('are listed over several pages', async () => {
    const { admin } = await start(
      Array.from({ length: 230 }, (_, index) => ({ ...stored, id: String(index) })),
    )
    expect(await admin.scripts.list().toArray()).toHaveLength(230)
  })

  test('are invoked with parameters', async () => {
    const { admin, received } = await start()
    const rows = admin.scripts.invoke('latest', { host: 'a"b', n: 2, since: new Date(0) })
    expect(received).toEqual([])
    expect(await rows.toArray()).toMatchObject([{ _value: '72.01', host: 'a' }])
    expect(received.at(-1)!.route).toBe(`POST /api/v2/scripts/${stored.id}/invoke`)
    expect(jsonOf(received.at(-1)!)).toEqual({
      params: { host: 'a"b', n: 2, since: '1970-01-01T00:00:00.000Z' },
    })
    expect(() => admin.scripts.invoke('latest', { n: NaN })).toThrow('params.n must be')
  })
})

test.each([
  [{ type: 'pagerduty', routingKey: 'key' }, { clientURL: '' }],
  [{ type: 'telegram', token: 'key', channel: '-1' }, { channel: '-1' }],
] as const)('the request for the endpoint %j', async (own, shown) => {
  const made = { id: '1', createdAt: '2024-01-01T00:00:00Z' }
  const { admin, received } = await mockAdmin((request) => ({
    body: { ...(jsonOf(request) as object), ...made },
  }))
  const spec = { ...own, name: 'e', status: 'inactive' } as const
  const endpoint = await admin.notificationEndpoints.create(spec)
  expect(received.map(jsonOf)).toEqual([{ ...spec, orgID: '00000000000000aa' }])
  expect(endpoint).toMatchObject({ type: own.type, ...shown })
  expect(JSON.stringify(endpoint)).not.toContain('key')
})
