// What each query means, said over plain arrays and with none of the product's code.
import { DAY, HOUR, MINUTE } from './generate.js'

const TAGS = ['site', 'room', 'floor']

function holds(isTag: boolean, actual: any, operator: string, wanted: any): boolean {
  if (actual === undefined && !isTag) return false
  const value = actual ?? null
  const tests: Record<string, () => boolean> = {
    eq: () => value === wanted,
    ne: () => value !== wanted,
    in: () => wanted.includes(value),
    notIn: () => !wanted.includes(value),
    gt: () => value > wanted,
    gte: () => value >= wanted,
    lt: () => value < wanted,
    lte: () => value <= wanted,
    matches: () => value !== null && wanted.test(value),
  }
  return tests[operator]!()
}

function matches(entity: any, where: any): boolean {
  return Object.entries<any>(where).every(([key, condition]) => {
    if (key === 'and') return condition.every((part: any) => matches(entity, part))
    if (key === 'or') return condition.some((part: any) => matches(entity, part))
    const operators = typeof condition === 'object' && condition !== null ? condition : { eq: condition }
    return Object.entries(operators).every(([name, wanted]) =>
      holds(TAGS.includes(key), entity[key], name, wanted),
    )
  })
}

export function matching(entities: any[], { range = {}, where = {} }: any): any[] {
  return entities
    .filter(
      (entity) => !(entity.time < range.start) && !(entity.time >= range.stop) && matches(entity, where),
    )
    .sort((a, b) => a.time - b.time)
}

export function find(entities: any[], query: any): any[] {
  const { order, offset = 0, limit = Infinity, select } = query
  const found = matching(entities, query)
  const cut = (order === 'desc' ? found.reverse() : found).slice(offset, offset + limit)
  return select ? cut.map((entity) => pick(entity, select)) : cut
}

function pick(entity: any, keys: string[]): any {
  return Object.fromEntries(Object.entries(entity).filter(([key]) => keys.includes(key)))
}

export function groups(entities: any[], keyOf: (entity: any) => unknown): any[][] {
  const byKey = new Map<unknown, any[]>()
  for (const entity of entities) byKey.set(keyOf(entity), [...(byKey.get(keyOf(entity)) ?? []), entity])
  return [...byKey.values()]
}

export const seriesOf = (entity: any) => JSON.stringify(TAGS.map((tag) => entity[tag]))

function milliseconds(text = '0m'): number {
  return parseInt(text) * { m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY }[text.at(-1)!]!
}

const clocks = new Map<string, { format: Intl.DateTimeFormat; readings: Map<number, number> }>()

function clockReading(time: number, timeZone = 'UTC'): number {
  const style = { timeZone, dateStyle: 'short', timeStyle: 'medium' } as const
  const clock = clocks.get(timeZone) ?? {
    format: new Intl.DateTimeFormat('sv-SE', style),
    readings: new Map(),
  }
  clocks.set(timeZone, clock)
  if (!clock.readings.has(time))
    clock.readings.set(time, Date.parse(`${clock.format.format(time).replace(' ', 'T')}Z`))
  return clock.readings.get(time)
}

/** Walks back in steps of ten minutes, on which all test data lies, until the clock shows a window's start. */
function windowStart(time: number, { every, offset, timeZone }: any): number {
  for (let start = time; ; start -= 10 * MINUTE) {
    const reading = clockReading(start, timeZone) - milliseconds(offset)
    if (
      every === '1mo'
        ? reading % DAY === 0 && new Date(reading).getUTCDate() === 1
        : reading % milliseconds(every) === 0
    ) {
      return start
    }
  }
}

const sum = (values: any[]) => values.reduce((total, value) => total + value)
const mean = (values: number[]) => sum(values) / values.length

function compute(figure: any, members: any[], all: any[]): unknown {
  const [[kind, argument]] = Object.entries<any>(figure) as [[string, any]]
  const property = kind === 'percentile' ? argument[0] : argument
  if (kind === 'rate') return rate(property, members, all)
  const values = members.map((entity) => entity[property]).filter((value) => value !== undefined)
  const n = values.length
  if (kind === 'count') return n
  if (n === 0) return null
  const sorted = values.toSorted((a, b) => (a < b ? -1 : 1))
  const figures: Record<string, () => unknown> = {
    first: () => values[0],
    last: () => values[n - 1],
    sum: () => sum(values),
    min: () => sorted[0],
    max: () => sorted[n - 1],
    spread: () => sorted[n - 1] - sorted[0],
    mean: () => mean(values),
    median: () => mean([sorted[(n - 1) >> 1], sorted[n >> 1]]),
    stddev: () =>
      n < 2 ? null : Math.sqrt(sum(values.map((value) => (value - mean(values)) ** 2)) / (n - 1)),
    percentile: () => sorted[Math.max(1, Math.floor((n * argument[1]) / 100 + 0.5)) - 1],
  }
  return figures[kind]!()
}

function rate(property: string, members: any[], all: any[]): number | null {
  const perSeries = groups(
    all.filter((entity) => entity[property] !== undefined),
    seriesOf,
  ).flatMap((series) => {
    const steps = series.flatMap((entity, index) => {
      const before = series[index - 1]
      if (!before || !members.includes(entity) || entity[property] < before[property]) return []
      return [((entity[property] - before[property]) * HOUR) / (entity.time - before.time)]
    })
    return steps.length > 0 ? [mean(steps)] : []
  })
  return perSeries.length > 0 ? sum(perSeries) : null
}

function filled(rows: any[], alias: string, figure: any, fill: unknown): unknown[] {
  return rows.map((row, index) => {
    if (row[alias] !== null || fill === null) return row[alias]
    const before = rows.slice(0, index).findLast((other) => other[alias] !== null)
    if (fill === 'previous') return before?.[alias] ?? null
    if (fill === 'linear') {
      const after = rows.slice(index).find((other) => other[alias] !== null)
      if (typeof before?.[alias] !== 'number' || !after) return null
      return (
        before[alias] +
        ((after[alias] - before[alias]) * (row.time - before.time)) / (after.time - before.time)
      )
    }
    const [property] = Object.values(figure)
    return property === 'ticks'
      ? BigInt(fill as number)
      : ['ok', 'note', 'never'].includes(property as string)
        ? null
        : fill
  })
}

export function aggregate(entities: any[], query: any): any[] {
  const { select, groupBy, every, fill, range } = query
  const all = matching(entities, query)
  const startOf = (entity: any) => (every ? windowStart(entity.time.getTime(), query) : 0)
  const figuresOf = (members: any[]) =>
    Object.fromEntries(
      Object.entries(select).map(([alias, figure]) => [alias, compute(figure, members, all)]),
    )
  const hasFigure = (row: any) =>
    Object.keys(select).some((alias) => row[alias] !== ('count' in select[alias] ? 0 : null))

  const byGroup = groups(all, (entity) => JSON.stringify(groupBy.map((tag: string) => entity[tag])))
  return (groupBy.length === 0 ? [all] : byGroup).flatMap((group) => {
    const row = (start: number, members: any[]) => ({
      ...(every && { time: new Date(start) }),
      ...pick(group[0] ?? {}, groupBy),
      ...figuresOf(members),
    })
    const rows = groups(group, startOf)
      .map((members) => row(startOf(members[0]), members))
      .filter(hasFigure)
    if (fill === undefined || (rows.length === 0 && groupBy.length > 0)) return rows

    const windows: any[] = []
    for (let time = range.stop - 10 * MINUTE; time >= range.start; time = windows[0].time - 10 * MINUTE) {
      const start = windowStart(time, query)
      windows.unshift(rows.find((found) => found.time.getTime() === start) ?? row(start, []))
    }
    for (const [alias, figure] of Object.entries(select)) {
      filled(windows, alias, figure, fill).forEach((value, index) => (windows[index][alias] = value))
    }
    return windows
  })
}
