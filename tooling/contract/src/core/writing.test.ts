import { randomUUID } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { influxql, InfluxClient, type InfluxError } from '@influx-orm/core'
import { FakeInflux } from '@influx-orm/testing'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { call, dropDatabase } from '../support/real-servers.js'
import { targets } from '../support/targets.js'
import { failure } from './test-support/replay.js'

const column = async (client: InfluxClient, name: string, query = 'SELECT * FROM m') =>
  (await client.influxql(query, { times: 'bigint' }).toArray()).map((row) => row[name])

function expectOneLine(error: InfluxError, code: string, cause: RegExp) {
  expect(error.code).toBe(code)
  expect(error.message).toMatch(cause)
  expect(error.message).toMatch(/^.{20,300}$/)
}

it('a server that is down gives one clear line', async () => {
  const fake = await FakeInflux.start()
  await fake.close()
  const client = new InfluxClient({ url: fake.url, bucket: 'b', proxy: false, retry: { interval: 1 } })
  for (const attempt of [client.write('m v=1'), client.influxql('SHOW MEASUREMENTS').toArray()].map(
    failure,
  )) {
    expectOneLine(await attempt, 'connection_failed', /Cannot reach InfluxDB at http.*refused/)
  }
  await client.close()
})

describe.each(await targets())('on $name', (target) => {
  it('ping, health and ready work where the server has them', async () => {
    const client = await target.connect()
    expect(await client.ping()).toMatchObject({ generation: target.generation, version: target.version })
    const code = (error: unknown) => (error as InfluxError).code
    expect(await client.health().then(({ status }) => status, code)).toBe(
      target.version.startsWith('1.6') ? 'unsupported' : 'pass',
    )
    expect(await client.ready().catch(code)).toBe(target.generation === 2 || 'unsupported')
  })

  // InfluxDB 3 creates the database that a write names.
  it.skipIf(target.generation === 3)('an unknown bucket gives one clear line', async () => {
    const client = new InfluxClient(target.options('no_such_bucket'))
    onTestFinished(() => client.close())
    expectOneLine(await failure(client.write('m v=1')), 'not_found', /no_such_bucket/)
    expectOneLine(await failure(client.influxql('SELECT * FROM m').toArray()), 'not_found', /no_such_bucket/)
  })

  it.runIf(target.generation === 1)('so does an unknown retention policy', async () => {
    const client = await target.connect({ retentionPolicy: 'absent' })
    expectOneLine(await failure(client.write('m v=1')), 'not_found', /retention policy not found: absent/)
  })

  describe.runIf(target.generation === 3).each(['bucket', 'database'])('a rejected %s', (option) => {
    /** Writes 200 points. Returns the error, if there is one, and the number of requests. */
    async function writeTo(name: string) {
      const { url, token } = target
      const client = new InfluxClient({ url, ...(token && { token }), [option]: name })
      const onRequest = vi.fn()
      subscribe('tracing:influx-orm:request:start', onRequest)
      const error = await client
        .write(Array.from({ length: 200 }, (_, n) => `m v=1 ${n}`))
        .catch((thrown: unknown) => thrown)
      unsubscribe('tracing:influx-orm:request:start', onRequest)
      await client.close()
      return { error: error as InfluxError | undefined, requests: onRequest.mock.calls.length }
    }

    it('costs one request when its name is not allowed, and keeps the reason', async () => {
      const { error, requests } = await writeTo('a b')
      expectOneLine(error!, 'bad_request', /contains invalid character.*0 points stored, 200 not/)
      expect(requests).toBe(1)
    })

    it('costs one request when Core has five already, and keeps the reason', async () => {
      // Other test files create and drop databases meanwhile, so it is not known which write is the sixth.
      for (let count = 0; count < 6; count++) {
        const name = `contract_${randomUUID().replaceAll('-', '')}`
        const { error, requests } = await writeTo(name)
        expect(requests).toBe(1)
        if (error) {
          expectOneLine(error, 'bad_request', /exceed limit of 5 databases/)
          return
        }
        onTestFinished(() => dropDatabase(target, name))
      }
      expect.unreachable('The server took six databases.')
    })
  })

  // Only a server with authentication has a token.
  it.runIf(target.token)('a wrong token gives one clear line', async () => {
    const client = await target.connect({ token: 'wrong-token' })
    for (const attempt of [
      client.write('m v=1'),
      client.influxql('SHOW MEASUREMENTS').first(),
      (target.generation === 3 ? client.sql('SELECT 1') : client.flux('buckets()')).first(),
    ].map(failure)) {
      expectOneLine(await attempt, 'unauthorized', /401.*Check the token/)
    }
  })

  it.runIf(target.token)('a spool keeps its points through a wrong token', async () => {
    const spool = { directory: mkdtempSync(join(tmpdir(), 'influx-orm-spool-')) }
    onTestFinished(() => rmSync(spool.directory, { recursive: true }))
    const client = await target.connect()
    const wrong = new InfluxClient({ ...target.options(client.bucket!), token: 'wrong-token' })
    await wrong.writer({ spool, onRetry() {} }).write('m v=1 1\nm v=2 2')
    expectOneLine(await failure(wrong.close()), 'unauthorized', /2 left in the spool/)
    await client.writer({ spool }).close()
    expect(await column(client, 'v')).toEqual([1, 2])
  })

  it('half a year of points is stored, ten new weeks at a time where there are shards', async () => {
    const client = await target.connect()
    const weeks = Array.from({ length: 26 }, (_, week) => week)
    const onAcknowledge = vi.fn()
    const points = weeks.map((v) => ({
      measurement: 'm',
      fields: { v },
      time: new Date(Date.UTC(2024, 0, 1 + 7 * v)),
    }))
    await client.write(points, { onAcknowledge })
    expect(onAcknowledge.mock.calls.map(([event]) => event.points)).toEqual(
      target.generation === 3 ? [26] : [10, 10, 6],
    )
    expect(await column(client, 'v')).toEqual(weeks)
  })

  it.each([
    ['ns', [-1_500_000_001n, 1_710_028_800_987_654_321n]],
    ['us', [-1_500_001_000n, 1_710_028_800_987_654_000n]],
    ['ms', [-1_501_000_000n, 1_710_028_800_987_000_000n]],
    ['s', [-2_000_000_000n, 1_710_028_800_000_000_000n]],
  ] as const)('times are floored to %s, gzipped both ways', async (precision, expected) => {
    const client = await target.connect({ precision, gzip: true })
    await client.write(
      [-1_500_000_001n, 1_710_028_800_987_654_321n].map((time) => ({
        measurement: 'm',
        fields: { v: 1 },
        time,
      })),
    )
    expect(await column(client, 'time')).toEqual(expected)
  })

  it('points without a time all survive, in order, and 18 is as much a float as 18.5', async () => {
    const client = await target.connect({ precision: 's' })
    const values = Array.from({ length: 500 }, (_, n) => 18 + n / 2)
    await client.write(values.map((v) => ({ measurement: 'm', fields: { v } })))
    expect(await column(client, 'v')).toEqual(values)
  })

  it('backslashes in tags and = in a measurement come back unchanged', async () => {
    const client = await target.connect()
    const paths = ['a\\b', '\\\\host\\share', 'a\\,b', 'a\\=b']
    await client.write(
      paths.map((path, index) => ({
        measurement: 'k=v',
        tags: { path },
        fields: { v: 1 },
        time: BigInt(index),
      })),
    )
    expect(await column(client, 'path', 'SELECT * FROM "k=v"')).toEqual(paths)
  })

  describe('one bad point is the only point dropped', () => {
    const now = () => BigInt(Date.now()) * 1_000_000n
    const WEEK = 604_800n * 10n ** 9n

    async function expectOnlyLoss(client: InfluxClient, bad: string[], start = now()) {
      const good = Array.from({ length: 40 }, (_, n) => `m v=${n} ${start + BigInt(n)}`)
      const error = await failure(client.write(good.toSpliced(17, 0, ...bad)))
      expect(error).toMatchObject({ stored: 40, failed: bad.length })
      expect(error.lines.toSorted()).toEqual(bad.toSorted())
      expect(await column(client, 'v', 'SELECT v FROM m')).toEqual(good.map((_, n) => n))
      return error
    }

    it('a line that does not parse', async () => {
      await expectOnlyLoss(await target.connect(), ['broken'])
    })

    it('a type conflict within the batch', async () => {
      const { message } = await expectOnlyLoss(await target.connect(), [`m v="x" ${now()}`])
      expect(message).toContain(target.generation === 3 ? 'invalid column type' : 'field type conflict')
    })

    it.runIf(target.generation === 3)('a type conflict on the 1.x route', async () => {
      const { bucket } = await target.connect()
      const client = new InfluxClient({ ...target.options(bucket!), bucket: undefined, database: bucket })
      onTestFinished(() => client.close())
      await expectOnlyLoss(client, [`m v="x" ${now()}`])
    })

    // InfluxDB 3 keeps one type for a field in all weeks.
    it.skipIf(target.generation === 3)(
      'two conflicts, and a new type in a new shard that is none',
      async () => {
        const client = await target.connect()
        await client.write('n a=1,b=1 0')
        const error = await failure(client.write(['n a=1i 1', 'n b=1i 2', `n a=1i ${2n * WEEK}`]))
        expect(error).toMatchObject({ stored: 1, failed: 2 })
        expect(error.lines.sort()).toEqual(['n a=1i 1', 'n b=1i 2'])
      },
    )

    it('conflicts with stored data, of several fields and in several shards', async () => {
      const client = await target.connect()
      await client.write([`n a=1,b=1 0`, `n a=1 ${WEEK}`])
      await expectOnlyLoss(client, ['n a=1i 1', 'n b=t 2', `n a="x" ${WEEK + 1n}`], 0n)
    })

    // InfluxDB 3 has no such limit.
    it.skipIf(target.generation === 3)('a key that is too long', async () => {
      const client = await target.connect()
      const point = (length: number) => ({
        measurement: 'm',
        tags: { t: 'x'.repeat(length) },
        fields: { v: length },
      })
      expect(await failure(client.write([point(1), point(70_000), point(2)]))).toMatchObject({
        stored: 2,
        failed: 1,
      })
      expect(await column(client, 'v')).toEqual([1, 2])
    })

    // InfluxDB 3 acknowledges such points, and never shows them.
    it.skipIf(target.generation === 3).each([false, true])(
      'points past the retention (beside a conflict: %s)',
      async (hasConflict) => {
        const client = await target.connect()
        if (target.generation === 1) {
          await client
            .influxql(`ALTER RETENTION POLICY autogen ON ${client.bucket} DURATION 1d SHARD DURATION 1h`)
            .toArray()
        } else {
          const { buckets } = await call<any>(target, 'GET', `/api/v2/buckets?name=${client.bucket}`)
          const retentionRules = [{ type: 'expire', everySeconds: 86_400, shardGroupDurationSeconds: 3600 }]
          await call(target, 'PATCH', `/api/v2/buckets/${buckets[0].id}`, { retentionRules })
        }
        const start = now()
        await client.write(`n a=1 ${start}`)
        await expectOnlyLoss(
          client,
          [
            'm,dropped=1 v=-1 5',
            `m,dropped=1 v=-2 ${start - WEEK}`,
            ...(hasConflict ? [`n a=1i ${start}`] : []),
          ],
          start,
        )
      },
    )
  })

  // InfluxDB 3 does not define which of two values it keeps, in whatever order they arrive.
  it.skipIf(target.generation === 3)('the later value wins with four requests at once', async () => {
    const client = await target.connect()
    const points = Array.from({ length: 600 }, (_, v) => ({
      measurement: 'm',
      fields: { v },
      time: BigInt(v % 60),
    }))
    await client.write(points, { batchSize: 10, concurrency: 4 })
    expect(await column(client, 'v')).toEqual(points.slice(540).map((point) => point.fields.v))
  })

  it.runIf(target.generation === 3)('delete is rejected, since InfluxDB 3 cannot delete points', async () => {
    const client = await target.connect()
    expect((await failure(client.delete({ start: 0n, stop: 1n }))).code).toBe('unsupported')
  })

  describe.skipIf(target.generation === 3)('delete', () => {
    it('has an inclusive start and an exclusive stop, and leaves other series', async () => {
      const client = await target.connect()
      await client.write([
        'm,a=1 v=1 1',
        'm,a=1 v=2 2',
        'm,a=1 v=3 3',
        'm,a=1 v=4 4',
        'm,a=2 v=5 2',
        'n,a=1 v=6 2',
      ])
      await client.delete({ start: 2n, stop: 4n, measurement: 'm', tags: { a: '1' } })
      await client.delete({ start: 1n, stop: 1n })
      expect((await column(client, 'v', 'SELECT v FROM m, n')).sort()).toEqual([1, 4, 5, 6])
      await client.delete({ start: '1000-01-01T00:00:00Z', stop: '0s' })
      expect(await column(client, 'v', 'SELECT v FROM m, n')).toEqual([])
    })

    const ODD = [
      'a b',
      'a,b',
      'k=v',
      'a"b',
      "a'b",
      'a\\b',
      '\\\\host',
      'x" OR a="1',
      'ñ😀',
      'and',
      'name',
      '_name',
      'Time',
      '-1',
      '/a/',
      'a.b',
    ]

    it.each(['measurement', 'tag name', 'tag value'])(
      'removes just the point with an odd %s, or rejects',
      async (place) => {
        const client = await target.connect()
        const conditionOf = (odd: string) => ({
          measurement: place === 'measurement' ? odd : 'm',
          tags: { [place === 'tag name' ? odd : 'a']: place === 'tag value' ? odd : 'm' },
        })
        await client.write(
          [...ODD, 'plain'].map((odd, v) => ({ ...conditionOf(odd), fields: { v }, time: 1n })),
        )
        const left = new Set([...ODD.keys(), ODD.length])
        const rejected: string[] = []
        for (const [index, odd] of ODD.entries()) {
          await client.delete({ start: 0n, stop: 2n, ...conditionOf(odd) }).then(
            () => left.delete(index),
            (error: unknown) => rejected.push(`${odd}: ${(error as InfluxError).code}`),
          )
          const rows = await client.influxql(influxql`SELECT v FROM /./`).toArray()
          expect.soft(new Set(rows.map((row) => row.v)), odd).toEqual(left)
        }
        expect(rejected).toEqual(
          target.generation === 1 && place === 'tag name' ? ['_name: unsupported', 'Time: unsupported'] : [],
        )
      },
    )

    it('is rejected where a condition is undefined', async () => {
      const client = await target.connect()
      for (const condition of [
        { measurement: undefined },
        { tags: { a: undefined } },
        { tags: { a: '' } },
        { tag: { a: '1' } },
      ]) {
        expect((await failure(client.delete({ start: 0n, stop: 1n, ...(condition as object) }))).code).toBe(
          'invalid_input',
        )
      }
    })

    it.runIf(target.generation === 1)(
      'is rejected where it would reach other retention policies',
      async () => {
        const client = await target.connect()
        await client
          .influxql(`CREATE RETENTION POLICY other ON ${client.bucket} DURATION INF REPLICATION 1`)
          .toArray()
        expect((await failure(client.delete({ start: 0n, stop: 1n }))).code).toBe('unsupported')
      },
    )
  })
})
