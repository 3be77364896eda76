import { writeFileSync } from 'node:fs'
import { setTimeout as delay } from 'node:timers/promises'
import { InfluxClient, sql, type ClientOptions, type HttpError } from '@influx-orm/core'
import { toArrowTable } from '@influx-orm/core/arrow'
import { Repository } from '@influx-orm/mapping'
import { describe, expect, onTestFinished, test } from 'vitest'
import { at, Climate } from '../mapping/test-support/models.js'
import { startFlightProxy } from '../support/flight-proxy.js'
import { call } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { DECODINGS, POINTS, QUERIES } from './test-support/queries.js'

const servers = (await targets()).filter(({ generation }) => generation === 3)
if (servers.length === 0) test.skip('these tests need an InfluxDB 3 in CONTRACT_SERVERS')

describe.each(servers)('Flight on $name', { timeout: 120_000 }, (target) => {
  async function prepare() {
    const http = await target.connect({ sqlTransport: 'http' })
    await http.write(POINTS)
    const connect = (options: Partial<ClientOptions>) => {
      const client = new InfluxClient({ ...target.options(http.bucket!), ...options })
      onTestFinished(() => client.close())
      return client
    }
    return { http, flight: connect({ sqlTransport: 'flight' }), connect }
  }

  test('gives the values that HTTP gives, for every type', async () => {
    const { http, flight } = await prepare()
    for (const [name, query] of Object.entries(QUERIES)) {
      for (const options of DECODINGS) {
        const [rows, expected] = await Promise.all(
          [flight, http].map((client) => client.sql(query, options).toArray()),
        )
        expect.soft(rows, name).toStrictEqual(expected)
      }
    }
    const [viaFlight, viaHttp] = [flight.sql(QUERIES['stored types']!), http.sql(QUERIES['stored types']!)]
    expect(await viaFlight.columns()).toStrictEqual(await viaHttp.columns())
    expect(String(await toArrowTable(viaFlight))).toBe(String(await toArrowTable(viaHttp)))
    expect(await viaFlight.text()).toBe(await viaHttp.text())
  })

  test('is what auto uses', async () => {
    const lines: string[] = []
    const logger = { info: (line: string) => lines.push(line), warn() {} }
    const client = (await prepare()).connect({ logLevel: 'basic', logger })
    expect(await client.sql('SELECT count(*) n FROM m').toArray()).toEqual([{ n: 3 }])
    expect(lines).toEqual([expect.stringMatching(/^--> POST .*DoGet$/), expect.stringMatching(/^<-- 200 /)])
  })

  test('binds values exactly', async () => {
    const { flight } = await prepare()
    const text = `'; "é😀\n${'x'.repeat(20_000)}`
    const query = sql`SELECT ${text} a, ${2n ** 64n - 1n} b, ${-(2n ** 63n)} c, ${0.1} d, ${true} e, arrow_typeof(${3}) f`
    expect(await flight.sql(query).toArray()).toEqual([
      { a: text, b: 2n ** 64n - 1n, c: -(2n ** 63n), d: 0.1, e: true, f: 'Float64' },
    ])
  })

  test('leaves a query that is too long for it to HTTP', async () => {
    const { flight, connect } = await prepare()
    const query = sql`SELECT octet_length(${'x'.repeat(5_000_000)}) n`
    await expect(flight.sql(query).toArray()).rejects.toThrow(/too large/)
    expect(await connect({}).sql(query).toArray()).toEqual([{ n: 5_000_000 }])
  })

  test('reads a table that is dropped and written anew as it is now', async () => {
    const { flight } = await prepare()
    const climate = new Repository(flight, Climate, { dialect: 'sql' })
    const drop = () => call(target, 'DELETE', `/api/v3/configure/table?db=${flight.bucket!}&table=climate`)
    const full = { site: 'oslo', room: 'lab', temp: 1, humidity: 2, ok: true, note: 'n', time: at(0) }
    const bare = { site: 'oslo', temp: 2, time: at(1) }
    for (const next of [[bare], []]) {
      await climate.save(full)
      expect(await climate.find()).toContainEqual(expect.objectContaining(full))
      await drop()
      await climate.save(next)
      expect(await climate.find()).toEqual(next)
    }
  })

  test('streams many batches to several readers, and goes on after others leave early', async () => {
    const { flight } = await prepare()
    const result = flight.sql<{ n: number }>(
      `SELECT value n, repeat('x', 50) s FROM generate_series(1, 200000)`,
    )
    const waiting = result[Symbol.asyncIterator]()
    await waiting.next()
    for (let left = 0; left < 30; left++) expect(await result.first()).toMatchObject({ n: 1 })
    const sums = [0, 0].map(async (sum) => {
      for await (const { n } of result) sum += n
      return sum
    })
    expect(await Promise.all(sums)).toEqual([20_000_100_000, 20_000_100_000])
    let rest = 0
    for await (const { n } of waiting) rest += n
    expect(rest).toBe(20_000_099_999)
  })

  test('fails with the classes and codes of HTTP', async () => {
    const { connect } = await prepare()
    const cases: [string, Partial<ClientOptions>][] = [
      ['SELEC 1', {}],
      ['SELECT nothing FROM m', {}],
      ['SELECT * FROM nothing', {}],
      ['SELECT $unbound', {}],
      ['DROP TABLE m', {}],
      ['SELECT 1', { bucket: 'no_such_database' }],
    ]
    if (target.token) cases.push(['SELECT 1', { token: 'apiv3_wrong' }], ['SELECT 1', { token: undefined }])
    for (const [query, options] of cases) {
      const [expected, ...others] = await Promise.all(
        (['http', 'flight', 'auto'] as const).map((sqlTransport) =>
          connect({ ...options, sqlTransport })
            .sql(query)
            .toArray()
            .catch((error: unknown) => {
              const { name, code, status } = error as HttpError
              return { name, code, status }
            }),
        ),
      )
      expect(expected).toHaveProperty('code')
      expect.soft(others, `${query} ${Object.keys(options)}`).toEqual([expected, expected])
    }
  })

  test('names a type that it cannot read', async () => {
    const { flight } = await prepare()
    await expect(
      flight.sql(`SELECT arrow_cast(1200, 'Decimal128(10, -2)') coarse`).toArray(),
    ).rejects.toThrow(/column "coarse" has a decimal with a negative scale/)
  })

  test('names an error that comes after the first rows', async () => {
    const { flight } = await prepare()
    const rows = flight.sql('SELECT 1 / (value - 50000) n FROM generate_series(1, 100000)').toArray()
    await expect(rows).rejects.toMatchObject({
      name: 'QueryError',
      message: expect.stringMatching(/Divide by zero/),
    })
  })

  test("reads past Core's file limit through a repository, and explains it otherwise", async ({ skip }) => {
    const { http, flight } = await prepare()
    // Core keeps a file for each ten minutes, and writes them after a number of requests.
    const saved = Array.from({ length: 40 }, (_, temp) => ({ site: 'oslo', temp, time: at(10 * temp) }))
    for (const entity of saved) await new Repository(http, Climate).save(entity)
    await delay(1000)
    const errorOn = (client: InfluxClient) =>
      client
        .sql('SELECT * FROM climate')
        .toArray()
        .then(() => '', String)
    skip(!(await errorOn(http)), 'Start the server with --query-file-limit 4 --wal-snapshot-size 1.')
    expect(await errorOn(flight)).toMatch(/^QueryError: .*file limit.*Narrow the time range/)
    expect(await new Repository(flight, Climate, { dialect: 'sql' }).find()).toEqual(saved)
  })

  test.runIf(process.env.CONTRACT_RECORD)('is recorded', async () => {
    const { http, connect } = await prepare()
    let flight = ''
    const proxy = await startFlightProxy(target.url, async (_, forward) => {
      const response = await forward(target.url)
      flight = response.body.toString('base64')
      return response
    })
    onTestFinished(proxy.close)
    const client = connect({ url: proxy.url, sqlTransport: 'flight' })
    const entries = []
    for (const [name, query] of Object.entries(QUERIES)) {
      await client.sql(query).toArray()
      entries.push(JSON.stringify({ name, query, jsonl: await http.sql(query).text(), flight }))
    }
    writeFileSync(
      new URL('../../../../packages/core/src/flight/fixtures/responses.json', import.meta.url),
      `[\n${entries.join(',\n')}\n]\n`,
    )
  })
})
