// Installs the packages into new projects outside the checkout, and runs the README's example in each.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileAndRun, runBundles, runInOtherRuntimes, runWithOtherTools } from './install/exercises.js'
import { inspect } from './install/inspect.js'
import { Project } from './install/project.js'
import { packAll } from './tarballs.js'
import { manifestOf, PACKAGES, ROOT, run } from './workspace.js'

const nest = (version: string): string[] => [
  ...['common', 'core', 'terminus'].map((name) => `@nestjs/${name}@${version}`),
  ...['reflect-metadata@0.2', 'rxjs@7'],
]

/** What each project has beside our packages. docs/installing.md lists the same. */
const TOOLS = {
  // Vite 7 needs a later Node.
  oldest: [
    'typescript@5.7',
    '@types/node@20',
    'vitest@3.2.0',
    'vite@6',
    'apache-arrow@17',
    'tsx@4',
    'jest@29',
    ...nest('11.0.0'),
  ],
  newest: [
    'typescript@7',
    '@types/node@26',
    'vitest@5',
    'apache-arrow@21',
    'tsx@4',
    'jest@30',
    'esbuild@0',
    ...nest('12'),
  ],
  git: ['typescript@5.9', '@types/node@20', 'vitest@4', 'apache-arrow@21', ...nest('11')],
}

const scratch = mkdtempSync(join(tmpdir(), 'influx-orm-install-'))
let tarballs: string[] | undefined
let newest: Project | undefined

function packed(): string[] {
  return (tarballs ??= packAll(scratch))
}

function fromTarballs(name: 'oldest' | 'newest', node: string): Project {
  const project = new Project(scratch, name)
  project.useRuntime(node)
  project.step('npm install', () => project.npmInstall(...packed(), ...TOOLS[name]))
  compileAndRun(project)
  return project
}

function newestProject(): Project {
  return (newest ??= fromTarballs('newest', 'node@26'))
}

/** As the docs say: pnpm builds each package in a clone of the last commit, once it is allowed to. */
function fromGit(): void {
  const project = new Project(scratch, 'git')
  const commit = run(ROOT, 'git', 'rev-parse', 'HEAD').trim()
  const urls = PACKAGES.map(
    ({ folder }) => `git+${pathToFileURL(ROOT).href}#${commit}&path:/packages/${basename(folder)}`,
  )
  const allowed = PACKAGES.map(({ name }, index) => `  - '${name}@${urls[index]!}'\n`)
  project.write('pnpm-workspace.yaml', `onlyBuiltDependencies:\n${allowed.join('')}`)
  project.step('pnpm add', () =>
    project.run('.', 'npx', '--yes', manifestOf(ROOT).packageManager!, 'add', ...urls, ...TOOLS.git),
  )
  compileAndRun(project)
}

const CHECKS: Readonly<Record<string, () => void>> = {
  tarballs: () => packed().forEach(inspect),
  oldest: () => runWithOtherTools(fromTarballs('oldest', 'node@20.18.1')),
  newest() {
    runWithOtherTools(newestProject())
    runBundles(newestProject())
  },
  runtimes: () => runInOtherRuntimes(newestProject()),
  git: fromGit,
}

try {
  const [all, wanted] = [Object.keys(CHECKS), process.argv.slice(2)]
  const unknown = wanted.find((name) => !all.includes(name))
  if (unknown !== undefined)
    throw new Error(`There is no check "${unknown}". Name any of: ${all.join(', ')}.`)
  for (const [name, check] of Object.entries(CHECKS))
    if (wanted.length === 0 || wanted.includes(name)) check()
} finally {
  rmSync(scratch, { recursive: true })
}
