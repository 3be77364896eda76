import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { FakeInflux } from '@influx-orm/testing'
import request from 'supertest'
import { Reading } from './readings/reading.js'

let fake: FakeInflux
let stopProcess: () => void

beforeEach(async () => (fake = await FakeInflux.start()))
afterEach(() => {
  stopProcess()
  return fake.close()
})

/** Runs the built app until it listens or exits. */
async function run(env: Record<string, string>) {
  const child = spawn(process.execPath, [join(__dirname, '../dist/main.js')], { env: { PORT: '0', ...env } })
  stopProcess = () => child.kill('SIGKILL')
  const exit = once(child, 'close').then(([code]) => code as number)
  let output = ''
  const listening = new Promise<string>((resolve) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text: Buffer) => {
        const url = /Listening on ([^,]+),/.exec((output += text.toString()))?.[1]
        if (url) resolve(url)
      })
    }
  })
  const url = await Promise.race([listening, exit.then(() => '')])
  return { child, exit, url, output }
}

const server = () => ({
  INFLUX_URL: fake.url,
  INFLUX_TOKEN: fake.token,
  INFLUX_ORG: fake.org,
  INFLUX_BUCKET: 'new',
})

it('runs on the embedded fake, and says so', async () => {
  const { child, exit, url, output } = await run({})
  expect(output).toContain('Using the embedded fake')
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/)
  await request(url).get('/readings').expect(200, [])
  child.kill('SIGTERM')
  expect(await exit).toBe(0)
})

it('finishes the writes in flight on SIGTERM, though the sensor keeps sending', async () => {
  const { child, exit, url, output } = await run(server())
  expect(output).toContain(`Using the InfluxDB at ${fake.url}`)
  fake.failNext({ route: 'write', delay: 100, times: Infinity })

  const body = JSON.stringify([{ sensor: 'attic', temperature: 21 }])
  const send = () =>
    fetch(`${url}/readings`, { method: 'POST', headers: { 'content-type': 'application/json' }, body }).then(
      (response) => response.json(),
      () => undefined,
    )
  let stored = 0
  while (await send()) {
    if (++stored === 2) setTimeout(() => child.kill('SIGTERM'), 50)
  }
  expect(await exit).toBe(0)
  expect(await fake.saved(Reading, { bucket: 'new' })).toHaveLength(stored)
})

it('does not start with a wrong token', async () => {
  const { exit, output } = await run({ ...server(), INFLUX_TOKEN: 'wrong-token' })
  expect(await exit).toBe(1)
  expect(output).toContain('Check the token')
})
