// Type-checks every TypeScript example against the built packages, and follows every link between pages.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { examplesOf } from './examples.js'
import { typeErrors, type Snippet } from './type-check.js'
import { ROOT, run } from './workspace.js'

/** The names that a top-level statement, or a part of one, declares or imports. */
function namesIn(node: ts.Node | undefined): string[] {
  if (!node) return []
  if (ts.isIdentifier(node)) return [node.text]
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.flatMap(namesIn)
  if (ts.isImportDeclaration(node)) return namesIn(node.importClause?.namedBindings)
  if (ts.isNamedImports(node) || ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node))
    return node.elements.flatMap(namesIn)
  return namesIn((node as ts.NamedDeclaration).name)
}

/**
 * A page's examples, each of which can use the names that earlier ones declare. The imports and exports that
 * connect them go at the end, so that errors keep their line numbers.
 */
function snippetsOf(page: string): Snippet[] {
  const declaredIn = new Map<string, string>()
  return examplesOf(page).map(({ file, line, code }) => {
    const own = new Set(ts.createSourceFile(file, code, ts.ScriptTarget.Latest).statements.flatMap(namesIn))
    const imports = [...declaredIn]
      .filter(([name]) => !own.has(name))
      .map(([name, from]) => `import { shared_${name} as ${name} } from './${from.replace(/ts$/, 'js')}'`)
    const exports = [...own].map((name) => `export { ${name} as shared_${name} }`)
    for (const name of own) declaredIn.set(name, file)
    const path = `${page.replaceAll('/', '-')}/${file}`
    return { path, source: page, line, code: [code, ...imports, ...exports].join('\n') }
  })
}

function anchorsOf(path: string): string[] {
  const headings = readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm) ?? []
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )
}

function brokenLinks(page: string): string[] {
  const prose = readFileSync(join(ROOT, page), 'utf8').replace(/```.*?```|`[^`\n]*`/gs, '')
  return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).flatMap(
    ([link, file, anchor]) => {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page)
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page}: ${link.slice(1)} leads nowhere.`]
    },
  )
}

const pages = run(
  ROOT,
  'git',
  'ls-files',
  '--cached',
  '--others',
  '--exclude-standard',
  '*README.md',
  'docs/*.md',
)
  .trim()
  .split('\n')
const snippets = pages.flatMap(snippetsOf)
console.log(`Checking ${snippets.length} examples on ${pages.length} pages.`)
const problems = [...typeErrors(snippets), ...pages.flatMap(brokenLinks)]
for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
