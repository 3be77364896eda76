// Measures how the time of Flux queries on the fake grows with the data. It prints milliseconds of processor time.

import { FakeInflux } from '@influx-orm/testing'
import { flux } from '../compare/flux.js'
import { load } from '../compare/language.js'

const ALL = 'from(bucket: "plant") |> range(start: 0)'
const PIPELINES = [
  'aggregateWindow(every: 1h, fn: mean, createEmpty: false)',
  'aggregateWindow(every: 1h, fn: median, createEmpty: false)',
  'map(fn: (r) => ({r with _value: r._value * 1.8})) |> sum()',
  'group(columns: ["_time"]) |> sum() |> group() |> max()',
  'pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value") |> group() |> top(n: 10, columns: ["temp"])',
]

const fake = await FakeInflux.start()
const results: Record<string, Record<number, number>> = {}
await flux.send(fake, ALL)
let written = 0
for (const points of [250_000, 500_000, 1_000_000]) {
  // 100 series, with a point every ten seconds.
  const lines = []
  for (; written < points; written++) {
    lines.push(
      `air,room=r${written % 100} temp=${(written % 397) / 10} ${1_700_000_000 + Math.floor(written / 100) * 10}000000000`,
    )
  }
  await load(fake, lines.join('\n'))
  for (const pipeline of PIPELINES) {
    const before = process.cpuUsage()
    const { status, body } = await flux.send(fake, `${ALL} |> ${pipeline}`)
    const { user, system } = process.cpuUsage(before)
    if (status !== 200 || !body.includes('\r\n,,0,')) throw new Error(`${pipeline} gave ${body}`)
    results[pipeline] = { ...results[pipeline], [points]: Math.round((user + system) / 1000) }
  }
}
console.table(results)
await fake.close()
