// What each query means, said over plain arrays and with none of the product's code.

export const TAGS = ['site', 'room', 'floor', 'lost']

export const compare = (a: any, b: any) => (a < b ? -1 : a > b ? 1 : 0)

/** Sorts by an `orderBy`, and keeps the order of ties. */
export function sortedBy(rows: any[], orderBy: Record<string, string> = {}): any[] {
  return Object.entries(orderBy).reduceRight((sorted, [name, direction]) => {
    const has = (row: any) => (row[name] ?? null) !== null
    const sign = direction === 'asc' ? 1 : -1
    return [
      ...sorted.filter(has).sort((a, b) => sign * compare(a[name], b[name])),
      ...sorted.filter((row) => !has(row)),
    ]
  }, rows)
}

function holds(isTag: boolean, actual: any, operator: string, wanted: any): boolean {
  const value = actual ?? null
  // A missing tag differs from every value, but a missing field passes only the test for null.
  if (value === null && !['eq', 'in', ...(isTag ? ['ne', 'notIn'] : [])].includes(operator)) return false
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

export function matches(entity: any, where: any): boolean {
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
  const cut = sortedBy(order === 'desc' ? found.reverse() : found, query.orderBy).slice(
    offset,
    offset + limit,
  )
  return select ? cut.map((entity) => pick(entity, select)) : cut
}

export function pick(entity: any, keys: string[]): any {
  return Object.fromEntries(Object.entries(entity).filter(([key]) => keys.includes(key)))
}

export function groups(entities: any[], keyOf: (entity: any) => unknown): any[][] {
  const byKey = new Map<unknown, any[]>()
  for (const entity of entities) {
    const key = keyOf(entity)
    if (!byKey.get(key)?.push(entity)) byKey.set(key, [entity])
  }
  return [...byKey.values()]
}

export const seriesOf = (entity: any) => JSON.stringify(TAGS.map((tag) => entity[tag]))

/** Each series' newest entity, or with `perField` its newest value of each field. */
export function latest(entities: any[], query: any): any[] {
  return groups(matching(entities, query), seriesOf).map((series) =>
    query.perField ? Object.assign({}, ...series) : series.at(-1),
  )
}

export function distinct(entities: any[], property: string, query: any): unknown[] {
  return [...new Set(matching(entities, query).flatMap((entity) => entity[property] ?? []))].sort(compare)
}
