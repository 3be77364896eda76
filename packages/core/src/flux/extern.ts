import { durationUnits } from '../time/duration.js'
import { formatRfc3339 } from '../time/instant.js'
import { asUtf8, HEX_PACKAGE, nonFiniteName } from './literal-text.js'
import type { Literal } from './literal.js'

/** A node of Flux's syntax tree, as `extern` takes it. */
type Node = { readonly type: string } & Readonly<Record<string, unknown>>

const identifier = (name: string): Node => ({ type: 'Identifier', name })
const string = (value: string): Node => ({ type: 'StringLiteral', value })
const negated = (argument: Node): Node => ({ type: 'UnaryExpression', operator: '-', argument })
const member = (object: string, name: string): Node => ({
  type: 'MemberExpression',
  object: identifier(object),
  property: identifier(name),
})
const record = (entries: readonly (readonly [Node, Node])[]): Node => ({
  type: 'ObjectExpression',
  properties: entries.map(([key, value]) => ({ type: 'Property', key, value })),
})
const converted = (callee: Node, text: string): Node => ({
  type: 'CallExpression',
  callee,
  arguments: [record([[identifier('v'), string(text)]])],
})

function toNode(literal: Literal, imports: Set<string>): Node {
  const inner = (item: Literal): Node => toNode(item, imports)
  switch (literal.kind) {
    case 'string':
      return string(literal.value)
    case 'regex':
      return { type: 'RegexpLiteral', value: literal.value }
    case 'int':
      return { type: 'IntegerLiteral', value: String(literal.value) }
    case 'uint':
      return { type: 'UnsignedIntegerLiteral', value: String(literal.value) }
    case 'float': {
      const { value } = literal
      if (!Number.isFinite(value)) return converted(identifier('float'), nonFiniteName(value))
      // The server's JSON parser can be off by one bit on a long number, whereas Flux's float() is exact.
      const isShort = /^-?[\d.]{1,15}$/.test(String(value)) && !Object.is(value, -0)
      return isShort
        ? { type: 'FloatLiteral', value }
        : converted(identifier('float'), value === 0 ? '-0' : String(value))
    }
    case 'bool':
      return { type: 'BooleanLiteral', value: literal.value }
    case 'time':
      return { type: 'DateTimeLiteral', value: formatRfc3339(literal.value) }
    case 'duration': {
      const values = durationUnits(literal.value).map(({ magnitude, unit }) => ({
        magnitude: Number(magnitude),
        unit,
      }))
      const node = { type: 'DurationLiteral', values }
      return literal.value.months < 0 || literal.value.nanoseconds < 0n ? negated(node) : node
    }
    case 'bytes': {
      const text = asUtf8(literal.value)
      if (text !== undefined) return converted(identifier('bytes'), text)
      imports.add(HEX_PACKAGE)
      return converted(member('hex', 'bytes'), Buffer.from(literal.value).toString('hex'))
    }
    case 'array':
      return { type: 'ArrayExpression', elements: literal.value.map(inner) }
    case 'record':
      return record(literal.value.map(([key, item]) => [string(key), inner(item)]))
    case 'dictionary':
      return {
        type: 'DictExpression',
        elements: literal.value.map(([key, item]) => ({
          type: 'DictItem',
          key: inner(key),
          val: inner(item),
        })),
      }
  }
}

/** Builds the `extern` file, which the server runs before the script. It sets options and turns on profilers. */
export function toExtern(
  options: readonly (readonly [string, Literal])[],
  profilers: readonly string[] | undefined,
): Node {
  const imports = new Set<string>()
  const assignments: Node[] = options.map(([name, literal]) => ({
    type: 'VariableAssignment',
    id: identifier(name),
    init: toNode(literal, imports),
  }))
  if (profilers) {
    imports.add('profiler')
    const init = { type: 'ArrayExpression', elements: profilers.map(string) }
    assignments.push({ type: 'MemberAssignment', member: member('profiler', 'enabledProfilers'), init })
  }
  return {
    type: 'File',
    package: null,
    imports: Array.from(imports, (path) => ({ type: 'ImportDeclaration', path: string(path) })),
    body: assignments.map((assignment) => ({ type: 'OptionStatement', assignment })),
  }
}
