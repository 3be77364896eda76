import { InfluxClient, type Writer } from '@influx-orm/core'
import { Field, Measurement, Repository, Tag, type Input } from '@influx-orm/mapping'
import { getRepositoryToken, InfluxModule, InjectRepository } from '@influx-orm/nestjs'
import { InfluxHealthIndicator } from '@influx-orm/nestjs/terminus'
import { FakeInflux } from '@influx-orm/testing'
import { Injectable, Module, type ModuleMetadata } from '@nestjs/common'
import { HealthCheckService, TerminusModule } from '@nestjs/terminus'
import { Test } from '@nestjs/testing'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { targets } from '../support/targets.js'

@Measurement('event')
class Event {
  @Tag() name!: string
  @Field() value!: number
}

async function start(metadata: ModuleMetadata) {
  const logger = { log: vi.fn(), warn: vi.fn(), error: vi.fn() }
  const app = await Test.createTestingModule(metadata).setLogger(logger).compile()
  onTestFinished(() => app.close())
  return { app: await app.init(), logger }
}

async function startFake() {
  const fake = await FakeInflux.start()
  onTestFinished(() => fake.close())
  return { fake, options: fake.clientOptions }
}

const withHealth = (...imports: NonNullable<ModuleMetadata['imports']>) =>
  start({ imports: [TerminusModule, ...imports], providers: [InfluxHealthIndicator] })

describe.each(await targets())('on $name', (target) => {
  test("shutdown drains the writers, after every other module's last hook", async () => {
    @Injectable()
    class Diary {
      readonly writer: Writer<Input<Event>>
      constructor(@InjectRepository(Event) events: Repository<Event>) {
        this.writer = events.writer({ flushInterval: '1h' })
      }
      onModuleDestroy() {
        this.writer.push({ name: 'destroy', value: 2 })
      }
      onApplicationShutdown() {
        this.writer.push({ name: 'shutdown', value: 3 })
      }
    }
    @Module({ imports: [InfluxModule.forFeature([Event])], providers: [Diary] })
    class DiaryModule {}

    const reader = await target.connect()
    const { app } = await start({
      imports: [DiaryModule, InfluxModule.forRoot(target.options(reader.bucket!))],
    })
    app.get(Diary).writer.push({ name: 'running', value: 1 })
    await app.close()
    const saved = await new Repository(reader, Event).find()
    expect(saved.map(({ name }) => name)).toEqual(['running', 'destroy', 'shutdown'])
  })

  test('the health indicator is up', async () => {
    const { app } = await withHealth(InfluxModule.forRoot(target.options('unused')))
    const check = app.get(InfluxHealthIndicator).pingCheck('influx', { timeout: '30s' })
    expect(await check).toEqual({ influx: { status: 'up' } })
  })
})

test('a server that is down delays shutdown by drainTimeout, reports its dropped points, and does not affect the other connection', async () => {
  const [down, up] = [await startFake(), await startFake()]
  const { app, logger } = await start({
    imports: [
      InfluxModule.forRoot(up.options),
      InfluxModule.forRoot({ ...down.options, name: 'down', drainTimeout: 50 }),
      InfluxModule.forFeature([Event]),
      InfluxModule.forFeature([Event], 'down'),
    ],
  })
  const onDrop = vi.fn()
  for (const connection of ['default', 'down']) {
    const events = app.get<Repository<Event>>(getRepositoryToken(Event, connection))
    events.writer({ flushInterval: '1h', onDrop }).push({ name: connection, value: 1 })
  }
  down.fake.outage()
  await app.close()

  expect(await up.fake.saved(Event)).toMatchObject([{ name: 'default' }])
  expect(onDrop.mock.calls).toMatchObject([[{ lines: [expect.stringContaining('event,name=down value=1')] }]])
  expect(logger.error.mock.calls).toEqual([
    [expect.stringMatching(/^Not every point.*1 not/), undefined, 'Influx:down'],
  ])
})

test("requests and retries go to Nest's logger, also through createClient", async () => {
  const { fake } = await startFake()
  const { app, logger } = await start({
    imports: [
      InfluxModule.forRoot({
        logLevel: 'basic',
        retry: { interval: 1 },
        createClient: (own) => fake.client(own),
      }),
    ],
  })
  fake.failNext({ route: 'write', status: 503 })
  await app.get(InfluxClient).write('event value=1')
  expect(logger.log).toHaveBeenCalledWith(expect.stringContaining('--> POST'), 'Influx')
  expect(logger.warn).toHaveBeenCalledWith(expect.stringContaining('Sending 1 point again'), 'Influx')
})

describe('the health indicator', () => {
  test('fails a check with the code alone, and logs the message', async () => {
    const { fake, options } = await startFake()
    const { app, logger } = await withHealth(InfluxModule.forRoot({ ...options, name: 'archive' }))
    const ping = () => app.get(InfluxHealthIndicator).pingCheck('db', { connection: 'archive' })
    fake.outage()
    const failure = await app
      .get(HealthCheckService)
      .check([ping])
      .catch((error: unknown) => error)
    expect(failure).toHaveProperty('status', 503)
    expect(failure).toHaveProperty('response.error', { db: { status: 'down', code: 'connection_failed' } })
    expect(logger.warn).toHaveBeenCalledWith(expect.stringContaining(fake.url), 'Influx:archive')
  })

  test('does not wait for a slow server', async () => {
    const { fake, options } = await startFake()
    const { app } = await withHealth(InfluxModule.forRoot(options))
    fake.failNext({ route: 'health', delay: '1h' })
    expect(await app.get(InfluxHealthIndicator).pingCheck('db', { timeout: 50 })).toEqual({
      db: { status: 'down', code: 'timeout' },
    })
  })

  test('does not report a mistake as an outage', async () => {
    const { app } = await withHealth(InfluxModule.forRoot((await startFake()).options))
    const indicator = app.get(InfluxHealthIndicator)
    await expect(indicator.pingCheck('db', { connection: 'typo' })).rejects.toThrow('No connection "typo"')
    await expect(indicator.pingCheck('db', { timeout: 'soon' })).rejects.toThrow('timeout must be')
  })
})
