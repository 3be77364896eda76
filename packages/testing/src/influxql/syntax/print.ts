import { formatRfc3339 } from '@influx-orm/core/internal/time'
import { formatFloat } from '../../go/float.js'
import type { Expr } from './ast.js'
import { formatDurationLiteral } from './durations.js'
import { KEYWORDS } from './scanner.js'

function quoted(text: string, mark: string): string {
  return mark + text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll(mark, `\\${mark}`) + mark
}

/** An expression as the server writes it in messages. Different expressions give different texts. */
export function print(expr: Expr): string {
  switch (expr.kind) {
    case 'ref': {
      const isPlain = /^[a-z_]\w*$/i.test(expr.name) && !KEYWORDS.has(expr.name.toUpperCase())
      return (
        (isPlain ? expr.name : quoted(expr.name, '"')) + (expr.type === 'unknown' ? '' : `::${expr.type}`)
      )
    }
    case 'call':
      return `${expr.name}(${expr.args.map(print).join(', ')})`
    case 'binary':
      return `${print(expr.left)} ${expr.op} ${print(expr.right)}`
    case 'logical':
      return expr.operands.map(print).join(` ${expr.op} `)
    case 'paren':
      return `(${print(expr.inner)})`
    case 'wildcard':
      return expr.of ? `*::${expr.of}` : '*'
    case 'regex':
      return `/${expr.value.source.replaceAll('/', '\\/')}/`
    case 'string':
      return quoted(expr.value, "'")
    case 'time':
      return `'${formatRfc3339(expr.value)}'`
    case 'duration':
      return formatDurationLiteral(expr.value)
    case 'float':
      return formatFloat(expr.value)
    default:
      return String(expr.value)
  }
}

const GO_TYPES: Readonly<Record<Expr['kind'], string>> = {
  ref: 'VarRef',
  call: 'Call',
  binary: 'BinaryExpr',
  logical: 'BinaryExpr',
  paren: 'ParenExpr',
  wildcard: 'Wildcard',
  regex: 'RegexLiteral',
  string: 'StringLiteral',
  time: 'TimeLiteral',
  duration: 'DurationLiteral',
  float: 'NumberLiteral',
  integer: 'IntegerLiteral',
  unsigned: 'UnsignedLiteral',
  boolean: 'BooleanLiteral',
}

/** The kind of an expression, as the server names it in messages. */
export function printKind(expr: Expr): string {
  return `*influxql.${GO_TYPES[expr.kind]}`
}
