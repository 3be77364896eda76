import { writeFileSync } from 'node:fs'
import { afterAll, expect, onTestFinished } from 'vitest'
import { recording } from './files.js'
import { startProxy, type Received, type Sent } from './proxy.js'
import { dropDatabase, realServers, scratchDatabase, type RealServer } from './real-servers.js'

const FILE = 'v3/run.json'
const DATABASE = 'recorded_run'
const HOW_TO_RECORD =
  'Record again from a live InfluxDB 3: CONTRACT_SERVERS=http://127.0.0.1:8181 pnpm --filter @influx-orm/contract record'

interface Exchange {
  readonly test: string
  readonly request: Sent
  readonly response: Received
}

/** An InfluxDB 3, live or as it was recorded. */
export interface Run {
  readonly name: string
  /** `undefined` in a replay. A test may prepare data there directly, and that is not recorded. */
  readonly live: RealServer | undefined
  /** Gives the calling test an empty database, and returns the options of a client for it. */
  open(): Promise<{ url: string; bucket: string; token?: string }>
}

function replayed(): Run {
  return {
    name: 'InfluxDB 3, replayed',
    live: undefined,
    async open() {
      const { currentTestName = '' } = expect.getState()
      const unused = recording<Exchange>(FILE).filter(({ test }) => currentTestName.endsWith(` > ${test}`))
      const unknown: string[] = []
      const proxy = await startProxy((sent) => {
        const index = unused.findIndex(({ request }) => JSON.stringify(request) === JSON.stringify(sent))
        if (index >= 0) return unused.splice(index, 1)[0]!.response
        unknown.push(`${sent.method} ${sent.path} ${sent.body}`)
        throw new Error(`This request is not in the recording. ${HOW_TO_RECORD}`)
      })
      onTestFinished(() => {
        proxy.close()
        // A test that expects an error must not pass on this one.
        expect(unknown, `These requests are not in the recording. ${HOW_TO_RECORD}`).toEqual([])
      })
      return { url: proxy.url, bucket: DATABASE }
    },
  }
}

function live(server: RealServer, exchanges: Exchange[]): Run {
  return {
    name: server.name,
    live: server,
    async open() {
      const test = expect.getState().currentTestName!.split(' > ').at(-1)!
      await scratchDatabase(server, DATABASE)
      const proxy = await startProxy(async (request, forward) => {
        const response = await forward(server.url)
        exchanges.push({ test, request, response })
        return response
      })
      onTestFinished(async () => {
        proxy.close()
        await dropDatabase(server, DATABASE)
      })
      return { url: proxy.url, bucket: DATABASE, ...(server.token && { token: server.token }) }
    },
  }
}

/** The replay, and each live InfluxDB 3. With `CONTRACT_RECORD`, the first live one, whose run becomes the recording. */
export async function runsOnInfluxDb3(): Promise<Run[]> {
  const servers = (await realServers()).filter(({ generation }) => generation === 3)
  if (!process.env.CONTRACT_RECORD) return [replayed(), ...servers.map((server) => live(server, []))]
  if (!servers[0]) throw new Error(`CONTRACT_SERVERS names no InfluxDB 3. ${HOW_TO_RECORD}`)
  const exchanges: Exchange[] = []
  afterAll(() => {
    const lines = exchanges.map((exchange) => JSON.stringify(exchange))
    writeFileSync(new URL(`../../recordings/${FILE}`, import.meta.url), `[\n${lines.join(',\n')}\n]\n`)
  })
  return [live(servers[0], exchanges)]
}
