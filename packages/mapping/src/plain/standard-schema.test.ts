import { initTRPC } from '@trpc/server'
import { fetchRequestHandler } from '@trpc/server/adapters/fetch'
import { describe, expect, expectTypeOf, test } from 'vitest'
import {
  defineMeasurement,
  Field,
  field,
  Measurement,
  Repository,
  Tag,
  Timestamp,
  validator,
} from '../index.js'
import { client } from '../test-support/offline.js'

@Measurement('meter')
class Meter {
  @Tag({ required: true }) site!: string
  @Field({ required: true }) pulses!: bigint
  @Timestamp() time?: Date
}
const meters = new Repository(client, Meter)
const body = { site: 'oslo', pulses: '9007199254740993', time: '2024-03-12T00:00:00Z' }
const meter = Object.assign(new Meter(), {
  site: 'oslo',
  pulses: 2n ** 53n + 1n,
  time: new Date(1710201600000),
})

describe('create with an array', () => {
  test('gives an entity for each item', () => {
    expect(meters.create([body, body])).toStrictEqual([meter, meter])
    expect(meters.create([])).toEqual([])
  })

  test('is typed as an array only for an array', () => {
    expectTypeOf(meters.create([body])).toEqualTypeOf<Meter[]>()
    expectTypeOf(meters.create(body as unknown)).toEqualTypeOf<Meter>()
    expectTypeOf(meters.create(JSON.parse(JSON.stringify(body)))).toEqualTypeOf<Meter>()
  })

  test('names the index of each wrong item', () => {
    expect(() => meters.create([body, { ...body, pulses: 1.5, sight: 1 }, null, [body]])).toThrow(
      expect.objectContaining({
        code: 'invalid_input',
        message: expect.stringMatching(/^At index 1: Meter\.pulses .* At index 2: Expected an object/),
        issues: ['1.pulses', '1.sight', '2', '3'].map((path) => expect.objectContaining({ path })),
      }),
    )
  })

  test('stops at 100 issues', () => {
    const items = new Array(1_000_000)
    expect(() => meters.create(items)).toThrow(
      expect.objectContaining({ issues: expect.objectContaining({ length: 100 }) }),
    )
  })
})

describe('a validator', () => {
  const { validate } = validator(Meter)['~standard']

  test.each([null, 'text', [body]])('rejects %j as a whole', (input) => {
    expect(validate(input)).toEqual({ issues: [{ path: [], message: expect.stringContaining('an object') }] })
  })

  test('keeps a key with a dot as one step of the path', () => {
    expect(validate({ ...body, 'a.b': 1 })).toMatchObject({ issues: [{ path: ['a.b'] }] })
  })

  test('takes a model without decorators, and nothing that is not a model', () => {
    const Level = defineMeasurement('level', { cm: field('integer') })
    expect(validator(Level)['~standard'].validate({ cm: 3 })).toEqual({ value: { cm: 3 } })
    expect(() => validator(class Plain {})).toThrow('Plain is not a model')
  })
})

describe('in tRPC', () => {
  async function post(path: string, json: unknown) {
    const received: Meter[] = []
    const t = initTRPC.create({
      errorFormatter: ({ shape, error }) => ({ ...shape, issues: (error.cause as any).issues }),
    })
    const router = t.router({
      one: t.procedure.input(validator(Meter)).mutation(({ input }) => received.push(input)),
      many: t.procedure.input(validator(Meter).array()).mutation(({ input }) => received.push(...input)),
    })
    const req = new Request(`http://localhost/trpc/${path}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(json),
    })
    const response = await fetchRequestHandler({ endpoint: '/trpc', req, router })
    const { error } = (await response.json()) as any
    return { status: response.status, received, paths: error?.issues.map(({ path }: any) => path) }
  }

  test('a procedure gets entities', async () => {
    expect((await post('one', body)).received).toStrictEqual([meter])
    expect((await post('many', [body, body])).received).toStrictEqual([meter, meter])
  })

  test.each([
    ['one', { pulses: true }, [['site'], ['pulses']]],
    ['many', [body, { ...body, time: 'noon' }], [[1, 'time']]],
    ['many', body, [[]]],
  ])('%s rejects %j with status 400', async (path, json, paths) => {
    expect(await post(path, json)).toEqual({ status: 400, received: [], paths })
  })
})
