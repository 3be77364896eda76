import { type ApiRequest, json, jsonBody, property, type Reply } from '../../http/route.js'
import { internal, unsupported } from '../../flux/errors.js'
import * as ast from '../../flux/syntax/ast.js'
import { parse } from '../../flux/syntax/parser.js'

type Parsed = ast.Node & { readonly type?: string; readonly errors?: { msg: string }[] }

const isBad = (node: Parsed): boolean => node.type === 'BadExpression'

/** The errors that the server's second pass over the tree finds, in addition to the parser's. */
function errorsOf(node: Parsed): string[] {
  if (node.type === 'BadStatement') {
    return [
      `invalid statement ${ast.formatLocation(node.location)}: ${(node as { text?: string }).text ?? ''}`,
    ]
  }
  if (node.type === 'ObjectExpression') {
    const { properties } = node as ast.RecordLiteral
    const broken = properties.findIndex((one: Parsed) => one.errors)
    const sound = broken < 0 ? properties : properties.slice(0, broken)
    const implicit = sound.filter(({ value }) => !value)
    if (
      implicit.some(({ key }) => key.type === 'StringLiteral') ||
      sound.some(({ value }) => value && isBad(value))
    ) {
      throw unsupported('analyzing a record with a property that lacks its value')
    }
    return implicit.length > 0 && implicit.length < sound.length
      ? ['cannot mix implicit and explicit properties']
      : []
  }
  if (node.type !== 'BinaryExpression') return []
  const { left, operator, right } = node as ast.Binary
  return [
    ...(isBad(left) ? ['missing left hand side of expression'] : []),
    ...(isBad(right) ? ['missing right hand side of expression'] : []),
    ...(operator === '<INVALID_OP>' ? ['expected an operator between two expressions'] : []),
  ]
}

/** Lists a script's syntax errors. Types are not checked. */
export async function analyze(request: ApiRequest): Promise<Reply> {
  const body = jsonBody(request, 'invalid json')
  if (property(body, 'type', 'string') !== 'flux')
    throw internal('An internal error has occurred - check server logs')
  const errors: object[] = []
  ast.walk(await parse(property(body, 'query', 'string') ?? ''), (node: Parsed) => {
    if (isBad(node)) return false
    const { line, column } = node.location?.start ?? { line: 0, column: 0 }
    const problems = errorsOf(node)
    // The server runs that pass twice, so each error is reported twice.
    for (const message of [...(node.errors ?? []).map(({ msg }) => msg), ...problems, ...problems]) {
      errors.push({ line, column, character: 0, message })
    }
    return true
  })
  return json(200, { errors })
}
