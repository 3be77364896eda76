import { FakeInflux } from '@influx-orm/testing'
import { afterAll, describe, expect, test } from 'vitest'
import { readResponse } from '../compare/flux-response.js'
import { flux } from '../compare/flux.js'
import { type QueryResponse, load } from '../compare/language.js'
import { recording, recordingText } from '../support/files.js'

type Entry = QueryResponse & { query: string }

interface Exchange {
  name: string
  request: { path: string; headers: Record<string, string>; body: string }
  response: QueryResponse & { type: string | null }
}

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())
await load(fake, recordingText('dataset.lp'))

/** An error's cause, without the server's account of where it was. */
function cause(response: QueryResponse) {
  return readResponse(response).error?.replace(/^runtime error(?: @\S+ \w+)?: /, '')
}

describe.each(['v2/flux.json', 'v2/flux-language.json', 'v2/flux-functions.json'])(
  'the fake responds as in %s',
  (file) => {
    test.each(recording<Entry>(file))('$query', async (entry) => {
      const response = await flux.send(fake, entry.query)
      expect(flux.difference(entry, response, entry.query)).toBeUndefined()
      expect(cause(response)).toBe(cause(entry))
    })
  },
)

describe('the query routes respond byte for byte as recorded', () => {
  const asJson = (text: string) => (text.startsWith('{') ? JSON.parse(text) : text)

  test.each(recording<Exchange>('v2/flux-requests.json'))(
    '$name',
    async ({ request, response: recorded }) => {
      const headers = { ...request.headers, authorization: `Token ${fake.token}` }
      const response = await fetch(fake.url + request.path, { method: 'POST', headers, body: request.body })
      expect({
        status: response.status,
        type: response.headers.get('content-type'),
        body: asJson(await response.text()),
      }).toEqual({ ...recorded, body: asJson(recorded.body) })
    },
  )
})
