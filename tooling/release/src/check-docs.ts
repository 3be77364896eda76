// Type-checks every TypeScript example against the built packages, and follows every link between pages.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { examplesOf } from './examples.js'
import { ROOT, run } from './workspace.js'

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

function typeErrors(pages: readonly string[]): string[] {
  // The files exist only in memory, in a folder from which the packages can be found.
  const here = (name: string): string => join(import.meta.dirname, name)
  const examples = new Map(
    pages.flatMap((page) =>
      examplesOf(page).map(
        (example) => [here(`${page.replaceAll('/', '-')}/${example.file}`), { page, ...example }] as const,
      ),
    ),
  )
  const textOf = (path: string): string | undefined =>
    path === here('ambient.ts') ? AMBIENT : examples.get(path)?.code
  const host = ts.createCompilerHost(OPTIONS)
  host.readFile = (path) => textOf(path) ?? ts.sys.readFile(path)
  host.fileExists = (path) => textOf(path) !== undefined || ts.sys.fileExists(path)
  host.directoryExists = undefined

  console.log(`Checking ${examples.size} examples on ${pages.length} pages.`)
  const program = ts.createProgram([here('ambient.ts'), ...examples.keys()], OPTIONS, host)
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const example = file && examples.get(file.fileName)
    const where = example
      ? `${example.page}:${example.line + file.getLineAndCharacterOfPosition(start).line}`
      : file?.fileName
    return `${where ?? 'options'}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`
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
const problems = [...typeErrors(pages), ...pages.flatMap(brokenLinks)]
for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
