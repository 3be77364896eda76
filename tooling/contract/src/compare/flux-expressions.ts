import { ROOMS, SITES, WORDS } from './flux-dataset.js'
import type { Random } from './random.js'

export type Type = 'float' | 'int' | 'uint' | 'string' | 'bool' | 'time'

/** The columns that the rows probably have. A wrong guess makes a query that fails, which is a test too. */
export type Columns = Map<string, Type>

export const LOCATIONS = [
  'timezone.location(name: "America/New_York")',
  'timezone.location(name: "Asia/Kolkata")',
  'timezone.location(name: "Europe/London")',
  'timezone.fixed(offset: -3h)',
  'timezone.fixed(offset: 5h30m)',
  'timezone.utc',
]

export function literal(random: Random, type: Type): string {
  const makers = {
    float: () => (random.int(-8, 60) / 4).toFixed(2),
    int: () => String(random.int(-2, 9)),
    uint: () => `uint(v: ${random.int(0, 9)})`,
    string: () => JSON.stringify(random.pick([...SITES, ...ROOMS, ...WORDS])),
    bool: () => String(random.chance(0.5)),
    time: () => `2024-03-10T${String(random.int(0, 23)).padStart(2, '0')}:00:00Z`,
  }
  return makers[type]()
}

/** An expression over the row `r`. */
export function expression(random: Random, columns: Columns, type: Type, depth = 2): string {
  const of = (inner: Type): string => expression(random, columns, inner, depth - 1)
  const names = [...columns].filter(([, found]) => found === type).map(([name]) => name)
  if (depth <= 0 || random.chance(0.2)) {
    if (names.length === 0 || random.chance(0.25)) return literal(random, type)
    const name = random.chance(0.02) ? 'absent' : random.pick(names)
    return /^\w+$/.test(name) && random.chance(0.8) ? `r.${name}` : `r[${JSON.stringify(name)}]`
  }
  const any = (): Type => random.pick([...columns.values(), 'int'])
  const number = (): Type => random.pick(['float', 'int', 'uint'])
  const location = (): string => (random.chance(0.5) ? `, location: ${random.pick(LOCATIONS)}` : '')
  const compared = (left: Type): string => {
    const right = ['float', 'int', 'uint'].includes(left) && random.chance(0.3) ? number() : left
    return `(${of(left)} ${random.pick(left === 'bool' ? ['=='] : ['==', '!=', '<', '<=', '>', '>='])} ${of(right)})`
  }
  const makers: Record<Type, (() => string)[]> = {
    float: [
      () => `(${of('float')} ${random.pick(['+', '-', '*'])} ${of('float')})`,
      () => `(${of('float')} ${random.pick(['/', '%', '^'])} ${random.pick(['2.0', '4.0', '0.0'])})`,
      () => `float(v: ${of(random.pick(['int', 'uint', 'bool', 'float']))})`,
      () =>
        `math.${random.pick(['abs', 'floor', 'ceil', 'round', 'trunc', 'roundtoeven', 'sqrt'])}(x: ${of('float')})`,
      () =>
        `math.${random.pick(['mMax', 'mMin', 'mod', 'dim', 'copysign'])}(x: ${of('float')}, y: ${of('float')})`,
      () => `(-${of('float').replace(/^-/, '')})`,
    ],
    int: [
      () => `(${of('int')} ${random.pick(['+', '-', '*', '/', '%'])} ${of('int')})`,
      () => `int(v: ${of(random.pick(['float', 'uint', 'bool', 'time']))})`,
      () => `strings.strlen(v: ${of('string')})`,
      () =>
        `strings.${random.pick(['index', 'lastIndex', 'countStr'])}(v: ${of('string')}, substr: ${random.pick(['"l"', '"a"', '""'])})`,
      () =>
        `date.${random.pick('year quarter month week yearDay monthDay weekDay hour minute'.split(' '))}(t: ${of('time')}${location()})`,
      () => `date.${random.pick(['second', 'millisecond', 'microsecond', 'nanosecond'])}(t: ${of('time')})`,
      () => `dict.get(dict: ["oslo": 1, "lab": 2], key: ${of('string')}, default: -1)`,
      () => `length(arr: strings.split(v: ${of('string')}, t: ${random.pick(['" "', '""', '"a"'])}))`,
    ],
    uint: [
      () => `(${of('uint')} ${random.pick(['+', '-', '*', '/', '%'])} ${of('uint')})`,
      () => `uint(v: ${of(random.pick(['float', 'int', 'bool']))})`,
    ],
    string: [
      () => `(${of('string')} + ${of('string')})`,
      () => `string(v: ${of(random.pick(['int', 'uint', 'bool', 'time', 'string']))})`,
      () => `"<\${${of(random.pick(['int', 'bool', 'time', 'string']))}}>"`,
      () => `strings.${random.pick(['toUpper', 'toLower', 'trimSpace'])}(v: ${of('string')})`,
      () => `strings.${random.pick(['trim', 'trimLeft', 'trimRight'])}(v: ${of('string')}, cutset: "ob ")`,
      () => `strings.substring(v: ${of('string')}, start: ${random.int(-1, 3)}, end: ${random.int(0, 6)})`,
      () =>
        `strings.replace(v: ${of('string')}, t: ${random.pick(['"l"', '"o"', '""'])}, u: "_", i: ${random.int(-1, 2)})`,
      () =>
        `regexp.replaceAllString(r: ${random.pick(['/(l+)/', '/a*/', '/^(.)/'])}, v: ${of('string')}, t: "[$1]")`,
      () => `string(v: duration(v: ${of('int')} * 45000000001))`,
    ],
    bool: [
      () => compared(any()),
      () => compared(any()),
      () => compared(columns.get('_value') ?? any()),
      () => `(${of('bool')} ${random.pick(['and', 'or'])} ${of('bool')})`,
      () => `(not ${of('bool')})`,
      () => `(exists r[${JSON.stringify(random.pick([...columns.keys(), 'absent']))}])`,
      () =>
        `(${of('string')} ${random.pick(['=~', '!~'])} ${random.pick(['/^[a-l]/', '/o$/', '/^$/', '/(?i)X/'])})`,
      () => `contains(value: ${of('string')}, set: [${literal(random, 'string')}, "oslo", "lab"])`,
      () => `strings.hasPrefix(v: ${of('string')}, prefix: "o")`,
    ],
    time: [
      () =>
        `date.truncate(t: ${of('time')}, unit: ${random.pick(['1h', '1d', '1w', '1mo', '1y', '7m'])}${location()})`,
      () => `date.add(d: ${random.pick(['90m', '-1d', '1mo', '1d'])}, to: ${of('time')}${location()})`,
      () => `date.sub(d: ${random.pick(['5h', '1y', '1d'])}, from: ${of('time')}${location()})`,
      () => `time(v: int(v: ${of('time')}) + 1500000000)`,
    ],
  }
  return random.pick([...makers[type], () => `(if ${of('bool')} then ${of(type)} else ${of(type)})`])()
}

/** A condition of the kind that storage can evaluate, or one close to it. */
export function storageCondition(random: Random, valueType: Type | undefined, depth = 1): string {
  if (depth > 0 && random.chance(0.35)) {
    const side = (): string => storageCondition(random, valueType, depth - 1)
    return `(${side()} ${random.pick(['and', 'or', 'or'])} ${side()})`
  }
  const [tag, values] = random.pick([
    ['site', SITES],
    ['room', ROOMS],
  ] as const)
  const value = (): string => {
    const type =
      valueType && random.chance(0.8) ? valueType : random.pick(['float', 'int', 'string'] as const)
    return `r._value ${random.pick(['==', '!=', '<', '<=', '>', '>='])} ${literal(random, type)}`
  }
  return random.pick([
    () => `r.${tag} ${random.pick(['==', '!='])} ${JSON.stringify(random.pick([...values, '']))}`,
    () =>
      `r["${tag}"] ${random.pick(['=~', '!~'])} ${random.pick(['/^[a-l]/', '/^(x|lab)$/', '/^$/', '/.*/', '/o/'])}`,
    () => `${random.pick(['', 'not '])}exists r.${tag}`,
    () => `r.${tag} == names.${random.pick(['a', 'b'])}`,
    () => `r._field ${random.pick(['==', '!='])} "${random.pick(['f', 'i', 's'])}"`,
    value,
  ])()
}
