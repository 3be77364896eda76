// What each aggregate means, said over plain arrays and with none of the product's code.
import { HOUR, MINUTE } from './generate.js'
import { milliseconds, windowsOf } from './oracle-windows.js'
import { compare, groups, matches, matching, pick, seriesOf, sortedBy, TAGS } from './oracle.js'

/** What an aggregate counts: a value, a step or one minute, with the entity that decides its group. */
interface Item {
  entity: any
  time: number
  value: any
  before?: any
}

const sum = (values: any[]) => values.reduce((total, value) => total + value)
const mean = (values: any[]) => sum(values.map(Number)) / values.length

function partsOf(aggregate: any): { kind: string; property: string } {
  const [kind, argument] = Object.entries<any>(aggregate)[0]!
  return { kind, property: kind === 'timeOf' ? Object.values<string>(argument)[0]! : [argument].flat()[0] }
}

/** Each minute from one entity to the next, with the value at its middle. */
function minutes(entity: any, next: any, property: string, isHeld: boolean, { maxGap, range }: any): Item[] {
  const [start, longest] = [+entity.time, maxGap ? milliseconds(maxGap) : Infinity]
  if (!isHeld && (!next || next.time - start > longest)) return []
  const stop = Math.min(next ? +next.time : +range.stop, start + longest)
  return Array.from({ length: (stop - start) / MINUTE }, (_, minute) => {
    const share = ((minute + 0.5) * MINUTE) / (stop - start)
    const value = isHeld ? entity[property] : entity[property] + (next[property] - entity[property]) * share
    return { entity, time: start + minute * MINUTE, value }
  })
}

function itemsOf(entities: any[], query: any, aggregate: any): Item[] {
  const { kind, property } = partsOf(aggregate)
  const { start, stop } = query.range
  const seenFrom = start && new Date(start - milliseconds(query.lookback))
  const having = matching(entities, { ...query, range: { start: seenFrom, stop } }).filter(
    (entity) =>
      matches(entity, aggregate.where ?? {}) && (property === '*' || entity[property] !== undefined),
  )
  const items = groups(having, seriesOf).flatMap((series) =>
    series.flatMap((entity, index): Item[] => {
      const item = { entity, time: +entity.time, value: entity[property], before: series[index - 1] }
      if (['increase', 'delta', 'rate'].includes(kind)) return index === 0 ? [] : [item]
      if (!['integral', 'timeWeightedMean', 'durationIn'].includes(kind)) return [item]
      return minutes(entity, series[index + 1], property, aggregate.interpolate !== 'linear', query)
    }),
  )
  return items.filter(({ time }) => !(time < start)).sort((a, b) => a.time - b.time)
}

function compute(aggregate: any, items: Item[]): unknown {
  const { kind, property } = partsOf(aggregate)
  const values = items.map(({ value }) => value)
  const n = values.length
  if (kind === 'count') return n
  if (kind === 'countDistinct') return new Set(values).size
  if (n === 0) return null
  const sorted = () => values.toSorted(compare)
  const change = ({ value, before }: Item): any => value - before[property]
  const results: Record<string, () => unknown> = {
    first: () => values[0],
    last: () => values[n - 1],
    sum: () => sum(values),
    min: () => sorted()[0],
    max: () => sorted()[n - 1],
    spread: () => sorted()[n - 1] - sorted()[0],
    mean: () => mean(values),
    median: () => mean([sorted()[(n - 1) >> 1], sorted()[n >> 1]]),
    stddev: () =>
      n < 2 ? null : Math.sqrt(sum(values.map((value) => (value - mean(values)) ** 2)) / (n - 1)),
    percentile: () => sorted()[Math.max(1, Math.floor((n * aggregate.percentile[1]) / 100 + 0.5)) - 1],
    timeOf: () => {
      const selector = Object.keys(aggregate.timeOf)[0]!
      const wanted = results[selector]!()
      return new Date(
        (selector === 'last' ? items[n - 1]! : items.find(({ value }) => value === wanted)!).time,
      )
    },
    delta: () => sum(items.map(change)),
    increase: () => sum(items.map((item) => (change(item) < 0 ? item.value : change(item)))),
    rate: () => {
      const rises = groups(
        items.filter((item) => change(item) >= 0),
        ({ entity }) => seriesOf(entity),
      )
      const perHour = (steps: Item[]) =>
        (sum(steps.map(change)) * HOUR) / sum(steps.map(({ time, before }) => time - before.time))
      return rises.length > 0 ? sum(rises.map(perHour)) : null
    },
    integral: () => sum(values) / 60,
    timeWeightedMean: () => mean(values),
    durationIn: () => values.filter((value) => value === aggregate.durationIn[1]).length / 60,
  }
  return results[kind]!()
}

const groupOf = (entity: any, { groupBy }: any) => JSON.stringify(groupBy.map((name: string) => entity[name]))

function emptyRow(query: any, entity: any, start: number): any {
  const empty = Object.entries(query.select).map(([alias, aggregate]) => [alias, compute(aggregate, [])])
  return {
    ...(query.every && { time: new Date(start) }),
    ...pick(entity, query.groupBy),
    ...Object.fromEntries(empty),
  }
}

/** The rows that have a value, oldest first. */
function rowsWithValues(entities: any[], query: any): any[] {
  const startOf = windowsOf(query)
  const groupKeys = new Map(entities.map((entity) => [entity, groupOf(entity, query)]))
  const keyOf = ({ entity, time }: Item) => `${startOf(time)} ${groupKeys.get(entity)}`
  const rows = new Map<string, any>()
  for (const [alias, aggregate] of Object.entries(query.select)) {
    for (const items of groups(itemsOf(entities, query, aggregate), keyOf)) {
      const [key, value] = [keyOf(items[0]), compute(aggregate, items)]
      if (value !== null)
        rows.set(key, {
          ...(rows.get(key) ?? emptyRow(query, items[0].entity, startOf(items[0].time))),
          [alias]: value,
        })
    }
  }
  return [...rows.values()].sort((a, b) => a.time - b.time)
}

/** What stands in for a null at a time, given the rows before and after it that have a value. */
function filled(query: any, alias: string, time: number, before: any, after: any): unknown {
  const { kind, property } = partsOf(query.select[alias])
  const longest = query.maxGap ? milliseconds(query.maxGap) : Infinity
  if (query.fill === 'previous') return before && time - before.time <= longest ? before[alias] : null
  const isNumeric =
    kind === 'durationIn' || (kind !== 'timeOf' && !['ok', 'note', 'never'].includes(property))
  const isBigint = ['ticks', 'total'].includes(property) && kind !== 'mean'
  if (query.fill === null || !isNumeric) return null
  if (query.fill !== 'linear') return isBigint ? BigInt(query.fill) : query.fill
  if (!before || !after || after.time - before.time > longest) return null
  const [from, to, part, whole] = [before[alias], after[alias], time - before.time, after.time - before.time]
  if (!isBigint) return from + ((to - from) * part) / whole
  // Lifted above zero, where a division of bigints rounds down.
  const lift = 2n ** 80n
  return (
    ((from + lift) * BigInt(whole - part) + (to + lift) * BigInt(part) + BigInt(whole / 2)) / BigInt(whole) -
    lift
  )
}

function withEmptyWindows(entities: any[], query: any, found: any[]): any[] {
  const { range, fill } = query
  const lookback = { start: new Date(range.start - milliseconds(query.lookback)), stop: range.start }
  const earlier = rowsWithValues(entities, { ...query, range: lookback, lookback: undefined })
  const startOf = windowsOf(query)
  const starts: number[] = []
  for (let time = range.stop - 1; time >= range.start; time = starts[0]! - 1) starts.unshift(startOf(time))

  const labelled = query.groupBy.length === 0 ? [{}] : [...found, ...(fill === 'previous' ? earlier : [])]
  return groups(labelled, (row) => groupOf(row, query)).flatMap(([label]) => {
    const own = (rows: any[]) => rows.filter((row) => groupOf(row, query) === groupOf(label, query))
    const [inRange, beforeRange] = [own(found), own(earlier)]
    return starts.map((start) => {
      const row = { ...(inRange.find(({ time }) => +time === start) ?? emptyRow(query, label, start)) }
      for (const alias of Object.keys(query.select)) {
        const known = (rows: any[]) => rows.filter((other) => other[alias] !== null)
        const before = known([...beforeRange, ...inRange.filter(({ time }) => time < start)]).at(-1)
        row[alias] ??= filled(
          query,
          alias,
          start,
          before,
          known(inRange).find(({ time }) => time > start),
        )
      }
      return row
    })
  })
}

export function aggregate(entities: any[], query: any): any[] {
  const found = rowsWithValues(entities, query)
  const rows = query.fill === undefined ? found : withEmptyWindows(entities, query, found)
  // Groups go by their stored values, a tag's being its text, with missing ones first.
  const stored = (row: any, name: string) => (TAGS.includes(name) ? String(row[name]) : row[name])
  const byGroup = (a: any, b: any) =>
    query.groupBy.reduce(
      (order: number, name: string) =>
        order || compare(name in a, name in b) || compare(stored(a, name), stored(b, name)),
      0,
    )
  rows.sort((a, b) => compare(a.time, b.time) || byGroup(a, b))
  return sortedBy(rows, query.orderBy).slice(0, query.limit)
}
