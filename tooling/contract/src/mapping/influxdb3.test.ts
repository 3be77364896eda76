import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { InfluxClient } from '@influx-orm/core'
import { parseLine, LineSplitter } from '@influx-orm/core/internal'
import { defineMeasurement, field, Repository, tag, timestamp } from '@influx-orm/mapping'
import { expect, onTestFinished, test } from 'vitest'
import { recording, recordingText } from '../support/files.js'
import { Climate } from './test-support/models.js'

const queries = recording<{ query: string; body: string }>('v3/influxql.json')
const steps = recording<{ name: string; response: { body: string } }>('v3/http.json')
const answerTo = (start: string) => queries.find(({ query }) => query.startsWith(start))!.body
const step = (name: string) => steps.find((entry) => entry.name === name)!.response.body

/** A server that says it is InfluxDB 3, and gives one recorded answer to every query. */
async function replaying(body: string) {
  const sent: string[] = []
  const server = createServer((request, response) => {
    void text(request).then((form) => {
      if (request.url !== '/ping') sent.push(new URLSearchParams(form).get('q') ?? form)
      response.writeHead(200, { 'x-influxdb-version': '3.10.1' }).end(body)
    })
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const client = new InfluxClient({
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    org: 'any',
    bucket: 'plant',
  })
  onTestFinished(async () => {
    await client.close()
    server.close()
  })
  return { client, sent }
}

/** The points that were written before recording, as entities. */
function written(measurement: string, integer: (value: bigint) => unknown, time: (value: bigint) => unknown) {
  const splitter = new LineSplitter()
  return [...splitter.push(recordingText('dataset.lp')), ...splitter.end()]
    .map(parseLine)
    .filter((line) => line.measurement === measurement)
    .map((line): any => ({
      ...Object.fromEntries(line.tags),
      ...Object.fromEntries(
        line.fields.map(({ key, value }) => [key, typeof value === 'bigint' ? integer(value) : value]),
      ),
      time: time(line.time!),
    }))
}

const climateRows = written('climate', Number, (time) => new Date(Number(time / 1_000_000n)))
const M = defineMeasurement('m', {
  h: tag(),
  a: field('float', { optional: true }),
  b: field('float', { optional: true }),
  i: field('bigint', { optional: true }),
  u: field('unsigned', { optional: true }),
  s: field('string', { optional: true }),
  time: timestamp({ type: 'bigint' }),
})

test.each(['SELECT * FROM climate', 'SELECT * FROM climate GROUP BY *'])(
  '%s hydrates to what was written',
  async (query) => {
    const { client } = await replaying(answerTo(query))
    const found = await new Repository(client, Climate).find()
    expect(found).toHaveLength(29)
    expect(found).toEqual(expect.arrayContaining(climateRows))
  },
)

test('64-bit integers, odd floats and strings, and times before 1970 are exact', async () => {
  const optional = { optional: true } as const
  const Edge = defineMeasurement('edge', {
    kind: tag(),
    v: field('bigint', optional),
    f: field('float', optional),
    s: field('string', optional),
    time: timestamp({ type: 'bigint' }),
  })
  const { client } = await replaying(answerTo('SELECT v, f, s FROM edge'))
  const expected = written('edge', BigInt, BigInt).filter(({ kind }) => kind !== 'uint')
  // InfluxDB 3 gives -0 back as 0.
  for (const entity of expected) if (entity.f === 0) entity.f = 0
  const found = await new Repository(client, Edge).find()
  expect(found).toHaveLength(expected.length)
  expect(found).toEqual(expect.arrayContaining(expected))
})

test('a LIMIT that counts each field on its own is cut in the client, and OFFSET is never sent', async () => {
  const { client, sent } = await replaying(step('LIMIT counts each field on its own'))
  const repository = new Repository(client, M)
  expect(await repository.find({ limit: 1 })).toEqual([{ h: 'a', a: 1, time: 1n }])
  await repository.find({ limit: 2, offset: 3, where: { h: 'x"y' } })
  expect(sent[1]).toMatch(/ WHERE "h"::tag = \$p0 LIMIT 5$/)
})

test('chunks without a line break between them, and columns never written, are read', async () => {
  const chunked = await replaying(step('chunks have no line break between them'))
  expect((await new Repository(chunked.client, M).find()).map(({ a }) => a)).toEqual([1, 2, 4, 5])
  const unwritten = await replaying(step('columns never written'))
  expect(await new Repository(unwritten.client, M).find()).toEqual([{ a: 1, time: 1n }])
})

test('the newest row of each series is taken once', async () => {
  const { client } = await replaying(answerTo('SELECT temp FROM climate GROUP BY * ORDER BY time DESC'))
  const newest = await new Repository(client, Climate).latest()
  expect(newest.map(({ temp }) => temp)).toEqual([15.25, 20.25, 26.25, 4.75])
})

test('windows are read, and the median of integers is asked for as a float', async () => {
  const { client, sent } = await replaying(answerTo('SELECT max(humidity) AS h'))
  const climate = new Repository(client, Climate)
  const rows = await climate.aggregate({
    every: '25m',
    groupBy: ['room'],
    select: { h: { max: 'humidity' }, t: { max: 'temp' } },
  })
  expect(rows.slice(0, 2)).toEqual([
    { time: new Date('2024-03-09T23:55:00Z'), room: 'hall 2', h: null, t: 14.75 },
    { time: new Date('2024-03-09T23:55:00Z'), room: 'lab', h: 44, t: 19.5 },
  ])
  await climate.aggregate({ select: { h: { median: 'humidity' } } }).catch(() => {})
  expect(sent[1]).toContain('median("humidity"::float)')
})

test('SQL rows, which leave out their nulls, become entities', async () => {
  const { client } = await replaying(step('sql: nulls are left out, times have no zone'))
  expect(await new Repository(client, M).sql('SELECT * FROM m ORDER BY time').toArray()).toStrictEqual([
    { h: 'a', a: 1, time: 1n },
    { h: 'a', a: 2, time: 2n },
    { h: 'a', b: 3, time: 3n },
    { h: 'a', a: 4, b: 4, time: 4n },
    { h: 'x"y', a: 5, i: 9007199254740993n, u: 7n, s: '', time: 5n },
  ])
})
