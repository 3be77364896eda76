import { INFLUX, OFFICIAL, OURS } from '../comparisons.js'
import { HEAP_MEBIBYTES, type Drain } from '../drain.js'
import type { Growth } from '../memory.js'
import { SHAPES } from '../shapes.js'
import { median, medianOf, ratios, type Result } from './statistics.js'

const whole = (value: number): string => (Math.round(value) || 0).toLocaleString('en')

/** A Markdown table. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

function ratioText(result: Result | undefined, label: string): string {
  if (!result?.runs.has(label)) return ''
  const values = ratios(result, label)
  const text = (value: number): string => value.toFixed(value < 2 ? 2 : 1)
  return `${text(median(values))} (${text(Math.min(...values))} to ${text(Math.max(...values))})`
}

/** Every side of these comparisons. */
export function detailTable(results: readonly Result[]): string {
  const rows = results.flatMap((result) =>
    Array.from(result.runs, ([label, runs], index) => [
      index === 0 ? result.comparison.title : '',
      label,
      whole(medianOf(runs, 'time')),
      label === OURS ? '' : ratioText(result, label),
      ...(['cpu', 'peakMegabytes', 'stall'] as const).map((metric) => whole(medianOf(runs, metric))),
    ]),
  )
  return table(
    ['Work', 'Side', 'Time, ms', 'Times ours (range)', 'CPU, ms', 'Peak MiB', 'Longest stall, ms'],
    rows,
  )
}

/** Each peer's time over ours, for each shape. */
export function shapeTable(results: ReadonlyMap<string, Result>): string {
  const rows = Object.entries(SHAPES).map(([name, { label }]) => [
    label,
    ratioText(results.get(`flux/${name}`), OFFICIAL),
    ratioText(results.get(`influxql/${name}`), INFLUX),
    ratioText(results.get(`save/${name}`), OFFICIAL),
    ratioText(results.get(`save/${name}`), INFLUX),
  ])
  return table(
    ['Shape', `Flux, ${OFFICIAL}`, `InfluxQL, ${INFLUX}`, `Save, ${OFFICIAL}`, `Save, ${INFLUX}`],
    rows,
  )
}

/** Each writer's rate, and its share of the first one's. */
export function spoolTable(results: readonly Result[]): string {
  const percent = (ratio: number): string => `${(100 / ratio).toFixed(ratio > 10 ? 1 : 0)}%`
  const rows = results.flatMap((result) =>
    Array.from(result.runs, ([label, runs], index) => {
      const slower = ratios(result, label)
      const range = `${percent(Math.max(...slower))} to ${percent(Math.min(...slower))}`
      return [
        index === 0 ? result.comparison.title : '',
        label,
        whole((result.comparison.points / medianOf(runs, 'time')) * 1000),
        index === 0 ? '' : `${percent(median(slower))} (${range})`,
        whole(medianOf(runs, 'cpu')),
        whole(medianOf(runs, 'stall')),
      ]
    }),
  )
  return table(
    ['Work', 'Writer', 'Points a second', 'Of the rate in memory (range)', 'CPU, ms', 'Longest stall, ms'],
    rows,
  )
}

export function drainTable(drains: readonly Drain[]): string {
  return table(
    ['Spool, MiB', 'Points', 'Heap limit, MiB', 'Time, ms', 'Peak MiB', 'Longest stall, ms'],
    drains.map(({ bytes, points, time, peakMegabytes, stall }) =>
      [bytes / 2 ** 20, points, HEAP_MEBIBYTES, time, peakMegabytes, stall].map(whole),
    ),
  )
}

export function growthTable(growths: readonly Growth[]): string {
  const rows = growths.map(({ title, small, large }) => {
    const [before, after] = [medianOf(small, 'peakMegabytes'), medianOf(large, 'peakMegabytes')]
    const stall = Math.max(...large.map((run) => run.stall))
    return [title, whole(before), whole(after), `${whole((after / before - 1) * 100)}%`, whole(stall)]
  })
  return table(
    ['Work', 'Peak MiB, 500,000', 'Peak MiB, 5,000,000', 'Growth', 'Longest stall of any run, ms'],
    rows,
  )
}

export function importTable(times: ReadonlyMap<string, number[]>): string {
  const base = median(times.get('undici')!)
  return table(
    ['Import', 'Time, ms', 'Times undici'],
    Array.from(times, ([label, values]) => [
      label,
      whole(median(values)),
      (median(values) / base).toFixed(2),
    ]),
  )
}
