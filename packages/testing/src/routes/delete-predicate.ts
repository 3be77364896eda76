import { ApiError, NotSupported } from '../api-error.js'
import { Scanner, type Token } from '../influxql/syntax/scanner.js'

/** One comparison of a delete's predicate. All of them must hold. */
export interface TagRule {
  readonly key: string
  readonly value: string
  readonly equal: boolean
}

function invalid(message: string): ApiError {
  return new ApiError('invalid', `error decoding json body: ${message}`)
}

function valueOf(scanner: Scanner): string {
  const sign = scanner.accept('-') ? '-' : ''
  const { kind, text, at } = scanner.next()
  if (kind === 'TRUE' || kind === 'FALSE') return kind.toLowerCase()
  if (['identifier', 'duration', 'number', 'integer'].includes(kind)) return sign + text
  throw invalid(`bad tag value: ${JSON.stringify(text)}, at position ${Math.max(at, 0)}`)
}

function rule(scanner: Scanner, key: Token): TagRule {
  if (key.kind === 'number' || key.kind === 'integer') throw invalid(`bad tag key, at position ${key.at}`)
  if (key.kind === 'NAME') {
    throw new ApiError('invalid', 'invalid request; error parsing predicate: found NAME, expected identifier')
  }
  if (key.kind !== 'identifier') throw invalid(`bad logical expression, at position ${Math.max(key.at, 0)}`)
  const { kind, at } = scanner.next()
  if (kind === '=~' || kind === '!~')
    throw invalid(`operator: "${kind}" at position: ${at} is not supported yet`)
  if (kind !== '=' && kind !== '!=') throw invalid(`invalid operator "${kind}" at position: ${at}`)
  return { key: key.text, value: valueOf(scanner), equal: kind === '=' }
}

/** Reads comparisons that are joined by `AND`, in any parentheses. */
export function parsePredicate(text: string): TagRule[] {
  if (text === '') return []
  const scanner = new Scanner(text)
  const rules: TagRule[] = []
  let open = 0
  do {
    while (scanner.accept('(')) open++
    if (scanner.peek().kind === 'EOF')
      throw new NotSupported('a delete predicate that ends before its comparison')
    rules.push(rule(scanner, scanner.next()))
    while (scanner.accept(')')) if (--open < 0) throw invalid('extra ) seen')
  } while (scanner.accept('AND'))

  const { kind, at } = scanner.peek()
  if (kind === 'OR') throw invalid(`the logical operator OR is not supported yet at position ${at}`)
  if (kind === 'identifier')
    throw new NotSupported('comparisons without AND between them in a delete predicate')
  if (kind !== 'EOF') throw invalid(`bad logical expression, at position ${at}`)
  if (open > 0) throw invalid('extra ( seen')
  return rules
}
