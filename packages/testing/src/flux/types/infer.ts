import { checkLimit } from '../limits.js'
import * as ast from '../syntax/ast.js'
import { type Field, named, PIPE, Solver, type Type } from './type.js'

/** The inferred type of each expression, and of each function's parameters. */
export type Types = ReadonlyMap<ast.Node, Type>

/** The type of a member of a package, if the fake has it. */
export type LibraryTypes = (path: string, name: string) => Type | undefined

interface Scope {
  readonly name: string
  /** A type, or the path of an imported package. */
  readonly meaning: Type | string
  readonly outer: Scope | undefined
}

const LITERALS = {
  StringLiteral: 'string',
  IntegerLiteral: 'int',
  UnsignedIntegerLiteral: 'uint',
  FloatLiteral: 'float',
  BooleanLiteral: 'bool',
  DateTimeLiteral: 'time',
  DurationLiteral: 'duration',
  RegexpLiteral: 'regexp',
} as const

/**
 * The real checker reports whether a script is valid, but does not expose the inferred types. The fake needs them
 * at run time: the server rejects a table whose columns differ from the types inferred for a row function
 * (including what later steps expect), and takes the types of `map`'s columns from them.
 */
export function inferTypes(file: ast.File, library: LibraryTypes): Types {
  const inference = new Inference(library)
  checkLimit('variables', file.imports.length)
  let scope: Scope | undefined
  for (const entry of file.imports) {
    scope = { name: ast.importName(entry), meaning: entry.path.value, outer: scope }
  }
  inference.statements(file.body, scope)
  return inference.types
}

function lookUp(innermost: Scope | undefined, name: string): Type | string | undefined {
  for (let scope = innermost; scope; scope = scope.outer) if (scope.name === name) return scope.meaning
  return undefined
}

class Inference {
  readonly types = new Map<ast.Node, Type>()
  readonly #solver = new Solver()
  #variables = 0

  constructor(private readonly library: LibraryTypes) {}

  /** The type that the statements return. */
  statements(body: readonly ast.Statement[], outer: Scope | undefined): Type {
    let scope = outer
    for (const item of body) {
      const statement = item.type === 'OptionStatement' ? item.assignment : item
      if (statement.type === 'ReturnStatement') return this.#infer(statement.argument, scope)
      if (statement.type === 'ExpressionStatement') this.#infer(statement.expression, scope)
      if (statement.type === 'VariableAssignment') {
        checkLimit('variables', ++this.#variables)
        const meaning = this.#solver.generalize(() => this.#infer(statement.init, scope))
        scope = { name: statement.id.name, meaning, outer: scope }
      }
    }
    return this.#solver.variable()
  }

  #infer(node: ast.Expression, scope: Scope | undefined): Type {
    const type = this.#typeOf(node, scope)
    this.types.set(node, type)
    return type
  }

  /** Unifies the types of all the nodes. */
  #alike(nodes: readonly ast.Expression[], scope: Scope | undefined, type?: Type): Type {
    const common = type ?? this.#solver.variable()
    for (const node of nodes) this.#solver.unify(common, this.#infer(node, scope))
    return common
  }

  #use(type: Type | undefined): Type {
    return type ? this.#solver.instantiate(type) : this.#solver.variable()
  }

  #typeOf(node: ast.Expression, scope: Scope | undefined): Type {
    switch (node.type) {
      case 'Identifier': {
        const meaning = lookUp(scope, node.name) ?? this.library('universe', node.name)
        return this.#use(typeof meaning === 'string' ? undefined : meaning)
      }
      case 'ParenExpression':
        return this.#infer(node.expression, scope)
      case 'StringExpression':
        for (const part of node.parts)
          if (part.type === 'InterpolatedPart') this.#infer(part.expression, scope)
        return named('string')
      case 'ArrayExpression':
        return named('array', this.#alike(node.elements ?? [], scope))
      case 'DictExpression': {
        const keys = (node.elements ?? []).map(({ key }) => key)
        const values = (node.elements ?? []).map(({ val }) => val)
        return named('dict', this.#alike(keys, scope), this.#alike(values, scope))
      }
      case 'ObjectExpression': {
        const rest = node.with ? this.#infer({ ...node.with, type: 'Identifier' }, scope) : undefined
        return { kind: 'record', fields: this.#fields(node.properties, scope), rest }
      }
      case 'MemberExpression':
        return this.#member(node, scope)
      case 'IndexExpression': {
        const element = this.#solver.variable()
        this.#alike([node.array], scope, named('array', element))
        this.#alike([node.index], scope, named('int'))
        return element
      }
      case 'UnaryExpression': {
        const operand = this.#alike(
          [node.argument],
          scope,
          node.operator === 'not' ? named('bool') : undefined,
        )
        return node.operator === 'exists' ? named('bool') : operand
      }
      case 'BinaryExpression':
        return this.#binary(node, scope)
      case 'LogicalExpression':
        return this.#alike([node.left, node.right], scope, named('bool'))
      case 'ConditionalExpression':
        this.#alike([node.test], scope, named('bool'))
        return this.#alike([node.consequent, node.alternate], scope)
      case 'FunctionExpression':
        return this.#function(node, scope)
      case 'CallExpression':
        return this.#call(node, [], scope)
      case 'PipeExpression':
        return this.#call(node.call, [[PIPE, this.#infer(node.argument, scope)]], scope)
      case 'PipeLiteral':
        return this.#solver.variable()
      default:
        return named(LITERALS[node.type])
    }
  }

  #fields(properties: readonly ast.Property[], scope: Scope | undefined): Field[] {
    checkLimit('members', properties.length)
    return properties.map((property) => [ast.nameOf(property.key), this.#infer(ast.valueOf(property), scope)])
  }

  #member({ object, property }: ast.Member, scope: Scope | undefined): Type {
    const name = ast.nameOf(property)
    const path = object.type === 'Identifier' && lookUp(scope, object.name)
    if (typeof path === 'string') return this.#use(this.library(path, name))
    const type = this.#solver.variable()
    this.#alike([object], scope, { kind: 'record', fields: [[name, type]], rest: this.#solver.variable() })
    return type
  }

  #binary({ operator, left, right }: ast.Binary, scope: Scope | undefined): Type {
    if ('+-*/%^'.includes(operator)) return this.#alike([left, right], scope)
    const matches = operator.endsWith('~')
    this.#alike([left], scope, matches ? named('string') : undefined)
    this.#alike([right], scope, matches ? named('regexp') : undefined)
    return named('bool')
  }

  #function(node: ast.FunctionLiteral, outer: Scope | undefined): Type {
    checkLimit('members', node.params.length)
    let scope = outer
    const parameters: Field[] = []
    for (const parameter of node.params) {
      const name = ast.nameOf(parameter.key)
      // A default does not bind the parameter's type: a caller may pass another.
      const type = this.#solver.variable()
      if (parameter.value) this.#infer(parameter.value, outer)
      this.types.set(parameter, type)
      parameters.push([name, type])
      if (parameter.value?.type === 'PipeLiteral') parameters.push([PIPE, type])
      scope = { name, meaning: type, outer: scope }
    }
    const { body } = node
    const result = body.type === 'Block' ? this.statements(body.body, scope) : this.#infer(body, scope)
    this.types.set(body, result)
    return { kind: 'function', parameters, result }
  }

  #call(node: ast.Call, piped: Field[], scope: Scope | undefined): Type {
    const result = this.#solver.variable()
    const parameters = [...piped, ...this.#fields(ast.argumentsOf(node), scope)]
    this.#alike([node.callee], scope, { kind: 'function', parameters, result })
    return result
  }
}
