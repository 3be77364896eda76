import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { FakeInflux } from '@influx-orm/testing'
import { afterAll, expect, test } from 'vitest'
import { Sample } from './sample.js'

const fake = await FakeInflux.start()
afterAll(() => fake.close())
const stopped = await FakeInflux.start()
await stopped.close()

const SERVER = {
  INFLUX_URL: fake.url,
  INFLUX_TOKEN: fake.token,
  INFLUX_ORG: fake.org,
  INFLUX_BUCKET: fake.bucket,
}

function quickstart(env: Record<string, string>) {
  const program = fileURLToPath(new URL('../dist/main.js', import.meta.url))
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [program], { env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    )
  })
}

test.concurrent('runs on the embedded fake', async () => {
  const { code, stdout } = await quickstart({})
  expect(code).toBe(0)
  expect(stdout).toContain('Using the embedded fake')
  expect(stdout.match(/\d{4}-\d\d-\d\dT/g)).toHaveLength(5)
})

test.concurrent('saves to the server in the environment', async () => {
  expect((await quickstart(SERVER)).stdout).toContain(`Using the InfluxDB at ${fake.url}`)
  expect(await fake.saved(Sample)).toHaveLength(8)
})

test.concurrent.each([
  ['a server that is down', { INFLUX_URL: stopped.url }, 'the connection was refused'],
  ['a wrong token', { INFLUX_TOKEN: 'wrong-token' }, 'Check the token'],
  ['an unknown bucket', { INFLUX_BUCKET: 'absent' }, 'bucket "absent" not found'],
])('%s gives one line that names the cause', async (_, change, cause) => {
  const { code, stderr } = await quickstart({ ...SERVER, ...change })
  expect(code).toBe(1)
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(cause)])
})
