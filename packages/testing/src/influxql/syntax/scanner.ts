import { ParseError } from '../errors.js'

/** A keyword or a symbol is its own kind, as in `SELECT` and `>=`. Other kinds are in lower case. */
export interface Token {
  readonly kind: string
  /** The name, the digits or the string's content. */
  readonly text: string
  /** Where the server reports it in an error. */
  readonly at: number
  readonly end: number
  /** Whether a blank or a comment comes before it. */
  readonly spaced: boolean
}

/** What each `$name` stands for. The kind `error` has a message as its text. */
export type Bindings = ReadonlyMap<string, Pick<Token, 'kind' | 'text'>>

export const KEYWORDS: ReadonlySet<string> = new Set(
  `ALL ALTER ANALYZE AND ANY AS ASC BEGIN BY CARDINALITY CONTINUOUS CREATE DATABASE DATABASES DEFAULT DELETE DESC
  DESTINATIONS DIAGNOSTICS DISTINCT DROP DURATION END EVERY EXACT EXPLAIN FALSE FIELD FOR FROM GRANT GRANTS GROUP
  GROUPS IN INF INSERT INTO KEY KEYS KILL LIMIT MEASUREMENT MEASUREMENTS NAME OFFSET ON OR ORDER PASSWORD POLICIES
  POLICY PRIVILEGES QUERIES QUERY READ REPLICATION RESAMPLE RETENTION REVOKE SELECT SERIES SET SHARD SHARDS SHOW
  SLIMIT SOFFSET STATS SUBSCRIPTION SUBSCRIPTIONS TAG TO TRUE USER USERS VALUES VERBOSE WHERE WITH WRITE`.split(
    /\s+/,
  ),
)

const BLANK = /[ \t\n]+|--[^\n]*|\/\*[^]*?\*\//y
const WORD = /\w*/y
const NUMBER = /(\d+\.\d*|\.\d+)|\d+([a-zA-Zµ][a-zA-Z\dµ]*)?/y
const SYMBOL = /=~|!=|!~|<=|<>|>=|::|[-+*/%&|^=<>(),;:.]/y
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', '\\': '\\', '"': '"', "'": "'" }

/** Reads the tokens of a query on demand, since only the parser knows where a `/` starts a pattern. */
export class Scanner {
  private readonly source: string
  private position = 0
  private ahead: Token | undefined

  constructor(
    source: string,
    private readonly bindings: Bindings = new Map(),
  ) {
    this.source = source.replace(/\r\n?/g, '\n')
  }

  peek(): Token {
    return (this.ahead ??= this.read())
  }

  next(): Token {
    const token = this.peek()
    this.position = token.end
    this.ahead = undefined
    return token
  }

  /** Takes the next token if it is of this kind. */
  accept(kind: string): boolean {
    if (this.peek().kind !== kind) return false
    this.next()
    return true
  }

  /** As {@link accept}, for a token that touches the one before. */
  acceptAdjacent(kind: string): boolean {
    return !this.peek().spaced && this.accept(kind)
  }

  /** Takes the next token, which must be of this kind. */
  expect(kind: string): Token {
    if (this.peek().kind !== kind) throw this.unexpected(kind)
    return this.next()
  }

  /** The character right after the last token taken, or with -1 that token's last. */
  character(offset = 0): string | undefined {
    return this.source[this.position + offset]
  }

  /** Takes a pattern between slashes, or a bound one, if that comes next. */
  acceptRegex(): Token | undefined {
    const token = this.peek()
    if (token.kind === 'regex') return this.next()
    if (token.kind !== '/') return undefined
    let end = token.end
    for (; this.source[end] !== '/'; end += this.source.startsWith('\\/', end) ? 2 : 1) {
      if (end >= this.source.length || this.source[end] === '\n')
        throw this.error('bad regex: ', token.at - 1)
    }
    const text = this.source.slice(token.end, end).replaceAll('\\/', '/')
    this.ahead = { ...token, kind: 'regex', text, at: token.at - 1, end: end + 1 }
    return this.next()
  }

  unexpected(expected: string, token: Token = this.peek()): ParseError {
    const found = token.text || (token.kind === 'identifier' ? 'IDENT' : token.kind.toUpperCase())
    return this.error(`found ${found}, expected ${expected}`, token.at)
  }

  error(message: string, at: number): ParseError {
    const lines = this.source.slice(0, Math.max(at, 0)).split('\n')
    const column = Array.from(lines.at(-1)!).length + Math.max(at - this.source.length, 0)
    return new ParseError(`${message} at line ${lines.length}, char ${column + 1}`)
  }

  private match(pattern: RegExp, index: number): RegExpExecArray | null {
    pattern.lastIndex = index
    return pattern.exec(this.source)
  }

  private read(): Token {
    let start = this.position
    for (let blank; (blank = this.match(BLANK, start));) start += blank[0].length
    return { at: start, spaced: start > this.position, ...this.readAt(start) }
  }

  private readAt(start: number): Omit<Token, 'at' | 'spaced'> & { at?: number } {
    const first = this.source[start]
    if (first === undefined) {
      // The server counts the end of the text as a character once it has looked at it for a word or a pattern.
      const isCounted = /(?:[ \t\n,~]|\b[a-z_]\w*\(?)$/i.test(this.source.slice(-64))
      return { kind: 'EOF', text: '', end: start, at: isCounted ? start + 1 : start }
    }
    if (first === "'") return { at: start - 1, ...this.readQuoted(start, 'string') }
    if (first === '$') {
      const name = this.readName(start + 1)

      return { end: name.end, ...(this.bindings.get(name.text) ?? { kind: 'error', text: `$${name.text}` }) }
    }
    if (/["a-zA-Z_]/.test(first)) {
      const name = this.readName(start)
      const keyword = this.source.slice(start, name.end).toUpperCase()
      return KEYWORDS.has(keyword) ? { kind: keyword, text: '', end: name.end } : name
    }
    const number = this.match(NUMBER, start)
    if (number) {
      const kind = number[1] ? 'number' : number[2] ? 'duration' : 'integer'
      return { kind, text: number[0].replace(/\.$/, ''), end: start + number[0].length }
    }
    const symbol = this.match(SYMBOL, start)?.[0]
    if (symbol) return { kind: symbol === '<>' ? '!=' : symbol, text: '', end: start + symbol.length }
    const text = String.fromCodePoint(this.source.codePointAt(start)!)
    return { kind: 'illegal', text, end: start + text.length }
  }

  private readName(start: number): ReturnType<Scanner['readAt']> {
    const text = this.match(WORD, start)![0]
    const end = start + text.length
    return this.source[end] === '"' ? this.readQuoted(end, 'identifier') : { kind: 'identifier', text, end }
  }

  private readQuoted(start: number, kind: string): ReturnType<Scanner['readAt']> {
    const { source } = this
    let text = ''
    for (let index = start + 1; ; index++) {
      const character = source[index]
      if (character === source[start]) return { kind, text, end: index + 1 }
      if (character === undefined || character === '\n')
        return { kind: 'badstring', text, end: index, at: start - 1 }
      const piece = character === '\\' ? ESCAPES[source[++index] ?? ''] : character
      if (piece === undefined) {
        return { kind: 'badescape', text: source.slice(index - 1, index + 1), end: index + 1, at: index }
      }
      text += piece
    }
  }
}
