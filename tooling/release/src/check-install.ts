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

function gitUrls(): string[] {
  const commit = run(ROOT, 'git', 'rev-parse', 'HEAD').trim()
  return PACKAGES.map(
    ({ folder }) => `git+${pathToFileURL(ROOT).href}#${commit}::path:packages/${basename(folder)}`,
  )
}

const project = mkdtempSync(join(tmpdir(), 'influx-orm-consumer-'))
try {
  const sources = process.argv.includes('--git') ? gitUrls() : packAll(project).map(inspect)
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', ...sources, ...TOOLS)
  console.log(`Installed, on Node ${process.versions.node}.`)
  exercise(project)
} finally {
  rmSync(project, { recursive: true })
}
