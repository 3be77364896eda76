import { expect, test } from 'vitest'
import { LineBuffer } from '../line-protocol/line-buffer.js'
import { writeTime } from '../line-protocol/timestamps.js'
import { readAnnotatedCsv } from '../flux/read-csv.js'
import { InfluxQlParser } from '../influxql/parser.js'
import { rawPlanner } from '../result/raw-rows.js'
import { SqlParser } from '../sql/parser.js'
import { formatRfc3339 } from './instant.js'

function written(time: unknown, precision: 'ns' | 'us' | 'ms' = 'ns') {
  const out = new LineBuffer()
  writeTime(out, time, precision, 'time')
  return BigInt(out.bytes.toString('latin1', 0, out.length))
}

function parsed(Parser: typeof SqlParser | typeof InfluxQlParser, text: string) {
  const rows: any[] = []
  new Parser(rawPlanner({})).push(Buffer.from(text), rows)
  return rows[0].time
}

test.each([1_710_028_800_123_456_789n, 1_710_028_800_000_000_010n, 999_999n, -1n])(
  'a Date that was read as %s is written as that',
  async (time) => {
    const text = formatRfc3339(time)
    const dates = [
      parsed(InfluxQlParser, `{"results":[{"series":[{"columns":["time"],"values":[[${time}]]}]}]}`),
      parsed(SqlParser, `{"time":${time}}\n`),
      parsed(SqlParser, `{"time":"${text.slice(0, -1)}"}\n`),
      (await readAnnotatedCsv(`#datatype,dateTime:RFC3339\n,time\n,${text}\n`).first())!.time,
    ]
    for (const date of dates) {
      expect(date).toStrictEqual(new Date(text))
      expect(written(date)).toBe(time)
    }
  },
)

test('a coarser precision, a change and a copy drop the nanoseconds', () => {
  const date = parsed(SqlParser, '{"time":1710028800123456789}\n')
  expect([written(date, 'us'), written(date, 'ms'), written(new Date(date))]).toEqual([
    1710028800123456000n,
    1710028800123000000n,
    1710028800123000000n,
  ])
  date.setUTCSeconds(1)
  expect(written(date)).toBe(1710028801123000000n)
})
