// The files of a user's project, beside the README's example.
import { PACKAGES } from '../workspace.js'

/** Entry points that load without a test runner or NestJS. */
const ENTRIES = PACKAGES.filter(({ name }) => name !== '@influx-orm/nestjs').flatMap(({ name, entries }) =>
  entries
    .filter((entry) => entry !== 'jest' && entry !== 'vitest')
    .map((entry) => (entry === 'index' ? name : `${name}/${entry}`)),
)

/** Saves and reads in both query languages. It needs only core and mapping, as a deployed app does. */
const JOB = `
import assert from 'node:assert/strict'
import type { InfluxClient } from '@influx-orm/core'
import { Repository } from '@influx-orm/mapping'
import { Climate, warmReadings } from './climate.js'

export async function job(client: InfluxClient): Promise<void> {
  const time = new Date(Date.now() - 1000)
  await new Repository(client, Climate).save([{ site: 'oslo', temp: 3, time }, { site: 'rome', temp: 24, time }])
  assert.deepEqual((await warmReadings(client)).map(({ site }) => site), ['rome'])
  const [found] = await new Repository(client, Climate, { dialect: 'flux' }).find({ where: { site: 'oslo' } })
  assert.ok(found instanceof Climate)
}
`

const PROGRAM = `
import assert from 'node:assert/strict'
import { FakeInflux } from '@influx-orm/testing'
import { job } from './job.js'
${ENTRIES.map((entry, index) => `import * as entry${index} from '${entry}'`).join('\n')}

export async function main(): Promise<void> {
  for (const entry of [${ENTRIES.map((_, index) => `entry${index}`).join(', ')}]) assert.ok(Object.keys(entry).length > 0)
  const fake = await FakeInflux.start()
  try {
    await job(fake.client())
  } finally {
    await fake.close()
  }
}
`

const NEST_APP = `
import assert from 'node:assert/strict'
import { Repository } from '@influx-orm/mapping'
import { InfluxModule, InjectRepository } from '@influx-orm/nestjs'
import { InfluxHealthIndicator } from '@influx-orm/nestjs/terminus'
import { FakeInflux } from '@influx-orm/testing'
import { Injectable, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { TerminusModule } from '@nestjs/terminus'
import { Climate } from './climate.js'

@Injectable()
class Sensors {
  constructor(@InjectRepository(Climate) readonly climate: Repository<Climate>) {}
}

export async function main(): Promise<void> {
  const fake = await FakeInflux.start()
  @Module({
    imports: [
      InfluxModule.forRootAsync({ useFactory: () => fake.clientOptions }),
      InfluxModule.forFeature([Climate]),
      TerminusModule,
    ],
    providers: [Sensors, InfluxHealthIndicator],
  })
  class App {}
  try {
    const app = await NestFactory.createApplicationContext(App, { logger: ['error'] })
    const health = await app.get(InfluxHealthIndicator).pingCheck('influx', { timeout: '30s' })
    assert.equal(health.influx.status, 'up')
    app.get(Sensors).climate.writer({ flushInterval: '1h' }).push({ site: 'oslo', temp: 3 })
    await app.close()
    assert.equal((await fake.saved(Climate)).length, 1)
  } finally {
    await fake.close()
  }
}
`

const LAMBDA = `
import { InfluxClient, type InfluxError } from '@influx-orm/core'
import { job } from './job.js'

const client = new InfluxClient(JSON.parse(process.argv[2]!))
void job(client)
  .then(() => console.log('done'), (error: InfluxError) => console.log(error.code, error.message))
  .finally(() => client.close())
`

/** Serves the fake to the bundle that it is given. */
const LAMBDA_HOST = `
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { FakeInflux } from '@influx-orm/testing'

void FakeInflux.start().then(async (fake) => {
  const { url, token, org, bucket } = fake
  const options = JSON.stringify({ url, token, org, bucket })
  await once(spawn(process.execPath, [process.argv[2]!, options], { stdio: 'inherit' }), 'exit')
  await fake.close()
})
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
  // @ts-expect-error A site is a string.
  await expect(fake).not.toHaveSaved(Climate, { site: 1 })
})
`

/** It prints when it is done, since a process whose promise never settles exits with status 0 too. */
const starter = (module: string): string =>
  `import { main } from './${module}.js'\nvoid main().then(() => console.log('done'))`

export const PROGRAMS: Readonly<Record<string, string>> = {
  'job.ts': JOB,
  'program.ts': PROGRAM,
  'start.ts': starter('program'),
  'nest-app.ts': NEST_APP,
  'start-nest.ts': starter('nest-app'),
  'lambda.ts': LAMBDA,
  'lambda-host.ts': LAMBDA_HOST,
  'a-matcher.test.ts': MATCHER_TEST,
}
