import { ValidationError } from '../errors.js'

// On InfluxDB 1 and 2 the pattern runs in Go's regex engine. Rust's engine validates it in Flux, and runs it
// on InfluxDB 3. So the output uses only syntax that both read alike: no octal, no needless escape, no bare
// brace or dash. Control characters are written in hex, because InfluxQL on 3 drops the backslash of \n, \r
// and \t.
// There is no parser library here because the engine has already validated the pattern, so tokens are enough.
// @eslint-community/regexpp would make core about 50% slower to import.

const MAX_REPEAT = 1000
const CONTROLS: Readonly<Record<string, string>> = { f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0' }

/** JavaScript's character classes, spelt out because each engine defines them differently. */
const SETS: Readonly<Record<string, string>> = {
  d: '0-9',
  D: '\\x00-\\/:-\u{10ffff}',
  w: '0-9A-Z_a-z',
  W: '\\x00-\\/:-@\\[-\\^`\\{-\u{10ffff}',
  s: '\\x09-\\x0d \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff',
  S: '\\x00-\\x08\\x0e-\\x1f!-\u009f\u00a1-\u167f\u1681-\u1fff\u200b-\u2027\u202a-\u202e\u2030-\u205e\u2060-\u2fff\u3001-\ufefe\uff00-\u{10ffff}',
}
const ANY_BUT_LINE_END = '[^\\x0a\\x0d\u2028\u2029]'

const ESCAPE = String.raw`\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u\{\w+\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[a-zA-Z]|\\[pP]\{[\w=]*\}|\\0\d|\\k<|\\.`
const TOKEN = new RegExp(
  String.raw`\[(?:[^\\\]]|\\.)*\]|${ESCAPE}|\(\?<?[=!]|\(\?<[^>]*>|\(\?[a-z:-]|\{\d+(?:,\d*)?\}|.`,
  'gsu',
)
const MEMBER = new RegExp(`${ESCAPE}|.`, 'gsu')

/** A literal character, or the members of a character class. */
type Atom = { readonly character: string } | { readonly set: string }

/** Escapes a character so that the scanners of both Flux and InfluxQL pass it through unchanged. */
function literal(character: string): string {
  const code = character.codePointAt(0)!
  if (code < 0x20 || code === 0x7f) return `\\x${code.toString(16).padStart(2, '0')}`
  return /[\\/.+*?()|[\]{}^$]/.test(character) ? `\\${character}` : character
}

function member(atom: Atom): string {
  if ('set' in atom) return atom.set
  return /[-&~]/.test(atom.character) ? `\\${atom.character}` : literal(atom.character)
}

class Translation {
  constructor(private readonly regex: RegExp) {}

  run(): string {
    const { source, flags } = this.regex
    if (/[yv]/.test(flags)) this.#reject('the y and v flags')
    const modes = flags.replace(/[^im]/g, '')
    const body = source.replace(TOKEN, (token) => this.#token(token))
    if (!body.isWellFormed()) this.#reject('lone surrogates')
    // Without the group, servers optimise /^a$/m into a plain equality.
    return (modes && `(?${modes})`) + (this.regex.multiline ? `(${body})` : body)
  }

  #token(token: string): string {
    if (token.startsWith('[')) return this.#class(token)
    if (token === '.') return this.regex.dotAll ? '(?s:.)' : ANY_BUT_LINE_END
    if (/^(\(\?:|[()|*+?^$]|\\[bB])$/.test(token)) return token
    if (/^\(\?<?[=!]$/.test(token)) this.#reject('look-ahead and look-behind')
    if (token.startsWith('(?')) return token[2] === '<' ? '(' : this.#reject("JavaScript's modifier groups")
    if (/^\{\d/.test(token)) {
      const counts = token
        .slice(1, -1)
        .split(',')
        .map((count) => count && Number(count))
      if (counts.some((count) => Number(count) > MAX_REPEAT)) this.#reject(`counts above ${MAX_REPEAT}`)
      return `{${counts.join()}}`
    }
    // Negate the class instead of listing its ranges: under the i flag, the ranges of \W would also match k
    // and s.
    if (/^\\[DSW]$/.test(token)) return `[^${SETS[token[1]!.toLowerCase()]!}]`
    const atom = this.#atom(token)
    // A backslash at the very end would hide the closing slash from the scanners.
    return 'set' in atom || atom.character === '\\' ? `[${member(atom)}]` : literal(atom.character)
  }

  #class(token: string): string {
    const start = token[1] === '^' ? '[^' : '['
    const tokens = token.slice(start.length, -1).match(MEMBER) ?? this.#reject('the classes [] and [^]')
    let members = ''
    for (let at = 0; at < tokens.length; at++) {
      const first = this.#atom(tokens[at]!)
      members += member(first)
      if (tokens[at + 1] !== '-' || at + 2 >= tokens.length) continue
      const last = this.#atom(tokens[(at += 2)]!)
      members += ('set' in first || 'set' in last ? '\\-' : '-') + member(last)
    }
    return `${start}${members}]`
  }

  #atom(token: string): Atom {
    if (!token.startsWith('\\')) return { character: token }
    const letter = token[1]!
    if (/^\\(\d\d|[1-9]|k<)/.test(token)) this.#reject('back-references and octal escapes')
    if (token === '\\c') this.#reject('\\c without a letter')
    if (token.length > 2 && 'pPuxc'.includes(letter)) return this.#longEscape(token, letter)
    // Only Go's built-in \W folds case as JavaScript's does.
    if (letter === 'W' && this.regex.ignoreCase) return { set: token }
    if (SETS[letter]) return { set: SETS[letter] }
    return { character: letter === 'b' ? '\b' : (CONTROLS[letter] ?? token.slice(1)) }
  }

  #longEscape(token: string, letter: string): Atom {
    if (token.includes('{') && !this.regex.unicode) this.#reject(`${token} without the u flag`)
    if (letter === 'p' || letter === 'P') {
      const name = token.slice(3, -1).replace(/^(Script|sc|General_Category|gc)=/, '')
      return /^\w+$/.test(name) ? { set: `\\${letter}{${name}}` } : this.#reject(token)
    }
    if (letter === 'c') return { character: String.fromCharCode(token.charCodeAt(2) % 32) }
    const codes = token.match(/(?<=[ux{])[\da-fA-F]+/g)!.map((hex) => parseInt(hex, 16))
    return { character: String.fromCodePoint(...codes) }
  }

  #reject(feature: string): never {
    throw new ValidationError(
      `InfluxDB cannot run ${String(this.regex)}: its regular expressions (RE2) lack ${feature}.`,
    )
  }
}

/** Translates a JavaScript pattern to RE2 syntax, with slashes escaped. Throws for features that RE2 lacks. */
export function toRe2(regex: RegExp): string {
  return new Translation(regex).run()
}
