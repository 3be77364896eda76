import { FakeInflux } from '@influx-orm/testing'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { flux } from '../compare/flux.js'
import { influxql } from '../compare/influxql.js'
import { type QueryResponse, load } from '../compare/language.js'
import { recording, recordingText } from '../support/files.js'

/** POST requests, sent in turn to an empty bucket of InfluxDB 2.9.1, and its responses. */
interface Session {
  name: string
  steps: {
    path: string
    form?: Record<string, string>
    body?: string
    accept?: string
    status: number
    answer: string
  }[]
}

interface Write {
  bodies: string[]
  precision: string
  responses: QueryResponse[]
  stored: string
}

const EVERYTHING = `from(bucket: "plant")
  |> range(start: 1960-01-01T00:00:00Z, stop: 2100-01-01T00:00:00Z)
  |> drop(columns: ["_start", "_stop"])`

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())

test.each(recording<Session>('v2/data-routes.json'))(
  'the fake gives the recorded text for $name',
  async ({ steps }) => {
    fake.reset()
    for (const { path, form, body, accept = '*/*', status, answer: recorded } of steps) {
      const response = await fetch(fake.url + path, {
        method: 'POST',
        headers: { authorization: `Token ${fake.token}`, accept },
        body: form ? new URLSearchParams(form) : body,
      })
      const text = await response.text()
      const comparable = (sent: string) => (status < 400 ? sent : JSON.parse(sent))
      expect
        .soft([response.status, comparable(text)], form?.q ?? body)
        .toEqual([status, comparable(recorded)])
    }
  },
)

function withoutBucketId({ status, body }: QueryResponse) {
  return { status, body: body && JSON.parse(body.replace(/database: \w{16}/, 'database: ID')) }
}

test.each(recording<Write>('v2/writes.json'))(
  'the fake takes $bodies as InfluxDB 2.9 does',
  async (entry) => {
    fake.reset()
    const responses = []
    for (const body of entry.bodies) {
      const response = await fetch(
        `${fake.url}/api/v2/write?org=acme&bucket=plant&precision=${entry.precision}`,
        {
          method: 'POST',
          headers: { authorization: `Token ${fake.token}` },
          body,
        },
      )
      responses.push({ status: response.status, body: await response.text() })
    }
    expect(responses.map(withoutBucketId)).toEqual(entry.responses.map(withoutBucketId))
    const stored = await flux.send(fake, EVERYTHING)
    expect(flux.difference({ status: 200, body: entry.stored }, stored, EVERYTHING)).toBeUndefined()
  },
)

describe('on the recorded dataset', () => {
  beforeAll(async () => {
    fake.reset()
    await load(fake, recordingText('dataset.lp'))
  })

  test.each(
    ['v2/influxql.json', 'v2/influxql-cardinality.json'].flatMap((file) =>
      recording<QueryResponse & { query: string }>(file),
    ),
  )('the fake responds to $query', async (entry) => {
    expect(influxql.difference(entry, await influxql.send(fake, entry.query), entry.query)).toBeUndefined()
  })
})
