// Installs the packages into an empty project outside the checkout, from tarballs or with --git from its last commit.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { exercise, TOOLS } from './consumer.js'
import { packAll } from './tarballs.js'
import { PACKAGES, ROOT, run } from './workspace.js'

const NEEDED =
  /^package\/(package\.json|README\.md|CHANGELOG\.md|LICENSE|bin\/[\w-]+\.js|dist\/[\w-]+\.(d\.)?[cm][jt]s)$/

function inspect(tarball: string): string {
  const files = run(ROOT, 'tar', '-tzf', tarball).trim().split('\n')
  const stray = files.filter((file) => !NEEDED.test(file))
  if (stray.length > 0)
    throw new Error(`${basename(tarball)} holds files that users do not need: ${stray.join(', ')}`)
  run(import.meta.dirname, 'pnpm', 'exec', 'publint', '--strict', tarball)
  run(import.meta.dirname, 'pnpm', 'exec', 'attw', tarball)
  console.log(`ok: publint, attw and the ${files.length} files of ${basename(tarball)}`)
  return tarball
}

function installTarballs(project: string): void {
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', ...packAll(project).map(inspect), ...TOOLS)
}

/** As the README says: pnpm builds each package in a clone, once it is allowed to. */
function installFromGit(project: string): void {
  const url = `git+${pathToFileURL(ROOT).href}`
  const commit = run(ROOT, 'git', 'rev-parse', 'HEAD').trim()
  const urls = PACKAGES.map(({ name, folder }) => ({
    name,
    url: `${url}#${commit}&path:/packages/${basename(folder)}`,
  }))
  const allowed = urls.map(({ name, url }) => `  - '${name}@${url}'\n`)
  writeFileSync(join(project, 'pnpm-workspace.yaml'), `onlyBuiltDependencies:\n${allowed.join('')}`)
  run(project, 'pnpm', 'add', ...urls.map(({ url }) => url), ...TOOLS)
}

const project = mkdtempSync(join(tmpdir(), 'influx-orm-consumer-'))
try {
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  if (process.argv.includes('--git')) installFromGit(project)
  else installTarballs(project)
  console.log(`Installed, on Node ${process.versions.node}.`)
  exercise(project)
} finally {
  rmSync(project, { recursive: true })
}
