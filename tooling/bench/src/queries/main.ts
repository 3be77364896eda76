// Times repository queries beside hand-written ones, on the InfluxDB 1 or 2 of the environment.
import { randomUUID } from 'node:crypto'
import { parseArgs } from 'node:util'
import { InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { publish } from '../report/publish.js'
import { median } from '../report/statistics.js'
import { table } from '../report/tables.js'
import { queryCases, type Read } from './cases.js'
import { Cpu, cpuReadings, Meter, meterReadings } from './data.js'

const { values } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    rounds: { type: 'string', default: '5' },
    /** A bucket to keep the data in, so that the next run need not write it. */
    keep: { type: 'string' },
    docs: { type: 'boolean' },
  },
})

if (values.docs && values.only) throw new Error('--docs needs a whole run.')

const [REPOSITORY, IN_FLUX] = ['Repository', "`dialect: 'flux'`"]

/** A quick query is repeated for at least this long in each round. */
const MIN_ROUND = 200

/** The rows in any order, with floats cut to the digits that do not depend on the order of a sum. */
function canonical(rows: readonly object[]): string {
  const text = (value: unknown): string =>
    JSON.stringify(typeof value === 'number' ? Number(value.toPrecision(10)) : value)
  return rows
    .map((row) =>
      Object.entries(row)
        .map(([key, value]) => `${key}=${text(value)}`)
        .sort()
        .join(),
    )
    .sort()
    .join('\n')
}

async function timeOf(read: () => Promise<unknown>): Promise<number> {
  const start = performance.now()
  let runs = 0
  for (; performance.now() - start < MIN_ROUND; runs++) await read()
  return (performance.now() - start) / runs
}

/** The median time of each side, after checking that all give the same result. */
async function measure(title: string, sides: ReadonlyMap<string, Read>): Promise<Map<string, number>> {
  let expected: string | undefined
  for (const [label, read] of sides) {
    const result = canonical(await read())
    if (result === '') throw new Error(`${title}: ${label} finds nothing.`)
    if (result !== (expected ??= result)) throw new Error(`${title}: ${label} gives another result.`)
  }
  const times = new Map(Array.from(sides.keys(), (label) => [label, [] as number[]]))
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const [label, read] of round % 2 ? [...sides].reverse() : sides)
      times.get(label)!.push(await timeOf(read))
  }
  return new Map(Array.from(times, ([label, runs]) => [label, median(runs)]))
}

function cellsOf(times: ReadonlyMap<string, number>, labels: readonly string[]): string[] {
  const shown = (time: number | undefined): string =>
    time?.toLocaleString('en', { maximumFractionDigits: time < 10 ? 1 : 0 }) ?? ''
  const fastest = Math.min(times.get('InfluxQL') ?? Infinity, times.get('Flux') ?? Infinity)
  const ratio = fastest === Infinity ? '' : (times.get(REPOSITORY)! / fastest).toFixed(2)
  return [...labels.map((label) => shown(times.get(label))), ratio]
}

await using client = InfluxClient.fromEnv(process.env, {
  bucket: values.keep ?? `bench_${randomUUID().slice(0, 8)}`,
  timeout: '5m',
})
const { buckets } = new InfluxAdmin(client)
const { name } = await buckets.ensure({ name: client.bucket! })
try {
  const meters = new Repository(client, Meter)
  if (!(await meters.exists())) {
    await new Repository(client, Cpu).save(cpuReadings(), { concurrency: 2 })
    await meters.save(meterReadings(), { concurrency: 2 })
  }
  const { generation, version } = await client.ping()
  const labels = generation === 2 ? [REPOSITORY, 'InfluxQL', 'Flux', IN_FLUX] : [REPOSITORY, 'InfluxQL']
  const inFlux = queryCases(client, 'flux')
  const rows: string[][] = []
  for (const [index, { title, repository, handWritten }] of queryCases(client, 'auto').entries()) {
    if (!new RegExp(values.only).test(title)) continue
    const all = { [REPOSITORY]: repository, ...handWritten, [IN_FLUX]: inFlux[index]!.repository }
    const sides = new Map(Object.entries(all).filter(([label]) => labels.includes(label)))
    rows.push([title, ...cellsOf(await measure(title, sides), labels)])
  }
  const header = [
    `Query on ${version}`,
    ...labels.map((label) => `${label}, ms`),
    'Repository over the fastest',
  ]
  const report = table(header, rows)
  console.log(report)
  if (values.docs) publish(`queries on ${generation}`, report)
} finally {
  if (values.keep === undefined) await buckets.delete(name)
}
