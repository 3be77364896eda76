import { writeFileSync } from 'node:fs'
import { cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import { InfluxClient } from '@influx-orm/core'
import { compare, type Comparison } from './compare.js'
import { COMPARISONS, SPOOL_COMPARISONS } from './comparisons.js'
import { measureDrain } from './drain.js'
import { measureGrowth, measureImports } from './memory.js'
import { drawChart } from './report/chart.js'
import { PAGE, publish } from './report/publish.js'
import { median, peerOf, ratios, type Result } from './report/statistics.js'
import { detailTable, drainTable, growthTable, importTable, shapeTable, spoolTable } from './report/tables.js'
import { flightServer, influxDb3Server } from './servers-v3.js'
import { realServer, replayServer } from './servers.js'

const { values } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '5' },
    docs: { type: 'boolean' },
  },
})
const rounds = Number(values.rounds)
const only = new RegExp(values.only)
const hasServer = Boolean(process.env.INFLUX_URL)
if (values.docs && (values.only || !hasServer))
  throw new Error('--docs needs a whole run, with INFLUX_URL set.')
if (!hasServer)
  console.error('Leaving out the real server: set INFLUX_URL, INFLUX_TOKEN and INFLUX_ORG to an InfluxDB 2.')

if (!process.env.INFLUX3_URL)
  console.error('Leaving out InfluxDB 3: set INFLUX3_URL, and INFLUX3_TOKEN if it needs one.')

const SERVERS = {
  replay: replayServer,
  'flight replay': flightServer,
  real: hasServer ? realServer : undefined,
  'real 3': process.env.INFLUX3_URL ? influxDb3Server : undefined,
}

async function machine(): Promise<string> {
  await using client = hasServer ? InfluxClient.fromEnv() : undefined
  const server = client ? ` InfluxDB ${(await client.ping()).version}.` : ''
  const memory = Math.round(totalmem() / 2 ** 30)
  return `${cpus().length} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, ${memory} GiB, ${process.platform}, Node ${process.versions.node}.${server} Medians of ${rounds} rounds.`
}

async function run(comparisons: Readonly<Record<string, Comparison>>): Promise<Map<string, Result>> {
  const results = new Map<string, Result>()
  for (const [name, comparison] of Object.entries(comparisons)) {
    const open = SERVERS[comparison.server]
    if (!only.test(name) || !open) continue
    const server = await open(comparison)
    const result = {
      comparison,
      runs: await compare(comparison, server, rounds).finally(() => server.close()),
    }
    results.set(name, result)
    console.error(
      `${name}: ${peerOf(result)} takes ${median(ratios(result, peerOf(result))).toFixed(2)} times as long`,
    )
  }
  return results
}

const results = await run(COMPARISONS)
const typical = [...results.values()].filter(({ comparison }) => comparison.shape === 'typical')
const sections = [await machine()]
if (typical.length > 0) sections.push('### The typical shape', detailTable(typical))
if (results.size > typical.length)
  sections.push("### Every shape: the peer's time over ours", shapeTable(results))
const spooled = [...(await run(SPOOL_COMPARISONS)).values()]
if (spooled.length > 0) sections.push('### The spool', spoolTable(spooled))
if (only.test('spool/drain')) {
  sections.push('### Draining a spool', drainTable([await measureDrain(100), await measureDrain(1024)]))
}
if (only.test('memory')) {
  const growths = [
    await measureGrowth('`stream`', 'ours.stream', 3),
    await measureGrowth('`aggregate`, computed in the client', 'ours.aggregate', 3),
    await measureGrowth('`save` of a generator', 'ours.saveStream', 3),
  ]
  sections.push('### Ten times as much', growthTable(growths))
}
if (only.test('import')) sections.push('### Start-up', importTable(measureImports(3 * rounds)))

const report = sections.join('\n\n')
console.log(report)
if (values.docs) {
  publish('results', report)
  writeFileSync(new URL('performance.svg', PAGE), drawChart(typical))
}
