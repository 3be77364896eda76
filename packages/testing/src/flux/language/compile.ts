import { within } from '../../api-error.js'
import { internal, invalid, unsupported } from '../errors.js'
import * as ast from '../syntax/ast.js'
import { PIPE } from '../types/type.js'
import { literalValue } from './literals.js'
import { dictionaryKey, elementAt, interpolate, mismatch, negate, OPERATORS } from './operators.js'
import type { Runtime } from './runtime.js'
import { lookUp, type Scope } from './scope.js'
import {
  type Arguments,
  Dictionary,
  Fields,
  FluxFunction,
  FluxRecord,
  isNull,
  Package,
  typeName,
  Unsigned,
  type Value,
} from './values.js'

export type Evaluator = (scope: Scope | undefined) => Value

/**
 * The server has three evaluators, which treat nulls differently: one for the script and the functions that it
 * defines, one for row functions, and a vectorized one for simple `map` calls.
 */
export type Mode = 'script' | 'row' | 'vector'

/** A function that the script defines. */
export class Closure extends FluxFunction {
  constructor(
    readonly node: ast.FunctionLiteral,
    readonly scope: Scope | undefined,
    private readonly compiler: Compiler,
  ) {
    super()
  }

  /** The same function with another body, or for another evaluator. */
  variant(mode: Mode, body = this.node.body): Closure {
    return new Closure({ ...this.node, body }, this.scope, new Compiler(this.runtime, mode))
  }

  get runtime(): Runtime {
    return this.compiler.runtime
  }

  call(args: Arguments): Value {
    this.runtime.spend('calls')
    return this.apply(args)
  }

  /** Like {@link call}, but not counted against the call limit, since the number of rows already bounds it. */
  apply(args: Arguments): Value {
    let { scope } = this
    for (const { key, value: fallback } of this.node.params) {
      const name = ast.nameOf(key)
      let index = args.own.indexOf(name)
      if (index < 0 && fallback?.type === 'PipeLiteral') index = args.own.indexOf(PIPE)
      const value = index < 0 && fallback ? this.compiler.compile(fallback)(this.scope) : args.values[index]
      scope = { name, value, outer: scope }
    }
    return this.compiler.compile(this.node.body)(scope)
  }
}

/** Turns expressions into JavaScript closures, once each. */
export class Compiler {
  readonly #compiled = new Map<ast.Node, Evaluator>()

  constructor(
    readonly runtime: Runtime,
    private readonly mode: Mode,
  ) {}

  compile(node: ast.Expression | ast.Block): Evaluator {
    let evaluator = this.#compiled.get(node)
    if (!evaluator) this.#compiled.set(node, (evaluator = this.#build(node)))
    return evaluator
  }

  #build(node: ast.Expression | ast.Block): Evaluator {
    switch (node.type) {
      case 'Identifier':
        return (scope) => lookUp(scope, node.name, this.runtime)
      case 'ParenExpression':
        return this.compile(node.expression)
      case 'Block':
        return this.#block(node)
      case 'StringExpression': {
        const parts = node.parts.map((part) =>
          part.type === 'TextPart' ? () => part.value : this.compile(part.expression),
        )
        return (scope) => parts.reduce((text, part) => interpolate(text, part(scope)), '')
      }
      case 'ArrayExpression': {
        const elements = (node.elements ?? []).map((element) => this.compile(element))
        return (scope) => elements.map((element) => element(scope))
      }
      case 'DictExpression': {
        const pairs = (node.elements ?? []).map(
          ({ key, val }) => [this.compile(key), this.compile(val)] as const,
        )
        return (scope) =>
          new Dictionary(new Map(pairs.map(([key, value]) => [dictionaryKey(key(scope)), value(scope)])))
      }
      case 'ObjectExpression':
        return this.#record(node)
      case 'MemberExpression':
        return this.#member(node)
      case 'IndexExpression': {
        const [array, index] = [this.compile(node.array), this.compile(node.index)]
        return (scope) => elementAt(array(scope), index(scope))
      }
      case 'UnaryExpression':
        return this.#unary(node)
      case 'BinaryExpression':
        return this.#binary(node)
      case 'LogicalExpression':
        return this.#logical(node)
      case 'ConditionalExpression':
        return this.#conditional(node)
      case 'FunctionExpression':
        return (scope) => new Closure(node, scope, this)
      case 'CallExpression':
        return this.#call(node)
      case 'PipeExpression':
        return this.#call(node.call, node.argument)
      default: {
        const value = literalValue(node)
        return () => value
      }
    }
  }

  #block({ body }: ast.Block): Evaluator {
    return (outer) => {
      let scope = outer
      for (const statement of body) {
        if (statement.type === 'ReturnStatement') return this.compile(statement.argument)(scope)
        if (statement.type === 'VariableAssignment') {
          scope = { name: statement.id.name, value: this.compile(statement.init)(scope), outer: scope }
        } else if (statement.type === 'ExpressionStatement' && this.mode === 'script') {
          this.compile(statement.expression)(scope)
        } else throw unsupported(`a statement of the kind ${statement.type} in this function`)
      }
      return undefined
    }
  }

  #properties(properties: readonly ast.Property[]): { names: string[]; values: Evaluator[] } {
    return {
      names: properties.map(({ key }) => ast.nameOf(key)),
      values: properties.map((property) => this.compile(ast.valueOf(property))),
    }
  }

  #record(node: ast.RecordLiteral): Evaluator {
    const { names, values } = this.#properties(node.properties)
    const extended = node.with?.name
    const repeated =
      this.mode === 'script' ? names.find((name, index) => names.indexOf(name) < index) : undefined
    return (scope) => {
      if (repeated !== undefined) throw invalid(`duplicate key in object: "${repeated}"`)
      const own = values.map((value) => value(scope))
      if (extended === undefined) return new Fields(names, own)
      const base = lookUp(scope, extended, this.runtime)
      if (!(base instanceof FluxRecord))
        throw invalid('null value on left hand side of "with" in record literal')
      if (!(base instanceof Fields)) return new Fields(names, own, base)
      // Copied, or `reduce` would chain a record for each row.
      const kept = base.own.filter((name) => !names.includes(name))
      return new Fields([...kept, ...names], [...kept.map((name) => base.get(name)), ...own], base.base)
    }
  }

  #member(node: ast.Member): Evaluator {
    const object = this.compile(node.object)
    const name = ast.nameOf(node.property)
    return (scope) => {
      const value = object(scope)
      if (value instanceof FluxRecord) return value.get(name)
      if (value instanceof Package) return this.runtime.library(value.path, name)
      throw invalid(`cannot access property "${name}" on value of type ${typeName(value)}`)
    }
  }

  /** An operand that has to be a boolean. Only row functions accept a null. */
  #condition(node: ast.Expression, role = 'operand'): Evaluator {
    const operand = this.compile(node)
    return (scope) => {
      const value = operand(scope)
      if (typeof value === 'boolean' || (isNull(value) && this.mode !== 'script')) return value
      if (value === null) throw unsupported('a null as the condition in a function that the script defines')
      throw invalid(`${role} is not a boolean value`)
    }
  }

  #conditional(node: ast.Conditional): Evaluator {
    const test = this.#condition(node.test, 'conditional test expression')
    const [consequent, alternate] = [this.compile(node.consequent), this.compile(node.alternate)]
    if (this.mode !== 'vector')
      return (scope) => (test(scope) === true ? consequent(scope) : alternate(scope))
    const [ifTrue, ifFalse] = [vectorBranch(consequent), vectorBranch(alternate)]
    return (scope) => {
      const holds = test(scope) === true
      const [one, other] = [ifTrue(scope, holds), ifFalse(scope, !holds)]
      return holds ? one : other
    }
  }

  #unary({ operator, argument }: ast.Unary): Evaluator {
    const operand = operator === 'not' ? this.#condition(argument) : this.compile(argument)
    if (operator === 'exists') return (scope) => !isNull(operand(scope))
    return (scope) => {
      const value = operand(scope)
      if (operator === 'not') return isNull(value) ? value : value === false
      if (this.mode === 'script' && operator === '+')
        throw invalid('unsupported operator "+" to unary expression')
      if (this.mode === 'script' && isNull(value)) throw unsupported('negating a null outside a row function')
      return operator === '+' ? value : negate(value)
    }
  }

  #binary(node: ast.Binary): Evaluator {
    const [left, right] = [this.compile(node.left), this.compile(node.right)]
    const operate = OPERATORS[node.operator]!
    const checksZero = this.mode === 'vector' && node.operator === '%'
    return (scope) => {
      const one = left(scope)
      const other = right(scope)
      if (!isNull(one) && !isNull(other)) {
        if (checksZero && (other instanceof Unsigned ? other.value : other) === 0n)
          throw internal('panic: runtime error: integer divide by zero')
        return operate(one, other)
      }
      const isMissing = one === undefined || other === undefined
      if (this.mode === 'script' && isMissing) throw mismatch(typeName(one), node.operator, typeName(other))
      return this.mode === 'vector' && !isMissing ? null : undefined
    }
  }

  #logical(node: ast.Logical): Evaluator {
    const [left, right] = [this.#condition(node.left), this.#condition(node.right)]
    const decisive = node.operator === 'or'
    if (this.mode !== 'vector')
      return (scope) => ((left(scope) === true) === decisive ? decisive : right(scope))
    return (scope) => {
      const [one, other] = [left(scope), right(scope)]
      if (one === decisive || other === decisive) return decisive
      return isNull(one) || isNull(other) ? null : !decisive
    }
  }

  #call(node: ast.Call, piped?: ast.Expression): Evaluator {
    const callee = this.compile(node.callee)
    const { names, values } = this.#properties(ast.argumentsOf(node))
    if (piped) {
      names.unshift(PIPE)
      values.unshift(this.compile(piped))
    }
    const target = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee
    const name = target.type === 'Identifier' ? target.name : '<anonymous function>'
    const site = { name, location: node.location, runtime: this.runtime, vectorized: this.mode === 'vector' }
    return (scope) => {
      const called = callee(scope)
      if (!(called instanceof FluxFunction))
        throw invalid(`attempt to call a value of type ${typeName(called)}`)
      const args = new Fields(
        names,
        values.map((value) => value(scope)),
      )
      if (this.mode !== 'script') return called.call(args, site)
      try {
        return called.call(args, site)
      } catch (error) {
        throw within(`error calling function "${name}" ${ast.formatLocation(node.location)}`, error)
      }
    }
  }
}

/** A vectorized branch that any row takes is computed for all rows, so it can fail on a row that does not take it. */
function vectorBranch(branch: Evaluator): (scope: Scope | undefined, isTaken: boolean) => Value {
  let wasTaken = false
  let failure: Error | undefined
  return (scope, isTaken) => {
    wasTaken ||= isTaken
    try {
      if (!failure) return branch(scope)
    } catch (error) {
      failure = error as Error
    }
    if (wasTaken) throw failure
    return undefined
  }
}
