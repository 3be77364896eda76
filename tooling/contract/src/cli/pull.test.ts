import { pull } from '@influx-orm/cli'
import * as mapping from '@influx-orm/mapping'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { targets } from '../support/targets.js'
import { dataset, dump, misleadInfluxQl } from './test-support/dataset.js'
import { envOf, run, scratchFolder } from './test-support/run.js'

const all = await targets()
const ODD = "field,or=a,__proto__=b constructor=1,9\\ lives=2i,${x}`*/'=true 1710028800000000000"
const STYLES = ['decorators', 'define'] as const

function load(code: string): mapping.Model<object>[] {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
  }
  const exports = {}
  const module = compileFunction(ts.transpile(code, compilerOptions), ['exports', 'require'])
  Reflect.apply(module, undefined, [exports, () => mapping])
  return Object.values(exports)
}

describe.each(all)('pull from $name', { timeout: 60_000 }, (target) => {
  test.each(STYLES)('models as %s read all there is, and save it again unchanged', async (style) => {
    const [source, back] = [await target.connect(), await target.connect()]
    await source.write([dataset(target), ODD])
    const args = ['pull', '--style', style, '--time-type', 'bigint']
    const { code, stdout, stderr } = await run(args, { env: envOf(target, source) })
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' })
    const models = load(stdout)
    expect(models).toHaveLength(6)
    for (const model of models) {
      await new mapping.Repository(back, model).save(await new mapping.Repository(source, model).find())
    }
    expect(await dump(target, back)).toBe(await dump(target, source))
  })

  // Only InfluxDB 2 has mappings that lead InfluxQL elsewhere.
  test.runIf(target.generation === 2)(
    'gives the same models where only Flux reaches the bucket',
    async () => {
      const [source, misled] = [await target.connect(), await target.connect()]
      for (const client of [source, misled]) await client.write(dataset(target))
      await misleadInfluxQl(target, misled, await target.connect())
      expect(await pull(misled)).toEqual(await pull(source))
    },
  )

  // InfluxDB 3 stores neither a tag with a field's name nor a field of two types.
  test.skipIf(target.generation === 3)('says what a model cannot hold', async () => {
    const client = await target.connect()
    await client.write(['m,a=x a=1,v=1,n=1i 1710028800000000000', 'm v="x" 1720028800000000000'])
    const { code, warnings } = await pull(client)
    expect(warnings).toEqual([
      'Left out of "m": the tag "a" has the name of a field.',
      'Left out of "m": the field "v" is float and string at different times.',
    ])
    expect(await new mapping.Repository(client, load(code)[0]!).find()).toEqual([
      { a: 1, n: 1, time: new Date(1710028800000) },
    ])
  })
})

test('the models compile under strict, with either kind of decorators', { timeout: 120_000 }, async () => {
  const client = await all[0]!.connect()
  await client.write([dataset(), ODD])
  const folder = scratchFolder()
  const files = STYLES.map((style) => join(folder, `${style}.mts`))
  for (const [index, style] of STYLES.entries())
    writeFileSync(files[index]!, (await pull(client, { style })).code)

  const config = fileURLToPath(new URL('../../tsconfig.json', import.meta.url))
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => {} }
  const { options } = ts.getParsedCommandLineOfConfigFile(
    config,
    { strict: true, noUnusedLocals: true },
    host,
  )!
  for (const isLegacy of [true, false]) {
    const program = ts.createProgram(files, {
      ...options,
      experimentalDecorators: isLegacy,
      emitDecoratorMetadata: isLegacy,
    })
    const problems = files.flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)))
    expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([])
  }
})
