import { NotSupported } from '../../api-error.js'
import { StatementError } from '../errors.js'
import type { Transformation } from '../functions/definition.js'
import { FUNCTIONS, isTopOrBottom, MISSING_FUNCTIONS, selects } from '../functions/index.js'
import { MATH_FUNCTIONS } from '../functions/math.js'
import { type Call, type Expr, type Field, type Fill, isLiteral } from '../syntax/ast.js'
import { print } from '../syntax/print.js'

interface Surroundings {
  /** From its own `GROUP BY time()`, or from that of a query around it. */
  readonly hasWindows: boolean
  readonly hasOwnWindows: boolean
  readonly isSubquery: boolean
  readonly fill: Fill
  readonly limit: number
}

function fail(message: string): never {
  throw new StatementError(message)
}

function checkArity({ name, args }: Call, least: number, most: number): void {
  if (args.length >= least && args.length <= most) return
  const expected =
    least === most ? least : `at least ${least}${most < Infinity ? ` but no more than ${most}` : ''}`
  fail(`invalid number of arguments for ${name}, expected ${expected}, got ${args.length}`)
}

class FieldChecker {
  calls = 0
  extraWindows = 0n
  hasRawValues = false
  hasDistinct = false
  onlySelectors = true
  topOrBottom: string | undefined
  private inArithmetic = false

  constructor(private readonly around: Surroundings) {}

  field({ expr }: Field): void {
    this.inArithmetic = false
    this.expression(expr)
  }

  private expression(expr: Expr): void {
    if (expr.kind === 'call') return this.call(expr)
    if (expr.kind === 'paren') return this.expression(expr.inner)
    if (expr.kind === 'binary') {
      this.inArithmetic = true
      if (isLiteral(expr.left) && isLiteral(expr.right))
        fail('cannot perform a binary expression on two literals')
      return this.operands([expr.left, expr.right])
    }
    if (isLiteral(expr) && expr.kind !== 'regex') fail('field must contain at least one variable')
    if (expr.kind !== 'ref' && this.inArithmetic) fail(`unable to use ${expr.kind} in a binary expression`)
    this.hasRawValues = true
  }

  private operands(operands: readonly Expr[]): void {
    for (const operand of operands) if (!isLiteral(operand)) this.expression(operand)
  }

  private call(call: Call): void {
    const { name, args } = call
    const math = MATH_FUNCTIONS.get(name)
    if (math) {
      checkArity(call, math.arity, math.arity)
      return this.operands(args)
    }
    if (MISSING_FUNCTIONS.includes(name)) throw new NotSupported(`the InfluxQL function ${name}()`)
    const definition = FUNCTIONS.get(name) ?? fail(`undefined function ${name}()`)
    this.calls++
    this.onlySelectors &&= selects(name)
    if (isTopOrBottom(name)) return this.ranking(call)
    if (name === 'distinct') {
      this.hasDistinct = true
      return this.distinct(call)
    }
    checkArity(call, ...(definition.arity ?? [1, 1]))
    const [input, parameter] = args as [Expr, Expr?]
    const complaint = parameter && definition.checkParameter?.(parameter, name)
    if (complaint) fail(complaint)
    if (definition.kind === 'transformation') this.transformation(call, definition)
    else if (name === 'count' && input.kind === 'call' && input.name === 'distinct') this.distinct(input)
    else this.symbol(name, input)
  }

  private transformation({ name, args }: Call, definition: Transformation): void {
    const [input, parameter] = args as [Expr, Expr?]
    if (definition.input === 'raw') return this.symbol(name, input)
    const needed = parameter?.kind === 'integer' ? parameter.value : 1n
    if (needed > this.extraWindows) this.extraWindows = needed
    if (input.kind !== 'call') {
      if (this.around.hasOwnWindows) fail(`aggregate function required inside the call to ${name}`)
      return this.symbol(name, input)
    }
    if (!this.around.hasWindows) fail(`${name} aggregate requires a GROUP BY interval`)
    if (input.name === 'distinct') this.distinct(input)
    else this.call(input)
  }

  /** The argument that names a function's field, or several of them. */
  private symbol(name: string, input: Expr): void {
    if (input.kind === 'ref') return
    if (input.kind !== 'wildcard' && input.kind !== 'regex') fail(`expected field argument in ${name}()`)
    const what = input.kind === 'regex' ? 'regex field' : 'wildcard'
    if (this.inArithmetic) fail(`unsupported expression with ${what}: ${name}()`)
    this.onlySelectors = false
  }

  private distinct({ args, bare }: Call): void {
    if (bare && this.around.isSubquery) throw new NotSupported('DISTINCT without parentheses in a subquery')
    if (args.length === 0) fail('distinct function requires at least one argument')
    if (args.length > 1) fail('distinct function can only have one argument')
    if (args[0]!.kind !== 'ref') fail('expected field argument in distinct()')
  }

  private ranking(call: Call): void {
    const { name, args } = call
    if (this.topOrBottom)
      fail(`selector function ${this.topOrBottom}() cannot be combined with other functions`)
    checkArity(call, 2, Infinity)
    const [input, count] = [args[0]!, args.at(-1)!]
    if (count.kind !== 'integer')
      fail(`expected integer as last argument in ${name}(), found ${print(count)}`)
    const subject = `limit (${print(count)}) in ${name} function`
    const { limit } = this.around
    if (count.value <= 0n) fail(`${subject} must be at least 1`)
    if (limit > 0 && count.value > limit) {
      fail(`${subject} can not be larger than the LIMIT (${limit}) in the select statement`)
    }
    if (input.kind !== 'ref')
      fail(`expected first argument to be a field in ${name}(), found ${print(input)}`)
    for (const tag of args.slice(1, -1)) {
      if (tag.kind !== 'ref') fail(`only fields or tags are allowed in ${name}(), found ${print(tag)}`)
      this.hasRawValues = true
    }
    this.topOrBottom = name
  }
}

/** Validates a field list as the server does. Returns how many windows its functions look back. */
export function checkFields(fields: readonly Field[], around: Surroundings): bigint {
  const checker = new FieldChecker(around)
  for (const field of fields) checker.field(field)
  const { calls, topOrBottom, hasRawValues } = checker
  if (fields.length === 0) fail('at least 1 non-time field must be queried')
  if (calls > 1 && topOrBottom)
    fail(`selector function ${topOrBottom}() cannot be combined with other functions`)
  if (calls === 0) {
    if (around.fill === 'none' || around.fill === 'linear')
      fail(`fill(${around.fill}) must be used with a function`)
    if (around.hasOwnWindows) fail('GROUP BY requires at least one aggregate function')
  }
  if (checker.hasDistinct && (calls > 1 || hasRawValues)) {
    fail('aggregate function distinct() cannot be combined with other functions or fields')
  }
  if (hasRawValues && !checker.onlySelectors)
    fail('mixing aggregate and non-aggregate queries is not supported')
  if (hasRawValues && calls > 1)
    fail('mixing multiple selector functions with tags or fields is not supported')
  return checker.extraWindows
}
