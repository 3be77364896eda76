import { NotSupported } from '../../api-error.js'
import type { Cardinality, Delete, MeasurementSource, Show, Statement } from './ast.js'
import { ExpressionParser } from './expression-parser.js'
import { count, measurement, parseSelect, where } from './parse-select.js'
import { type Bindings, Scanner } from './scanner.js'

function from(parser: ExpressionParser): MeasurementSource[] {
  return parser.scanner.accept('FROM') ? parser.list(() => measurement(parser)) : []
}

function withMeasurement(parser: ExpressionParser): MeasurementSource[] {
  const { scanner } = parser
  if (!scanner.accept('WITH')) return []
  scanner.expect('MEASUREMENT')
  if (!scanner.accept('=') && !scanner.accept('=~')) throw scanner.unexpected('=, =~')
  return [measurement(parser)]
}

function withKey(parser: ExpressionParser): (key: string) => boolean {
  const { scanner } = parser
  scanner.expect('WITH')
  scanner.expect('KEY')
  const operator = scanner.next()
  const { kind } = operator
  if (kind === '=~' || kind === '!~') {
    const regex = parser.requiredRegex()
    return (key) => regex.test(key) === (kind === '=~')
  }
  if (kind === '=' || kind === '!=') {
    const name = parser.identifier()
    return (key) => (key === name) === (kind === '=')
  }
  if (kind !== 'IN') throw scanner.unexpected('IN, =, =~', operator)
  scanner.expect('(')
  const names = parser.list(() => parser.identifier())
  scanner.expect(')')
  return (key) => names.includes(key)
}

function show(parser: ExpressionParser, what: Show['what']): Show {
  const { scanner } = parser
  const rejectClause = (...kinds: string[]): void => {
    const { kind } = scanner.peek()
    if (kinds.includes(kind)) throw new NotSupported(`${kind} in SHOW ${what}`)
  }
  const bare = { kind: 'show', what, sources: [], limit: 0, offset: 0 } as const
  if (what === 'DATABASES') return bare
  const hasDatabase = scanner.accept('ON')
  if (what === 'MEASUREMENTS') rejectClause('*')
  const database = hasDatabase ? parser.identifier() : undefined
  if (what === 'RETENTION POLICIES') return { ...bare, database }
  if (what === 'MEASUREMENTS') rejectClause('.')
  const sources = what === 'MEASUREMENTS' ? withMeasurement(parser) : from(parser)
  if (what === 'TAG KEYS') rejectClause('WITH')
  const wantsKey = what === 'TAG VALUES' ? withKey(parser) : undefined
  const condition = what === 'FIELD KEYS' ? undefined : where(parser)
  rejectClause('ORDER')
  const paging = { limit: count(parser, 'LIMIT'), offset: count(parser, 'OFFSET') }
  if (what === 'TAG KEYS') rejectClause('SLIMIT', 'SOFFSET')
  return { ...bare, database, sources, wantsKey, where: condition, ...paging }
}

function cardinality(parser: ExpressionParser, what: Cardinality['what']): Statement {
  const { scanner } = parser
  const isExact = scanner.accept('EXACT')
  if (!scanner.accept('CARDINALITY')) {
    if (what === 'SERIES') return show(parser, what)
    throw scanner.unexpected(isExact ? 'CARDINALITY' : 'EXACT, CARDINALITY')
  }
  const database = scanner.accept('ON') ? parser.identifier() : undefined
  const sources = from(parser)
  const wantsKey = what === 'TAG VALUES' ? withKey(parser) : undefined
  const condition = where(parser)
  if (scanner.peek().kind === 'GROUP') throw new NotSupported(`GROUP BY in SHOW ${what} CARDINALITY`)
  const [limit, offset] = [count(parser, 'LIMIT'), count(parser, 'OFFSET')]
  // InfluxDB 1 estimates these two, and InfluxDB 2 has dropped its estimates.
  const isBare = !isExact && sources.length === 0 && !condition && limit === 0 && offset === 0
  if (isBare && (what === 'SERIES' || what === 'MEASUREMENT'))
    return { kind: 'retired', name: `SHOW ${what} CARDINALITY` }
  return { kind: 'cardinality', what, database, sources, wantsKey, where: condition, limit, offset }
}

function parseDelete(parser: ExpressionParser): Delete {
  const sources = from(parser)
  if (sources.some((source) => source.database)) throw parser.scanner.error('database not supported', 0)
  const condition = where(parser)
  if (sources.length === 0 && !condition) throw parser.scanner.unexpected('FROM, WHERE')
  return { kind: 'delete', sources, where: condition }
}

function retiredWithName(parser: ExpressionParser, name: string): Statement {
  parser.identifier()
  if (parser.scanner.peek().kind === 'WITH') throw new NotSupported(`${name} … WITH`)
  return { kind: 'retired', name }
}

type Parse = (parser: ExpressionParser, words: string) => Statement

const retired: Parse = (_, name) => ({ kind: 'retired', name })
const shown: Parse = (parser, words) => show(parser, words.slice('SHOW '.length) as Show['what'])
const counted: Parse = (parser, words) =>
  cardinality(parser, words.slice('SHOW '.length) as Cardinality['what'])
const shownOrCounted: Parse = (parser, words) =>
  (['EXACT', 'CARDINALITY'].includes(parser.scanner.peek().kind) ? counted : shown)(parser, words)

/** How each statement starts, in the order of the server's error messages. `undefined` is not supported. */
const STATEMENTS: Readonly<Record<string, Parse | undefined>> = {
  SELECT: parseSelect,
  DELETE: parseDelete,
  'SHOW CONTINUOUS QUERIES': retired,
  'SHOW DATABASES': shown,
  'SHOW DIAGNOSTICS': undefined,
  'SHOW FIELD KEY': counted,
  'SHOW FIELD KEYS': shown,
  'SHOW GRANTS': undefined,
  'SHOW MEASUREMENT': counted,
  'SHOW MEASUREMENTS': shown,
  'SHOW QUERIES': retired,
  'SHOW RETENTION POLICIES': shown,
  'SHOW SERIES': shownOrCounted,
  'SHOW SHARD GROUPS': retired,
  'SHOW SHARDS': retired,
  'SHOW STATS': undefined,
  'SHOW SUBSCRIPTIONS': retired,
  'SHOW TAG KEY': counted,
  'SHOW TAG KEYS': shown,
  'SHOW TAG VALUES': shownOrCounted,
  'SHOW USERS': retired,
  'CREATE CONTINUOUS': undefined,
  'CREATE DATABASE': retiredWithName,
  'CREATE USER': undefined,
  'CREATE RETENTION': undefined,
  'CREATE SUBSCRIPTION': undefined,
  'DROP CONTINUOUS': undefined,
  'DROP DATABASE': retiredWithName,
  'DROP MEASUREMENT': (parser) => ({ kind: 'drop measurement', name: parser.identifier() }),
  'DROP RETENTION': undefined,
  'DROP SERIES': undefined,
  'DROP SHARD': undefined,
  'DROP SUBSCRIPTION': undefined,
  'DROP USER': undefined,
  EXPLAIN: undefined,
  GRANT: undefined,
  REVOKE: undefined,
  ALTER: undefined,
  SET: undefined,
  KILL: undefined,
}

function statement(parser: ExpressionParser): Statement {
  let candidates = Object.keys(STATEMENTS).map((words) => words.split(' '))
  for (let index = 0; ; index++) {
    const token = parser.scanner.next()
    const expected = new Set(candidates.map((words) => words[index]))
    candidates = candidates.filter((words) => words[index] === token.kind)
    if (!candidates[0]) throw parser.scanner.unexpected([...expected].join(', '), token)
    if (candidates[0].length > index + 1) continue
    const words = candidates[0].join(' ')
    const parse = STATEMENTS[words]
    if (!parse) throw new NotSupported(`the InfluxQL statement ${words} …`)
    return parse(parser, words)
  }
}

export function parseQuery(text: string, bindings: Bindings, maxDepth: number): Statement[] {
  const scanner = new Scanner(text, bindings)
  const parser = new ExpressionParser(scanner, maxDepth)
  const statements: Statement[] = []
  while (!scanner.accept('EOF')) {
    if (scanner.accept(';')) continue
    statements.push(statement(parser))
    if (scanner.peek().kind !== 'EOF') scanner.expect(';')
  }
  return statements
}
