import { FakeInflux } from '@influx-orm/testing'
import { HttpError, InfluxDB, Point } from '@influxdata/influxdb-client'
import Influx from 'influx'
import { afterAll, beforeEach, describe, expect, test } from 'vitest'

const fake = await FakeInflux.start()
afterAll(() => fake.close())
beforeEach(() => fake.reset())

const NOON = new Date('2024-03-10T12:00:00Z')
const ONE = new Date('2024-03-10T13:00:00Z')

describe('the official JavaScript client', () => {
  const influx = new InfluxDB({ url: fake.url, token: fake.token })

  test.each([true, false])('writes and queries (gzip: %s)', async (gzip) => {
    const writer = influx.getWriteApi(fake.org, fake.bucket, 'ms', { gzipThreshold: gzip ? 0 : undefined })
    writer.writePoint(new Point('air').tag('site', 'são paulo').floatField('temp', 20).timestamp(NOON))
    writer.writePoint(new Point('air').tag('site', 'são paulo').floatField('temp', 23).timestamp(ONE))
    await writer.close()

    const rows = await influx
      .getQueryApi({ org: fake.org, gzip })
      .collectRows(`from(bucket: "${fake.bucket}") |> range(start: 0) |> mean()`)
    expect(rows).toMatchObject([{ _measurement: 'air', _field: 'temp', site: 'são paulo', _value: 21.5 }])
  })

  test('reads its errors', async () => {
    const rows = influx.getQueryApi(fake.org).collectRows('from(bucket: "absent") |> range(start: 0)')
    await expect(rows).rejects.toBeInstanceOf(HttpError)
    await expect(rows).rejects.toMatchObject({ statusCode: 404, code: 'not found' })
  })
})

describe('the influx package', () => {
  const { hostname, port } = new URL(fake.url)
  const influx = new Influx.InfluxDB({
    host: hostname,
    port: Number(port),
    database: fake.bucket,
    username: 'any',
    password: fake.token,
  })

  test('writes, queries and lists', async () => {
    await influx.writePoints([
      { measurement: 'air', tags: { site: 'oslo' }, fields: { temp: 3, note: 'a "b"' }, timestamp: NOON },
      { measurement: 'air', tags: { site: 'oslo' }, fields: { temp: 4 }, timestamp: ONE },
    ])
    const rows = await influx.query<{ time: Date }>(
      'SELECT temp, note FROM air WHERE site = $site GROUP BY site',
      {
        placeholders: { site: 'oslo' },
      },
    )
    expect(rows.map((row) => ({ ...row, time: row.time.getTime() }))).toEqual([
      { time: NOON.getTime(), site: 'oslo', temp: 3, note: 'a "b"' },
      { time: ONE.getTime(), site: 'oslo', temp: 4, note: null },
    ])
    expect(await influx.getMeasurements()).toEqual(['air'])
    expect(await influx.getSeries()).toEqual(['air,site=oslo'])
    expect(await influx.getDatabaseNames()).toContain(fake.bucket)
  })

  test('reads its errors', async () => {
    await expect(influx.query('SELECT mean(temp), temp FROM air')).rejects.toThrow('mixing aggregate')
  })
})
