import { checkLimit } from '../limits.js'

const TOKEN = /\/\/.*|[\p{L}\p{N}_]+|\$\{|\\[^]|\|>|=>|\S/gu
const KEYWORDS = new Set(['and', 'or', 'not', 'exists', 'if', 'then', 'else', 'return'])
const REGEX = /(?:\\.|[^\\/\n])*\//y
const STRING_TEXT = /(?:\\[^]|\$(?!\{)|[^\\"$])*("|\$\{)?/y

/**
 * Rejects a deeply nested script before it is parsed. The parser's time is quadratic in the depth, and it cannot
 * recover from a stack overflow.
 */
export function checkNesting(source: string): void {
  /** For each open bracket, the depth at which its items start. */
  const open: { depth: number; inString: boolean }[] = []
  let depth = 0
  let afterOperand = false

  function skip(pattern: RegExp): string | undefined {
    pattern.lastIndex = TOKEN.lastIndex
    const match = pattern.exec(source)
    if (match) TOKEN.lastIndex = pattern.lastIndex
    return match?.[1]
  }

  function skipStringText(): void {
    afterOperand = skip(STRING_TEXT) !== '${'
    if (!afterOperand) open.push({ depth: ++depth, inString: true })
  }

  TOKEN.lastIndex = 0
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [token] = match
    if (token.startsWith('//')) continue
    if (token === '"') skipStringText()
    else if (token === '/' && !afterOperand) {
      skip(REGEX)
      afterOperand = true
    } else if (')]}'.includes(token)) {
      const closed = open.pop()
      depth = closed ? closed.depth : depth + 1
      afterOperand = true
      if (closed?.inString) skipStringText()
    } else if (/^[\p{L}\p{N}_]/u.test(token) && !KEYWORDS.has(token)) {
      // Two operands in a row: a new statement has begun.
      if (afterOperand) depth = open.at(-1)?.depth ?? 0
      afterOperand = true
    } else {
      depth = token === ',' ? (open.at(-1)?.depth ?? 0) : depth + 1
      if ('([{'.includes(token)) open.push({ depth, inString: false })
      afterOperand = false
    }
    checkLimit('nesting', depth)
  }
}
