import { join } from 'node:path'
import ts from 'typescript'

/** An example to type-check, and where it was found. */
export interface Snippet {
  /** The name under which it is compiled. Snippets in the same folder can import each other. */
  readonly path: string
  /** The file that contains it, relative to the root. */
  readonly source: string
  /** The line of that file on which its code starts. */
  readonly line: number
  readonly code: string
}

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  types: ['node'],
  experimentalDecorators: true,
  skipLibCheck: true,
  noEmit: true,
}

/** Type-checks snippets against the built packages, and returns one message for each error. */
export function typeErrors(snippets: readonly Snippet[]): string[] {
  // The files exist only in memory, in a folder from which the packages can be found.
  const here = (name: string): string => join(import.meta.dirname, name)
  const files = new Map(snippets.map((snippet) => [here(snippet.path), snippet]))
  const host = ts.createCompilerHost(OPTIONS)
  host.readFile = (path) => files.get(path)?.code ?? ts.sys.readFile(path)
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path)
  host.directoryExists = undefined

  const program = ts.createProgram([...files.keys()], OPTIONS, host)
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const snippet = file && files.get(file.fileName)
    const where = snippet
      ? `${snippet.source}:${snippet.line + file.getLineAndCharacterOfPosition(start).line}`
      : file?.fileName
    return `${where ?? 'options'}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`
  })
}
