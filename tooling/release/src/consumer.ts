import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { examplesOf } from './examples.js'
import { PACKAGES, run } from './workspace.js'

/** What a user's project has beside our packages. */
export const TOOLS = [
  ...['typescript@5.9', '@types/node@20', 'tsx@4', 'vitest@4', 'jest@30', 'apache-arrow@21'],
  ...['@nestjs/common@11', '@nestjs/core@11', '@nestjs/terminus@11', 'reflect-metadata@0.2', 'rxjs@7'],
]

const COMPILER = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  declaration: true,
  skipLibCheck: true,
}

/** Entry points that load without a test runner. */
const ENTRIES = PACKAGES.flatMap(({ name, entries }) =>
  entries
    .filter((entry) => entry !== 'jest' && entry !== 'vitest')
    .map((entry) => (entry === 'index' ? name : `${name}/${entry}`)),
)

const PROGRAM = `
import assert from 'node:assert/strict'
import { FakeInflux } from '@influx-orm/testing'
import { Repository } from '@influx-orm/mapping'
import { Climate, warmReadings } from './climate.js'
${ENTRIES.map((entry, index) => `import * as entry${index} from '${entry}'`).join('\n')}

export async function main(): Promise<void> {
  for (const entry of [${ENTRIES.map((_, index) => `entry${index}`).join(', ')}]) assert.ok(Object.keys(entry).length > 0)
  const fake = await FakeInflux.start()
  try {
    await fake.seed(Climate, [{ site: 'oslo', temp: 3 }, { site: 'rome', temp: 24, time: new Date(Date.now() - 1000) }])
    assert.equal((await warmReadings(fake.client()))[0]?.site, 'rome')
    const [found] = await new Repository(fake.client(), Climate, { dialect: 'flux' }).find({ where: { site: 'oslo' } })
    assert.ok(found instanceof Climate)
  } finally {
    await fake.close()
  }
}
`

/** The matcher's types must not depend on Vitest's being read first. */
const MATCHER_TEST = `
import '@influx-orm/testing/vitest'
import { FakeInflux } from '@influx-orm/testing'
import { expect, test } from 'vitest'
import { Climate } from './climate.js'

test('has the matcher', async () => {
  await using fake = await FakeInflux.start()
  await fake.seed(Climate, { site: 'oslo', temp: 3 })
  await expect(fake).toHaveSaved(Climate, { site: 'oslo' })
})
`

function write(folder: string, name: string, content: string | object): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true })
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content))
}

/** Runs the README's example in a project that has the packages installed, in every way that users do. */
export function exercise(project: string): void {
  const readme = examplesOf('README.md')
  const step = (name: string, folder: string, ...command: [string, ...string[]]): void => {
    run(join(project, folder), ...command)
    console.log(`ok: ${name}`)
  }
  const bin = (name: string): string => join(project, 'node_modules/.bin', name)

  for (const [folder, type] of [
    ['esm', 'module'],
    ['cjs', 'commonjs'],
  ] as const) {
    write(project, `${folder}/package.json`, { type })
    write(project, `${folder}/tsconfig.json`, {
      compilerOptions: { ...COMPILER, outDir: 'dist' },
      exclude: ['dist', ...(type === 'module' ? [] : ['*.test.ts'])],
    })
    for (const { file, code } of readme) write(project, `${folder}/${file}`, code)
    write(project, `${folder}/a-matcher.test.ts`, MATCHER_TEST)
    write(project, `${folder}/program.ts`, PROGRAM)
    write(project, `${folder}/start.ts`, "import { main } from './program.js'\nvoid main()")
    step(`tsc, ${folder}`, folder, bin('tsc'))
    step(
      `node, ${folder}, without code generation`,
      folder,
      'node',
      '--disallow-code-generation-from-strings',
      'dist/start.js',
    )
    step(`node, ${folder}`, folder, 'node', 'dist/start.js')
    step(`tsx, ${folder}`, folder, bin('tsx'), 'start.ts')
  }
  step("the README's test under Vitest", 'esm', bin('vitest'), 'run', '--exclude', 'dist')
  write(project, 'cjs/jest.spec.js', "test('runs', () => require('./dist/program.js').main(), 60000)")
  step('Jest', 'cjs', bin('jest'), '--config', '{"transform":{}}', 'jest.spec.js')
  for (const command of ['influx-orm', 'influx-fake']) step(`${command} --help`, '.', bin(command), '--help')
}
