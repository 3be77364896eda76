import { FakeInflux } from '@influx-orm/testing'
import { afterAll, describe, expect, test } from 'vitest'
import { readAnswer } from '../compare/flux-answer.js'
import { flux } from '../compare/flux.js'
import { type Answer, load } from '../compare/language.js'
import { recording, recordingText } from '../support/files.js'

type Entry = Answer & { query: string }

const fake = await FakeInflux.start({ org: 'acme', bucket: 'plant' })
afterAll(() => fake.close())
await load(fake, recordingText('dataset.lp'))

/** An error's cause, without the server's account of where it was. */
function cause(answer: Answer) {
  return readAnswer(answer).error?.replace(/^runtime error(?: @\S+ \w+)?: /, '')
}

describe.each(['v2/flux.json'])('the fake answers as in %s', (file) => {
  test.each(recording<Entry>(file))('$query', async (entry) => {
    const answer = await flux.ask(fake, entry.query)
    expect(flux.difference(entry, answer, entry.query)).toBeUndefined()
    expect(cause(answer)).toBe(cause(entry))
  })
})
