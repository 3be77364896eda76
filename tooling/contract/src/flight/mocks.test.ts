import { InfluxClient, type ClientOptions } from '@influx-orm/core'
import { toArrowBatches, toArrowTable } from '@influx-orm/core/arrow'
import { Repository } from '@influx-orm/mapping'
import { FakeInflux } from '@influx-orm/testing'
import * as arrow from 'apache-arrow'
import { describe, expect, onTestFinished, test } from 'vitest'
import { at, Climate } from '../mapping/test-support/models.js'
import { startFlightProxy, type Ticket } from '../support/flight-proxy.js'
import { startProxy, type Received } from '../support/proxy.js'

// A mock of Cloud Serverless, Cloud Dedicated and Clustered, written from InfluxData's docs: Flight, and no
// /api/v3. Its batches are made by Apache's library, and are no recordings.

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]
const field = (id: number, bytes: Uint8Array) =>
  Buffer.from([...varint(id * 8 + 2), ...varint(bytes.length), ...bytes])

/** The gRPC messages of a table: its schema, then its dictionaries and batches. */
function messagesOf(table: arrow.Table): Buffer[] {
  const ipc = Buffer.from(arrow.tableToIPC(table, 'stream'))
  const messages = []
  for (let start = 0; ipc.readInt32LE(start + 4) > 0;) {
    const bodyStart = start + 8 + ipc.readInt32LE(start + 4)
    const header = ipc.subarray(start + 8, bodyStart)
    start = bodyStart + arrow.Message.decode(header).bodyLength
    const message = Buffer.concat([
      Buffer.alloc(5),
      field(2, header),
      field(1000, ipc.subarray(bodyStart, start)),
    ])
    message.writeUInt32BE(message.length - 5, 1)
    messages.push(message)
  }
  return messages
}

const text = (...values: (string | null)[]) => arrow.vectorFromArray(values, new arrow.Utf8())
const floats = (...values: (number | null)[]) => arrow.vectorFromArray(values, new arrow.Float64())
const integers = (...values: bigint[]) => arrow.vectorFromArray(values, new arrow.Int64())

async function cloud(respond: (ticket: Ticket) => Buffer[], options: Partial<ClientOptions> = {}) {
  const http = await startProxy(({ path }): Received =>
    path === '/ping'
      ? { status: 204, headers: { 'x-influxdb-build': 'cloud2' }, body: '' }
      : { status: 404, headers: {}, body: '404 page not found' },
  )
  const proxy = await startFlightProxy(http.url, (ticket) => ({
    status: 0,
    body: Buffer.concat(respond(ticket)),
  }))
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
    http.close()
  })
  return client
}

describe('on a mock of the cloud editions', () => {
  const nanoseconds = BigInt(+at(0)) * 1_000_000n
  function climate({ sql_query: query }: Ticket) {
    const columns: Record<string, arrow.Vector> = query.includes('information_schema')
      ? { column_name: text('site', 'temp'), data_type: text('Dictionary(Int32, Utf8)', 'Float64') }
      : query.includes('c0')
        ? { c0: integers(nanoseconds), c1: text('oslo'), c2: floats(3) }
        : { site: text('oslo'), temp: floats(3) }
    return messagesOf(new arrow.Table(columns))
  }

  test('client.sql and the SQL dialect read through Flight', async () => {
    const client = await cloud(climate)
    expect(await client.sql('SELECT site, temp FROM climate').toArray()).toEqual([{ site: 'oslo', temp: 3 }])
    expect(await new Repository(client, Climate, { dialect: 'sql' }).find()).toEqual([
      { site: 'oslo', temp: 3, time: at(0) },
    ])
  })

  test('what needs SQL over HTTP says so', async () => {
    const advice = /SQL only through Flight/
    await expect((await cloud(climate)).sql('SELECT 1').text()).rejects.toThrow(advice)
    await expect((await cloud(climate, { sqlTransport: 'http' })).sql('SELECT 1').first()).rejects.toThrow(
      advice,
    )
  })

  test('dictionaries are read, and batches without rows are skipped', async () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32())
    const tags = (...values: (string | null)[]) =>
      new arrow.Table({ site: arrow.vectorFromArray(values, type) })
    const [schema, ...first] = messagesOf(tags('a', null, 'b', 'a'))
    const [, ...replaced] = messagesOf(tags('c', 'a'))
    const empty = messagesOf(tags()).at(-1)!
    const client = await cloud(() => [schema!, empty, ...first, empty, ...replaced])
    expect(await client.sql('SELECT 1').columns()).toEqual({ site: ['a', null, 'b', 'a', 'c', 'a'] })
  })

  test('columns and Arrow hold every row of many batches, with columns that start late', async () => {
    const numbers = Array.from({ length: 10_000 }, (_, n) => n)
    const late = numbers.map((n) => (n >= 6001 && n % 2 ? `s${n}` : null))
    const table = new arrow.Table({
      late: text(...late),
      time: integers(...numbers.map(BigInt)),
      n: floats(...numbers),
    })
    const result = (await cloud(() => messagesOf(table.concat(table)))).sql('SELECT 1', { times: 'bigint' })
    const twice = <Value>(values: Value[]) => [...values, ...values]
    expect(await result.columns()).toEqual({
      time: BigInt64Array.from(twice(numbers), BigInt),
      n: Float64Array.from(twice(numbers)),
      late: twice(late),
    })
    const whole = await toArrowTable(result)
    expect(whole.schema.fields.map(String)).toEqual([
      'time: Timestamp<NANOSECOND, UTC>',
      'n: Float64',
      'late: Utf8',
    ])
    expect([...whole.getChild('late')!]).toEqual(twice(late))
    const streamed = []
    for await (const batch of toArrowBatches(result)) streamed.push(...batch.getChild('n')!)
    expect(streamed).toEqual(twice(numbers))
  })

  test('a type that cannot be read is named', async () => {
    const type = new arrow.SparseUnion([0], [new arrow.Field('n', new arrow.Float64())])
    const data = arrow.makeData({ type, length: 1, typeIds: Int8Array.of(0), children: [floats(1).data[0]!] })
    const client = await cloud(() => messagesOf(new arrow.Table({ either: new arrow.Vector([data]) })))
    await expect(client.sql('SELECT 1').toArray()).rejects.toThrow(/column "either" has the Arrow type Union/)
  })
})

test('the fake sees only the HTTP request, and its faults wait for that', async () => {
  await using fake = await FakeInflux.start()
  await using client = new InfluxClient({
    url: fake.url,
    token: fake.token,
    bucket: 'plant',
    retry: { maxRetries: 0 },
  })
  fake.failNext({ status: 503 })
  await expect(client.sql('SELECT 1').toArray()).rejects.toMatchObject({ status: 503 })
  expect(fake.requests.map(({ path }) => path)).toEqual(['/api/v3/query_sql'])
})
