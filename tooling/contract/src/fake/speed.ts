// Measures how fast the fake starts, takes points and aggregates them.

import { FakeInflux } from '@influx-orm/testing'
import { influxql } from '../compare/influxql.js'
import { load } from '../compare/language.js'

const SERIES = 100
const BATCH = 5000
const START = 1_710_028_800

const QUERIES = {
  'hourly means by series': 'SELECT mean(temp) FROM air WHERE time >= 0 GROUP BY time(1h), * fill(none)',
  'median of all': 'SELECT median(temp) FROM air',
  'every point': 'SELECT * FROM air',
}

/** Wall-clock time and CPU time. The latter depends less on other load on the machine. */
async function timed(action: () => Promise<unknown>): Promise<string> {
  const [start, usage] = [performance.now(), process.cpuUsage()]
  await action()
  const { user, system } = process.cpuUsage(usage)
  return `${Math.round(performance.now() - start)} ms (CPU ${Math.round((user + system) / 1000)} ms)`
}

function batch(first: number): string {
  const lines = Array.from({ length: BATCH }, (_, offset) => {
    const index = first + offset
    const time = START + Math.floor(index / SERIES) * 10
    return `air,room=r${index % SERIES},site=s${index % 10} temp=${(index % 397) / 10},n=${index}i,ok=true ${time}000000000`
  })
  return lines.join('\n')
}

for (const points of [250_000, 500_000, 1_000_000]) {
  const before = performance.now()
  const fake = await FakeInflux.start()
  const results: Record<string, string> = { start: `${Math.round(performance.now() - before)} ms` }
  const bodies = Array.from({ length: points / BATCH }, (_, index) => batch(index * BATCH))
  results.write = await timed(async () => {
    for (const body of bodies.splice(0)) await load(fake, body)
  })
  for (const [name, query] of Object.entries(QUERIES)) {
    results[name] = await timed(async () => {
      const { body } = await influxql.send(fake, query)
      if (!body.includes('"values"')) throw new Error(`${query} gave ${body}`)
    })
  }
  console.log(`${points} points`, results)
  await fake.close()
}
