import {
  type Columns,
  expression,
  literal,
  LOCATIONS,
  storageCondition,
  type Type,
} from './flux-expressions.js'
import type { Random } from './random.js'

/** What is known of a pipeline's tables so far. Each step updates it. */
export interface Pipeline {
  readonly random: Random
  readonly columns: Columns
  key: string[]
  /** Window lengths that suit the range. */
  readonly intervals: readonly string[]
}

const TYPES: Type[] = ['float', 'int', 'uint', 'string', 'bool', 'time']
const NUMBERS: Type[] = ['float', 'int', 'uint']

function list(names: readonly string[]): string {
  return `[${names.map((name) => JSON.stringify(name)).join(', ')}]`
}

/** A call with the required arguments, and now and then each of the others. */
function call({ random }: Pipeline, name: string, required: string[], optional: string[] = []): string {
  return `${name}(${[...required, ...optional.filter(() => random.chance(0.3))].filter(Boolean).join(', ')})`
}

function anyColumn({ random, columns }: Pipeline): string {
  return random.chance(0.03) || columns.size === 0 ? 'absent' : random.pick([...columns.keys()])
}

function valueColumn(pipeline: Pipeline): string {
  const { random, columns, key } = pipeline
  if (columns.has('_value') && random.chance(0.93)) return '_value'
  const numeric = [...columns].filter(([name, type]) => NUMBERS.includes(type) && !key.includes(name))
  return numeric.length > 0 ? random.pick(numeric)[0] : anyColumn(pipeline)
}

const columnArgument = (name: string): string => (name === '_value' ? '' : `column: ${JSON.stringify(name)}`)
const columnsArgument = (name: string): string => (name === '_value' ? '' : `columns: ${list([name])}`)

function leaveKeyAnd({ columns, key }: Pipeline, added: [string, Type][]): void {
  for (const name of columns.keys()) if (!key.includes(name)) columns.delete(name)
  for (const [name, type] of added) columns.set(name, type)
}

function reduced(pipeline: Pipeline, name: string, column: string): void {
  const type = pipeline.columns.get(column) ?? 'float'
  if (['first', 'last', 'min', 'max'].includes(name)) return
  const listed = name === 'mode' || name === 'distinct'
  const result = name === 'count' ? 'int' : listed || name === 'sum' || name === 'spread' ? type : 'float'
  leaveKeyAnd(pipeline, [[listed ? '_value' : column, result]])
}

const REDUCERS = 'mean sum count min max first last'.split(' ')

function quantileArguments({ random }: Pipeline): string[] {
  const method = random.pick(['', 'method: "exact_mean"', 'method: "exact_selector"', 'compression: 5.0'])
  return [`q: ${random.pick(['0.0', '0.25', '0.5', '0.9', '0.99', '1.0'])}`, method]
}

function spacing({ random, intervals }: Pipeline): [string[], string[]] {
  const optional = [
    `offset: ${random.pick(['20m', '-1h', '6h', '3d', '-90m'])}`,
    `createEmpty: ${String(random.chance(0.5))}`,
    `location: ${random.pick(LOCATIONS)}`,
    random.chance(0.4) ? `period: ${random.pick(intervals)}` : '',
  ]
  return [[`every: ${random.pick(intervals)}`], optional]
}

function aggregateWindow(pipeline: Pipeline): string {
  const { random } = pipeline
  const column = valueColumn(pipeline)
  const name = random.pick([...REDUCERS, ...REDUCERS, 'median', 'stddev', 'spread', 'quantile'])
  const [required, optional] = spacing(pipeline)
  const quantile = call(pipeline, 'quantile', ['column: column', ...quantileArguments(pipeline)])
  const fn = name === 'quantile' ? `(column, tables=<-) => tables |> ${quantile}` : name
  reduced(pipeline, name, column)
  pipeline.columns.set('_time', 'time')
  const more = ['timeSrc: "_start"', random.chance(0.1) ? 'timeDst: "at"' : '']
  return call(
    pipeline,
    'aggregateWindow',
    [...required, `fn: ${fn}`, columnArgument(column)],
    [...optional, ...more],
  )
}

function reducer(pipeline: Pipeline): string {
  const { random } = pipeline
  const name = random.pick([
    ...REDUCERS,
    ...REDUCERS,
    ...'median quantile stddev spread mode distinct integral'.split(' '),
  ])
  const column = name === 'distinct' && random.chance(0.5) ? anyColumn(pipeline) : valueColumn(pipeline)
  const optional: Record<string, string[]> = {
    stddev: ['mode: "population"'],
    integral: ['unit: 1h', 'interpolate: "linear"'],
    median: ['method: "exact_selector"'],
  }
  reduced(pipeline, name, column)
  const required = name === 'quantile' ? quantileArguments(pipeline) : []
  return call(pipeline, name, [...required, columnArgument(column)], optional[name])
}

function group(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const usual = ['site', 'room', '_field', '_measurement'].filter((name) => columns.has(name))
  const names = random.chance(0.85) ? random.some(usual, 0, 2) : [anyColumn(pipeline)]
  if (random.chance(0.12)) {
    const others = [
      ...new Set([...names, '_time', '_value', ...[...columns.keys()].filter((name) => name.length === 1)]),
    ]
    pipeline.key = [...columns.keys()].filter((name) => !others.includes(name))
    return `group(columns: ${list(others)}, mode: "except")`
  }
  pipeline.key = names
  return `group(${names.length > 0 ? `columns: ${list(names)}` : ''})`
}

function pivot(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const type = columns.get('_value') ?? 'float'
  const by = random.chance(0.7) ? ['_field'] : random.some(['site', '_measurement', '_field'], 1, 2)
  const rowKey = random.chance(0.85) ? ['_time'] : ['_time', 'room']
  pipeline.key = pipeline.key.filter((name) => !by.includes(name))
  const fields: [string, Type][] = [
    ['f', 'float'],
    ['i', 'int'],
  ]
  leaveKeyAnd(pipeline, [
    ['_time', 'time'],
    ...(by.join() === '_field' ? fields : [['oslo', type] as [string, Type]]),
  ])
  return `pivot(rowKey: ${list(rowKey)}, columnKey: ${list(by)}, valueColumn: "_value")`
}

function map(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const targets = random.some(['_value', '_value', 'x', 'y', 'site'], 1, 2)
  const made = [...new Set(targets)].map((name) => {
    const type = name === 'site' ? 'string' : random.pick(name === '_value' ? NUMBERS : TYPES)
    return { name, type, text: `${name}: ${expression(random, columns, type)}` }
  })
  const extended = random.chance(0.85)
  if (!extended) for (const name of columns.keys()) if (name !== '_time') columns.delete(name)
  for (const { name, type } of made) columns.set(name, type)
  return `map(fn: (r) => ({${extended ? 'r with ' : '_time: r._time, '}${made.map(({ text }) => text).join(', ')}}))`
}

function reshape(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const name = anyColumn(pipeline)
  const type = columns.get(name) ?? 'string'
  const choice = random.int(0, 6)
  if (choice === 0) {
    const kept = [...columns.keys()].filter((one) =>
      random.chance(one === '_time' || one === '_value' ? 0.9 : 0.5),
    )
    for (const one of columns.keys()) if (!kept.includes(one)) columns.delete(one)
    return `keep(columns: ${list(kept)})`
  }
  if (choice === 1)
    return columns.delete(name) ? `drop(columns: ${list([name])})` : 'drop(fn: (column) => column =~ /^_st/)'
  if (choice === 2)
    return `set(key: "${random.pick(['site', 'note', '_field', '_measurement'])}", value: "z")`
  if (choice === 3) return 'rename(fn: (column) => if column == "room" then "place" else column)'
  const target = random.pick(['x', 'y', 'x', '_time', 'site'])
  columns.set(target, type)
  if (choice > 4) return `duplicate(column: ${JSON.stringify(name)}, as: "${target}")`
  columns.delete(name)
  return `rename(columns: {${JSON.stringify(name)}: "${target}"})`
}

function successive(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const column = valueColumn(pipeline)
  const test = (): string => `fn: (r) => ${expression(random, columns, 'bool', 1)}`
  const floats = (text: string): string => (columns.set(column, 'float'), text)
  return random.pick([
    () =>
      floats(
        call(
          pipeline,
          'derivative',
          [columnsArgument(column)],
          ['unit: 1h', 'nonNegative: true', 'initialZero: true'],
        ),
      ),
    () =>
      call(
        pipeline,
        'difference',
        [columnsArgument(column)],
        ['nonNegative: true', 'keepFirst: true', 'initialZero: true'],
      ),
    () => call(pipeline, random.pick(['increase', 'cumulativeSum']), [columnsArgument(column)]),
    () => floats(`${random.pick(['movingAverage', 'exponentialMovingAverage'])}(n: ${random.int(1, 4)})`),
    () => `hourSelection(start: ${random.int(0, 23)}, stop: ${random.int(0, 23)})`,
    () => {
      leaveKeyAnd(pipeline, [['_value', 'float']])
      return 'timeWeightedAvg(unit: 1m)'
    },
    () => {
      const by = random.some(['site', 'room', '_field'], 0, 2)
      pipeline.key = [...by, '_start', '_stop']
      leaveKeyAnd(pipeline, [
        ['_time', 'time'],
        ['_value', 'float'],
      ])
      return `aggregate.rate(every: ${random.pick(pipeline.intervals)}, groupColumns: ${list(by)})`
    },
    () =>
      floats(
        `timedMovingAverage(every: ${random.pick(pipeline.intervals)}, period: ${random.pick(pipeline.intervals)})`,
      ),
    () => call(pipeline, 'elapsed', [], ['unit: 1m', 'columnName: "gap"']),
    () => call(pipeline, 'stateCount', [test()], ['column: "run"']),
    () => call(pipeline, 'stateDuration', [test()], ['unit: 1m']),
    () => `interpolate.linear(every: ${pipeline.intervals[0]!})`,
  ])()
}

function arrange(pipeline: Pipeline): string {
  const { random } = pipeline
  const by = (): string => `columns: ${list([...new Set([anyColumn(pipeline), anyColumn(pipeline)])])}`
  const count = `n: ${random.int(0, 6)}`
  return random.pick([
    () => call(pipeline, 'sort', [], [by(), 'desc: true']),
    () => call(pipeline, 'sort', [by()], ['desc: true']),
    () => 'sort(columns: ["_time"])',
    () => call(pipeline, random.pick(['limit', 'tail']), [count], [`offset: ${random.int(0, 4)}`]),
    () => call(pipeline, random.pick(['top', 'bottom']), [count], [by()]),
    () => call(pipeline, 'unique', [columnArgument(anyColumn(pipeline))]),
    () =>
      call(
        pipeline,
        random.pick(['highestMax', 'lowestAverage', 'highestCurrent']),
        [count],
        ['groupColumns: ["site"]'],
      ),
  ])()
}

function other(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const column = valueColumn(pipeline)
  const type = columns.get(column) ?? 'float'
  return random.pick([
    () => call(pipeline, 'fill', [`value: ${literal(random, type)}`, columnArgument(column)]),
    () => call(pipeline, 'fill', ['usePrevious: true', columnArgument(column)]),
    () => `fill(column: "room", value: "none")`,
    () =>
      call(
        pipeline,
        'timeShift',
        [`duration: ${random.pick(['1h', '-45m', '1mo'])}`],
        ['columns: ["_time"]'],
      ),
    () =>
      `range(start: 2024-03-10T0${random.int(0, 9)}:00:00Z, stop: ${random.pick(['-1d', '2024-03-10T20:00:00Z'])})`,
    () => `truncateTimeColumn(unit: ${random.pick(pipeline.intervals)})`,
    () => {
      const name = random.pick(['Float', 'Float', 'Int', 'UInt', 'String', 'Bool', 'Time'])
      columns.set('_value', name.toLowerCase() as Type)
      return `to${name}()`
    },
    () => {
      const sum = `sum: accumulator.sum + ${expression(random, columns, type, 1)}`
      leaveKeyAnd(pipeline, [
        ['n', 'int'],
        ['sum', type],
      ])
      return `reduce(identity: {n: 0, sum: ${literal(random, type)}}, fn: (r, accumulator) => ({n: accumulator.n + 1, ${sum}}))`
    },
    () => {
      const name = anyColumn(pipeline)
      pipeline.key = [...pipeline.key, name]
      return `experimental.group(columns: ${list([name])}, mode: "extend")`
    },
    () => {
      leaveKeyAnd(pipeline, [['_value', 'float']])
      const counts = call(
        pipeline,
        'histogram',
        ['bins: linearBins(start: -10.0, width: 7.5, count: 6)'],
        ['normalize: true'],
      )
      return random.chance(0.5) ? counts : `${counts} |> histogramQuantile(quantile: 0.75)`
    },
    () => (random.chance(0.5) ? 'scaled()' : `scaled(by: 0.5)`),
  ])()
}

function filter(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const test = random.chance(0.5)
    ? storageCondition(random, columns.get('_value'))
    : expression(random, columns, 'bool')
  return call(pipeline, 'filter', [`fn: (r) => ${test}`], [random.chance(0.4) ? 'onEmpty: "keep"' : ''])
}

function window(pipeline: Pipeline): string {
  pipeline.key = [...pipeline.key, '_start', '_stop']
  const text = call(pipeline, 'window', ...spacing(pipeline))
  return pipeline.random.chance(0.7) ? `${text} |> ${reducer(pipeline)}` : text
}

/** One more call for the pipeline. Those that need times are rare once the times are gone. */
export function step(pipeline: Pipeline): string {
  const { random, columns } = pipeline
  const timed =
    columns.has('_time') || random.chance(0.05)
      ? [aggregateWindow, aggregateWindow, window, successive, successive]
      : []
  const pivots = columns.has('_time') && columns.has('_value') ? [pivot] : []
  return random.pick([
    ...timed,
    ...pivots,
    reducer,
    reducer,
    group,
    group,
    map,
    map,
    reshape,
    arrange,
    arrange,
    other,
    filter,
  ])(pipeline)
}
