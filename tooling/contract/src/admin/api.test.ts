import { readFileSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { inspect } from 'node:util'
import { InfluxAdmin, type Schemas } from '@influx-orm/admin'
import { describe, expect, expectTypeOf, test } from 'vitest'
import { sharedFile } from '../support/files.js'
import { jsonOf, mockAdmin } from './test-support/mock.js'
import { clientOf, scratchOrg, v2Targets } from './test-support/scratch.js'

const [oss, scripts] = [sharedFile('openapi/oss.json'), sharedFile('openapi/invocable-scripts.yml')]

/** The id, method and path of each operation, read from the contracts without the generator. */
function operations() {
  const found: [id: string, method: string, path: string][] = []
  for (const [path, item] of Object.entries<any>(JSON.parse(readFileSync(oss!, 'utf8')).paths)) {
    for (const [method, { operationId, servers = item.servers }] of Object.entries<any>(item)) {
      if (operationId) found.push([operationId, method, servers ? path : `/api/v2${path}`.replace(/\/$/, '')])
    }
  }
  let [path, method] = ['', '']
  for (const line of readFileSync(scripts!, 'utf8').split('\n')) {
    path = /^ {2}'?(\/[^']*)'?:$/.exec(line)?.[1] ?? path
    method = /^ {4}(get|post|patch|delete):$/.exec(line)?.[1] ?? method
    const id = /^ {6}operationId: (\w+)$/.exec(line)?.[1]
    if (id) found.push([id, method, `/api/v2${path}`])
  }
  return found
}

test.runIf(oss && scripts)('each operation of the contracts sends its method and path', async () => {
  const { admin, received } = await mockAdmin(undefined, {}, '/influx')
  const all = operations()
  expect([all.length, Object.keys(admin.api).length]).toEqual([225 + 7, 225 + 7])
  for (const [id, method, pattern] of all) {
    const path = Object.fromEntries(
      Array.from(pattern.matchAll(/\{(\w+)\}/g), ([, name]) => [name, `a/${name}`]),
    )
    const response = await (admin.api as any)[id[0]!.toLowerCase() + id.slice(1)]({ path })
    if (response?.[Symbol.asyncIterator]) await buffer(response)
    expect(received.at(-1)!.route, id).toBe(
      `${method.toUpperCase()} /influx${pattern.replace(/\{(\w+)\}/g, 'a%2F$1')}`,
    )
  }
  expect(received).toHaveLength(all.length)
})

test('bodies go as JSON, text or bytes', async () => {
  const { admin, received } = await mockAdmin()
  const bytes = Buffer.from([0, 255, 10])
  await admin.api.postQuery({ query: { org: 'a&b' }, body: { query: 'buckets()' } })
  await admin.api.postQuery({ body: 'buckets()' })
  await admin.api.postRestoreSQL({ body: bytes })
  await admin.api.applyTemplate({ body: 'kind: Label', headers: { 'Content-Type': 'text/yml' } })
  await admin.api.getDashboards({ query: { id: ['1', '2'], descending: true } })
  expect(received.map(({ url, headers }) => [url, headers['content-type']])).toEqual([
    ['/api/v2/query?org=a%26b', 'application/json'],
    ['/api/v2/query', 'application/vnd.flux'],
    ['/api/v2/restore/sql', 'application/octet-stream'],
    ['/api/v2/templates/apply', 'text/yml'],
    ['/api/v2/dashboards?id=1&id=2&descending=true', undefined],
  ])
  expect([jsonOf(received[0]!), String(received[1]!.body), received[2]!.body]).toEqual([
    { query: 'buckets()' },
    'buckets()',
    bytes,
  ])
})

test('responses are read as JSON, text or a stream of bytes', async () => {
  const bytes = Buffer.from([0, 255, 10])
  const { admin } = await mockAdmin(({ route, headers }) => {
    if (route.includes('backup')) return { type: 'application/octet-stream', body: bytes }
    return headers.accept === 'application/json'
      ? { body: { name: 't' } }
      : { type: 'text/plain', body: '[agent]' }
  })
  const path = { telegrafID: '1' }
  expect(await buffer(await admin.api.getBackupShardId({ path: { shardID: 1 } }))).toEqual(bytes)
  expect(await admin.api.getMetrics()).toBe('[agent]')
  expect(await admin.api.getTelegrafsID({ path })).toEqual({ name: 't' })
  expect(await admin.api.getTelegrafsID({ path, headers: { accept: 'application/toml' } })).toBe('[agent]')
})

test('the types follow the contract', () => {
  type Api = InfluxAdmin['api']
  expectTypeOf<Api['getBucketsID']>().returns.resolves.toEqualTypeOf<Schemas['Bucket']>()
  expectTypeOf<Api['deleteBucketsID']>().returns.resolves.toEqualTypeOf<undefined>()
  expectTypeOf<Api['getMetrics']>().returns.resolves.toEqualTypeOf<string>()
  expectTypeOf<Schemas['Check']['type']>().toEqualTypeOf<'threshold' | 'deadman' | 'custom'>()
  expectTypeOf<[]>().toExtend<Parameters<Api['getBuckets']>>()
  expectTypeOf<[]>().not.toExtend<Parameters<Api['getBucketsID']>>()
  expectTypeOf<[{ body: { name: string } }]>().not.toExtend<Parameters<Api['postBuckets']>>()
  expectTypeOf<[{ body: { name: string; orgID: string } }]>().toExtend<Parameters<Api['postBuckets']>>()
})

test('invalid arguments are rejected before anything is sent', async () => {
  const { admin, received } = await mockAdmin()
  const api = admin.api as any
  for (const [call, message] of [
    [api.deleteBucketsID(), 'path.bucketID must be'],
    [api.deleteBucketsID({ path: { bucketID: '..' } }), 'path.bucketID must be'],
    [api.getBuckets({ name: 'raw' }), 'Unknown key "name"'],
    [api.getBuckets({ query: { name: null } }), 'query.name must be'],
    [api.postBuckets({ body: '{}' }), 'body must be an object'],
    [api.postBuckets({ body: { n: 1n } }), 'cannot be serialized as JSON'],
    [api.postWrite({ body: {} }), 'body must be a string or bytes'],
    [api.getMe({ headers: { a: 'b\nc' } }), 'headers.a must be'],
  ]) {
    await expect(call).rejects.toMatchObject({
      code: 'invalid_input',
      message: expect.stringContaining(message),
    })
  }
  expect(received).toEqual([])
})

test('reads are retried, and changes are not', async () => {
  const { admin, received } = await mockAdmin(() => ({ status: 503 }), {
    retry: { interval: 0, maxRetries: 2 },
  })
  await expect(admin.api.getMe()).rejects.toMatchObject({ status: 503 })
  await expect(admin.api.postUsers({ body: { name: 'a' } })).rejects.toMatchObject({ status: 503 })
  expect(received.map(({ route }) => route)).toEqual([
    ...Array(3).fill('GET /api/v2/me'),
    'POST /api/v2/users',
  ])
})

test("a proxy's HTML page is not accepted as a response", async () => {
  const { admin } = await mockAdmin(() => ({ type: 'text/html', body: '<h1>Sign in</h1>' }))
  const failure = { code: 'bad_response', message: expect.stringContaining('<h1>Sign in') }
  await expect(admin.buckets.find('raw')).rejects.toMatchObject(failure)
  await expect(admin.api.deleteBucketsID({ path: { bucketID: '1' } })).rejects.toMatchObject(failure)
})

test("a proxy's 404 is not mistaken for a missing bucket", async () => {
  const { admin } = await mockAdmin(() => ({
    status: 404,
    type: 'text/html',
    body: '<h1>404 Not Found</h1>',
  }))
  await expect(admin.buckets.find('raw')).rejects.toMatchObject({ status: 404 })
})

describe.each(await v2Targets())('admin.api on $name', (target) => {
  test('reaches routes inside and outside /api/v2', async () => {
    const { admin, org, orgID } = await scratchOrg(target)
    expect(await admin.api.getHealth()).toMatchObject({ status: 'pass' })
    await expect(admin.api.headPing()).resolves.toBeUndefined()
    await admin.api.postBuckets({ body: { orgID, name: 'raw' } })
    await admin.api.postWrite({ query: { org, bucket: 'raw', precision: 's' }, body: 'm v=1.5 60' })
    const csv = await admin.api.postQuery({ query: { org }, body: 'from(bucket: "raw") |> range(start: 0)' })
    expect(csv).toContain('1970-01-01T00:01:00Z,1.5,v,m')
  })

  test('printing an admin or a session shows no secret', async () => {
    const { admin, newUser } = await scratchOrg(target)
    const { name } = await newUser('a-password')
    await using session = await admin.signIn({ username: name, password: 'a-password' })
    for (const value of [new InfluxAdmin(clientOf(target.options('b'))), session]) {
      const printed = inspect(value, { depth: null }) + JSON.stringify(value)
      for (const secret of [target.token, 'a-password', 'oss-session']) expect(printed).not.toContain(secret)
    }
  })
})
