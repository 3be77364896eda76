import { duration, flux, type FluxFragment } from '@influx-orm/core'
import { formatDuration, type Planner } from '@influx-orm/core/internal'
import type { Aggregation, Figure } from '../../aggregation/check.js'
import { figureDecoding, figureReader, type Cell } from '../../aggregation/figures.js'
import type { Windows } from '../../aggregation/windows.js'
import { groupTags } from '../../hydration/hydrator.js'
import type { Location } from '../dialect.js'
import { checkNames, pipe, PIVOT, source } from './source.js'

const BY_TIME = flux`sort(columns: ["_time"])`

/** The steps that give one field's values in `_value`, series by series and in order. */
function valuesOf(location: Location, query: Aggregation, name: string): FluxFragment[] {
  const { stored, afterPivot } = source(location, query, [name])
  if (afterPivot.length === 0) return stored
  const keepField = [
    flux`filter(fn: (r) => exists r[${name}])`,
    flux`rename(fn: (column) => if column == ${name} then "_value" else column)`,
  ]
  return [...stored, PIVOT, ...afterPivot, ...keepField, BY_TIME]
}

function windowStep({ every, offset, zone }: Windows): FluxFragment {
  const location = zone ? flux`, location: ${flux.import('timezone')}.location(name: ${zone.name})` : flux``
  return flux`window(every: ${duration(formatDuration(every))}, offset: ${duration(`${offset}ns`)}${location})`
}

/** Flux's own quantiles pick other ranks than InfluxQL, so the rank is counted from both ends. */
function nearestRank(percent: number): FluxFragment[] {
  const rank = flux`int(v: float(v: r._rank + r._rest - 1) * ${percent} / 100.0 + 0.5)`
  return [
    flux`sort(columns: ["_value"])`,
    flux`stateCount(fn: (r) => true, column: "_rank")`,
    flux`sort(columns: ["_rank"], desc: true)`,
    flux`stateCount(fn: (r) => true, column: "_rest")`,
    flux`filter(fn: (r) => r._rank <= 1 or r._rank <= ${rank})`,
    flux`limit(n: 1)`,
  ]
}

function reduction(figure: Figure): FluxFragment[] {
  switch (figure.kind) {
    case 'first':
    case 'last':
      return [BY_TIME, flux`${flux.id(figure.kind)}()`]
    case 'median':
      return [flux`toFloat()`, flux`quantile(q: 0.5, method: "exact_mean")`]
    case 'percentile':
      return nearestRank(figure.percent)
    case 'rate':
      return [flux`mean()`]
    default:
      return [flux`${flux.id(figure.kind)}()`]
  }
}

/** The script of one figure. */
export function figureScript(location: Location, query: Aggregation, figure: Figure): FluxFragment {
  const tags = query.groupBy.map((tag) => tag.name)
  checkNames(tags)
  const combine =
    figure.kind === 'rate'
      ? [flux`derivative(unit: ${duration(`${figure.per}ns`)}, nonNegative: true)`]
      : [
          flux`group(columns: ${[...tags, '_start', '_stop']})`,
          flux`keep(columns: ${[...tags, '_start', '_stop', '_time', '_value']})`,
        ]
  return pipe([
    ...valuesOf(location, query, figure.column.name),
    ...combine,
    ...(query.windows ? [windowStep(query.windows)] : []),
    ...reduction(figure),
  ])
}

/** The reader of one figure's answer. */
export function figureCells(figure: Figure, index: number): Planner<Cell[]> {
  return (table) => {
    const position = (name: string): number => table.columns.findLastIndex((column) => column.name === name)
    const [start, value] = [position('_start'), position('_value')]
    const read = figureReader(figure, table.columns[value]?.type)
    return {
      decodings: table.columns.map((_, at) =>
        at === start ? 'nanoseconds' : at === value ? figureDecoding(figure) : 'natural',
      ),
      build: (cells) => [
        {
          figure: index,
          tags: new Map(groupTags(table, cells)),
          time: cells[start] as bigint,
          value: read(cells[value] ?? null),
        },
      ],
    }
  }
}
