import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { AnnotatedCsvParser } from './csv/parser.js'
import { InfluxError } from './errors.js'
import { InfluxQlParser } from './influxql/parser.js'
import { LineBuffer } from './line-protocol/line-buffer.js'
import { parseLine } from './line-protocol/parse-line.js'
import { rawLineEncoder } from './line-protocol/raw-line.js'
import { TextLines } from './line-protocol/text-lines.js'
import type { Parser } from './result/plan.js'
import { rawPlanner } from './result/raw-rows.js'
import { SqlParser } from './sql/parser.js'

const CSV =
  '#datatype,string,long,dateTime:RFC3339,double,long,string,boolean,duration,base64Binary\r\n#group,false,false,false,false,false,true,false,false,false\r\n' +
  '#default,_result,,,,,,,,\r\n,result,table,_time,f,i,s,b,d,x\r\n,,0,2024-03-10T12:00:00.5Z,1.25,-7,"a,""ñ""\r\nb",true,1h,AP8=\r\n' +
  ',,1,1969-01-01T00:00:00Z,+Inf,9223372036854775807,plain,false,5,\r\n\r\n#datatype,string,long,long\r\n,result,table,n\r\n,r,0,1\r\n\r\n'
const INFLUXQL =
  '{"results":[{"statement_id":0,"series":[{"name":"m","tags":{"a":"ñ"},"columns":["time","f","s","b"],"values":[[1710072000000000001,-1.5e3,"a\\"\\u00f1",true],[-5,9007199254740993,null,false]],"partial":true}],"partial":true}]}\n' +
  '{"results":[{"statement_id":0,"messages":[{"level":"warning"}],"series":[{"name":"m","columns":["time"],"values":[[1]]}]}]}\n'
const SQL =
  '{"a":1.0,"h":"x\\"ñ","time":"1970-01-01T00:00:00.000000001"}\n{"i":9007199254740993,"l":[1,{"k":null}],"ok":true}\n'
const LINES =
  '# note\r\nm\\ x,a=b\\,c,d=ñ f=1.5e3,i=-7i,u=7u,b=t,s="a\\"\nb" 1710072000000000001\nm v=1 -5\r\nm v=2 6'

function rowsOf(create: () => Parser<unknown>) {
  return (chunks: Buffer[], rows: unknown[]) => {
    const parser = create()
    for (const chunk of chunks) parser.push(chunk, rows)
    parser.end(rows)
  }
}

/** Each line is written again, which must not change its meaning, or is rejected. */
function readLines(chunks: Buffer[], rows: unknown[]) {
  const encode = rawLineEncoder({ precision: 'ns', defaultTags: undefined })
  const text = new TextLines()
  for (const line of [...chunks.flatMap((chunk) => [...text.push(chunk)]), ...text.end()]) {
    const out = new LineBuffer()
    encode(line, out)
    const { time, ...point } = parseLine(line)
    expect(parseLine(out.bytes.toString('utf8', 0, out.length))).toMatchObject(
      time === undefined ? point : { ...point, time },
    )
    rows.push(point)
  }
}

const byte = fc.oneof(fc.constantFrom(...Buffer.from('",\r\n\\#{}[]:= -.09eZ\0')), fc.nat(255))
const edit = fc.record({
  at: fc.noBias(fc.nat(9999)),
  removed: fc.constantFrom(0, 0, 1, 1, 2, 9, 9999),
  inserted: fc.oneof(fc.array(byte, { maxLength: 2 }), fc.noBias(fc.nat(9999))),
})

describe.each([
  ['CSV', CSV, rowsOf(() => new AnnotatedCsvParser(rawPlanner({}), 'response'))],
  [
    'CSV file',
    CSV,
    rowsOf(() => new AnnotatedCsvParser(rawPlanner({ times: 'bigint', integers: 'bigint' }), 'file')),
  ],
  ['InfluxQL', INFLUXQL, rowsOf(() => new InfluxQlParser(rawPlanner({})))],
  ['SQL', SQL, rowsOf(() => new SqlParser(rawPlanner({})))],
  ['line protocol', LINES, readLines],
])('the %s parser', (_, sample, read) => {
  function outcome(chunks: Buffer[]) {
    const rows: unknown[] = []
    try {
      read(chunks, rows)
      return { rows, failed: false }
    } catch (error) {
      if (!(error instanceof InfluxError)) throw error
      return { rows, failed: true }
    }
  }

  it('ends in rows or an InfluxError for any mutation, the same wherever it is cut', () => {
    expect(outcome([Buffer.from(sample)]).failed).toBe(false)
    const counts = { read: 0, rejected: 0 }
    const property = fc.property(
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      fc.noBias(fc.nat(9999)),
      (edits, cut) => {
        let bytes = Buffer.from(sample)
        for (const { at, removed, inserted } of edits) {
          const start = at % (bytes.length + 1)
          const from = typeof inserted === 'number' ? inserted % (bytes.length + 1) : 0
          const middle =
            typeof inserted === 'number' ? bytes.subarray(from, from + 12) : Buffer.from(inserted)
          bytes = Buffer.concat([bytes.subarray(0, start), middle, bytes.subarray(start + removed)])
        }
        const whole = outcome([bytes])
        const at = cut % (bytes.length + 1)
        expect(outcome([bytes.subarray(0, at), bytes.subarray(at)])).toEqual(whole)
        counts[whole.failed ? 'rejected' : 'read']++
      },
    )
    fc.assert(property, { seed: 5, numRuns: 4000 })
    expect(Math.min(counts.read, counts.rejected)).toBeGreaterThan(100)
  })
})

it('rejects JSON that nests without end', () => {
  const parser = new SqlParser(rawPlanner({}))
  expect(() => parser.push(Buffer.from(`{"a":${'['.repeat(100_000)}`), [])).toThrow('nests deeper')
})
