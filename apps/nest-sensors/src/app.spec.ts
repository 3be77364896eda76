import '@influx-orm/testing/jest'
import { InfluxAdmin } from '@influx-orm/admin'
import { InfluxClient } from '@influx-orm/core'
import { getOptionsToken } from '@influx-orm/nestjs'
import { cycle, factory, FakeInflux } from '@influx-orm/testing'
import type { NestExpressApplication } from '@nestjs/platform-express'
import { Test } from '@nestjs/testing'
import request from 'supertest'
import { AppModule } from './app.module.js'
import { configure } from './configure.js'
import { Reading } from './readings/reading.js'

let fake: FakeInflux
let app: NestExpressApplication

async function startApp() {
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(getOptionsToken())
    .useValue({ ...fake.clientOptions, retry: { maxRetries: 2, interval: 1 } })
    .compile()
  const started = module.createNestApplication<NestExpressApplication>({ logger: false })
  configure(started)
  await started.listen(0, '127.0.0.1')
  return started
}

beforeEach(async () => {
  fake = await FakeInflux.start({ now: '2024-03-10T00:00:00Z' })
  app = await startApp()
})

afterEach(async () => {
  await app.close()
  await fake.close()
})

const get = (path: string) => request(app.getHttpServer()).get(path)
const post = (body: object) => request(app.getHttpServer()).post('/readings').send(body)

/** From midnight, every 15 minutes: attic 20, cellar 21, attic 22, cellar 23, and so on. */
function seed(count: number) {
  const recipe = { sensor: cycle('attic', 'cellar'), temperature: (n: number) => 20 + n }
  return fake.seed(
    Reading,
    factory(Reading, recipe, { start: '2024-03-10T00:00:00Z', every: '15m' }).many(count),
  )
}

const GOOD = { sensor: 'attic', temperature: 21.5 }

describe('GET /meters/:meter/monthly', () => {
  const add = (body: object) => request(app.getHttpServer()).post('/meters/readings').send(body)

  it('returns consumption by month in a time zone, across a meter replacement', async () => {
    // The third reading is in February in Berlin, and the fourth is of a new meter.
    const shown = {
      '2023-12-31T12': 90,
      '2024-01-15T12': 100,
      '2024-01-31T23': 400,
      '2024-02-10T12': 50,
      '2024-03-01T12': 250,
    }
    for (const [hour, kwh] of Object.entries(shown))
      await add({ meter: 'house', kwh, time: `${hour}:00:00Z` }).expect(201)
    await get('/meters/house/monthly?start=2024-01-01T00:00:00Z&timeZone=Europe/Berlin').expect(200, [
      { time: '2023-12-31T23:00:00.000Z', kwh: 10 },
      { time: '2024-01-31T23:00:00.000Z', kwh: 350 },
      { time: '2024-02-29T23:00:00.000Z', kwh: 200 },
    ])
  })

  it('names an invalid reading or time zone', async () => {
    await add({ meter: 'house' }).expect(400, /kwh/)
    await get('/meters/house/monthly?timeZone=Mars').expect(400, /timeZone/)
  })
})

describe('POST /readings', () => {
  it('responds once the readings are stored', async () => {
    const time = '2024-03-10T08:00:00.123Z'
    fake.failNext({ route: 'write', delay: 100 })
    await post([GOOD, GOOD, { sensor: 'a "b", c=d', temperature: -3, humidity: 0, time }]).expect(201, {
      stored: 3,
    })

    expect(await fake.saved(Reading)).toHaveLength(3)
    await expect(fake).toHaveSaved(Reading, { sensor: 'a "b", c=d', humidity: 0, time: new Date(time) })
  })

  it('truncates a more precise time to milliseconds', async () => {
    await post([{ ...GOOD, time: '2024-03-10T09:00:00.123999+01:00' }]).expect(201)
    await expect(fake).toHaveSaved(Reading, { time: new Date('2024-03-10T08:00:00.123Z') })
  })

  it.each([
    ['temperature', { sensor: 'attic', humidity: 40 }],
    ['temperature', { ...GOOD, temperature: '21' }],
    ['humidity', { ...GOOD, humidity: true }],
    ['sensor', { temperature: 1 }],
    ['sensor', { ...GOOD, sensor: 7 }],
    ['sensor', { ...GOOD, sensor: 'two\nlines' }],
    ['sensor', { ...GOOD, sensor: 'x'.repeat(201) }],
    ['time', { ...GOOD, time: 'yesterday' }],
    ['colour', { ...GOOD, colour: 'red' }],
  ])('names a bad %s, and stores nothing', async (property, bad) => {
    const { body } = await post([GOOD, bad]).expect(400)
    expect(body.message).toMatch(new RegExp(`^Item 1: Reading\\.${property} `))
    expect(await fake.saved(Reading)).toEqual([])
  })

  it('takes an array of up to 5,000 readings, and nothing else', async () => {
    await post(GOOD).expect(400, /array/)
    await post([null]).expect(400, /Item 0/)
    await post([[GOOD]]).expect(400, /Item 0/)
    await post(Array(5001).fill(GOOD)).expect(400, /at most 5000/)
    await post([]).expect(201, { stored: 0 })
    await post(Array(5000).fill(GOOD)).expect(201)
    expect(await fake.saved(Reading)).toHaveLength(5000)
  })

  it('stores a reading once when the first response is lost', async () => {
    fake.failNext({ route: 'write', reset: 'after' })
    await post([GOOD]).expect(201)
    expect(await fake.saved(Reading)).toHaveLength(1)
  })

  it('returns 422 for a reading that the database rejects', async () => {
    await fake.client().write('reading,sensor=old temperature="warm"')
    await post([{ ...GOOD, time: '2024-03-10T00:00:00Z' }, GOOD]).expect(422)
  })
})

describe('GET /readings', () => {
  it('filters by sensor and range', async () => {
    await seed(8)
    await get('/readings?sensor=attic&start=2024-03-10T00:30:00Z&stop=2024-03-10T01:30:00Z').expect(200, [
      { sensor: 'attic', temperature: 22, time: '2024-03-10T00:30:00.000Z' },
      { sensor: 'attic', temperature: 24, time: '2024-03-10T01:00:00.000Z' },
    ])
    expect((await get('/readings?sensor=&start=&stop=&limit=&after=')).body).toHaveLength(8)
  })

  it('pages by the Link header', async () => {
    await seed(10)
    const pages: number[][] = []
    let next: string | undefined = '/readings?sensor=cellar&limit=2'
    while (next) {
      const { body, links }: request.Response = await get(next).expect(200)
      pages.push(body.map((reading: Reading) => reading.temperature))
      next = links.next
    }
    expect(pages).toEqual([[21, 23], [25, 27], [29]])
  })

  it.each([
    ['?start=soon', 'start'],
    ['?limit=many', 'limit'],
    ['?limit=0', 'limit'],
    ['?after=nonsense', 'after'],
    ['?sensor=a&sensor=b', 'sensor'],
    ['/stats?every=often', 'every'],
  ])('rejects %s', (query, name) => get(`/readings${query}`).expect(400, new RegExp(name)))
})

describe('summaries', () => {
  const FIRST_HOUR = [
    { time: '2024-03-10T00:00:00.000Z', sensor: 'attic', count: 2, min: 20, mean: 21, max: 22 },
    { time: '2024-03-10T00:00:00.000Z', sensor: 'cellar', count: 2, min: 21, mean: 22, max: 23 },
  ]

  it("returns each sensor's latest reading", async () => {
    await seed(5)
    await get('/readings/latest').expect(200, [
      { sensor: 'attic', temperature: 24, time: '2024-03-10T01:00:00.000Z' },
      { sensor: 'cellar', temperature: 23, time: '2024-03-10T00:45:00.000Z' },
    ])
  })

  it('returns statistics by window', async () => {
    await seed(4)
    await get('/readings/stats').expect(200, FIRST_HOUR)
    expect((await get('/readings/stats?every=30m')).body).toHaveLength(4)
  })

  it('rolls up each hour that has ended', async () => {
    await seed(6)
    await get('/readings/hourly').expect(200, [])
    fake.clock.advance('90m')
    const { body } = await get('/readings/hourly')
    expect(body).toHaveLength(2)
    expect(body).toEqual(expect.arrayContaining(FIRST_HOUR))
  })

  it('has one rollup after a second start', async () => {
    await (await startApp()).close()
    expect(await new InfluxAdmin(app.get(InfluxClient)).tasks.list().toArray()).toHaveLength(1)
  })
})

describe('an outage', () => {
  const everyRoute = () => [
    post([GOOD]),
    ...['', '/latest', '/stats', '/hourly'].map((path) => get(`/readings${path}`)),
    get('/health'),
  ]

  it.each([
    ['resets connections', () => fake.outage()],
    [
      'responds with 503',
      () => {
        fake.failNext({ status: 503, times: Infinity })
        return () => fake.clearFaults()
      },
    ],
  ])('that %s gives 503 on every route, until it ends', async (_, begin) => {
    const end = begin()
    for (const { status, text } of await Promise.all(everyRoute())) {
      expect(status).toBe(503)
      expect(text).not.toContain(fake.url)
    }
    end()
    expect((await Promise.all(everyRoute())).map(({ status }) => status)).toEqual([
      201, 200, 200, 200, 200, 200,
    ])
  })
})

it('describes its API', async () => {
  const { body } = await get('/docs-json').expect(200)
  expect(body.components.schemas.Reading.required).toEqual(['sensor', 'temperature'])
  const parameters = body.paths['/readings'].get.parameters.map(({ name }: { name: string }) => name)
  expect(parameters).toEqual(['sensor', 'start', 'stop', 'limit', 'after'])
  await get('/docs').expect(200, /swagger/)
})
