import { responseDifference } from './flux-response.js'
import { dataset } from './flux-dataset.js'
import { LOCATIONS, storageCondition, type Type } from './flux-expressions.js'
import { type Pipeline, step } from './flux-steps.js'
import type { Language } from './language.js'
import type { Random } from './random.js'

/** The bucket's name in a query. It is replaced when the query is sent. */
const BUCKET = '"plant"'

const FIELDS: Readonly<Record<string, Type>> = { f: 'float', i: 'int', u: 'uint', s: 'string', b: 'bool' }

const DAYS = {
  ranges: [
    'start: 2024-03-09T18:00:00Z, stop: 2024-03-11T08:00:00Z',
    'start: 2024-03-10T01:10:00Z, stop: 2024-03-10T13:20:00Z',
    'start: -2d',
    'start: -3d, stop: -25h',
    'start: 1710050000, stop: 1710130000',
  ],
  intervals: ['1h', '90m', '4h', '7h', '12h', '1d'],
}
const YEARS = {
  ranges: [
    'start: 2023-01-15T00:00:00Z',
    'start: -1y',
    'start: 1969-12-01T00:00:00Z, stop: 1970-02-01T00:00:00Z',
  ],
  intervals: ['1w', '1mo', '3mo', '1y', '30d'],
}

/** What a query may use, and the line that it then needs. */
const PREAMBLE = [
  ...['date', 'dict', 'experimental', 'interpolate', 'math', 'regexp', 'strings', 'timezone'].map((name) => [
    `${name}.`,
    `import "${name}"`,
  ]),
  ['aggregate.', 'import "experimental/aggregate"'],
  ['join.', 'import "join"'],
  ['schema.', 'import "influxdata/influxdb/schema"'],
  ['names.', 'names = {a: "oslo", b: "lab"}'],
  [
    'scaled(',
    'scaled = (tables=<-, by=2.0) => tables |> map(fn: (r) => ({r with _value: float(v: r._value) * by}))',
  ],
] as const

function source(random: Random, measurement: string, field?: string): { text: string; pipeline: Pipeline } {
  const { ranges, intervals } = measurement === 'slow' ? YEARS : DAYS
  const tags = ['_start', '_stop', '_field', '_measurement', 'site', ...(measurement === 'm' ? ['room'] : [])]
  const columns = new Map(
    tags.map((name): [string, Type] => [name, name.startsWith('_st') ? 'time' : 'string']),
  )
  columns.set('_time', 'time').set('_value', FIELDS[field ?? 'f']!)
  const fields = field
    ? ` and r._field == "${field}"`
    : random.pick(['', ' and (r._field == "f" or r._field == "i")'])
  const parts = [
    `from(bucket: ${BUCKET})`,
    `range(${random.pick(ranges)})`,
    `filter(fn: (r) => r._measurement == "${measurement}"${fields})`,
  ]
  if (random.chance(0.35)) parts.push(`filter(fn: (r) => ${storageCondition(random, FIELDS[field ?? ''])})`)
  if (!field && random.chance(0.75)) {
    parts.push(
      random.pick([
        'schema.fieldsAsCols()',
        'pivot(rowKey: ["_time"], columnKey: ["_field"], valueColumn: "_value")',
      ]),
    )
    for (const name of ['_value', '_field']) columns.delete(name)
    for (const [name, type] of Object.entries(FIELDS)) columns.set(name, type)
  }
  return { text: parts.join(' |> '), pipeline: { random, columns, key: tags, intervals } }
}

function continued(text: string, pipeline: Pipeline, min: number, max: number): string {
  return [text, ...Array.from({ length: pipeline.random.int(min, max) }, () => step(pipeline))].join(' |> ')
}

function schemaQuery(random: Random): string {
  const predicate = `predicate: (r) => ${random.pick([storageCondition(random, 'float'), 'r._measurement == "m"', 'r._measurement != "m"'])}`
  const measurement = `measurement: "${random.pick(['m', 'slow', 'absent'])}"`
  const tag = `tag: "${random.pick(['site', 'room', '_field', '_measurement', 'absent'])}"`
  const [name, ...more] = random.pick([
    ['measurements'],
    ['tagKeys', predicate],
    ['tagValues', tag, predicate],
    ['tagValues', tag, predicate],
    ['tagValues', tag],
    ['fieldKeys', predicate],
    ['measurementTagKeys', measurement],
    ['measurementTagValues', measurement, tag],
    ['measurementFieldKeys', measurement],
  ])
  const range = random.pick([...DAYS.ranges, ...YEARS.ranges, 'start: 2001-01-01, stop: 2002-01-01'])
  return `schema.${name}(${[`bucket: ${BUCKET}`, ...more, range].join(', ')})`
}

function packageJoin(random: Random, measurement: string, field: () => string): string {
  const key = random.pick(['', 'columns: ["site"]'])
  const [left, right] = [field(), field()].map((name) => source(random, measurement, name))
  const [one, other] = [left!, right!].map(
    ({ text }) => `${text} |> keep(columns: ["_time", "_value", "site"]) |> group(${key})`,
  )
  const method = random.pick(['inner', 'left', 'right', 'full'])
  const on = random.pick(['l._time == r._time', 'r.site == l.site and l._time == r._time'])
  const as = random.pick([
    '{l with x: r._value}',
    '{r with x: l._value, y: exists l._value}',
    '{site: l.site, _time: r._time, _value: l._value}',
  ])
  const how = random.chance(0.3) ? `time(method: "${method}"` : `${method}(on: (l, r) => ${on}`
  return continued(
    `join.${how}, left: ${one!}, right: ${other!}, as: (l, r) => (${as}))`,
    left!.pipeline,
    0,
    1,
  )
}

function body(random: Random): string {
  const measurement = random.pick(['m', 'm', 'm', 'm', 'm', 'dense', 'slow'])
  const field = (): string => random.pick(['f', 'f', 'f', 'i', 'i', 'i', 'u', 's', 'b'])
  const { text, pipeline } = source(random, measurement, random.chance(0.8) ? field() : undefined)
  const kind = random.next()
  if (kind < 0.05) return schemaQuery(random)
  if (kind < 0.1) {
    const other = source(random, measurement, field()).text
    const on = random.pick(['"_time", "site"', '"site", "_time", "room"', '"_time"'])
    pipeline.columns.set('_value_a', pipeline.columns.get('_value') ?? 'float').delete('_value')
    return continued(`join(tables: {a: ${text}, b: ${other}}, on: [${on}])`, pipeline, 0, 1)
  }
  if (kind < 0.14) {
    // The inputs of a union race, so each gets a key of its own.
    const side = (name: string): string =>
      `data |> ${random.pick(['min()', 'last()', 'limit(n: 2)'])} |> set(key: "_measurement", value: "${name}")`
    return `data = ${text}\n${continued(`union(tables: [${side('a')}, ${side('b')}])`, pipeline, 0, 2)}`
  }
  if (kind < 0.18) return packageJoin(random, measurement, field)
  // A second result that cannot fail: of two errors, either could come first.
  if (kind < 0.21)
    return `data = ${text}\ndata |> yield(name: "raw")\ndata |> ${random.pick(['first(column: "_time")', 'tail(n: 2)', 'limit(n: 1)'])} |> yield(name: "some")`
  return continued(text, pipeline, 1, 4)
}

function query(random: Random): string {
  const text = `${random.chance(0.06) ? `option location = ${random.pick(LOCATIONS)}\n` : ''}${body(random)}`
  return [...PREAMBLE.filter(([use]) => text.includes(use)).map(([, line]) => line), text].join('\n')
}

export const flux: Language = {
  dataset,
  query,
  async send({ url, token, org, bucket }, text) {
    const response = await fetch(`${url}/api/v2/query?${new URLSearchParams({ org }).toString()}`, {
      method: 'POST',
      headers: { authorization: `Token ${token}`, 'content-type': 'application/json' },
      body: JSON.stringify({
        query: text.replaceAll(BUCKET, JSON.stringify(bucket)),
        now: '2024-03-12T00:00:00Z',
        dialect: { annotations: ['datatype', 'group', 'default'] },
      }),
    })
    return { status: response.status, body: await response.text() }
  },
  difference: responseDifference,
}
