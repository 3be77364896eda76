import { InfluxError } from '@influx-orm/core'
import { rawPlanner } from '@influx-orm/core/internal/query'
import { AnnotatedCsvParser } from '../../../../packages/core/src/csv/parser.js'
import { InfluxQlParser } from '../../../../packages/core/src/influxql/parser.js'
import { SqlParser } from '../../../../packages/core/src/sql/parser.js'
import { describe, expect, it } from 'vitest'
import { recording } from '../support/files.js'
import { readFlux, readInfluxQl, readSql, type Outcome } from './test-support/reference.js'
import { bodyOf, replay, type RecordedResponse, type Step } from './test-support/replay.js'

const STRIDE = 256
const OPTIONS = { times: 'bigint' } as const
const planner = rawPlanner<Record<string, unknown>>(OPTIONS)

const responses = (name: string) => recording<RecordedResponse>(name)
const stored = (version: string) =>
  recording<{ stored: string }>(`${version}/writes.json`).map((entry): RecordedResponse => ({
    status: 200,
    body: entry.stored,
  }))
const steps = (version: string, path: RegExp, otherForms = /$^/) =>
  recording<Step>(`${version}/http.json`)
    .filter(({ name, request }) => path.test(request.path) && !otherForms.test(name))
    .map(({ response }): RecordedResponse => ({ status: response.status, body: response.body }))

const LANGUAGES = [
  {
    name: 'flux',
    reference: readFlux,
    parser: () => new AnnotatedCsvParser(planner, 'response'),
    recorded: [
      ...responses('v2/flux.json'),
      ...stored('v2'),
      ...steps('v2', /^\/api\/v2\/query\?/, /own dialect|profiler/),
    ],
  },
  {
    name: 'influxql',
    reference: readInfluxQl,
    parser: () => new InfluxQlParser(planner),
    recorded: [
      ...['v1', 'v2', 'v3'].flatMap((version) => responses(`${version}/influxql.json`)),
      ...['v1', 'v3'].flatMap(stored),
      // The client never asks for InfluxQL's CSV.
      ...['v2', 'v3'].flatMap((version) => steps(version, /^\/query/, /CSV/)),
    ],
  },
  {
    name: 'sql',
    reference: readSql,
    parser: () => new SqlParser(planner),
    recorded: steps('v3', /query_sql/),
  },
] as const

/** The start of a server's message, as an error shows it. */
const shown = (message: string) => message.replace(/\s+/g, ' ').slice(0, 200).trim().replace(/\.$/, '')

/** Far quicker than `toEqual`. */
function isSame(actual: Outcome, expected: Outcome) {
  if (actual.rows.length !== expected.rows.length) return false
  if (
    expected.error === undefined ? actual.error !== undefined : !actual.error?.includes(shown(expected.error))
  )
    return false
  return actual.rows.every((row, index) => {
    const other = expected.rows[index]!
    for (const name in other) if (!Object.is(row[name], other[name])) return false
    return true
  })
}

function messageOf(error: unknown) {
  if (error instanceof InfluxError) return error.message
  throw error
}

describe.each(LANGUAGES)('every recorded response of $name', ({ name, reference, parser, recorded }) => {
  function expectedOf(response: RecordedResponse): Outcome {
    const body = bodyOf(response)
    if (response.status === 200) return reference(body)
    return { rows: [], error: body.startsWith('{') ? JSON.parse(body).message : body }
  }

  it('gives its rows or its error through the client', async () => {
    let current = recorded[0]!
    const { client } = await replay(() => current, { generation: 3 })
    let errors = 0
    for (current of recorded) {
      const { rows, error } = expectedOf(current)
      const actual: Outcome = { rows: [] }
      try {
        for await (const row of client[name]('q', OPTIONS)) actual.rows.push(row)
      } catch (thrown) {
        actual.error = messageOf(thrown)
        errors++
      }
      expect(actual).toEqual({ rows, error: error && expect.stringContaining(shown(error)) })
    }
    expect(errors).toBeGreaterThan(0)
    expect(errors).toBeLessThan(recorded.length / 2)
  })

  it('gives the same when it is cut at any byte, or into single bytes', () => {
    function parse(chunks: Buffer[]): Outcome {
      const rows: Outcome['rows'] = []
      try {
        const reader = parser()
        for (const chunk of chunks) reader.push(chunk, rows)
        reader.end(rows)
        return { rows }
      } catch (error) {
        return { rows, error: messageOf(error) }
      }
    }
    const wrong: string[] = []
    for (const body of new Set(recorded.filter(({ status }) => status === 200).map(bodyOf))) {
      const expected = reference(body)
      const bytes = Buffer.from(body)
      // Each pass makes many cuts, rows apart, so that all cuts together take linear time.
      for (let at = 0; at < Math.min(bytes.length, STRIDE); at++) {
        const chunks = [bytes.subarray(0, at)]
        for (let start = at; start < bytes.length; start += STRIDE)
          chunks.push(bytes.subarray(start, start + STRIDE))
        if (!isSame(parse(chunks), expected)) wrong.push(`${at}: ${body.slice(0, 200)}`)
      }
      if (!isSame(parse(Array.from(bytes, (byte) => Buffer.of(byte))), expected))
        wrong.push(body.slice(0, 200))
    }
    expect(wrong.slice(0, 3)).toEqual([])
  })
})
