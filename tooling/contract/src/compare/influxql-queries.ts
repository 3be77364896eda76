import type { Random } from './random.js'

/** Two days that hold the edge of a shard, and the night in which New York's clocks go forward. */
const START = Date.parse('2024-03-10T00:00:00Z')
const STEP = 30 * 60_000
const STEPS = 96

const NUMBERS = ['f', 'f', 'g', 'i', 'i', 'u', 'mixed']
const FIELDS = [...NUMBERS, 's', 'b']
const TAGS = ['site', 'room']
const TAG_VALUES = ['a', 'b', 'c d', 'é', '']
const SIMPLE = ['count', 'sum', 'mean', 'median', 'mode', 'stddev', 'spread', 'min', 'max', 'first', 'last']
const STEPPED = [
  'derivative',
  'non_negative_derivative',
  'difference',
  'non_negative_difference',
  'cumulative_sum',
  'elapsed',
  'moving_average',
]
const MATH = ['abs', 'floor', 'ceil', 'round', 'sqrt', 'ln', 'log2', 'log10', 'sin', 'cos', 'atan', 'asin']
const COMPARISONS = ['=', '!=', '<', '<=', '>', '>=']

/** Sparse series with equal times and equal values. Floats are quarters, so that their sums are exact. */
export function dataset(random: Random): string {
  const lines: string[] = []
  const series = [
    'm,site=a,room=a',
    'm,site=a,room=b',
    'm,site=b,room=a',
    'm,site=c\\ d',
    'm,room=é',
    'n,site=a',
    'n,site=b,rack=1',
    'n',
  ]
  for (const key of series) {
    const density = random.pick([0.05, 0.15, 0.4])
    for (let step = 0; step < STEPS; step++) {
      if (!random.chance(density)) continue
      const fields = [
        `f=${random.int(-20, 60) / 4}`,
        `g=${random.int(1, 9999) / 4}`,
        `i=${random.int(-5, 12)}i`,
        `u=${random.int(0, 20)}u`,
        `s="${random.pick(['x', 'y', 'x y', '', 'Z<'])}"`,
        `b=${String(random.chance(0.5))}`,
        `mixed=${random.int(0, 9)}${step < STEPS / 2 ? 'i' : '.5'}`,
      ]
      const jitter = random.chance(0.3) ? random.int(1, 600) * 1000 : 0
      lines.push(`${key} ${random.some(fields, 2, 7).join(',')} ${START + step * STEP + jitter}000000`)
    }
  }
  return lines.join('\n')
}

/** Writes random statements, most of them valid. */
export class StatementWriter {
  constructor(private readonly random: Random) {}

  query(): string {
    const statement = (): string => (this.random.chance(0.1) ? this.show() : this.select(2).text)
    return this.random.chance(0.04) ? `${statement()}; ${statement()}` : statement()
  }

  private maybe(probability: number, text: () => string): string {
    return this.random.chance(probability) ? text() : ''
  }

  private oneOf(...choices: (() => string)[]): string {
    return this.random.pick(choices)()
  }

  private name(names: readonly string[]): string {
    const { random } = this
    const name = random.chance(0.04) ? random.pick([...FIELDS, ...TAGS, 'absent']) : random.pick(names)
    return (
      name +
      this.maybe(0.1, () => `::${random.pick(['field', 'field', 'float', 'integer', 'unsigned', 'tag'])}`)
    )
  }

  private number(): string {
    return String(this.random.chance(0.6) ? this.random.int(-2, 9) : this.random.int(-8, 40) / 4 + 0.125)
  }

  private time(step: number): string {
    const time = START + step * STEP + this.random.pick([0, 0, 0, 420_000])
    const text = new Date(time).toISOString()
    return this.random.pick([
      `'${text}'`,
      `${time}000000`,
      `${time}ms`,
      `'${text.slice(0, 19).replace('T', ' ')}'`,
      `'${text}' - 1h`,
    ])
  }

  private range(isClosed: boolean): string[] {
    const { random } = this
    const start = random.int(-4, 50)
    const lower = `time ${random.pick(['>', '>='])} ${this.time(start)}`
    const upper = `time ${random.pick(['<', '<='])} ${this.time(start + random.int(4, 70))}`
    if (isClosed) return random.chance(0.93) ? [lower, upper] : [upper]
    return random.some([lower, upper], 0, 2)
  }

  private tagTest(): string {
    const { random } = this
    const tag = random.pick([...TAGS, ...TAGS, 'rack'])
    return this.oneOf(
      () => `${tag} ${random.pick(['=', '=', '!=', '<>'])} '${random.pick(TAG_VALUES)}'`,
      () =>
        `${tag} ${random.pick(['=~', '!~'])} /${random.pick(['a', '^(a|b)$', '(?i)B', '^$', '.', '.*', '\\s'])}/`,
    )
  }

  private test(numbers: readonly string[]): string {
    const { random } = this
    const comparison = random.pick(COMPARISONS)
    return this.oneOf(
      () => this.tagTest(),
      () => this.tagTest(),
      () =>
        `${this.name(TAGS)} ${comparison} ${random.chance(0.8) ? `'${random.pick(TAG_VALUES)}'` : this.name(TAGS)}`,
      () => `${this.name(numbers)} ${comparison} ${this.number()}`,
      () => `${this.number()} ${comparison} ${this.name(numbers)}`,
      () =>
        `${this.arithmetic(() => this.name(numbers))} ${comparison} ${random.chance(0.5) ? this.name(numbers) : this.number()}`,
      () => `${this.name(['s'])} ${random.pick(["= 'x'", "!= 'x'", "= ''", "> 'x'", '=~ /^x/', '!~ /y/'])}`,
      () => `${this.name(['b'])} ${random.pick(['=', '!='])} ${random.pick(['true', 'false'])}`,
    )
  }

  private condition(test: () => string, depth: number): string {
    if (depth === 0 || this.random.chance(0.5)) return test()
    return `(${this.condition(test, depth - 1)} ${this.random.pick(['AND', 'OR', 'OR'])} ${this.condition(test, depth - 1)})`
  }

  private arithmetic(operand: () => string, operators = ['+', '-', '*', '/', '%']): string {
    const { random } = this
    const operator = random.chance(0.05) ? random.pick(['&', '|', '^']) : random.pick(operators)
    return this.oneOf(
      () => `${operand()} ${operator} ${this.number()}`,
      () => `${operand()} ${operator} ${operand()}`,
      () => `(${this.number()} - ${operand()}) ${operator} (1 + 2)`,
      () => `-${operand()}`,
      () => `${random.pick(MATH)}(${operand()})`,
      () => `${random.pick(['pow', 'atan2'])}(${operand()}, 2)`,
    )
  }

  private aggregate(numbers: readonly string[], functions = SIMPLE): string {
    const { random } = this
    if (random.chance(0.08))
      return `percentile(${this.name(numbers)}, ${random.pick([0, 10, 50, 75.5, 95, 100])})`
    if (random.chance(0.05)) return `count(distinct(${this.name([...numbers, 's'])}))`
    return `${random.pick(functions)}(${this.name(random.chance(0.15) ? [...numbers, 's', 'b'] : numbers)})`
  }

  private stepped(input: string): string {
    const name = this.random.pick(STEPPED)
    if (name === 'moving_average') return `${name}(${input}, ${this.random.int(2, 4)})`
    return `${name}(${input}${this.maybe(/derivative|elapsed/.test(name) ? 0.6 : 0, () => `, ${this.random.pick(['1m', '1h'])}`)})`
  }

  /**
   * Fields for a query with or without windows. Functions that are sensitive to float noise get only exact sums as
   * input.
   */
  private fields(numbers: readonly string[], hasWindows: boolean, isInner: boolean): string[] {
    const { random } = this
    const several = (field: () => string): string[] => Array.from({ length: random.int(1, 3) }, field)
    const raw = (): string => this.name([...numbers, ...numbers, 's', 'b', ...TAGS])
    const exact = (): string =>
      this.aggregate(
        numbers,
        SIMPLE.filter((name) => name !== 'mean' && name !== 'stddev'),
      )
    const aggregate = (): string => (isInner ? exact() : this.aggregate(numbers))
    const forms = [
      () => several(aggregate),
      () => several(aggregate),
      () => [this.arithmetic(exact), ...random.some([aggregate()], 0, 1)],
      () => [`${random.pick(['min', 'max', 'first', 'last'])}(${this.name(numbers)})`, ...several(raw)],
      () => [
        `${random.pick(['top', 'bottom'])}(${this.name(numbers)}, ${this.maybe(0.4, () => `${random.pick(TAGS)}, `)}${random.int(1, 3)})`,
        ...random.some([raw()], 0, 1),
      ],
      () => several(() => this.stepped(hasWindows ? exact() : this.name(numbers))),
      () => [`distinct(${this.name([...numbers, 's', 'b'])})`],
      () => [
        `${random.pick(['count', 'sum', 'max', 'last', 'median'])}(${random.pick(['*', '/^[fi]/', '*::field'])})`,
      ],
    ]
    const rawForms = [
      () => several(raw),
      () => several(raw),
      () => [random.pick(['*', '*::field', '/[fis]/', '*::tag, f'])],
      () => several(() => this.arithmetic(() => this.name(numbers))),
    ]
    return random.pick(hasWindows && random.chance(0.98) ? forms : [...forms, ...rawForms, ...rawForms])()
  }

  private select(depth: number, order?: string): { text: string; numbers: string[] } {
    const { random } = this
    const isInner = order !== undefined
    const direction = order ?? this.maybe(0.25, () => ' ORDER BY time DESC')
    const inner = depth > 0 && random.chance(0.22) ? this.select(depth - 1, direction) : undefined
    const source = inner ? `(${inner.text})` : random.pick(['m', 'm', 'm', 'm', 'n', 'm, n', '/^[mn]$/'])
    const numbers = inner?.numbers ?? NUMBERS
    const hasWindows = random.chance(0.4)
    // The server closes the series of an integral in no fixed order, which would decide what a limit keeps.
    const isIntegral = !isInner && random.chance(0.03)
    const fields = isIntegral
      ? [`integral(${this.name(numbers)}${this.maybe(0.5, () => ', 1h')})`]
      : this.fields(numbers, hasWindows, isInner)
    const aliases = fields.map((field, index) =>
      !/\*(?! )|\/\S/.test(field) && random.chance(isInner ? 0.95 : 0.2) ? `v${index}` : '',
    )

    const filter = random.chance(0.45) ? [this.condition(() => this.test(numbers), 2)] : []
    const conditions = [...this.range(hasWindows), ...filter]
    const interval =
      random.pick(['1h', '90m', '3h', '7h', '1d', '1w']) +
      this.maybe(0.25, () => `, ${random.pick(['15m', '-1h', '26h'])}`)
    const tags = random.chance(0.5)
      ? []
      : random.pick([['site'], ['room'], ['site', 'room'], ['*'], ['/^r/'], ['absent']])
    const dimensions = [...(hasWindows ? [`time(${interval})`] : []), ...tags]
    const isBounded = conditions.some((condition) => condition.startsWith('time >'))
    const fill =
      hasWindows && !isBounded && interval.includes(',')
        ? ' fill(none)'
        : this.maybe(
            hasWindows ? 0.6 : 0.04,
            () => ` fill(${random.pick(['none', 'null', 'previous', 'linear', '0', '-1.5', '7'])})`,
          )
    const text = [
      `SELECT ${fields.map((field, index) => field + (aliases[index] ? ` AS ${aliases[index]}` : '')).join(', ')} FROM ${source}`,
      conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '',
      dimensions.length > 0 ? ` GROUP BY ${dimensions.join(', ')}` : '',
      fill,
      isInner && random.chance(0.5) ? '' : direction,
      this.maybe(isIntegral ? 0 : 0.25, () => ` LIMIT ${random.int(1, 9)}`),
      this.maybe(isIntegral ? 0 : 0.1, () => ` OFFSET ${random.int(1, 4)}`),
      this.maybe(0.07, () => ` SLIMIT ${random.int(1, 3)}${this.maybe(0.5, () => ' SOFFSET 1')}`),
      this.maybe(
        isBounded ? 0.2 : 0,
        () => ` tz('${random.pick(['America/New_York', 'Asia/Kolkata', 'Europe/Berlin'])}')`,
      ),
    ].join('')
    const named = aliases.filter(Boolean)
    return { text, numbers: named.length > 0 ? named : NUMBERS }
  }

  private show(): string {
    const { random } = this
    const from = this.maybe(0.6, () => ` FROM ${random.pick(['m', 'n', 'n, m', '/./', 'absent'])}`)
    const where = this.maybe(0.5, () => ` WHERE ${this.condition(() => this.tagTest(), 1)}`)
    const timed =
      where + this.maybe(0.3, () => `${where ? ' AND' : ' WHERE'} time > ${this.time(random.int(0, STEPS))}`)
    const keys = random.pick(['= site', '!= site', 'IN (room, rack)', '=~ /^r/', '!~ /^r/'])
    const statement = random.pick([
      `MEASUREMENTS${this.maybe(0.4, () => ` WITH MEASUREMENT ${random.pick(['= m', '=~ /n/'])}`)}${where}`,
      `SERIES${from}${where}`,
      `FIELD KEYS${from}`,
      `TAG KEYS${from}${timed}`,
      `TAG VALUES${from} WITH KEY ${keys}${timed}`,
    ])
    return `SHOW ${statement}${this.maybe(0.3, () => ` LIMIT ${random.int(1, 4)}`)}${this.maybe(0.2, () => ' OFFSET 1')}`
  }
}
