// Times repository queries beside hand-written ones, on the InfluxDB 1 or 2 of the environment.
import { randomUUID } from 'node:crypto'
import { parseArgs } from 'node:util'
import { InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { publish } from '../report/publish.js'
import { median } from '../report/statistics.js'
import { table } from '../report/tables.js'
import { queryCases, type QueryCase } from './cases.js'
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

async function measure({ title, repository, handWritten }: QueryCase, hasFlux: boolean): Promise<string[]> {
  const others = Object.entries(handWritten).filter(([language]) => hasFlux || language !== 'Flux')
  const expected = canonical(await repository())
  if (expected === '') throw new Error(`${title} finds nothing.`)
  for (const [language, read] of others) {
    if (canonical(await read()) !== expected) throw new Error(`${title}: ${language} gives another result.`)
  }
  const times = new Map<string, number[]>()
  for (let round = 0; round < Number(values.rounds); round++) {
    const sides = [['ours', repository] as const, ...others]
    for (const [label, read] of round % 2 ? sides.reverse() : sides)
      times.set(label, [...(times.get(label) ?? []), await timeOf(read)])
  }
  const [ours, ...hand] = ['ours', 'InfluxQL', ...(hasFlux ? ['Flux'] : [])].map((label) =>
    times.has(label) ? median(times.get(label)!) : Infinity,
  )
  const shown = (time: number): string =>
    time === Infinity ? '' : time.toLocaleString('en', { maximumFractionDigits: time < 10 ? 1 : 0 })
  return [
    title,
    shown(ours!),
    ...hand.map(shown),
    others.length === 0 ? '' : (ours! / Math.min(...hand)).toFixed(2),
  ]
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
  const rows: string[][] = []
  for (const queryCase of queryCases(client)) {
    if (new RegExp(values.only).test(queryCase.title)) rows.push(await measure(queryCase, generation === 2))
  }
  const languages = generation === 2 ? ['InfluxQL, ms', 'Flux, ms'] : ['InfluxQL, ms']
  const report = table([`Query on ${version}`, 'Repository, ms', ...languages, 'Times the fastest'], rows)
  console.log(report)
  if (values.docs) publish(`queries on ${generation}`, report)
} finally {
  if (values.keep === undefined) await buckets.delete(name)
}
