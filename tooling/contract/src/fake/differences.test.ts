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
          const answer = await language.ask(fake, real.query)
          if (real.refused)
            expect(answer).toEqual({ status: 501, body: expect.stringContaining(real.refused) })
          else expect(language.difference(real, answer, real.query)).toBeUndefined()
        })
      },
    )
  },
)

describe('the comparison of InfluxQL answers', () => {
  const answer = (cell: string, status = 200) => ({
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
    expect(influxql.difference(answer(real), answer(other), '')).toContain('/values/0/')
  })

  test('minds the status, and not the noise in a float', () => {
    expect(influxql.difference(answer('1'), answer('1', 400), '')).toContain('status')
    expect(influxql.difference(answer('0.3'), answer('0.30000000000000004'), '')).toBeUndefined()
  })
})
