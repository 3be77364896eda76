import { unsupported } from '../errors.js'
import * as ast from '../syntax/ast.js'
import { Closure, Compiler } from './compile.js'
import type { Runtime } from './runtime.js'
import type { Scope } from './scope.js'
import { Fields, Package, Stream, Time } from './values.js'

/** Runs a script's statements. Pipelines are not run yet: they are collected in `runtime.outputs`. */
export function evaluate(file: ast.File, runtime: Runtime): void {
  if (file.package && file.package.name.name !== 'main')
    throw unsupported('a script in a package other than main')
  const compiler = new Compiler(runtime, 'script')
  let scope: Scope | undefined
  for (const entry of file.imports) {
    scope = { name: ast.importName(entry), value: new Package(entry.path.value), outer: scope }
  }
  for (const statement of file.body) {
    if (statement.type === 'VariableAssignment') {
      scope = { name: statement.id.name, value: compiler.compile(statement.init)(scope), outer: scope }
    } else if (statement.type === 'ExpressionStatement') {
      const value = compiler.compile(statement.expression)(scope)
      if (value instanceof Stream) runtime.outputs.add(value)
    } else if (statement.type !== 'OptionStatement') {
      throw unsupported(`a statement of the kind ${statement.type}`)
    } else if (statement.assignment.type === 'MemberAssignment') {
      const { object, property } = statement.assignment.member
      throw unsupported(
        `the option ${object.type === 'Identifier' ? object.name : ''}.${ast.nameOf(property)}`,
      )
    } else {
      const { id, init } = statement.assignment
      const value = compiler.compile(init)(scope)
      runtime.options.set(id.name, value)
      const now = id.name === 'now' && value instanceof Closure && value.call(Fields.of({}))
      if (now instanceof Time) runtime.now = now.value
    }
  }
}
