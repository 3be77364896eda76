import { randomUUID } from 'node:crypto'

/** A real InfluxDB that the tests may create and delete buckets on. */
export interface RealServer {
  /** Such as `InfluxDB 2.9.1`. */
  readonly name: string
  readonly version: string
  readonly generation: 1 | 2
  readonly url: string
  /** An operator token and its org. Empty on 1.x, which the tests run without authentication. */
  readonly token: string
  readonly org: string
}

/** An empty bucket, or on 1.x a database, with a name of its own. */
export interface ScratchBucket {
  readonly name: string
  drop(): Promise<void>
}

async function identify(address: string): Promise<RealServer> {
  const { origin, searchParams } = new URL(address)
  const ping = await fetch(`${origin}/ping`).catch((cause: unknown) => {
    throw new Error(`CONTRACT_SERVERS names ${origin}, which does not answer.`, { cause })
  })
  const version = (ping.headers.get('x-influxdb-version') ?? '').replace(/^v/, '')
  if (!/^[12]\./.test(version)) throw new Error(`${origin} is not InfluxDB 1 or 2: it reports "${version}".`)
  return {
    name: `InfluxDB ${version}`,
    version,
    generation: version.startsWith('1.') ? 1 : 2,
    url: origin,
    token: searchParams.get('token') ?? '',
    org: searchParams.get('org') ?? '',
  }
}

/** The servers in `CONTRACT_SERVERS`: URLs apart by spaces, those of 2.x with `?token=…&org=…`. */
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
    headers: server.token
      ? { authorization: `Token ${server.token}`, 'content-type': 'application/json' }
      : {},
    body: body && JSON.stringify(body),
  })
  const text = await response.text()
  if (!response.ok) throw new Error(`${method} ${path} gave ${response.status}: ${text}`)
  return JSON.parse(text || 'null') as T
}

/** Creates an empty bucket. */
export async function scratchBucket(server: RealServer): Promise<ScratchBucket> {
  const name = `contract_${randomUUID().replaceAll('-', '')}`
  if (server.generation === 1) {
    await call(server, 'POST', `/query?q=CREATE+DATABASE+${name}`)
    return { name, drop: () => call(server, 'POST', `/query?q=DROP+DATABASE+${name}`) }
  }
  const { orgs } = await call<{ orgs: { id: string }[] }>(server, 'GET', `/api/v2/orgs?org=${server.org}`)
  const { id } = await call<{ id: string }>(server, 'POST', '/api/v2/buckets', { orgID: orgs[0]?.id, name })
  return { name, drop: () => call(server, 'DELETE', `/api/v2/buckets/${id}`) }
}
