import { during, within } from '../../api-error.js'
import { invalid, unsupported } from '../errors.js'
import * as ast from '../syntax/ast.js'
import { type Column, layoutOf, type Table } from '../tables/table.js'
import { Row } from '../tables/values.js'
import { flatten, resolve, type Type, type Variable } from '../types/type.js'
import type { Closure } from '../language/compile.js'
import { isDefined, mismatch } from '../language/operators.js'
import { lookUp } from '../language/scope.js'
import { Fields, FluxRecord, isNull, typeName, type Value } from '../language/values.js'

const SCALARS = new Set(['int', 'uint', 'float', 'string', 'bool', 'time', 'duration', 'regexp'])
const VECTOR_LITERALS = new Set(['IntegerLiteral', 'FloatLiteral', 'StringLiteral', 'DateTimeLiteral'])

/** The second parameter of a row function, which is a record: `reduce`'s accumulator, or the other row of a join. */
interface Companion {
  readonly name: string
  typeOf(field: string): string | undefined
}

/** A row function that has been checked against the columns of one table. */
export interface Prepared {
  at(row: number, companion?: Value): Value
  /** The type of a member of the returned record, if it is known before any row is seen. */
  typeOf(member: string): string | undefined
}

/** A function that a step calls for each row, such as `filter`'s. */
export class RowFunction {
  readonly #closure: Closure
  readonly #row: string
  readonly #checked = new Map<string, Binding>()

  constructor(
    closure: Closure,
    /** The function that calls it, as the server names it in errors. */
    private readonly caller?: string,
    readonly vectorized = false,
  ) {
    this.#closure = closure.variant(vectorized ? 'vector' : 'row', closure.node.body)
    const first = closure.node.params[0]
    this.#row = first ? ast.nameOf(first.key) : 'r'
  }

  prepare(table: Table, companion?: Companion): Prepared {
    if (this.#row === companion?.name)
      throw unsupported('a row function whose first parameter is not the row')
    const schema = layoutOf(table)
    let binding = this.#checked.get(schema)
    if (!binding) {
      binding = new Binding(this.#closure, this.#row, this.vectorized, table.columns, companion)
      this.#checked.set(schema, binding)
    }
    const rowAt = Row.reader(table.columns)
    // A vectorized function remembers which branches its rows took.
    const closure = this.vectorized ? this.#closure.variant('vector') : this.#closure
    const names = companion ? [this.#row, companion.name] : [this.#row]
    return {
      at: (row, second) => {
        try {
          return closure.apply(new Fields(names, [rowAt(row), second]))
        } catch (error) {
          if (this.caller === undefined || this.vectorized) throw error
          throw within(
            `failed to evaluate ${this.caller} function`,
            error,
            this.caller === 'map' ? 'invalid' : undefined,
          )
        }
      },
      typeOf: (member) => binding.returned(member),
    }
  }
}

function fieldsOf({ runtime }: Closure, node: ast.Node): Map<string, Type> {
  const inferred = runtime.types.get(node)
  const type = inferred && resolve(inferred)
  // Reversed, so that the first of two fields of one name is kept.
  return new Map(type?.kind === 'record' ? flatten(type).fields.toReversed() : [])
}

/** The members that were inferred for a function's parameter. */
export function expectedFields(closure: Closure, parameter: number): string[] {
  return [...fieldsOf(closure, closure.node.params[parameter]!).keys()].sort()
}

/** The function's inferred types, with type variables resolved from a table's columns. */
class Binding {
  readonly #settled = new Map<Variable, string>()
  readonly #locals = new Set<string>()

  constructor(
    private readonly closure: Closure,
    private readonly row: string,
    private readonly vectorized: boolean,
    columns: readonly Column[],
    companion: Companion | undefined,
  ) {
    const { params, body } = closure.node
    for (const parameter of params) {
      const name = ast.nameOf(parameter.key)
      this.#locals.add(name)
      if (name === row) this.#settle(parameter, (field) => columns.find((one) => one.name === field)?.type)
      else if (name === companion?.name) this.#settle(parameter, (field) => companion.typeOf(field))
    }
    const context = `cannot compile @ ${ast.formatLocation(closure.node.location).slice(1)}`
    ast.walk(body, (node) => {
      if (node.type === 'VariableAssignment') this.#locals.add((node as ast.Assignment).id.name)
      if (node.type === 'BinaryExpression') during(context, () => this.#checkOperands(node as ast.Binary))
      return node.type !== 'FunctionExpression'
    })
  }

  returned(member: string): string | undefined {
    return this.#nameOf(fieldsOf(this.closure, this.closure.node.body).get(member))
  }

  #settle(parameter: ast.Property, actualType: (field: string) => string | undefined): void {
    for (const [field, unresolved] of [...fieldsOf(this.closure, parameter)].reverse()) {
      const actual = actualType(field)
      if (actual === undefined || !SCALARS.has(actual)) continue
      const type = resolve(unresolved)
      const expected = this.#nameOf(type)
      if (expected === undefined && type.kind === 'variable') this.#settled.set(type, actual)
      else if (expected !== actual) throw invalid(`type conflict: ${expected!} != ${actual}`)
    }
  }

  #nameOf(unresolved: Type | undefined): string | undefined {
    const type = unresolved && resolve(unresolved)
    if (type?.kind === 'variable') return this.#settled.get(type)
    return type?.kind === 'named' ? type.name : type?.kind
  }

  #operandType(operand: ast.Expression): string | undefined {
    const node = ast.withoutParentheses(operand)
    if (node.type === 'Identifier' && !this.#locals.has(node.name)) {
      const value = lookUp(this.closure.scope, node.name, this.closure.runtime)
      if (!isNull(value)) return typeName(value)
    }
    return this.#nameOf(this.closure.runtime.types.get(node))
  }

  #readsRow(operand: ast.Expression): boolean {
    const node = ast.withoutParentheses(operand)
    if (node.type === 'UnaryExpression') return this.#readsRow(node.argument)
    if (node.type === 'ConditionalExpression') return this.#readsRow(node.alternate)
    return ast.columnRead(node, this.row) !== undefined
  }

  /**
   * The server picks each operator before it sees a row, so mismatched operands fail even in code that is never
   * reached.
   */
  #checkOperands({ left, operator, right }: ast.Binary): void {
    const [one, other] = [this.#operandType(left), this.#operandType(right)]
    if (one !== undefined && other !== undefined) {
      if (operator === '^' && one !== 'float') throw unsupported('^ on integers in a row function')
      if (SCALARS.has(one) && !isDefined(one, operator, other)) throw mismatch(one, operator, other)
    } else if (!this.vectorized) {
      const known = one ?? other
      const bothMissing = [left, right].every((side) => this.#readsRow(side))
      const type = known ?? 'invalid'
      const isChecked = known === undefined ? bothMissing : SCALARS.has(known) && !operator.endsWith('~')
      if (isChecked && !isDefined(type, operator, type)) throw mismatch(type, operator, type)
    }
  }
}

/** Whether the server vectorizes this `map` function. */
export function isVectorizable({ node, scope }: Closure): boolean {
  const isBuiltin = (name: string): boolean => {
    for (let inner = scope; inner; inner = inner.outer) if (inner.name === name) return false
    return true
  }

  function isSimple(expression: ast.Expression): boolean {
    const part = ast.withoutParentheses(expression)
    switch (part.type) {
      case 'Identifier':
        return part.name === 'true' || part.name === 'false'
      case 'MemberExpression':
        return ast.columnRead(part, 'r') !== undefined
      case 'UnaryExpression':
        return isSimple(part.argument)
      case 'BinaryExpression':
      case 'LogicalExpression':
        return !part.operator.endsWith('~') && isSimple(part.left) && isSimple(part.right)
      case 'ConditionalExpression':
        return [part.test, part.consequent, part.alternate].every(isSimple)
      case 'CallExpression': {
        const isFloat =
          part.callee.type === 'Identifier' && part.callee.name === 'float' && isBuiltin('float')
        return isFloat && ast.argumentsOf(part).every((property) => isSimple(ast.valueOf(property)))
      }
      default:
        return VECTOR_LITERALS.has(part.type)
    }
  }

  const body = ast.soleExpression(node)
  if (node.params.length !== 1 || ast.nameOf(node.params[0]!.key) !== 'r') return false
  if (body?.type !== 'ObjectExpression' || (body.with && body.with.name !== 'r')) return false
  return body.properties.every((property) => isSimple(ast.valueOf(property)))
}

export function asRecord(value: Value): FluxRecord {
  if (value instanceof FluxRecord) return value
  throw invalid(`map function must return an object, got ${typeName(value)}`)
}
