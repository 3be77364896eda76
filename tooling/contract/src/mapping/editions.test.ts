import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { expect, onTestFinished, test } from 'vitest'
import { queryIn, startProxy, type Received, type Sent } from '../support/proxy.js'
import { at, Climate } from './test-support/models.js'

// Mocks of editions that cannot run here, written from InfluxData's docs. None of them is a recording.

const ENTITY = { site: 'oslo', temp: 3, time: at(0) }
const TIME = `${at(0).getTime()}000000`
const BUCKET = { id: '1', orgID: '2', name: 'plant' }

const json = (body: unknown, status = 200): Received => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: typeof body === 'string' ? body : JSON.stringify(body),
})
const NOT_FOUND = { status: 404, headers: {}, body: '404 page not found' }
const ping = (build: string) => () => ({ status: 204, headers: { 'x-influxdb-build': build }, body: '' })

function influxQl(sent: Sent): Received {
  if (!queryIn(sent).includes('"climate"')) return json('')
  return json(
    `{"results":[{"series":[{"name":"climate","columns":["time","temp","site"],"values":[[${TIME},3,"oslo"]]}]}]}`,
  )
}

function sql(sent: Sent): Received {
  if (sent.body === '{}') return { status: 400, headers: {}, body: 'missing field `db`' }
  if (!queryIn(sent).includes('information_schema')) return json(`{"c0":${TIME},"c1":"oslo","c2":3.0}\n`)
  return json(
    '{"column_name":"site","data_type":"Dictionary(Int32, Utf8)"}\n{"column_name":"temp","data_type":"Float64"}\n',
  )
}

type Routes = Record<string, (sent: Sent) => Received>

async function repositoryOn(routes: Routes, options: Partial<ClientOptions> = {}) {
  const proxy = await startProxy((sent) => routes[sent.path.split('?')[0]!]?.(sent) ?? NOT_FOUND)
  const client = new InfluxClient({
    url: proxy.url,
    token: 'secret',
    org: 'acme',
    bucket: 'plant',
    ...options,
  })
  onTestFinished(async () => {
    await client.close()
    proxy.close()
  })
  return new Repository(client, Climate)
}

const DEDICATED: Routes = { '/ping': ping('cloud2'), '/query': influxQl }

const cloud = (mappedTo: string | undefined): Routes => ({
  '/ping': ping('Cloud'),
  '/query': influxQl,
  '/api/v2/buckets': () => json({ buckets: [BUCKET] }),
  '/api/v2/dbrps': () =>
    json({ content: mappedTo ? [{ bucketID: mappedTo, retention_policy: 'autogen', default: true }] : [] }),
})

test.each<[string, Routes, Partial<ClientOptions>, string]>([
  ['Dedicated and Clustered, which ignore the org', DEDICATED, {}, 'influxql'],
  ['the same, declared as InfluxDB 3', DEDICATED, { generation: 3 }, 'influxql'],
  ['Serverless', cloud('1'), {}, 'influxql'],
  [
    'Serverless, before it has mapped the bucket',
    { ...cloud(undefined), '/api/v2/query': () => json({ message: 'no Flux' }, 400) },
    {},
    'influxql',
  ],
  [
    'Enterprise, with a token that may not ping',
    { '/ping': () => json({}, 403), '/api/v3/query_sql': sql },
    {},
    'sql',
  ],
  [
    'Core 3.0, which has no version header',
    { '/ping': () => json({ version: '3.0.0' }), '/api/v3/query_sql': sql },
    {},
    'sql',
  ],
  ['a proxy that denies /ping', { '/ping': () => json({}, 403), '/query': influxQl }, {}, 'influxql'],
  ['a proxy that has no /ping', { '/query': influxQl }, { org: undefined }, 'influxql'],
])('a mock of %s is read', async (_, routes, options, dialect) => {
  const climate = await repositoryOn(routes, options)
  expect(await climate.find()).toEqual([ENTITY])
  expect(await climate.explain()).toMatchObject([{ dialect }])
})

test('a mock of Cloud, which has Flux and no virtual mappings, is read with Flux', async () => {
  const climate = await repositoryOn({
    ...cloud(undefined),
    '/api/v2/query': () => ({ status: 200, headers: {}, body: '\r\n' }),
  })
  expect(await climate.explain()).toMatchObject([{ dialect: 'flux' }])
})

test('a server that does not name its engine is sent nothing that InfluxDB 3 gets wrong', async () => {
  const climate = await repositoryOn(DEDICATED)
  expect(await climate.explain({ where: { site: { matches: /\\/ }, room: null } })).toMatchObject([
    { clientSteps: ['filter by site, room'] },
  ])
})

test('without Flux, a name that InfluxQL would take for another bucket is rejected', async () => {
  await expect((await repositoryOn(cloud('9'))).find()).rejects.toMatchObject({ code: 'unsupported' })
  await expect((await repositoryOn(DEDICATED, { bucket: 'plant/autogen' })).find()).rejects.toMatchObject({
    code: 'unsupported',
  })
})

test('a wrong token is named, though /ping is the first to deny it', async () => {
  const denied = () => json({ error: 'the request was not authenticated' }, 401)
  const climate = await repositoryOn({ '/ping': denied, '/api/v3/query_sql': denied })
  await expect(climate.find()).rejects.toMatchObject({ code: 'unauthorized' })
})
