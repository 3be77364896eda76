// Type-checks every TypeScript example in the packages' doc comments against the built packages.
// An example may use any public export without importing it.
import { readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import ts from 'typescript'
import { typeErrors, type Snippet } from './type-check.js'
import { PACKAGES, ROOT, type Package } from './workspace.js'

/** The names that examples use without declaring them. */
const AMBIENT = `
import type { InfluxAdmin } from '@influx-orm/admin'
import type { InfluxClient } from '@influx-orm/core'
import type { Repository } from '@influx-orm/mapping'
import type { FakeInflux } from '@influx-orm/testing'
declare global {
  class Climate { site: string; room?: string; temp: number; humidity?: number; time: Date }
  const client: InfluxClient
  const climate: Repository<Climate>
  const admin: InfluxAdmin
  const fake: FakeInflux
}`

function parse(code: string): ts.SourceFile {
  return ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest)
}

/** Each public name of a package, with the entry point that exports it. */
function exportsOf({ name, folder, entries }: Package): [string, string][] {
  return entries.flatMap((entry) => {
    const specifier = entry === 'index' ? name : `${name}/${entry}`
    return parse(readFileSync(join(folder, 'dist', `${entry}.d.mts`), 'utf8'))
      .statements.filter(ts.isExportDeclaration)
      .flatMap(({ exportClause }) =>
        exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [],
      )
      .map((element): [string, string] => [element.name.text, specifier])
  })
}

const DECLARATIONS = [
  ts.isVariableDeclaration,
  ts.isBindingElement,
  ts.isImportSpecifier,
  ts.isClassDeclaration,
  ts.isFunctionDeclaration,
  ts.isInterfaceDeclaration,
  ts.isTypeAliasDeclaration,
]

/** The names that the code mentions, and neither declares nor imports. */
function undeclaredNames(code: string): string[] {
  const mentioned = new Set<string>()
  const declared = new Set<string>()
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) mentioned.add(node.text)
    const name = DECLARATIONS.some((is) => is(node)) ? (node as ts.NamedDeclaration).name : undefined
    if (name && ts.isIdentifier(name)) declared.add(name.text)
    node.forEachChild(visit)
  }
  visit(parse(code))
  return [...mentioned].filter((name) => !declared.has(name))
}

/** The imports go at the end, so that errors keep their line numbers. */
function withImports(code: string, exports: ReadonlyMap<string, string>): string {
  const imports = undeclaredNames(code)
    .filter((name) => exports.has(name))
    .map((name) => `import { ${name} } from '${exports.get(name)!}'`)
  return [code, ...imports].join('\n')
}

function snippetsOf(path: string, exports: ReadonlyMap<string, string>): Snippet[] {
  const source = relative(ROOT, path)
  const text = readFileSync(path, 'utf8')
  const blocks = text.matchAll(/^ *\* ```(?:ts|typescript)\n(.*?)^ *\* ```/gms)
  return Array.from(blocks, ({ 1: block = '', index }) => {
    const line = text.slice(0, index).split('\n').length + 1
    const code = withImports(block.replace(/^ *\* ?/gm, ''), exports)
    return { path: `${source.replaceAll(/[\\/]/g, '-')}-${line}.ts`, source, line, code }
  })
}

const allExports = PACKAGES.flatMap(exportsOf)
const snippets = PACKAGES.flatMap((pkg) => {
  // Where two packages export the same name, an example gets that of its own package.
  const exports = new Map([...allExports, ...exportsOf(pkg)])
  return ts.sys.readDirectory(join(pkg.folder, 'src'), ['.ts']).flatMap((path) => snippetsOf(path, exports))
})
console.log(`Checking ${snippets.length} examples in doc comments.`)
const ambient = { path: 'ambient.ts', source: 'ambient declarations', line: 1, code: AMBIENT }
const problems = typeErrors([ambient, ...snippets])
for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
