import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startFake } from '../test-support/http.js'
import { FUNCTIONS, MISSING_FUNCTIONS } from './functions/index.js'
import { MATH_FUNCTIONS } from './functions/math.js'

const page = readFileSync(new URL('../../../../docs/fake-influxql.md', import.meta.url), 'utf8')

/** What stands between backticks in the last column of the table under a heading. */
function listedUnder(heading: string) {
  const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`)) ?? ''
  const cells = [...section.matchAll(/^\|.*\|(.*)\|$/gm)].map((row) => row[1]!)
  const listed = cells.flatMap((cell) => [...cell.matchAll(/`([^`]+)`/g)].map((code) => code[1]!))
  if (listed.length === 0) throw new Error(`docs/fake-influxql.md lists nothing under "${heading}".`)
  return listed
}

async function send(text: string) {
  const { write, query } = await startFake({ bucket: 'plant', now: '1970-01-01T03:00:00Z' })
  await write(
    'air,site=oslo temp=1.5,n=1i 0\nair,site=oslo temp=3,n=2i 7200000000000\nair,site=rome temp=9 1',
  )
  const response = await query(text, { params: '{"site":"oslo"}' })
  return { status: response.status, body: await response.text() }
}

test('the docs list exactly the functions that the fake does and does not support', () => {
  expect(listedUnder('Functions').sort()).toEqual([...FUNCTIONS.keys(), ...MATH_FUNCTIONS.keys()].sort())
  expect(listedUnder('Missing functions').sort()).toEqual(MISSING_FUNCTIONS)
})

test.each([...listedUnder('Statements'), ...listedUnder('SELECT')])(
  'the docs correctly list %s',
  async (text) => {
    const expected = /^(?:DELETE|DROP)/.test(text) ? '{}' : '"values"'
    expect(await send(text)).toEqual({ status: 200, body: expect.stringContaining(expected) })
  },
)

test.each([
  ...listedUnder('Rejected with 501'),
  ...MISSING_FUNCTIONS.map((name) => `SELECT ${name}(temp) FROM air`),
])('the fake rejects %s', async (text) => {
  expect(await send(text)).toEqual({ status: 501, body: expect.stringContaining('does not support') })
})
