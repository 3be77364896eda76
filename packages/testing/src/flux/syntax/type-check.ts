import { invalid, unsupported } from '../errors.js'
import type { File, Position } from './ast.js'
import { describeProblems, loadParser, type Parser, type Problem } from './parser.js'

interface Diagnostic {
  readonly message: string
  readonly severity: number
  readonly range: Record<'start' | 'end', { readonly line: number; readonly character: number }>
}

const ERROR = 1

/** The checker only reports whether a script is valid. The language server around it reports why not. */
class LanguageServer {
  readonly #lsp: InstanceType<Parser['Lsp']>
  readonly #waiting = new Map<string, (diagnostics: Diagnostic[]) => void>()
  readonly #ready: Promise<unknown>
  #documents = 0

  constructor(parser: Parser) {
    this.#lsp = startQuietly(parser)
    this.#lsp.onMessage((text: string) => {
      const { params } = JSON.parse(text) as { params?: { uri: string; diagnostics: Diagnostic[] } }
      if (params) this.#waiting.get(params.uri)?.(params.diagnostics)
    })
    void this.#lsp.run()
    this.#ready = this.#send({ id: 1, method: 'initialize', params: { capabilities: {} } })
  }

  async diagnose(text: string): Promise<Diagnostic[]> {
    await this.#ready
    // The files of one folder are checked together, so each script has its own.
    const uri = `file:///${this.#documents++}/query.flux`
    const published = new Promise<Diagnostic[]>((resolve) => this.#waiting.set(uri, resolve))
    const textDocument = { uri, languageId: 'flux', version: 1, text }
    await this.#send({ method: 'textDocument/didOpen', params: { textDocument } })
    const diagnostics = await published
    this.#waiting.delete(uri)
    await this.#send({ method: 'textDocument/didClose', params: { textDocument: { uri } } })
    return diagnostics.filter(({ severity }) => severity === ERROR)
  }

  #send(message: object): Promise<unknown> {
    return this.#lsp.send(JSON.stringify({ jsonrpc: '2.0', ...message }))
  }
}

/** Starts the language server silently. It would log each request, unless the checker has set up logging first. */
function startQuietly(parser: Parser): InstanceType<Parser['Lsp']> {
  new parser.Flux('').free()
  // It then complains that logging is set up already.
  const { error } = console
  console.error = () => undefined
  try {
    return new parser.Lsp()
  } finally {
    console.error = error
  }
}

let server: LanguageServer | undefined

/** The problems of a script. The statements of `extern` go on lines of their own, after the imports. */
async function explain(
  parser: Parser,
  source: string,
  file: File,
  extern: File | undefined,
): Promise<Problem[]> {
  const lines = source.split('\n')
  const end = file.imports.at(-1)?.location?.end ?? file.package?.location?.end
  const before = end?.line ?? 0
  const added = extern ? parser.format_from_js_file({ type: 'File', ...extern, imports: [] }).split('\n') : []
  const diagnostics = await (server ??= new LanguageServer(parser)).diagnose(
    lines.toSpliced(before, 0, ...added).join('\n'),
  )
  const position = ({ line, character }: Diagnostic['range']['start']): Position => ({
    line: 1 + (line < before + added.length ? line : line - added.length),
    column: 1 + character,
  })
  return diagnostics.map(({ message, range }) => ({
    message,
    location: { start: position(range.start), end: position(range.end) },
  }))
}

/** Throws the server's error if `extern` is not a syntax tree. */
export async function checkExtern(extern: File): Promise<void> {
  const parser = await loadParser()
  try {
    // Of the functions that read a tree, only this one survives a bad tree.
    parser.format_from_js_file({ type: 'File', ...extern })
  } catch (error) {
    throw invalid(`compilation failed: extern json parse error: ${String(error)}`)
  }
}

/** A tree as the checker takes it. A magnitude has no bearing on types, and may have lost digits. */
function asPackage(file: File): unknown {
  const lighten = (key: string, value: unknown): unknown =>
    key === 'location' ? undefined : key === 'magnitude' ? 1 : value
  return JSON.parse(
    JSON.stringify({ type: 'Package', package: 'main', files: [{ type: 'File', ...file }] }, lighten),
  )
}

/** Throws the server's error if a script does not pass Flux's own checks. `whole` is it and `extern` as one tree. */
export async function typeCheck(
  source: string,
  file: File,
  extern: File | undefined,
  whole: File,
): Promise<void> {
  const parser = await loadParser()
  const script = extern ? parser.Flux.from_ast(asPackage(whole)) : new parser.Flux(source)
  const isValid = script.is_valid()
  script.free()
  if (isValid) return
  const problems = await explain(parser, source, file, extern)
  if (problems.length === 0) throw unsupported('this script, which its checker rejects without a reason')
  const isSyntax = problems.some(({ message }) => /^cannot mix implicit|nested too deep/.test(message))
  throw invalid((isSyntax ? 'compilation failed: ' : '') + describeProblems(problems))
}
