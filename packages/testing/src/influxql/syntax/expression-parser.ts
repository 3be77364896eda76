import { NotSupported } from '../../api-error.js'
import { GoRegex } from '../../go/regex.js'
import { ParseError } from '../errors.js'
import type { Call, DataType, Expr, Literal, Operator, Ref } from './ast.js'
import { parseDurationLiteral } from './durations.js'
import type { Scanner, Token } from './scanner.js'

/** From the loosest to the tightest. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ['=', '!=', '<', '<=', '>', '>=', '=~', '!~'],
  ['+', '-', '|', '^'],
  ['*', '/', '%', '&'],
]
const CASTS = ['float', 'integer', 'unsigned', 'string', 'boolean'] as const
const SIGNED_KINDS = ['number', 'integer', 'duration', '(', 'identifier']

export class ExpressionParser {
  private depth = 0

  constructor(
    readonly scanner: Scanner,
    private readonly maxDepth: number,
  ) {}

  /** Runs `parse` one level further down. */
  nested<T>(parse: () => T): T {
    const { depth } = this
    this.descend()
    const result = parse()
    this.depth = depth
    return result
  }

  expression(): Expr {
    return this.nested(() => this.chain('OR', () => this.chain('AND', () => this.binary(0))))
  }

  /** A pattern, where a `/` cannot be a division, or else an expression. */
  regexOrExpression(): Expr {
    const regex = this.regex()
    return regex ? { kind: 'regex', value: regex } : this.expression()
  }

  regex(): GoRegex | undefined {
    const token = this.scanner.acceptRegex()
    return token && this.compile(token)
  }

  requiredRegex(): GoRegex {
    const regex = this.regex()
    if (!regex) throw this.scanner.unexpected('regex')
    return regex
  }

  identifier(): string {
    return this.scanner.expect('identifier').text
  }

  /** One or more comma-separated items. */
  list<T>(parse: () => T): T[] {
    const items = [parse()]
    while (this.scanner.accept(',')) items.push(parse())
    return items
  }

  /** The parts of `a.b.c`, after the first. A part that is left out, as in `a..c`, is empty. */
  segments(first: string): string[] {
    const parts = [first]
    while (this.scanner.acceptAdjacent('.')) {
      const next = this.scanner.character()
      if (next === '/' || next === ':') break
      parts.push(next === '.' ? '' : this.identifier())
    }
    if (parts.length <= 3) return parts
    throw this.scanner.error(`too many segments in ${parts.map((part) => `"${part}"`).join('.')}`, 0)
  }

  private descend(): void {
    if (++this.depth > this.maxDepth)
      throw new NotSupported(`InfluxQL nested deeper than ${this.maxDepth} levels`)
  }

  private compile({ text, at }: Token): GoRegex {
    try {
      return new GoRegex(text)
    } catch (error) {
      throw this.scanner.error((error as Error).message, at)
    }
  }

  private chain(op: 'AND' | 'OR', operand: () => Expr): Expr {
    const operands = [operand()]
    while (this.scanner.accept(op)) operands.push(operand())
    return operands.length === 1 ? operands[0]! : { kind: 'logical', op, operands }
  }

  private binary(level: number): Expr {
    const operators = PRECEDENCE[level]
    if (!operators) return this.unary()
    const { depth } = this
    let left = this.binary(level + 1)
    for (let op; (op = operators.find((candidate) => this.scanner.accept(candidate)));) {
      this.descend()
      const right: Expr =
        op === '=~' || op === '!~' ? { kind: 'regex', value: this.requiredRegex() } : this.binary(level + 1)
      left = { kind: 'binary', op, left, right }
    }
    this.depth = depth
    return left
  }

  private unary(): Expr {
    const { scanner } = this
    const token = scanner.next()
    switch (token.kind) {
      case '(': {
        const inner = this.expression()
        scanner.expect(')')
        return { kind: 'paren', inner }
      }
      case 'identifier':
        return scanner.acceptAdjacent('(') ? this.call(token.text) : this.ref(token.text)
      case 'DISTINCT':
        if (scanner.acceptAdjacent('(')) return this.call('distinct')
        if (!scanner.peek().spaced) throw scanner.unexpected('(, identifier')
        return {
          kind: 'call',
          name: 'distinct',
          args: [{ kind: 'ref', name: this.identifier(), type: 'unknown' }],
          bare: true,
        }
      case '*':
        if (!scanner.acceptAdjacent('::')) return { kind: 'wildcard' }
        if (scanner.acceptAdjacent('FIELD')) return { kind: 'wildcard', of: 'field' }
        if (scanner.acceptAdjacent('TAG')) return { kind: 'wildcard', of: 'tag' }
        throw scanner.unexpected('field, tag')
      case '+':
      case '-':
        return this.signed(token.kind === '-' ? -1n : 1n)
      default:
        return this.literal(token)
    }
  }

  private literal(token: Token): Literal {
    const { kind, text } = token
    if (kind === 'string') return { kind, value: text }
    if (kind === 'regex') return { kind, value: this.compile(token) }
    if (kind === 'duration') return { kind, value: parseDurationLiteral(text) }
    if (kind === 'TRUE' || kind === 'FALSE') return { kind: 'boolean', value: kind === 'TRUE' }
    if (kind === 'number' && Number.isFinite(Number(text))) return { kind: 'float', value: Number(text) }
    if (kind === 'integer' && Number(text) <= 2 ** 64 && BigInt(text) < 2n ** 64n) {
      return { kind: BigInt(text) < 2n ** 63n ? 'integer' : 'unsigned', value: BigInt(text) }
    }
    if (kind === 'number' || kind === 'integer') throw this.scanner.error(`unable to parse ${kind}`, token.at)
    if (kind === 'error')
      throw new ParseError(
        text === '$' ? 'empty bound parameter' : `missing parameter: ${text.replace(/^\$/, '')}`,
      )
    throw this.scanner.unexpected('identifier, string, number, bool', token)
  }

  private signed(sign: bigint): Expr {
    if (!SIGNED_KINDS.includes(this.scanner.peek().kind)) {
      throw this.scanner.unexpected('identifier, number, duration, (')
    }
    const operand = this.unary()
    switch (operand.kind) {
      case 'float':
        return { ...operand, value: operand.value * Number(sign) }
      case 'integer':
      case 'duration':
        return { ...operand, value: BigInt.asIntN(64, operand.value * sign) }
      case 'unsigned':
        if (sign > 0n) return operand
        if (operand.value === 2n ** 63n) return { kind: 'integer', value: -operand.value }
        throw new ParseError(`constant -${String(operand.value)} underflows int64`)
      default:
        return { kind: 'binary', op: '*', left: { kind: 'integer', value: sign }, right: operand }
    }
  }

  private call(name: string): Call {
    const isEmpty = this.scanner.accept(')')
    const args = isEmpty ? [] : this.list(() => this.regexOrExpression())
    if (!isEmpty) this.scanner.expect(')')
    return { kind: 'call', name: name.toLowerCase(), args }
  }

  private ref(first: string): Ref {
    const name = this.segments(first).join('.')
    return { kind: 'ref', name, type: this.scanner.acceptAdjacent('::') ? this.cast() : 'unknown' }
  }

  private cast(): DataType {
    const token = this.scanner.next()
    if (token.spaced || !['identifier', 'FIELD', 'TAG'].includes(token.kind)) {
      throw this.scanner.unexpected('float, integer, string, boolean, field, tag', token)
    }
    if (token.kind !== 'identifier') return token.kind === 'TAG' ? 'tag' : 'field'
    const type = CASTS.find((cast) => cast === token.text.toLowerCase())
    if (!type) throw this.scanner.unexpected(`${CASTS.join(', ')}, field, tag`, token)
    return type
  }
}
