// Wiring only: no request is sent. tooling/contract/src/nestjs has the tests that need a server.

import { InfluxClient, ValidationError } from '@influx-orm/core'
import { defineMeasurement, field, Field, Measurement, Repository } from '@influx-orm/mapping'
import { Inject, Injectable, Module, Optional, type ModuleMetadata } from '@nestjs/common'
import { Test } from '@nestjs/testing'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import {
  getClientToken,
  getOptionsToken,
  getRepositoryToken,
  InfluxModule,
  InjectClient,
  InjectRepository,
} from './index.js'

const MAIN = { url: 'http://127.0.0.1:1', bucket: 'main' }
const ARCHIVE = { url: 'http://127.0.0.1:2', bucket: 'archive' }

@Measurement('climate')
class Climate {
  @Field() temp!: number
}

const both = () => [InfluxModule.forRoot(MAIN), InfluxModule.forRoot({ ...ARCHIVE, name: 'archive' })]

async function start(metadata: ModuleMetadata) {
  const app = await Test.createTestingModule(metadata).compile()
  onTestFinished(() => app.close())
  return app
}

describe('connections', () => {
  test('injects each client and repository by its name', async () => {
    @Injectable()
    class Service {
      @InjectRepository(Climate, 'archive') archived!: Repository<Climate>
      constructor(
        readonly client: InfluxClient,
        @InjectClient('archive') readonly archive: InfluxClient,
        @InjectRepository(Climate) readonly climate: Repository<Climate>,
      ) {}
    }
    @Module({
      imports: [InfluxModule.forFeature([Climate]), InfluxModule.forFeature([Climate], 'archive')],
      providers: [Service],
    })
    class Feature {}

    const { client, archive, climate, archived } = (await start({ imports: [Feature, ...both()] })).get(
      Service,
    )
    expect([client, archive, climate, archived].map(({ bucket }) => bucket)).toEqual([
      'main',
      'archive',
      'main',
      'archive',
    ])
  })

  test('forRoot() reads the environment', async () => {
    vi.stubEnv('INFLUX_URL', MAIN.url).stubEnv('INFLUX_BUCKET', 'from-env')
    onTestFinished(() => void vi.unstubAllEnvs())
    expect((await start({ imports: [InfluxModule.forRoot()] })).get(InfluxClient).bucket).toBe('from-env')
  })

  @Injectable()
  class Settings {
    createInfluxOptions(connection: string) {
      return Promise.resolve({ ...MAIN, bucket: `for-${connection}` })
    }
  }
  @Module({ providers: [Settings], exports: [Settings] })
  class SettingsModule {}

  test.each([
    ['useClass', { useClass: Settings }],
    ['useExisting', { imports: [SettingsModule], useExisting: Settings }],
    [
      'useFactory',
      {
        imports: [SettingsModule],
        inject: [Settings],
        useFactory: (settings: Settings) => settings.createInfluxOptions('archive'),
      },
    ],
  ])('forRootAsync takes %s, and closes the named client', async (_, source) => {
    const app = await start({ imports: [InfluxModule.forRootAsync({ name: 'archive', ...source })] })
    const client = app.get<InfluxClient>(getClientToken('archive'))
    expect(client.bucket).toBe('for-archive')
    await app.close()
    expect(() => client.writer()).toThrow('The client is closed')
  })

  test('two apps from one module definition share nothing', async () => {
    const imports = [InfluxModule.forRoot(MAIN)]
    const [first, second] = [await start({ imports }), await start({ imports })]
    expect(first.get(InfluxClient)).not.toBe(second.get(InfluxClient))
  })
})

describe('repositories', () => {
  test('models of one name do not collide', async () => {
    const sameNamed = (measurement: string) => {
      @Measurement(measurement)
      class Reading {
        @Field() value!: number
      }
      return Reading
    }
    const defined = (bucket: string) => defineMeasurement('Reading', { value: field('float') }, { bucket })
    const models = [sameNamed('a'), sameNamed('b'), defined('c'), defined('d')]
    const app = await start({ imports: [...both(), InfluxModule.forFeature(models)] })
    const places = models.map((model) => {
      const { bucket, measurement } = app.get(getRepositoryToken(model))
      return `${bucket}/${measurement}`
    })
    expect(places).toEqual(['main/a', 'main/b', 'c/Reading', 'd/Reading'])
  })

  test("an entry gives the repository's options", async () => {
    const feature = InfluxModule.forFeature([{ model: Climate, bucket: 'hourly', measurement: 'means' }])
    const { bucket, measurement } = (await start({ imports: [...both(), feature] })).get(
      getRepositoryToken(Climate),
    )
    expect([bucket, measurement]).toEqual(['hourly', 'means'])
  })

  class Plain extends Repository<Climate> {
    constructor(client: InfluxClient) {
      super(client, Climate)
    }
  }
  @Injectable()
  class Typed extends Repository<Climate> {
    constructor(client: InfluxClient, @Optional() @Inject('measurement') measurement?: string) {
      super(client, Climate, { measurement })
    }
  }
  class Injected extends Repository<Climate> {
    constructor(@InjectClient() client: InfluxClient) {
      super(client, Climate)
    }
  }

  test.each([Plain, Typed, Injected])('the class $name gets the client of each connection', async (type) => {
    const app = await start({
      imports: [...both(), InfluxModule.forFeature([type]), InfluxModule.forFeature([type], 'archive')],
    })
    const archived = app.get(getRepositoryToken(type, 'archive'))
    expect(archived).toBeInstanceOf(type)
    expect([app.get(type).bucket, archived.bucket, app.get(InfluxClient).bucket]).toEqual([
      'main',
      'archive',
      'main',
    ])
  })

  test('a class gets other providers too', async () => {
    const global = {
      module: class Names {},
      global: true,
      providers: [{ provide: 'measurement', useValue: 'injected' }],
      exports: ['measurement'],
    }
    const app = await start({ imports: [global, ...both(), InfluxModule.forFeature([Typed], 'archive')] })
    expect(app.get(getRepositoryToken(Typed, 'archive')).measurement).toBe('injected')
  })
})

test('tests can override options, clients and repositories by their tokens', async () => {
  const [client, repository] = [{ bucket: 'mock' }, { find: vi.fn() }]
  const app = await Test.createTestingModule({
    imports: [
      InfluxModule.forRootAsync({ useFactory: () => Promise.reject(new Error('No secrets in tests')) }),
      InfluxModule.forRoot({ ...ARCHIVE, name: 'archive' }),
      InfluxModule.forFeature([Climate], 'archive'),
    ],
  })
    .overrideProvider(getOptionsToken())
    .useValue(MAIN)
    .overrideProvider(getClientToken('archive'))
    .useValue(client)
    .overrideProvider(getRepositoryToken(Climate, 'archive'))
    .useValue(repository)
    .compile()
  expect(app.get(InfluxClient).bucket).toBe('main')
  expect(app.get(getClientToken('archive'))).toBe(client)
  expect(app.get(getRepositoryToken(Climate, 'archive'))).toBe(repository)
  await app.close()
})

describe('configuration errors', () => {
  class Bare extends Repository<Climate> {}
  class Undecorated {}
  const root = (options: any) => InfluxModule.forRoot(options)
  const rootAsync = (options: any) => InfluxModule.forRootAsync(options)
  const feature = (features: any) => [root(MAIN), InfluxModule.forFeature(features)]

  test.each<[string, () => any[]]>([
    ['forRoot takes an object', () => [root(MAIN.url)]],
    ['Did you mean "bucket"?', () => [root({ url: MAIN.url, buckets: 'a' })]],
    ["A connection's name must be", () => [root({ ...MAIN, name: '' })]],
    ['drainTimeout must be', () => [root({ ...MAIN, drainTimeout: 'soon' })]],
    ['createClient must be a function', () => [root({ createClient: {} })]],
    ['createClient must return', () => [root({ createClient: () => undefined })]],
    ['"default" is registered twice', () => [root(MAIN), root(ARCHIVE)]],
    ['got none', () => [rootAsync({})]],
    ['got useFactory and useClass', () => [rootAsync({ useFactory: () => MAIN, useClass: Undecorated })]],
    ['useFactory must be a function', () => [rootAsync({ useFactory: MAIN })]],
    ['useClass must have a method', () => [rootAsync({ useClass: Undecorated })]],
    ['must be an object', () => [rootAsync({ useFactory: () => undefined })]],
    [
      'name must be passed to forRootAsync itself',
      () => [rootAsync({ useFactory: () => ({ ...MAIN, name: 'a' }) })],
    ],
    ['must be an array', () => feature(Climate)],
    ['A circular import', () => feature([undefined])],
    ['Undecorated is not a model', () => feature([Undecorated])],
    ['Bare cannot be created', () => feature([Bare])],
    ['Entry 1 of forFeature repeats', () => feature([Climate, { model: Climate, bucket: 'b' }])],
  ])('%s', async (message, imports) => {
    const starting = (async () => start({ imports: imports() }))()
    await expect(starting).rejects.toThrow(message)
    await expect(starting).rejects.toBeInstanceOf(ValidationError)
  })

  test("Nest's message names the missing forFeature", async () => {
    class Service {
      constructor(@InjectRepository(Climate, 'archive') readonly climate: Repository<Climate>) {}
    }
    await expect(start({ imports: both(), providers: [Service] })).rejects.toThrow(
      "InfluxModule.forFeature([Climate], 'archive')",
    )
  })
})
