import { NotSupported } from '../../api-error.js'
import { Zone } from '../../go/zone.js'
import { ParseError } from '../errors.js'
import {
  type Expr,
  type Field,
  type Fill,
  findNode,
  isComparison,
  type MeasurementSource,
  type Select,
  type Source,
} from './ast.js'
import type { ExpressionParser } from './expression-parser.js'

function field(parser: ExpressionParser): Field {
  const { scanner } = parser
  const { at } = scanner.peek()
  const expr = parser.regexOrExpression()
  const test = findNode(
    expr,
    (node) => node.kind === 'logical' || (node.kind === 'binary' && isComparison(node.op)),
  )
  if (test && 'op' in test) {
    const { message } = scanner.error(`invalid operator ${test.op} in SELECT clause`, at)
    throw new ParseError(`${message}; operator is intended for WHERE clause`)
  }
  return { expr, alias: scanner.accept('AS') ? parser.identifier() || undefined : undefined }
}

/** `name`, `/pattern/`, or either of them after `policy.` or `database.policy.`. */
export function measurement(parser: ExpressionParser): MeasurementSource {
  const regex = parser.regex()
  if (regex) return { kind: 'measurement', name: regex }
  const path = parser.segments(parser.identifier())
  const name =
    (path.length < 3 && parser.scanner.character(-1) === '.' ? parser.regex() : undefined) ?? path.pop()!
  return { kind: 'measurement', name, retentionPolicy: path.pop(), database: path.pop() }
}

function source(parser: ExpressionParser): Source {
  if (!parser.scanner.accept('(')) return measurement(parser)
  parser.scanner.expect('SELECT')
  const select = parser.nested(() => parseSelect(parser))
  parser.scanner.expect(')')
  return select
}

export function where(parser: ExpressionParser): Expr | undefined {
  return parser.scanner.accept('WHERE') ? parser.expression() : undefined
}

/** The number after `keyword`, or zero without that clause. */
export function count({ scanner }: ExpressionParser, keyword: string): number {
  if (!scanner.accept(keyword)) return 0
  const { text, at } = scanner.expect('integer')
  if (Number(text) < 0) throw scanner.error(`${keyword} must be >= 0`, at)
  return Number(text)
}

/** The arguments of a clause that is written as a call, such as `fill(0)`. */
function clause(parser: ExpressionParser, name: string): readonly Expr[] | undefined {
  const { kind, text } = parser.scanner.peek()
  if (kind !== 'identifier' || text.toLowerCase() !== name) return undefined
  const call = parser.expression()
  if (call.kind !== 'call') throw new ParseError(`${name} must be a function call`)
  return call.args
}

function fill(parser: ExpressionParser): Fill {
  const args = clause(parser, 'fill')
  if (!args) return 'null'
  const [value] = args
  if (!value || args.length > 1) {
    throw new ParseError('fill requires an argument, e.g.: 0, null, none, previous, linear')
  }
  if (value.kind === 'integer' || value.kind === 'float') return value.value
  const modes = ['null', 'none', 'previous', 'linear'] as const
  const mode = modes.find((name) => value.kind === 'ref' && value.name === name)
  if (!mode) throw new ParseError('expected number argument in fill()')
  return mode
}

function zone(parser: ExpressionParser): Zone | undefined {
  const args = clause(parser, 'tz')
  if (!args) return undefined
  const [name] = args
  if (!name || args.length > 1) throw new ParseError('tz requires exactly one argument')
  if (name.kind !== 'string') throw new ParseError('expected string argument in tz()')
  const found = Zone.load(name.value)
  if (!found) throw new ParseError(`unable to find time zone ${name.value}`)
  return found
}

function order({ scanner }: ExpressionParser): Select['order'] {
  if (!scanner.accept('ORDER')) return undefined
  scanner.expect('BY')
  const { kind, text } = scanner.peek()
  const isNamed = scanner.accept('identifier')
  if (!isNamed && kind !== 'ASC' && kind !== 'DESC') throw scanner.unexpected('identifier, ASC, DESC')
  const direction = (['ASC', 'DESC'] as const).find((word) => scanner.accept(word)) ?? 'ASC'
  if ((isNamed && text !== 'time') || scanner.accept(',')) {
    throw new ParseError('only ORDER BY time supported at this time')
  }
  return direction
}

function dimensions(parser: ExpressionParser): Expr[] {
  if (!parser.scanner.accept('GROUP')) return []
  parser.scanner.expect('BY')
  return parser.list(() => parser.regexOrExpression())
}

/** What follows the keyword `SELECT`. */
export function parseSelect(parser: ExpressionParser): Select {
  const fields = parser.list(() => field(parser))
  if (parser.scanner.accept('INTO')) throw new NotSupported('SELECT … INTO')
  parser.scanner.expect('FROM')
  return {
    kind: 'select',
    fields,
    sources: parser.list(() => source(parser)),
    where: where(parser),
    dimensions: dimensions(parser),
    fill: fill(parser),
    order: order(parser),
    limit: count(parser, 'LIMIT'),
    offset: count(parser, 'OFFSET'),
    seriesLimit: count(parser, 'SLIMIT'),
    seriesOffset: count(parser, 'SOFFSET'),
    zone: zone(parser),
  }
}
