import { ValidationError } from '../errors.js'

const MAX_REPEAT = 1000
const CONTROLS: Readonly<Record<string, string>> = { f: '\f', n: '\n', r: '\r', t: '\t', v: '\v', 0: '\0' }

// JavaScript's \s and . cover more than RE2's, so both are spelt out.
const SPACES = '\\s\\v\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff'
const ANY_BUT_LINE_END = '[^\\n\\r\u2028\u2029]'

const TOKEN =
  /\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u\{\w+\}|\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[a-zA-Z]|\\[pP]\{[^}]*\}|\\0\d|\\k<|\\.|\(\?<?[=!]|\(\?<[^>]*>|\[\^?|\{\d+,?\d*\}|./gsu

/** One character that stands for itself, in a form that Flux's and InfluxQL's scanners both leave alone. */
function literal(character: string): string {
  const code = character.codePointAt(0)!
  // In octal, since a doubled backslash before the closing slash would hide that slash from InfluxQL.
  if (code < 0x20 || code === 0x7f || character === '\\') return `\\${code.toString(8).padStart(3, '0')}`
  return /[!-/:-@[-^`{-~]/.test(character) ? `\\${character}` : character
}

class Translation {
  #inClass = false

  constructor(private readonly regex: RegExp) {}

  run(): string {
    const { source, flags } = this.regex
    if (/[yv]/.test(flags)) this.#refuse('the y and v flags')
    const modes = flags.replace(/[^im]/g, '')
    const body = source.replace(TOKEN, (token, offset: number) =>
      this.#token(token, source[offset + token.length]),
    )
    if (!body.isWellFormed()) this.#refuse('lone surrogates')
    return modes ? `(?${modes})${body}` : body
  }

  #token(token: string, next: string | undefined): string {
    if (token.startsWith('\\')) return this.#escape(token)
    if (token === '/' || token < ' ') return literal(token)
    if (this.#inClass) {
      if (token.length > 1 && token.includes(']')) this.#refuse('this form of character class')
      if (token === ']') this.#inClass = false
      return token.replace(/[[/]/g, '\\$&')
    }
    if (token.startsWith('[')) {
      if (next === ']') this.#refuse('the classes [] and [^]')
      this.#inClass = true
    }
    if (/^\(\?<?[=!]$/.test(token)) this.#refuse('look-ahead and look-behind')
    if (token.startsWith('(?<')) return '('
    if (/^\{\d/.test(token) && token.match(/\d+/g)!.some((count) => Number(count) > MAX_REPEAT)) {
      this.#refuse(`counts above ${MAX_REPEAT}`)
    }
    if (token === '.') return this.regex.dotAll ? '(?s:.)' : ANY_BUT_LINE_END
    return token
  }

  #escape(token: string): string {
    const letter = token[1]!
    if (/^\\(\d\d|[1-9]|k<)/.test(token)) this.#refuse('back-references and octal escapes')
    if (token.length > 2 && 'pPuxc'.includes(letter)) return this.#longEscape(token, letter)
    if (letter === 's') return this.#inClass ? SPACES : `[${SPACES}]`
    if (letter === 'S' && !this.#inClass) return `[^${SPACES}]`
    if (letter === 'b' && this.#inClass) return literal('\b')
    if ('dDwWSbB'.includes(letter)) return token
    return literal(CONTROLS[letter] ?? token.slice(1))
  }

  #longEscape(token: string, letter: string): string {
    if (token.includes('{') && !this.regex.unicode) this.#refuse(`${token} without the u flag`)
    if (letter === 'p' || letter === 'P') {
      const name = token.slice(3, -1).replace(/^(Script|sc|General_Category|gc)=/, '')
      if (!/^\w+$/.test(name)) this.#refuse(token)
      return `\\${letter}{${name}}`
    }
    if (letter === 'c') return literal(String.fromCharCode(token.charCodeAt(2) % 32))
    const codes = token.match(/(?<=[ux{])[\da-fA-F]+/g)!.map((hex) => parseInt(hex, 16))
    return literal(String.fromCodePoint(...codes))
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
