import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

export const ROOT = resolve(import.meta.dirname, '../../..')

/** The parts of a package.json that the release tools read. */
export interface Manifest {
  name: string
  version: string
  exports: object
  packageManager?: string
  peerDependencies?: Record<string, string>
}

export function manifestOf(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest
}

/** A package that users install. */
export interface Package {
  readonly name: string
  readonly folder: string
  /** The names of its public entry points, such as `index`. */
  readonly entries: readonly string[]
}

export const PACKAGES: readonly Package[] = readdirSync(join(ROOT, 'packages')).map((short) => {
  const folder = join(ROOT, 'packages', short)
  const { name, exports } = manifestOf(folder)
  const subpaths = Object.keys(exports).filter(
    (path) => path !== './package.json' && !path.startsWith('./internal'),
  )
  return { name, folder, entries: subpaths.map((path) => (path === '.' ? 'index' : path.slice(2))) }
})

/** Runs a command, and returns what it printed. If it fails, the error has all of its output. */
export function runWith(env: NodeJS.ProcessEnv, folder: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' })
  } catch (error) {
    const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string }
    throw new Error(`${[command, ...args].join(' ')} failed:\n${stdout}${stderr}`, { cause: error })
  }
}

/** Runs a command with the tools of this checkout. */
export function run(folder: string, command: string, ...args: string[]): string {
  // What the calling package manager set would steer the called one.
  const env = Object.entries(process.env).filter(
    ([name]) => !/^(npm|pnpm)_(?!config_(registry|cache|userconfig))/.test(name),
  )
  return runWith(Object.fromEntries(env), folder, command, ...args)
}
