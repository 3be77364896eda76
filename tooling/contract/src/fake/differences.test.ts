import { FakeInflux } from '@influx-orm/testing'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { influxql } from '../compare/influxql.js'
import { load, type RecordedDifferences } from '../compare/language.js'
import { LANGUAGES } from '../compare/languages.js'
import { recording } from '../support/files.js'

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())

describe.each(Object.entries(LANGUAGES))(
  '%s on which the fake once differed from InfluxDB 2.9',
  (name, language) => {
    describe.each(recording<RecordedDifferences>(`v2/${name}-differences.json`))(
      'dataset %#',
      ({ dataset, cases }) => {
        beforeAll(async () => {
          fake.reset()
          await load(fake, dataset)
        })

        test.each(cases)('$query', async (real) => {
          const response = await language.send(fake, real.query)
          if (real.refused)
            expect(response).toEqual({ status: 501, body: expect.stringContaining(real.refused) })
          else expect(language.difference(real, response, real.query)).toBeUndefined()
        })
      },
    )
  },
)

describe('the comparison of InfluxQL responses', () => {
  const response = (cell: string, status = 200) => ({
    status,
    body: `{"results":[{"series":[{"values":[[${cell}]]}]}]}`,
  })

  test.each([
    ['1710028800000000001', '1710028800000000002'],
    ['1.5', '1.5001'],
    ['1', '"1"'],
    ['null', '0'],
    ['1', '1,2'],
  ])('tells %s from %s', (real, other) => {
    expect(influxql.difference(response(real), response(other), '')).toContain('/values/0/')
  })

  test('compares the status, and ignores float noise', () => {
    expect(influxql.difference(response('1'), response('1', 400), '')).toContain('status')
    expect(influxql.difference(response('0.3'), response('0.30000000000000004'), '')).toBeUndefined()
  })
})
