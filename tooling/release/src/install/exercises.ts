// The ways in which users compile and run the README's example, in a project that has the packages installed.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { examplesOf } from '../examples.js'
import { ROOT } from '../workspace.js'
import { PROGRAMS } from './programs.js'
import type { Project } from './project.js'

const FORMATS = { esm: 'module', cjs: 'commonjs' }

const COMPILER = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  types: ['node'],
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  declaration: true,
  outDir: 'dist',
}

/** Declarations are checked too, since `skipLibCheck` would hide an error in ours. Those of others may fail. */
function compile(project: Project, folder: string): void {
  try {
    project.run(folder, project.bin('tsc'), '--pretty', 'false')
  } catch (error) {
    const errors = (error as Error).message.match(/^.*error TS\d+.*/gm) ?? []
    const files = errors.map((line) => line.split('(')[0]!)
    const isOthers = (file: string): boolean =>
      file.includes('node_modules/') && !file.includes('node_modules/@influx-orm/')
    if (errors.length === 0 || !files.every(isOthers)) throw error
  }
}

function finishes(project: Project, title: string, folder: string, command: string, ...args: string[]): void {
  project.step(title, () => assert.match(project.run(folder, command, ...args), /^done$/m))
}

/** Compiles the example as ESM and as CommonJS. The other exercises need this one first. */
export function compileAndRun(project: Project): void {
  for (const [folder, type] of Object.entries(FORMATS)) {
    project.write(`${folder}/package.json`, { type })
    project.write(`${folder}/tsconfig.json`, {
      compilerOptions: COMPILER,
      exclude: ['dist', ...(folder === 'esm' ? [] : ['*.test.ts'])],
    })
    for (const { file, code } of examplesOf('README.md')) project.write(`${folder}/${file}`, code)
    for (const [file, code] of Object.entries(PROGRAMS)) project.write(`${folder}/${file}`, code)
    project.step(`tsc, ${folder}`, () => compile(project, folder))
    finishes(project, `node, ${folder}`, folder, 'node', 'dist/start.js')
    finishes(project, `NestJS, ${folder}`, folder, 'node', 'dist/start-nest.js')
  }
  project.step('Vitest', () => project.run('esm', project.bin('vitest'), 'run', '--exclude', 'dist'))
  for (const command of ['influx-orm', 'influx-fake'])
    project.step(`${command} --help`, () => project.run('.', project.bin(command), '--help'))
}

export function runWithOtherTools(project: Project): void {
  for (const folder of Object.keys(FORMATS)) {
    const flag = '--disallow-code-generation-from-strings'
    finishes(project, `node without code generation, ${folder}`, folder, 'node', flag, 'dist/start.js')
    finishes(project, `tsx, ${folder}`, folder, project.bin('tsx'), 'start.ts')
  }
  project.write('cjs/jest.spec.js', "test('runs', () => require('./dist/program.js').main(), 60000)")
  project.step('Jest', () =>
    project.run('cjs', project.bin('jest'), '--config', '{"transform":{}}', 'jest.spec.js'),
  )
}

/** Each bundle runs outside the project, where it finds no node_modules. */
export function runBundles(project: Project): void {
  const runBundle = (name: string, ...flags: string[]): string => {
    const bundle = join(project.folder, '..', name)
    project.run(
      'esm',
      project.bin('esbuild'),
      'lambda.ts',
      '--bundle',
      '--platform=node',
      `--outfile=${bundle}`,
      ...flags,
    )
    return project.run('esm', 'node', 'dist/lambda-host.js', bundle)
  }
  project.step('esbuild, cjs', () => assert.equal(runBundle('lambda.cjs', '--format=cjs'), 'done\n'))
  project.step('esbuild, esm, with the fix that its error and the docs give', () => {
    const output = runBundle('bare.mjs', '--format=esm')
    const [flag, banner] = /(?<=^unsupported .*)--banner:js="(.*?)"/.exec(output) ?? assert.fail(output)
    assert.ok(readFileSync(join(ROOT, 'docs/installing.md'), 'utf8').includes(flag), `The docs lack ${flag}`)
    assert.equal(runBundle('lambda.mjs', '--format=esm', `--banner:js=${banner!}`), 'done\n')
  })
}

/** Bun runs the source, and the others the compiled program. */
export function runInOtherRuntimes(project: Project): void {
  for (const [spec, command, ...args] of [
    ['bun@1', 'bun', 'start.ts'],
    ['deno@2', 'deno', 'run', '--allow-all', 'dist/start.js'],
    ['node@22', 'node', 'dist/start.js'],
    ['node@24', 'node', 'dist/start.js'],
  ] as const) {
    project.useRuntime(spec)
    finishes(project, spec, 'esm', command, ...args)
  }
}
