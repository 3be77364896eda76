import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { ROOT, run, runWith } from '../workspace.js'

/** All that a project finds on its PATH. pnpm is not among them, nor any tool of this checkout. */
const COMMANDS = ['node', 'npm', 'npx', 'git', 'sh', 'env', 'sed', 'dirname', 'readlink', 'uname']

/** The variables that say where the registry is and how to reach it. No others are passed on. */
const NETWORK =
  /^(HOME|TMPDIR|(https?|no)_proxy|NODE_EXTRA_CA_CERTS|SSL_CERT_\w+|npm_config_(registry|cache|userconfig))$/i

/** npx would take a globally installed pnpm, so npm gets an empty global folder and keeps its global settings. */
function withoutGlobalPackages(scratch: string): NodeJS.ProcessEnv {
  const prefix = join(scratch, 'global')
  mkdirSync(join(prefix, 'lib'), { recursive: true })
  return {
    npm_config_prefix: prefix,
    npm_config_globalconfig: run(ROOT, 'npm', 'config', 'get', 'globalconfig').trim(),
  }
}

function locate(command: string): string {
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.endsWith(join('node_modules', '.bin')))
    .map((folder) => join(folder, command))
    .find((candidate) => existsSync(candidate))
  if (!path) throw new Error(`The install check needs ${command} on the PATH.`)
  return path
}

/** A new project outside the checkout, whose commands run as in a new user's shell. */
export class Project {
  readonly folder: string
  #env: NodeJS.ProcessEnv

  constructor(
    private readonly scratch: string,
    readonly name: string,
  ) {
    this.folder = join(scratch, name)
    const commands = join(scratch, `${name}-path`)
    mkdirSync(commands)
    for (const command of COMMANDS) symlinkSync(locate(command), join(commands, command))
    const network = Object.entries(process.env).filter(([variable]) => NETWORK.test(variable))
    this.#env = {
      ...Object.fromEntries(network),
      ...withoutGlobalPackages(scratch),
      PATH: commands,
      NO_COLOR: '1',
      DO_NOT_TRACK: '1',
    }
    this.write('package.json', { private: true })
  }

  write(name: string, content: string | object): void {
    const path = join(this.folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content))
  }

  /** The path of an installed package's command. */
  bin(name: string): string {
    return join(this.folder, 'node_modules/.bin', name)
  }

  run(subfolder: string, command: string, ...args: string[]): string {
    return runWith(this.#env, join(this.folder, subfolder), command, ...args)
  }

  npmInstall(...packages: string[]): void {
    this.run('.', 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages)
  }

  /** Installs a runtime from its npm package, such as `node@26`, and puts it first on the PATH. */
  useRuntime(spec: string): void {
    const runtime = new Project(this.scratch, `${this.name}-${spec}`)
    runtime.npmInstall(spec)
    this.#env = { ...this.#env, PATH: dirname(runtime.bin('node')) + delimiter + this.#env.PATH! }
    const [command = '', wanted = ''] = spec.split('@')
    const version = /\d[\d.]+/.exec(this.run('.', command, '--version'))?.[0]
    if (!`${version ?? ''}.`.startsWith(`${wanted}.`))
      throw new Error(`Wanted ${spec}, got ${version ?? 'none'}.`)
    console.log(`${this.name}: ${command} ${version!}`)
  }

  /** Runs one check, and prints that it passed. */
  step(title: string, check: () => unknown): void {
    const started = performance.now()
    check()
    console.log(`ok: ${this.name}: ${title} (${((performance.now() - started) / 1000).toFixed(1)} s)`)
  }
}
