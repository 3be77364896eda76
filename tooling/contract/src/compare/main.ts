// Sends generated queries to the fake and to a real InfluxDB 2, and compares the responses.

import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { FakeInflux } from '@influx-orm/testing'
import { type RealServer, realServers, scratchBucket } from '../support/real-servers.js'
import { type Language, load, type RecordedDifferences } from './language.js'
import { LANGUAGES } from './languages.js'
import { Random } from './random.js'

const USAGE = `Usage: compare ${Object.keys(LANGUAGES).join('|')} [--count N] [--seed S] [--record]
CONTRACT_SERVERS must name an InfluxDB 2. --record keeps its responses to the queries that differ, as tests.`

function record(name: string, differences: RecordedDifferences): void {
  const file = new URL(`../../recordings/v2/${name}-differences.json`, import.meta.url)
  const all = existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as RecordedDifferences[]) : []
  const earlier = all.find(({ dataset }) => dataset === differences.dataset)
  if (!earlier) all.push(differences)
  else
    earlier.cases.push(
      ...differences.cases.filter(({ query }) => !earlier.cases.some((kept) => kept.query === query)),
    )
  writeFileSync(file, `${JSON.stringify(all, null, 1)}\n`)
}

async function compare(
  language: Language,
  server: RealServer,
  count: number,
  random: Random,
): Promise<RecordedDifferences & { unsupported: Map<string, number> }> {
  const bucket = await scratchBucket(server)
  const fake = await FakeInflux.start({ org: server.org, bucket: bucket.name })
  try {
    const real = { ...server, bucket: bucket.name }
    const dataset = language.dataset(random)
    await Promise.all([load(real, dataset), load(fake, dataset)])
    const cases: RecordedDifferences['cases'] = []
    const unsupported = new Map<string, number>()
    for (let sent = 0; sent < count; sent++) {
      const query = language.query(random)
      // The fake goes first: what it rejects as too large could keep the real server busy for hours.
      const actual = await language.send(fake, query)
      if (actual.status === 501 && actual.body.includes('does not support')) {
        unsupported.set(actual.body.trim(), (unsupported.get(actual.body.trim()) ?? 0) + 1)
        continue
      }
      const expected = await language.send(real, query)
      const difference = language.difference(expected, actual, query)
      if (difference === undefined) continue
      console.log(`${query}\n  ${difference}\n`)
      cases.push({ query, ...expected })
    }
    return { dataset, cases, unsupported }
  } finally {
    await fake.close()
    await bucket.drop()
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '1000' },
    seed: { type: 'string', default: '1' },
    record: { type: 'boolean' },
  },
})
const [name = ''] = positionals
const [count, seed] = [Number(values.count), Number(values.seed)]
const language = LANGUAGES[name]
const server = (await realServers()).find(({ generation }) => generation === 2)
if (!language || !server || !Number.isInteger(count) || count < 1 || !Number.isInteger(seed)) {
  console.error(USAGE)
  process.exit(2)
}

const { unsupported, ...differences } = await compare(language, server, count, new Random(seed))
const different = differences.cases.length
const rejected = [...unsupported.values()].reduce((sum, times) => sum + times, 0)
for (const [message, times] of unsupported) console.log(`${times} × ${message}`)
console.log(
  `${name}, seed ${seed}, ${server.name}: ${count - different - rejected} equal, ${different} different, ${rejected} rejected with 501.`,
)
if (values.record && different > 0) record(name, differences)
process.exitCode = different > 0 ? 1 : 0
