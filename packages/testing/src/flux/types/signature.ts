import { type Field, GENERIC, named, PIPE, type Type } from './type.js'

/** Reads a type as Flux's documentation writes it: `(<-tables: stream[A], ?n: int) => stream[A]`. */
export function parseSignature(text: string): Type {
  const tokens = (text.match(/<-|=>|\w+|[^\s?,]/g) ?? []).reverse()
  const variables = new Map<string, Type>()
  const accept = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined

  function fieldsUntil(end: string): Field[] {
    const fields: Field[] = []
    while (!accept(end)) {
      const piped = accept(PIPE)
      const name = tokens.pop()!
      accept(':')
      const type = parse()
      fields.push([name, type])
      if (piped) fields.push([PIPE, type])
    }
    return fields
  }

  function parse(): Type {
    if (accept('(')) {
      const parameters = fieldsUntil(')')
      accept('=>')
      return { kind: 'function', parameters, result: parse() }
    }
    if (accept('{')) {
      const rest = tokens.at(-2) === 'with' ? parse() : undefined
      accept('with')
      return { kind: 'record', fields: fieldsUntil('}'), rest }
    }
    const isStream = accept('stream')
    if (accept('[')) {
      const first = parse()
      const type = accept(':') ? named('dict', first, parse()) : named(isStream ? 'stream' : 'array', first)
      accept(']')
      return type
    }
    const name = tokens.pop()
    if (name === undefined) throw new SyntaxError(`The signature ${text} ends early.`)
    if (!/^[A-Z]$/.test(name)) return named(name)
    if (!variables.has(name)) variables.set(name, { kind: 'variable', level: GENERIC })
    return variables.get(name)!
  }

  return parse()
}
