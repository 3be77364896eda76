import { ValidationError } from '../errors.js'

// Go's engine runs the pattern on InfluxDB 1 and 2, and Rust's checks it in Flux and runs it on 3. So the
// translation keeps to what both read alike: no octal, no needless escape, no bare brace or dash. Control
// characters are in hex, because InfluxQL on 3 drops the backslash of \n, \r and \t.

const MAX_REPEAT = 1000
const CONTROLS: Readonly<Record<string, string>> = { f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0' }

/** JavaScript's classes, spelt out, as each engine has its own idea of them. */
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

/** One character that stands for itself, or the members of a set of them. */
type Atom = { readonly character: string } | { readonly set: string }

/** A character, in a form that Flux's and InfluxQL's scanners both leave alone. */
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
    if (/[yv]/.test(flags)) this.#refuse('the y and v flags')
    const modes = flags.replace(/[^im]/g, '')
    const body = source.replace(TOKEN, (token) => this.#token(token))
    if (!body.isWellFormed()) this.#refuse('lone surrogates')
    // Without the group, servers take /^a$/m for a plain equality.
    return (modes && `(?${modes})`) + (this.regex.multiline ? `(${body})` : body)
  }

  #token(token: string): string {
    if (token.startsWith('[')) return this.#class(token)
    if (token === '.') return this.regex.dotAll ? '(?s:.)' : ANY_BUT_LINE_END
    if (/^(\(\?:|[()|*+?^$]|\\[bB])$/.test(token)) return token
    if (/^\(\?<?[=!]$/.test(token)) this.#refuse('look-ahead and look-behind')
    if (token.startsWith('(?')) return token[2] === '<' ? '(' : this.#refuse("JavaScript's modifier groups")
    if (/^\{\d/.test(token)) {
      const counts = token
        .slice(1, -1)
        .split(',')
        .map((count) => count && Number(count))
      if (counts.some((count) => Number(count) > MAX_REPEAT)) this.#refuse(`counts above ${MAX_REPEAT}`)
      return `{${counts.join()}}`
    }
    // Negating comes after folding case, so the ranges of \W would match k and s under the i flag.
    if (/^\\[DSW]$/.test(token)) return `[^${SETS[token[1]!.toLowerCase()]!}]`
    const atom = this.#atom(token)
    // A backslash at the very end would hide the closing slash from the scanners.
    return 'set' in atom || atom.character === '\\' ? `[${member(atom)}]` : literal(atom.character)
  }

  #class(token: string): string {
    const start = token[1] === '^' ? '[^' : '['
    const tokens = token.slice(start.length, -1).match(MEMBER) ?? this.#refuse('the classes [] and [^]')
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
    if (/^\\(\d\d|[1-9]|k<)/.test(token)) this.#refuse('back-references and octal escapes')
    if (token === '\\c') this.#refuse('\\c without a letter')
    if (token.length > 2 && 'pPuxc'.includes(letter)) return this.#longEscape(token, letter)
    // Go's own \W is the only one that folds case as JavaScript's does.
    if (letter === 'W' && this.regex.ignoreCase) return { set: token }
    if (SETS[letter]) return { set: SETS[letter] }
    return { character: letter === 'b' ? '\b' : (CONTROLS[letter] ?? token.slice(1)) }
  }

  #longEscape(token: string, letter: string): Atom {
    if (token.includes('{') && !this.regex.unicode) this.#refuse(`${token} without the u flag`)
    if (letter === 'p' || letter === 'P') {
      const name = token.slice(3, -1).replace(/^(Script|sc|General_Category|gc)=/, '')
      return /^\w+$/.test(name) ? { set: `\\${letter}{${name}}` } : this.#refuse(token)
    }
    if (letter === 'c') return { character: String.fromCharCode(token.charCodeAt(2) % 32) }
    const codes = token.match(/(?<=[ux{])[\da-fA-F]+/g)!.map((hex) => parseInt(hex, 16))
    return { character: String.fromCodePoint(...codes) }
  }

  #refuse(feature: string): never {
    throw new ValidationError(
      `InfluxDB cannot run ${String(this.regex)}: its regular expressions (RE2) lack ${feature}.`,
    )
  }
}

/** A JavaScript pattern in RE2's syntax, with its slashes escaped. What RE2 lacks is refused. */
export function toRe2(regex: RegExp): string {
  return new Translation(regex).run()
}
