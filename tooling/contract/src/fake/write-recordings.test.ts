import { FakeInflux } from '@influx-orm/testing'
import { afterAll, expect, test } from 'vitest'
import { flux } from '../compare/flux.js'
import type { Answer } from '../compare/language.js'
import { recording } from '../support/files.js'

interface Entry {
  bodies: string[]
  precision: string
  responses: Answer[]
  stored: string
}

const EVERYTHING = `from(bucket: "plant")
  |> range(start: 1960-01-01T00:00:00Z, stop: 2100-01-01T00:00:00Z)
  |> drop(columns: ["_start", "_stop"])`

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())

function comparable({ status, body }: Answer) {
  return { status, body: body && JSON.parse(body.replace(/database: \w{16}/, 'database: ID')) }
}

test.each(recording<Entry>('v2/writes.json'))(
  'the fake takes $bodies as InfluxDB 2.9 does',
  async (entry) => {
    fake.reset()
    const answers = []
    for (const body of entry.bodies) {
      const response = await fetch(
        `${fake.url}/api/v2/write?org=acme&bucket=plant&precision=${entry.precision}`,
        {
          method: 'POST',
          headers: { authorization: `Token ${fake.token}` },
          body,
        },
      )
      answers.push({ status: response.status, body: await response.text() })
    }
    expect(answers.map(comparable)).toEqual(entry.responses.map(comparable))
    const stored = await flux.ask(fake, EVERYTHING)
    expect(flux.difference({ status: 200, body: entry.stored }, stored, EVERYTHING)).toBeUndefined()
  },
)
