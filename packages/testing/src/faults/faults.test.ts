import { ConnectionError, QueryError, ValidationError } from '@influx-orm/core'
import { describe, expect, test } from 'vitest'
import { startFake } from '../test-support/http.js'

const FLUX = 'from(bucket: "test-bucket") |> range(start: 0)'

describe('a fault', () => {
  test('returns its status the given number of times, and only on its route', async () => {
    const { fake, write, rows } = await startFake()
    fake.failNext({ route: 'write', status: 429, retryAfter: 7, times: 2 })
    expect(await rows('SELECT v FROM m')).toEqual([])
    const first = await write('m v=1 1')
    expect([first.status, first.headers.get('retry-after'), await first.json()]).toEqual([
      429,
      '7',
      { code: 'too many requests', message: 'too many requests' },
    ])
    expect([(await write('m v=2 2')).status, (await write('m v=3 3')).status]).toEqual([429, 204])
    expect(await rows('SELECT v FROM m')).toEqual([[3, 3]])
  })

  test("can be a proxy's page, with a date to retry at", async () => {
    const { fake, write } = await startFake()
    fake.failNext({ status: 502, body: '<h1>Bad gateway</h1>', retryAfter: new Date(0) })
    const response = await write('m v=1')
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'text/html',
      'retry-after': 'Thu, 01 Jan 1970 00:00:00 GMT',
    })
    expect(await response.text()).toBe('<h1>Bad gateway</h1>')
  })

  test('holds one request back while others pass', async () => {
    const { fake, write, rows } = await startFake()
    fake.failNext({ route: 'write', delay: '1h' })
    const held = write('m v=1 1').catch(() => 'cut')
    await expect.poll(() => fake.requests).toHaveLength(1)
    expect(await rows('SELECT v FROM m')).toEqual([])
    await fake.close()
    expect(await held).toBe('cut')
  })

  test('does not keep the fake from closing while a client waits it out', async () => {
    const { fake } = await startFake()
    fake.failNext({ route: 'write', delay: '1h' })
    const outcome = fake
      .client()
      .write('m v=1')
      .then(
        () => 'stored',
        () => 'failed',
      )
    await expect.poll(() => fake.requests).toHaveLength(1)
    await fake.close()
    expect(await outcome).toBe('failed')
  })

  test('handles the request once its delay is over', async () => {
    const { fake, write } = await startFake()
    fake.failNext({ delay: 5 })
    expect((await write('m v=1')).status).toBe(204)
  })

  test.each([
    [true, []],
    ['after', [[1, 1]]],
  ] as const)('resets the connection (%s)', async (reset, stored) => {
    const { fake, write, rows } = await startFake()
    fake.failNext({ reset })
    await expect(write('m v=1 1')).rejects.toThrow()
    expect(await rows('SELECT v FROM m')).toEqual(stored)
  })

  test.each([0, 20, 1e6])('truncates a response after %i bytes', async (cutAfter) => {
    const { fake, query } = await startFake()
    fake.failNext({ route: 'query', cutAfter })
    const response = await query('SHOW DATABASES')
    expect(response.status).toBe(200)
    await expect(response.text()).rejects.toThrow()
  })

  test.each(['flux', 'influxql'] as const)('ends the rows of %s with an error', async (language) => {
    const { fake, write } = await startFake()
    await write('m v=1 1\nm v=2 2')
    fake.failNext({ lateError: 'out of "memory", sorry' })
    const rows = []
    const read = async () => {
      for await (const row of fake.client()[language](language === 'flux' ? FLUX : 'SELECT v FROM m'))
        rows.push(row)
    }
    const error = await read().catch((thrown: unknown) => thrown)
    expect(error).toBeInstanceOf(QueryError)
    expect([rows.length, String(error)]).toEqual([2, expect.stringContaining('out of "memory", sorry')])
  })

  test.each([
    [{}, 'does nothing'],
    [{ status: 503, reset: true }, 'cannot be combined'],
    [{ route: 'writes', status: 503 }, 'route must be one of'],
    [{ route: 'write', lateError: 'x' }, 'route must be one of'],
    [{ retryAfter: 1, reset: true }, 'needs a status'],
    [{ status: 99 }, 'status must be'],
    [{ status: 503, times: 0 }, 'times must be'],
  ])('rejects %j', async (fault, message) => {
    const { fake } = await startFake()
    expect(() => fake.failNext(fault as never)).toThrow(ValidationError)
    expect(() => fake.failNext(fault as never)).toThrow(message)
  })
})

describe('an outage', () => {
  test('lasts until it is ended, and keeps the data', async () => {
    const { fake, write } = await startFake()
    await write('m v=1 1')
    const client = fake.client({ retry: { maxRetries: 0 } })
    const end = fake.outage()
    await expect(client.ping()).rejects.toBeInstanceOf(ConnectionError)
    end()
    expect(await client.influxql('SELECT v FROM m').toArray()).toHaveLength(1)
  })

  test('of a given length ends by itself', async () => {
    const { fake, rows } = await startFake()
    fake.outage('30ms')
    await fake.client({ retry: { maxRetries: 100, interval: 10 } }).write('m v=1 1')
    expect(await rows('SELECT v FROM m')).toEqual([[1, 1]])
  })
})

describe('a canned response', () => {
  const time = new Date('2024-03-10T12:00:00Z')

  test('replaces a query in either language', async () => {
    const { fake } = await startFake()
    const row = { time, load: 1.5, ticks: 2n ** 62n, note: 'a, "b"', ok: null }
    fake.answer(/holt_?winters/i, { rows: [row] })
    const client = fake.client()
    expect(await client.flux(`${FLUX} |> holtWinters(n: 1, interval: 1h)`).toArray()).toMatchObject([row])
    expect(await client.influxql('SELECT holt_winters(mean(v), 1, 0) FROM m').toArray()).toMatchObject([row])
    expect(await client.influxql('SELECT v FROM m').toArray()).toEqual([])
  })

  test('serves SQL, which the fake does not run', async () => {
    const { fake } = await startFake()
    fake.answer('date_bin', { rows: [{ time, load: 2, ticks: 2n ** 62n, note: '', ok: null }] })
    const client = fake.client()
    expect(await client.sql('SELECT date_bin(…)').toArray()).toEqual([
      { time, load: 2, ticks: 2n ** 62n, note: '' },
    ])
    expect(fake.requests.at(-1)).toMatchObject({ route: 'sql', query: 'SELECT date_bin(…)' })
    await expect(client.sql('SELECT 1').toArray()).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('fake.answer()'),
    })
  })

  test('can be a raw body; the newest wins, and a token is still required', async () => {
    const { fake, query, send } = await startFake()
    fake.answer('sample(', { body: 'old' })
    fake.answer('sample(', { body: 'new' })
    expect(await (await query('SELECT sample(v, 1) FROM m')).text()).toBe('new')
    expect((await send('/query?q=sample(', '', { authorization: 'Token wrong' })).status).toBe(401)
  })

  test('does not apply to a script that is only analyzed', async () => {
    const { fake, send } = await startFake()
    fake.answer(FLUX, { rows: [{ v: 1 }] })
    const response = await send('/api/v2/query/analyze', JSON.stringify({ type: 'flux', query: FLUX }))
    expect(await response.json()).toEqual({ errors: [] })
  })

  test('needs one type in each column', async () => {
    const { fake } = await startFake()
    expect(() => fake.answer('x', { rows: [{ v: 1 }, { v: 'a' }] })).toThrow('rows[1].v must be a double')
    expect(() => fake.answer('x', {} as never)).toThrow('either rows')
  })
})
