import { unsupported } from '../errors.js'
import * as ast from '../syntax/ast.js'
import type { Closure } from './compile.js'
import { lookUp } from './scope.js'
import { Bytes, Fields, Stream, type Value } from './values.js'

/** Whether a value, or any element or member in it, passes the test. */
function holds(value: Value, test: (part: Value) => boolean, seen = new Set<Value>()): boolean {
  const parts = Array.isArray(value) ? value : value instanceof Fields ? value.values : undefined
  if (!parts) return test(value)
  if (seen.has(value)) return false
  seen.add(value)
  return parts.some((part) => holds(part, test, seen))
}

/** Whether the server can put a literal in the place of a variable with this value. */
export function hasLiteral(value: Value): boolean {
  return !holds(value, (part) => part === undefined || part instanceof Bytes || part instanceof Stream)
}

/**
 * Before running a row function, the server replaces its captured variables with literals. That fails for a null
 * cell, and for the parameters of an inner function, which the server mistakes for captured variables.
 */
export function checkCaptures({ node, scope, runtime }: Closure): void {
  const own = new Set(node.params.map(({ key }) => ast.nameOf(key)))
  const inner = new Set<string>()
  const seen = new Set<Value>()

  function check({ name }: ast.Identifier): void {
    if (own.has(name)) return
    if (inner.has(name))
      throw unsupported('a function with parameters inside a row function, which fails on InfluxDB')
    if (holds(lookUp(scope, name, runtime), (part) => part === null, seen)) {
      throw unsupported('a variable that holds an empty cell inside a row function')
    }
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
