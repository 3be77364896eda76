import { createRequire } from 'node:module'
import { runInThisContext } from 'node:vm'
import * as mapping from '@influx-orm/mapping'
import { FakeInflux } from '@influx-orm/testing'
import { transformSync as swc } from '@swc/core'
import ts from 'typescript'
import { afterAll, expect, test } from 'vitest'

// tsx compiles with its own esbuild.
const esbuild = createRequire(createRequire(import.meta.url).resolve('tsx'))('esbuild')

const SOURCE = `
import { Field, Measurement, Tag, Timestamp } from '@influx-orm/mapping'

abstract class Located {
  @Tag() site!: string
  @Timestamp() time!: Date
}

@Measurement('climate')
export class Climate extends Located {
  @Tag({ type: 'number' }) floor!: number
  @Field() temp!: number
  @Field() ok!: boolean
  @Field() note?: string | null
  @Field({ type: 'integer', name: 'rel_humidity' }) humidity?: number
  @Field() ticks?: bigint
}

export class Outdoor extends Climate {
  @Field() wind!: number
}`

const tsc = (options: ts.CompilerOptions) => () =>
  ts.transpileModule(SOURCE, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, ...options },
  }).outputText
const withSwc = (transform: object) => () =>
  swc(SOURCE, {
    module: { type: 'commonjs' },
    jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform },
  }).code
const withEsbuild = (experimentalDecorators: boolean) => (): string =>
  esbuild.transformSync(SOURCE, {
    loader: 'ts',
    format: 'cjs',
    target: 'node20',
    tsconfigRaw: { compilerOptions: { experimentalDecorators } },
  }).code

const fake = await FakeInflux.start()
afterAll(() => fake.close())

test.each([
  ['tsc, legacy with metadata', tsc({ experimentalDecorators: true, emitDecoratorMetadata: true }), true],
  ['tsc, legacy without metadata', tsc({ experimentalDecorators: true }), false],
  ['tsc, standard', tsc({}), false],
  ['SWC, legacy with metadata', withSwc({ legacyDecorator: true, decoratorMetadata: true }), true],
  ['SWC, standard', withSwc({ decoratorVersion: '2022-03' }), false],
  ['esbuild, legacy', withEsbuild(true), false],
  ['esbuild, standard', withEsbuild(false), false],
])('a model compiled by %s is stored alike', async (name, compile, hasMetadata) => {
  const module = { exports: {} as any }
  runInThisContext(`(module, exports, require) => {${compile()}\n}`)(module, module.exports, () => mapping)
  const { Climate, Outdoor } = module.exports
  const client = fake.client()
  const entity = {
    site: 'oslo',
    floor: 2,
    temp: 18,
    ok: true,
    note: 'x',
    humidity: 40,
    wind: 3,
    time: new Date(1000),
  }
  const outdoor = new mapping.Repository<any>(client, Outdoor, { measurement: name })
  await outdoor.save(entity)

  const found = await outdoor.findOne()
  expect(found).toBeInstanceOf(Outdoor)
  expect(found).toEqual(entity)
  expect(await client.schema.tagKeys(name)).toEqual(['floor', 'site'])
  expect((await client.schema.fields(name)).map((field) => `${field.name} ${field.type}`)).toEqual([
    'note string',
    'ok boolean',
    'rel_humidity integer',
    'temp float',
    'wind float',
  ])

  const climate = new mapping.Repository<any>(client, Climate, { measurement: name })
  await expect(climate.save(entity)).rejects.toThrow('Climate.wind is not a property')
  const withBigint = climate.save({ ticks: 1n })
  if (hasMetadata) await expect(withBigint).resolves.toBeUndefined()
  else await expect(withBigint).rejects.toThrow("Declare the field with type 'bigint'")
})
