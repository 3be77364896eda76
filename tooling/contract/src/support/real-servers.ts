import { randomUUID } from 'node:crypto'
import { setTimeout as delay } from 'node:timers/promises'

/** A real InfluxDB that the tests may create and delete buckets on. */
export interface RealServer {
  /** Such as `InfluxDB 2.9.1`. */
  readonly name: string
  readonly version: string
  readonly generation: 1 | 2 | 3
  readonly url: string
  /** An operator token and its org. Empty where the server runs without authentication, as 1.x must. */
  readonly token: string
  readonly org: string
}

/** An empty bucket, or on 1.x and 3 a database, with a name of its own. */
export interface ScratchBucket {
  readonly name: string
  drop(): Promise<void>
}

function authorization(token: string): Record<string, string> {
  return token ? { authorization: `Token ${token}` } : {}
}

async function identify(address: string): Promise<RealServer> {
  const { origin, searchParams } = new URL(address)
  const token = searchParams.get('token') ?? ''
  const ping = await fetch(`${origin}/ping`, { headers: authorization(token) }).catch((cause: unknown) => {
    throw new Error(`CONTRACT_SERVERS names ${origin}, which does not respond.`, { cause })
  })
  const version = (ping.headers.get('x-influxdb-version') ?? '').replace(/^v/, '')
  if (!/^[123]\./.test(version))
    throw new Error(`${origin} is not InfluxDB 1, 2 or 3: it reports "${version}" with ${ping.status}.`)
  const generation = Number(version[0]) as RealServer['generation']
  return {
    name: `InfluxDB ${version}${generation === 3 && token ? ' with a token' : ''}`,
    version,
    generation,
    url: origin,
    token,
    org: searchParams.get('org') ?? '',
  }
}

/** The servers in `CONTRACT_SERVERS`: space-separated URLs, with `?token=…&org=…` where those are needed. */
export function realServers(): Promise<RealServer[]> {
  return Promise.all((process.env.CONTRACT_SERVERS ?? '').split(/\s+/).filter(Boolean).map(identify))
}

/** A plain request, so that set-up does not depend on the code under test. */
export async function call<T>(
  server: Pick<RealServer, 'url' | 'token'>,
  method: string,
  path: string,
  body?: object,
): Promise<T> {
  const response = await fetch(server.url + path, {
    method,
    headers: { ...authorization(server.token), ...(body && { 'content-type': 'application/json' }) },
    body: body && JSON.stringify(body),
  })
  const text = await response.text()
  if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`)
  return JSON.parse(text || 'null') as T
}

const DATABASES = '/api/v3/configure/database'
const MAX_WAIT = 45_000

/** Core holds five databases, so a test waits here until one in another process has dropped its own. */
export async function scratchDatabase(server: RealServer, name: string): Promise<ScratchBucket> {
  const deadline = Date.now() + MAX_WAIT
  for (;;) {
    try {
      await call(server, 'POST', DATABASES, { db: name })
      return { name, drop: () => dropDatabase(server, name) }
    } catch (error) {
      if (!/exceed limit/.test(String(error)) || Date.now() > deadline) throw error
      await delay(100)
    }
  }
}

/** Drops a database of InfluxDB 3 with its files. */
export function dropDatabase(server: RealServer, name: string): Promise<void> {
  return call(server, 'DELETE', `${DATABASES}?db=${encodeURIComponent(name)}&hard_delete_at=now`)
}

/** Creates an empty bucket. */
export async function scratchBucket(server: RealServer): Promise<ScratchBucket> {
  const name = `contract_${randomUUID().replaceAll('-', '')}`
  if (server.generation === 3) return scratchDatabase(server, name)
  if (server.generation === 1) {
    await call(server, 'POST', `/query?q=CREATE+DATABASE+${name}`)
    return { name, drop: () => call(server, 'POST', `/query?q=DROP+DATABASE+${name}`) }
  }
  const { orgs } = await call<{ orgs: { id: string }[] }>(server, 'GET', `/api/v2/orgs?org=${server.org}`)
  const { id } = await call<{ id: string }>(server, 'POST', '/api/v2/buckets', { orgID: orgs[0]?.id, name })
  return { name, drop: () => call(server, 'DELETE', `/api/v2/buckets/${id}`) }
}
