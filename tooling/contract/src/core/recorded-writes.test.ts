import { findRejectedLines } from '../../../../packages/core/src/write/send/rejected-lines.js'
import { describe, expect, it, vi } from 'vitest'
import { recording } from '../support/files.js'
import { readFlux, readInfluxQl } from './test-support/reference.js'
import { bodyOf, failure, replay, type RecordedResponse } from './test-support/replay.js'

interface Write {
  bodies: string[]
  precision: string
  responses: RecordedResponse[]
  stored: string
}

const reasonOf = (response: RecordedResponse): string => {
  const { message, error } = JSON.parse(bodyOf(response))
  return message ?? error
}

/** The bad lines of each recorded body that has several lines. */
const BAD_LINES: Record<string, string[]> = {
  'm v=1 1\nm v="x" 2\nm v=3 3': ['m v="x" 2'],
  'm v=1 1\nbroken\nm v=3 3': ['broken'],
  'm,p=up\nstairs v=1 1': ['m,p=up'],
  'm v=1 1\r\nm v=2 2\r\n': ['m v=1 1\r', 'm v=2 2\r'],
}

describe.each([
  ['v1', 3],
  ['v2', 4],
  ['v3', 1],
])('the rejected writes of %s', (version, blamed) => {
  const rejected = recording<Write>(`${version}/writes.json`)
    .map((write) => ({ ...write, body: write.bodies.at(-1)!, response: write.responses.at(-1)! }))
    .filter(({ response }) => response.status !== 204)

  it("are never retried, keep the server's reason, and blame the lines unless the request was at fault", async () => {
    expect(rejected.length).toBeGreaterThan(15)
    let current = rejected[0]!
    const { client } = await replay(() => current.response)
    const onRetry = vi.fn()
    for (current of rejected) {
      const isAboutRequest = current.precision === 'h' || current.body === '' || current.body.startsWith('#')
      expect(await failure(client.write('m v=1 1', { onRetry })), current.body).toMatchObject({
        code: isAboutRequest ? 'bad_request' : 'write_rejected',
        stored: 0,
        lines: ['m v=1 1'],
        cause: { status: current.response.status, reason: reasonOf(current.response) },
      })
    }
    expect(onRetry).not.toHaveBeenCalled()
  })

  it('blame just the bad lines where the response names them, and count no other as stored that is not', () => {
    const verdicts = rejected
      .filter(({ body }) => body.includes('\n'))
      .flatMap(({ body, response, stored }) => {
        const blame = findRejectedLines(body.split('\n').filter(Boolean), reasonOf(response))
        return blame ? [{ body, blame, rows: (version === 'v2' ? readFlux : readInfluxQl)(stored).rows }] : []
      })
    expect(verdicts).toHaveLength(blamed)
    for (const { body, blame, rows } of verdicts) {
      expect(blame.rejected).toEqual(BAD_LINES[body])
      if (blame.proves === 'both') expect(rows).toHaveLength(blame.others.length)
    }
  })
})

it('sends no line that InfluxDB 2 could not parse, and rejects none that it stored', async () => {
  const { client } = await replay(() => ({ status: 204, body: '' }), { generation: 2 })
  const writes = recording<Write>('v2/writes.json').filter(
    ({ bodies, precision }) => precision !== 'h' && !bodies[0]!.includes('\r'),
  )
  for (const { bodies, precision, responses } of writes) {
    const response = responses.at(-1)!
    const isWrong = response.status !== 204 && !reasonOf(response).includes('type conflict')
    const code = await client
      .write(bodies.at(-1)!, { precision: precision as 'ns' })
      .catch((error: unknown) => (error as any).code)
    expect(code, bodies.at(-1)).toBe(isWrong ? 'invalid_input' : undefined)
  }
})
