import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { FakeInflux } from '@influx-orm/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { HttpRequest } from './models.js'

const PROGRAM = fileURLToPath(new URL('../dist/main.js', import.meta.url))

/** Runs the built monitor until it listens. */
async function run(fake?: FakeInflux, env = {}) {
  const server = fake && {
    INFLUX_URL: fake.url,
    INFLUX_TOKEN: fake.token,
    INFLUX_ORG: fake.org,
    INFLUX_BUCKET: fake.bucket,
  }
  const child = spawn(process.execPath, [PROGRAM], { env: { PORT: '0', ...server, ...env } })
  onTestFinished(() => void child.kill('SIGKILL'))
  let output = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += String(text)))
  const exit = once(child, 'close').then(([code]) => ({ code, output }))
  const url = await vi.waitUntil(() => /Listening on (http:\/\/127\.0\.0\.1:\d+)\n/.exec(output)?.[1], 30_000)
  return { url, exit, terminate: (signal: NodeJS.Signals = 'SIGTERM') => child.kill(signal) }
}

async function startFake() {
  const fake = await FakeInflux.start()
  onTestFinished(() => fake.close())
  return fake
}

test('samples this machine into the embedded fake', async () => {
  const { url, exit, terminate } = await run()
  const dashboard = async () => (await fetch(`${url}/api/dashboard`)).json()
  await expect.poll(dashboard, { timeout: 30_000, interval: 250 }).toHaveProperty('latest.memoryPercent')
  terminate()
  expect(await exit).toEqual({ code: 0, output: expect.stringContaining('Using the embedded fake') })
})

test('after SIGTERM under load, every completed request is in the database', async () => {
  const fake = await startFake()
  const { url, exit, terminate } = await run(fake)
  // A slow database with transient errors leaves the most points queued in the writer.
  fake.failNext({ route: 'write', status: 503 })
  fake.failNext({ route: 'write', delay: 300, times: Infinity })

  const completed: string[] = []
  async function keepAsking(caller: number) {
    for (let n = 0; ; n++) {
      const path = `/load/${caller}/${n}`
      const response = await fetch(url + path).catch(() => undefined)
      if (!response) return
      await response.text()
      if (completed.push(path) === 1000) terminate()
    }
  }
  await Promise.all(Array.from({ length: 20 }, (_, caller) => keepAsking(caller)))

  expect(await exit).toEqual({
    code: 0,
    output: expect.stringContaining(`Using the InfluxDB at ${fake.url}`),
  })
  expect(completed.length).toBeGreaterThanOrEqual(1000)
  const saved = await fake.saved(HttpRequest, { where: { status: 404 } })
  expect(saved.map(({ path }) => path).sort()).toEqual(completed.sort())
})

test('with SPOOL_DIR, the requests of a process that is killed during an outage are stored by the next', async () => {
  const env = { SPOOL_DIR: mkdtempSync(join(tmpdir(), 'monitor-spool-')) }
  onTestFinished(() => rmSync(env.SPOOL_DIR, { recursive: true }))
  const [down, up] = [await startFake(), await startFake()]
  down.failNext({ route: 'write', status: 503, times: Infinity })
  const first = await run(down, env)
  // A request is spooled just after its response, so the later requests ensure that the first is on disk.
  for (const path of ['/lost', '/', '/']) await (await fetch(first.url + path)).text()
  first.terminate('SIGKILL')
  await first.exit

  const second = await run(up, env)
  second.terminate()
  expect((await second.exit).code).toBe(0)
  expect(await up.saved(HttpRequest, { where: { status: 404 } })).toMatchObject([{ path: '/lost' }])
})

test('exits with 1 when points could not be stored', async () => {
  const fake = await startFake()
  fake.failNext({ route: 'write', status: 401, times: Infinity })
  const { url, exit, terminate } = await run(fake)
  expect(await (await fetch(url)).text()).toContain('<h1>Monitor</h1>')
  terminate()
  expect(await exit).toEqual({ code: 1, output: expect.stringContaining('Check the token') })
})
