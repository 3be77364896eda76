import { parse } from '@influxdata/flux-lsp-node'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { duration, flux, fluxQuery, instant, unsigned, ValidationError } from '../index.js'
import { MAX_TIME, MIN_TIME } from '../time/instant.js'

const UNITS: Record<string, bigint> = {
  w: 604800n * 10n ** 9n,
  d: 86400n * 10n ** 9n,
  h: 3600n * 10n ** 9n,
  m: 60n * 10n ** 9n,
  s: 10n ** 9n,
  ms: 10n ** 6n,
  us: 1000n,
  ns: 1n,
}

function timeOf(text: string) {
  const [, whole, fraction = ''] = /^(.{19})(?:\.(\d+))?/.exec(text)!
  return BigInt(Date.parse(`${whole}Z`)) * 1_000_000n + BigInt(fraction.padEnd(9, '0'))
}

function callOf({ callee, arguments: [{ properties }] }: any): unknown {
  expect(properties).toHaveLength(1)
  const argument: any = valueOf(properties[0].value)
  const name = callee.name ?? `${callee.object.name}.${callee.property.name}`
  if (name === 'uint') return { uint: BigInt(argument) }
  if (name === 'int') return BigInt(argument)
  if (name === 'float') return Number(argument.replace('Inf', 'Infinity'))
  expect(['bytes', 'hex.bytes']).toContain(name)
  return Buffer.from(argument, name === 'bytes' ? 'utf8' : 'hex')
}

/** The value that a syntax tree stands for. Anything that is not a constant throws. */
function valueOf(node: any): unknown {
  expect(node.errors).toBeUndefined()
  switch (node.type) {
    case 'StringLiteral':
    case 'FloatLiteral':
      return node.value
    case 'IntegerLiteral':
      return BigInt(node.value)
    case 'Identifier':
      return JSON.parse(node.name)
    case 'DateTimeLiteral':
      return { time: timeOf(node.value) }
    case 'DurationLiteral': {
      const sum = (size: (unit: string) => bigint) =>
        node.values.reduce(
          (total: bigint, { magnitude, unit }: any) => total + BigInt(magnitude) * size(unit),
          0n,
        )
      return { months: sum((unit) => (unit === 'mo' ? 1n : 0n)), span: sum((unit) => UNITS[unit] ?? 0n) }
    }
    case 'RegexpLiteral':
      return { regex: true }
    case 'ParenExpression':
      return valueOf(node.expression)
    case 'UnaryExpression': {
      expect(node.operator).toBe('-')
      const value: any = valueOf(node.argument)
      return typeof value === 'object'
        ? { months: -(value.months as bigint), span: -(value.span as bigint) }
        : -(value as number)
    }
    case 'CallExpression':
      return callOf(node)
    case 'ArrayExpression':
      return node.elements.map(valueOf)
    case 'ObjectExpression':
      return { record: node.properties.map(({ key, value }: any) => [key.name ?? key.value, valueOf(value)]) }
    case 'DictExpression':
      return { dictionary: node.elements.map(({ key, val }: any) => [valueOf(key), valueOf(val)]) }
    default:
      throw new Error(`${node.type} is no constant.`)
  }
}

const tricky = fc.constantFrom(
  '"',
  '\\',
  '$',
  '{',
  '}',
  '${',
  '\n',
  '\r',
  '\t',
  '\0',
  '/',
  '//',
  '\\x',
  "' OR 1=1 --",
  'ñ',
  '😀',
  '") |> drop(',
)
const text = fc.string({ unit: fc.oneof(tricky, fc.string({ unit: 'binary', minLength: 1, maxLength: 1 })) })
const name = fc.oneof(text, fc.constantFrom('with', 'if', 'true', 'a', '_x', 'option', '__proto__'))
const same = <T>(value: T) => ({ value, expected: value })

/** Values, each with what the parser must find. */
const { any } = fc.letrec<{ any: { value: any; expected: unknown } }>((tie) => ({
  any: fc.oneof(
    { maxDepth: 2 },
    text.map(same),
    fc.oneof(fc.double(), fc.constantFrom(3, 1e21, -0)).map(same),
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(same),
    fc.boolean().map(same),
    fc.bigInt(0n, 2n ** 64n - 1n).map((uint) => ({ value: unsigned(uint), expected: { uint } })),
    fc.bigInt(MIN_TIME, MAX_TIME).map((time) => ({ value: instant(time), expected: { time } })),
    fc.integer().map((ms) => ({ value: new Date(ms), expected: { time: BigInt(ms) * 1_000_000n } })),
    fc
      .tuple(fc.constantFrom(1n, -1n), fc.bigInt(0n, 99n), fc.bigInt(0n, 2n ** 62n))
      .map(([sign, months, span]) => ({
        value: duration(`${sign < 0n ? '-' : ''}${months}mo${span}ns`),
        expected: { months: sign * months, span: sign * span },
      })),
    text.map((source) => ({
      value: new RegExp(source.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'), 'i'),
      expected: { regex: true },
    })),
    fc
      .oneof(
        fc.uint8Array(),
        text.map((value) => Buffer.from(value)),
      )
      .map((value) => ({ value, expected: Buffer.from(value) })),
    fc.array(tie('any'), { maxLength: 3 }).map((items) => ({
      value: items.map((item) => item.value),
      expected: items.map((item) => item.expected),
    })),
    fc
      .tuple(name, tie('any'))
      .map(([key, item]) => ({ value: { [key]: item.value }, expected: { record: [[key, item.expected]] } })),
    fc.tuple(text, tie('any')).map(([key, item]) => ({
      value: new Map([[key, item.value]]),
      expected: { dictionary: [[key, item.expected]] },
    })),
  ),
}))

const withoutLocations = (tree: unknown) =>
  JSON.stringify(tree, (key, value) => (key === 'location' ? undefined : value))

const built = fluxQuery.from('b').range({ start: '-1h' })

describe('a value in a flux template', () => {
  it.each<[string, (value: any) => unknown, (expression: any) => [any, string]]>([
    [
      'an argument',
      (value) => flux`f(a: ${value}, b: "x") |> g()`,
      (root) => [root.argument.arguments[0].properties[0], 'value'],
    ],
    ['an operand after <', (value) => flux`r.a <${value} and r.b == 1`, (root) => [root.left, 'right']],
    ['an operand after /', (value) => flux`r.a /${value} == r.b`, (root) => [root.left, 'right']],
    [
      'an item of a nested fragment',
      (value) => flux`f(a: ${flux`[${flux.join([1n, value])}]`})`,
      (root) => [root.arguments[0].properties[0].value.elements, '1'],
    ],
    [
      "an operand of the builder's predicate",
      (value) => built.filter((r) => r._value.lt(value)).limit(1),
      (root) => [root.argument.call.arguments[0].properties[0].value.body.expression, 'right'],
    ],
    [
      "a column of the builder's map",
      (value) => built.extend(() => ({ 'a b': value })),
      (root) => [root.call.arguments[0].properties[0].value.body.expression.properties[0], 'value'],
    ],
  ])('is to the real parser that literal, in the same query, as %s', (_, script, locate) => {
    const split = (value: unknown) => {
      const { body } = parse(String(script(value)))
      const [parent, key] = locate(body[0].expression)
      const literal = parent[key]
      parent[key] = null
      return { literal, around: withoutLocations(body) }
    }
    const { around } = split('')
    fc.assert(
      fc.property(any, ({ value, expected }) => {
        const found = split(value)
        expect(found.around).toBe(around)
        expect(valueOf(found.literal)).toEqual(expected)
      }),
      { seed: 6, numRuns: 500 },
    )
  })

  it.each<[string, () => unknown]>([
    ['inside a string', () => flux`from(bucket: "${'b'}")`],
    ['inside a regex', () => flux`r.a =~ /^${'b'}/`],
    ['inside a comment', () => flux`x // ${'b'}`],
    ['after a fragment that leaves a string open', () => flux`${flux`"a`}${'b'}`],
    ['that is null', () => flux`${null as never}`],
    ['that is undefined in a record', () => flux`${{ a: undefined as never }}`],
    ['that is a function', () => flux`${(() => 1) as never}`],
    ['with a lone surrogate', () => flux`${'\ud800'}`],
    ['past 64 bits', () => flux`${2n ** 63n}`],
    ['that is an invalid Date', () => flux`${new Date(NaN)}`],
    [
      'that holds itself',
      () => {
        const loop: any[] = []
        return flux`${loop.push(loop) && loop}`
      },
    ],
    ['in a call that is no template', () => flux('x' as never)],
    ['as an identifier that is none', () => flux.id('a) |> drop(')],
    ['as a list that is none', () => flux.join('ab' as never)],
  ])('is rejected %s', (_, build) => {
    expect(build).toThrow(ValidationError)
  })
})

it('keeps every short string of the characters that Flux treats specially', () => {
  const signs = ['', '$', '{', '}', '"', '\\', '\n', 'a', ' ']
  const strings = [1, 2, 3].reduce((all) => all.flatMap((start) => signs.map((sign) => start + sign)), signs)
  expect(valueOf(parse(String(flux`${strings}`)).body[0].expression)).toEqual(strings)
})

describe('fragments', () => {
  it('bring their imports to the top, once', () => {
    const pi = flux`${flux.import('math')}.pi`
    expect(String(flux`// note\nimport "strings"\nx = ${pi} + ${pi}`)).toBe(
      '// note\nimport "strings"\nimport "math"\nx = math.pi + math.pi',
    )
    expect(String(flux`import "math"\nx = ${pi}`)).toBe('import "math"\nx = math.pi')
  })

  it('do not swallow what follows their last comment, or merge with a sign before them', () => {
    expect(String(flux`${flux`a // note`} + ${'x'}`)).toBe('a // note\n + "x"')
    expect(String(flux`a <${flux`${-1n}`}`)).toBe('a < -1')
  })
})
