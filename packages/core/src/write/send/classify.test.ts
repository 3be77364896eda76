// The wordings of 1.8, 2.9 and 3.10 are those of real servers. Those of 1.11, 1.12, Enterprise and Cloud are mocks,
// written from their documentation and source.
import { describe, expect, it, vi } from 'vitest'
import type { WriteOptions } from '../../index.js'
import { reply, serve } from '../../test-support/server.js'
import { failure, line, point, times } from '../../test-support/values.js'

type Respond = (bad: string[], lines: string[]) => [status: number, message: string]

/** Writes to a server that rejects the bad lines of each request, and keeps or discards the others. */
async function write(
  lines: string[],
  isBad: (line: string) => boolean,
  others: 'stored' | 'discarded',
  respond: Respond,
  options: WriteOptions = {},
) {
  const stored = new Set<string>()
  const server = await serve((request, response) => {
    // As InfluxDB 3 does.
    if (request.body === '' && others === 'discarded') return reply(response, 400, 'incoming write was empty')
    const bad = request.lines.filter(isBad)
    if (bad.length === 0 || others === 'stored') {
      for (const each of request.lines) if (!isBad(each)) stored.add(each)
    }
    if (bad.length === 0) return reply(response, 204)
    const [status, message] = respond(bad, request.lines)
    return reply(response, status, { code: 'invalid', message })
  })
  const onRetry = vi.fn()
  const error = await failure(server.client({ generation: 2 }).write(lines, { ...options, onRetry }))
  expect(error).toMatchObject({ code: 'write_rejected', stored: stored.size })
  expect(error.lines.toSorted()).toEqual(lines.filter(isBad).sort())
  expect(stored.size + error.failed).toBe(lines.length)
  expect(onRetry).not.toHaveBeenCalled()
  return { error, requests: server.requests.length }
}

describe('a transient error with the status of a rejection', () => {
  it.each([
    [400, 'write buffer error: error from wal: wal is shutdown and not accepting writes'],
    [400, 'write buffer error: error from wal: wal buffer full with 100000 ops'],
    [400, 'this service is overloaded, please try again later'],
    [422, 'failure writing points to database: partial write: shard 7 is pending deletion dropped=4'],
    [500, 'partial write'],
  ])('is retried: %i %s', async (status, message) => {
    const server = await serve((_, response, index) =>
      index === 0 ? reply(response, status, { message }) : reply(response, 204),
    )
    await server.client().write(times(4, point))
    expect(server.requests.map(({ lines }) => lines)).toEqual([times(4, line), times(4, line)])
  })

  it('is not read into a line that the server quotes', async () => {
    const bad = 'm s="error from wal" 2'
    const respond: Respond = () => [400, `unable to parse '${bad}': invalid field format`]
    await write([line(1), bad], (each) => each === bad, 'discarded', respond)
  })
})

describe('a rejection of the whole request', () => {
  const SIXTH = 'Adding a new database would exceed limit of 5 databases'

  it.each([
    [422, SIXTH, 1],
    [400, `write buffer error: catalog update error: ${SIXTH}`, 1],
    [400, "write buffer error: cannot write to soft-deleted database 'a' - it is marked for deletion", 1],
    [400, 'db name did not start with a number or letter', 1],
    [400, 'a wording that no server has', 2],
    [422, 'a wording that no server has', 2],
  ])('keeps its reason and is not halved: %i %s', async (status, reason, requests) => {
    const server = await serve((_, response) => reply(response, status, { error: reason }))
    const error = await failure(server.client().write(times(200, point)))
    expect(error).toMatchObject({ code: 'bad_request', failed: 200, cause: { status, reason } })
    expect(server.requests).toHaveLength(requests)
  })

  it("is recognised in a gateway's page that has a new id each time", async () => {
    const server = await serve((_, response, index) =>
      reply(response, 400, `<p>Blocked. Id: f3a${index}-x</p>`),
    )
    expect(await failure(server.client().write(times(200, point)))).toMatchObject({ code: 'bad_request' })
    expect(server.requests).toHaveLength(2)
  })
})

describe('a rejection of one line', () => {
  const isThird = (each: string) => each === line(3)

  it.each([
    [400, 'discarded'],
    [422, 'stored'],
  ] as const)('is found by halving when its words are unknown, with %i', async (status, others) => {
    const { requests } = await write(times(64, line), isThird, others, () => [status, 'nope'])
    // The batch, one probe, and two halves at each of six levels.
    expect(requests).toBe(14)
  })

  it.each([
    'engine: field type conflict',
    'unexpected error writing points to database: engine: field type conflict',
    'write failed: partial write: field type conflict: input field "v" on measurement "m" is type integer, already exists as type float dropped=1',
  ])('is not retried when it comes as 500: %s', async (message) => {
    const lines = times(20, line).with(3, 'm v=3i 3')
    const { error } = await write(
      lines,
      (each) => each.includes('i'),
      'discarded',
      () => [500, message],
    )
    expect(error.message).toContain('A field keeps its first type')
  })

  it.each([
    'points beyond retention policy or outside permissible write window',
    'dropped 0 points outside retention policy of duration 0s and 1 points outside write window (1h0m0s) - oldest point m at 2100-01-01T00:00:00Z dropped because it violates a Write Window Upper Bound',
    'dropped 1 points outside retention policy of duration 24h0m0s and 0 points outside write window (1h0m0s) - oldest point m at 2100-01-01T00:00:00Z dropped because it violates a Retention Policy Lower Bound',
  ])('is the newest point, and not the oldest, past a write window: %s', async (reason) => {
    const future = 'm v=9 4102444800000000000'
    const message = `partial write: ${reason} dropped=1 for database: db for retention policy: rp`
    await write(
      [line(1), future, line(2)],
      (each) => each === future,
      'stored',
      () => [400, message],
    )
  })

  it('is counted by the server, and not by a tag named dropped', async () => {
    const lines = [1, 2, 3, 900].map((time) => `m,dropped=1 v=1 ${time}`)
    const quote =
      'point m,dropped=1 at 1970-01-01T00:00:00Z dropped because it violates a Retention Policy Lower Bound'
    const { requests } = await write(
      lines,
      (each) => !each.endsWith('900'),
      'stored',
      ({ length }) => [
        422,
        `failure writing points to database: partial write: dropped ${length} points outside retention policy of duration 1h0m0s - oldest ${quote}, newest ${quote} dropped=${length} for database: 0a for retention policy: autogen`,
      ],
    )
    expect(requests).toBe(1)
  })

  it('is not blamed on a line of another shard that makes the count come out right', async () => {
    // In the first week both fields are floats. The second week is new, so it takes an integer.
    const lines = ['m v=1i 1', 'm w=1i 2', 'm v=1i 700000000000000', 'm v=1 3']
    await write(
      lines,
      (each) => / [12]$/.test(each),
      'stored',
      (bad) => [
        400,
        `partial write: field type conflict: input field "${bad[0]![2]}" on measurement "m" is type integer, already exists as type float dropped=${bad.length}`,
      ],
    )
  })

  it('is not blamed on good lines, when one line has a tag and a field of one name', async () => {
    const bad = 'm,v=a v=1 1'
    await write(
      [bad, line(2), line(3)],
      (each) => each === bad,
      'discarded',
      () => [
        400,
        "write buffer error: line protocol parse failed: invalid column type for column 'v', expected iox::column_type::tag, got iox::column_type::field::float",
      ],
    )
  })
})

describe.each([
  ['Serverless', 400, 'stored', 'partial write has occurred, errors encountered on line(s): ', 'line %: '],
  ['Clustered', 400, 'discarded', 'no data written, errors encountered on line(s): ', 'line %: '],
  [
    'Dedicated',
    201,
    'stored',
    'failed to parse line protocol:\nerrors encountered on line(s):\n',
    'error parsing line % (1-based): ',
  ],
] as const)('a mock of %s', (_, status, others, lead, label) => {
  // It describes up to 100 lines, and quotes them.
  const respond: Respond = (bad, lines) => [
    status,
    lead +
      bad
        .slice(0, 100)
        .map((each) => `${label.replace('%', String(lines.indexOf(each) + 1))}cannot take '${each}'`)
        .join('\n'),
  ]

  it('costs one line of 20,000, and one more request', async () => {
    const { requests } = await write(times(20_000, line), (each) => each === line(7), others, respond)
    expect(requests).toBe(5)
  })

  it('costs just the bad lines when they are more than it describes', async () => {
    const { requests } = await write(times(500, line), (each) => /[02468]$/.test(each), others, respond)
    expect(requests).toBe(4)
  })

  it("does not take a line's own text for a line number", async () => {
    const bad = 'm s="line 1: x" 2'
    await write([line(1), bad, line(3)], (each) => each === bad, others, respond)
  })
})

it('takes 201 without a body as an acknowledgement', async () => {
  const onAcknowledge = vi.fn()
  await (await serve((_, response) => reply(response, 201))).client().write(point(1), { onAcknowledge })
  expect(onAcknowledge.mock.calls).toEqual([[{ points: 1 }]])
})
