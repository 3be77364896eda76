import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

export const NOW = { signal: AbortSignal.abort() }

/** An empty directory that is removed when the test ends. */
export function tempDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'influx-orm-spool-'))
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }))
  return directory
}

/** The paths of the files with this ending, in order. */
export function filesIn(directory: string, ending = '') {
  const names = readdirSync(directory).filter((name) => name.endsWith(ending))
  return names.sort().map((name) => join(directory, name))
}

export function segmentBytes(directory: string) {
  return filesIn(directory, '.segment').reduce((sum, path) => sum + statSync(path).size, 0)
}
