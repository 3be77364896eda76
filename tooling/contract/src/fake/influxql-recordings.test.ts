import { FakeInflux } from '@influx-orm/testing'
import { afterAll, expect, test } from 'vitest'
import { influxql } from '../compare/influxql.js'
import { type Answer, load } from '../compare/language.js'
import { recording, recordingText } from '../support/files.js'

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())
await load(fake, recordingText('dataset.lp'))

test.each(recording<Answer & { query: string }>('v2/influxql.json'))(
  'the fake answers $query',
  async (entry) => {
    expect(influxql.difference(entry, await influxql.ask(fake, entry.query), entry.query)).toBeUndefined()
  },
)
