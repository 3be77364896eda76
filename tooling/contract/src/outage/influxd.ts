import { spawn, spawnSync, type ChildProcess } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import type { ClientOptions, Generation } from '@influx-orm/core'
import { call } from '../support/real-servers.js'

const START_LIMIT = 120_000
const NAME = 'outage'

async function freePort(): Promise<number> {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** The user's own `INFLUX*` variables would win over the settings here, and could lead to their data. */
function environment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('INFLUX')))
}

function generationOf(binary: string): Generation {
  const ask = (argument: string): string => {
    const { error, stdout } = spawnSync(binary, [argument], { encoding: 'utf8', env: environment() })
    if (error) throw new Error(`Cannot run ${binary}. Install InfluxDB, or pass the path of its server.`)
    return stdout
  }
  const major = /^InfluxDB v?([12])\./.exec(ask('version'))?.[1]
  if (major) return major === '1' ? 1 : 2
  if (ask('--version').startsWith('influxdb3')) return 3
  throw new Error(`${binary} is neither the influxd of InfluxDB 1 or 2 nor influxdb3.`)
}

async function argumentsFor(generation: Generation, folder: string, port: number): Promise<string[]> {
  if (generation === 3) {
    const storage = [`--node-id=${NAME}`, '--object-store=file', `--data-dir=${join(folder, 'data')}`]
    // By default each request would wait a second for the log to be flushed.
    const settings = ['--without-auth', '--disable-telemetry-upload', '--wal-flush-interval=100ms']
    return ['serve', `--http-bind=127.0.0.1:${port}`, ...storage, ...settings]
  }
  if (generation === 2) {
    const paths = ['bolt', 'engine', 'sqlite'].map((name) => `--${name}-path=${join(folder, name)}`)
    return ['--reporting-disabled', `--http-bind-address=127.0.0.1:${port}`, '--log-level=error', ...paths]
  }
  const path = (name: string): string => JSON.stringify(join(folder, name))
  const config = [
    // Debian's build has its own name for this setting.
    'reporting-disabled = true\nreporting-enabled = false',
    `bind-address = "127.0.0.1:${await freePort()}"`,
    `[meta]\ndir = ${path('meta')}`,
    `[data]\ndir = ${path('data')}\nwal-dir = ${path('wal')}`,
    '[monitor]\nstore-enabled = false',
    `[http]\nbind-address = "127.0.0.1:${port}"\nlog-enabled = false`,
  ]
  writeFileSync(join(folder, 'influxdb.conf'), config.join('\n'))
  return ['-config', join(folder, 'influxdb.conf')]
}

/** A private InfluxDB on loopback, with reporting off and its data in a temporary folder. */
export class Influxd {
  #process: ChildProcess | undefined

  private constructor(
    private readonly binary: string,
    private readonly generation: Generation,
    private readonly args: readonly string[],
    readonly folder: string,
    private readonly url: string,
  ) {}

  static async prepare(binary: string): Promise<Influxd> {
    const generation = generationOf(binary)
    const folder = mkdtempSync(join(tmpdir(), 'influx-orm-outage-'))
    const port = await freePort()
    const args = await argumentsFor(generation, folder, port)
    return new Influxd(binary, generation, args, folder, `http://127.0.0.1:${port}`)
  }

  /** Resolves once the server responds. */
  async start(): Promise<void> {
    const { binary, args, folder } = this
    const child = spawn(binary, args, { cwd: folder, env: environment(), stdio: ['ignore', 'pipe', 'pipe'] })
    this.#process = child
    let output = ''
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk: Buffer) => (output = (output + chunk.toString()).slice(-2000)))
    }
    const deadline = Date.now() + START_LIMIT
    while (!(await this.#responds())) {
      if (child.exitCode !== null || Date.now() > deadline)
        throw new Error(`${binary} did not start:\n${output}`)
      await delay(100)
    }
  }

  /** Creates a bucket or database, and returns the options of a client for it. */
  async setUp(): Promise<ClientOptions> {
    const server = { url: this.url, token: '' }
    // The first write creates the database.
    if (this.generation === 3) return { url: this.url, bucket: NAME }
    if (this.generation === 1) {
      await call(server, 'POST', `/query?q=CREATE+DATABASE+${NAME}`)
      return { url: this.url, database: NAME }
    }
    const access = { org: NAME, bucket: NAME, token: randomUUID() }
    await call(server, 'POST', '/api/v2/setup', { ...access, username: NAME, password: randomUUID() })
    return { url: this.url, ...access }
  }

  async stop(signal: NodeJS.Signals): Promise<void> {
    if (this.#process?.kill(signal)) await once(this.#process, 'exit')
  }

  /** Ends the server and removes its data. Synchronous, so that it can run as the process exits. */
  discard(): void {
    this.#process?.kill('SIGKILL')
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 })
  }

  #responds(): Promise<boolean> {
    return fetch(`${this.url}/ping`, { signal: AbortSignal.timeout(5_000) }).then(
      (response) => response.ok,
      () => false,
    )
  }
}
