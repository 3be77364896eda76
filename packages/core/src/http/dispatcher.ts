import type { ConnectionOptions } from 'node:tls'
import type { Dispatcher } from 'undici'
import type { Settings } from '../config/settings.js'

const PROXY_VARIABLES = ['http_proxy', 'HTTP_PROXY', 'https_proxy', 'HTTPS_PROXY']

/** The client's own pool. undici loads here, on first use, since it costs more than all the rest to import. */
export async function createDispatcher(settings: Settings): Promise<Dispatcher> {
  const { EnvHttpProxyAgent, Pool, ProxyAgent } = await import('undici')
  const { verify, ...certificates } = settings.tls ?? {}
  const tls = {
    ...certificates,
    ...(verify !== undefined && { rejectUnauthorized: verify }),
  } as ConnectionOptions
  const connect = {
    ...tls,
    timeout: Number.isFinite(settings.timeouts.connect) ? settings.timeouts.connect : 0,
  }
  const pool = { connections: settings.poolSize, connect }
  // Many proxies allow CONNECT only to port 443, so plain HTTP is forwarded instead.
  const proxied = { ...pool, requestTls: connect, proxyTunnel: false }

  if (settings.proxy) return new ProxyAgent({ ...proxied, uri: settings.proxy })
  if (settings.proxy !== false && PROXY_VARIABLES.some((name) => process.env[name])) {
    return new EnvHttpProxyAgent(proxied)
  }
  return new Pool(settings.origin, pool)
}
