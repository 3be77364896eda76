import { unsupported } from '../errors.js'
import * as ast from '../syntax/ast.js'
import type { Closure } from './compile.js'
import { lookUp } from './scope.js'
import { Bytes, Fields, isNull, Stream, typeName, type Value } from './values.js'

/** The part of a value that cannot be written as a literal, if there is one. */
function unwritable(value: Value, seen: Set<Value>): string | undefined {
  if (isNull(value)) return 'null'
  if (value instanceof Bytes || value instanceof Stream) return typeName(value)
  const parts = Array.isArray(value) ? value : value instanceof Fields ? value.values : undefined
  if (!parts || seen.has(value)) return undefined
  seen.add(value)
  for (const part of parts) {
    const found = unwritable(part, seen)
    if (found) return found
  }
  return undefined
}

/**
 * Before the server runs a row function, it replaces each outer variable in it with a literal. That fails for
 * values that have none, and for the parameters of an inner function, which it takes for outer variables.
 */
export function checkCaptures({ node, scope, runtime }: Closure): void {
  const own = new Set(node.params.map(({ key }) => ast.nameOf(key)))
  const inner = new Set<string>()
  const seen = new Set<Value>()

  function check({ name }: ast.Identifier): void {
    if (own.has(name)) return
    if (inner.has(name))
      throw unsupported('a function with parameters inside a row function, which fails on InfluxDB')
    const type = unwritable(lookUp(scope, name, runtime), seen)
    if (type)
      throw unsupported(
        `a variable that holds a ${type} value inside a row function, which fails on InfluxDB`,
      )
  }

  function visit(from: unknown): void {
    ast.walk(from, (found) => {
      const part = found as ast.Expression | ast.Assignment | (ast.Property & { type: 'Property' })
      if (part.type === 'Identifier') check(part)
      else if (part.type === 'MemberExpression') visit(part.object)
      else if (part.type === 'Property') visit(ast.valueOf(part))
      else if (part.type === 'ObjectExpression') visit(part.properties)
      else if (part.type === 'CallExpression') visit(part.arguments)
      else if (part.type === 'PipeExpression') visit(part.call.arguments)
      else if (part.type === 'VariableAssignment') {
        visit(part.init)
        own.add(part.id.name)
      } else if (part.type === 'FunctionExpression') {
        for (const { key } of part.params) inner.add(ast.nameOf(key))
        visit(part.body)
      } else return part.type !== 'StringExpression' && part.type !== 'DictExpression'
      return false
    })
  }
  visit(node.body)
}
