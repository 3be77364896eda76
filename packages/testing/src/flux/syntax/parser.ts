import type * as Wasm from '@influxdata/flux-lsp-node'
import { invalid, unsupported } from '../errors.js'
import { checkLimit } from '../limits.js'
import { type File, formatLocation, type Location, type Node, walk } from './ast.js'
import { checkNesting } from './nesting.js'

export type Parser = Pick<typeof Wasm, 'parse' | 'format_from_js_file' | 'Flux' | 'Lsp'>

export interface Problem {
  readonly location: Location | undefined
  readonly message: string
}

let loading: Promise<Parser> | undefined

/** Flux's own parser and type checker. They are 3.6 MB of WebAssembly, so they are loaded on first use. */
export function loadParser(): Promise<Parser> {
  // It is a CommonJS module, so Node's import() puts it under `default`.
  return (loading ??= import('@influxdata/flux-lsp-node').then(
    (loaded: Parser & { default?: Parser }) => loaded.default ?? loaded,
  ))
}

/** The tree of any text. Where the text is not Flux, the tree holds errors. */
export async function parse(source: string): Promise<File> {
  checkLimit('scriptLength', source.length)
  checkNesting(source)
  const parser = await loadParser()
  try {
    return parser.parse(source) as File
  } catch {
    throw unsupported(
      'this script, which its parser cannot serialize, as with a duration of more than 2^53 units',
    )
  }
}

export function syntaxProblems(file: File): Problem[] {
  const problems: Problem[] = []
  walk(file, (node: Node & { type?: string; errors?: { msg: string }[]; text?: string }) => {
    const { location, text = '' } = node
    for (const { msg } of node.errors ?? []) problems.push({ location, message: msg })
    if (node.type === 'BadStatement') problems.push({ location, message: `invalid statement: ${text}` })
    if (node.type === 'BadExpression') problems.push({ location, message: `invalid expression: ${text}` })
    return true
  })
  return problems
}

export function describeProblems(problems: readonly Problem[]): string {
  return problems.map(({ location, message }) => `error ${formatLocation(location)}: ${message}`).join('\n\n')
}

export async function parseValid(source: string): Promise<File> {
  const file = await parse(source)
  const problems = syntaxProblems(file)
  if (problems.length > 0) throw invalid(`compilation failed: ${describeProblems(problems)}`)
  return file
}
