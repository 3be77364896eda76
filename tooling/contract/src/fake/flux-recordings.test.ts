import { FakeInflux } from '@influx-orm/testing'
import { afterAll, describe, expect, test } from 'vitest'
import { readAnswer } from '../compare/flux-answer.js'
import { flux } from '../compare/flux.js'
import { type Answer, load } from '../compare/language.js'
import { recording, recordingText } from '../support/files.js'

type Entry = Answer & { query: string }

interface Exchange {
  name: string
  request: { path: string; headers: Record<string, string>; body: string }
  response: Answer & { type: string | null }
}

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())
await load(fake, recordingText('dataset.lp'))

/** An error's cause, without the server's account of where it was. */
function cause(answer: Answer) {
  return readAnswer(answer).error?.replace(/^runtime error(?: @\S+ \w+)?: /, '')
}

describe.each(['v2/flux.json', 'v2/flux-language.json', 'v2/flux-functions.json'])(
  'the fake answers as in %s',
  (file) => {
    test.each(recording<Entry>(file))('$query', async (entry) => {
      const answer = await flux.ask(fake, entry.query)
      expect(flux.difference(entry, answer, entry.query)).toBeUndefined()
      expect(cause(answer)).toBe(cause(entry))
    })
  },
)

describe('the query routes answer byte for byte as recorded', () => {
  const asJson = (text: string) => (text.startsWith('{') ? JSON.parse(text) : text)

  test.each(recording<Exchange>('v2/flux-requests.json'))('$name', async ({ request, response }) => {
    const headers = { ...request.headers, authorization: `Token ${fake.token}` }
    const answer = await fetch(fake.url + request.path, { method: 'POST', headers, body: request.body })
    expect({
      status: answer.status,
      type: answer.headers.get('content-type'),
      body: asJson(await answer.text()),
    }).toEqual({ ...response, body: asJson(response.body) })
  })
})
