import type { ConnectionOptions } from 'node:tls'
import type * as Undici from 'undici'
import { parseUrl, type Settings } from '../config/settings.js'
import { messageOf, UnsupportedError } from '../errors.js'

const BUNDLE_ADVICE = `An ESM bundle has no require(), which undici needs. Give esbuild --banner:js="import { createRequire as topRequire } from 'node:module'; const require = topRequire(import.meta.url);", or use --format=cjs.`

/** Cached, because a second import from a bundle would return the half-loaded module. */
let loadFailure: UnsupportedError | undefined

/** Reports a failed import as an `UnsupportedError`, so that it is not retried like a network error. */
async function load<T>(importModule: () => Promise<T>): Promise<T> {
  if (loadFailure) throw loadFailure
  try {
    return await importModule()
  } catch (cause) {
    const reason = messageOf(cause)
    const advice = reason.includes('Dynamic require')
      ? BUNDLE_ADVICE
      : 'Check that it is installed or bundled.'
    loadFailure = new UnsupportedError(`Cannot load the HTTP library undici: ${reason}. ${advice}`, { cause })
    throw loadFailure
  }
}

const importUndici = (): Promise<typeof Undici> => import('undici')

/** The proxy URL in an environment variable, or an empty string. As in curl, the scheme is optional. */
function proxyIn(variable: string): string {
  const name = process.env[variable.toLowerCase()] === undefined ? variable : variable.toLowerCase()
  const value = process.env[name]?.trim() ?? ''
  if (value === '') return ''
  if (/^socks5?:\/\//.test(value) && URL.canParse(value)) return value
  return parseUrl(value.includes('://') ? value : `http://${value}`, `The variable ${name}`).href
}

function proxiesInEnvironment(settings: Settings): { httpProxy: string; httpsProxy: string } | undefined {
  if (settings.proxy === false) return undefined
  const httpProxy = proxyIn('HTTP_PROXY')
  const httpsProxy = settings.origin.startsWith('https:') ? proxyIn('HTTPS_PROXY') : ''
  return httpProxy || httpsProxy ? { httpProxy, httpsProxy } : undefined
}

/** Whether the client's own pool sends its requests to a proxy. `NO_PROXY` is read as undici reads it. */
export function usesProxy(settings: Settings): boolean {
  if (settings.proxy) return true
  const exempt = process.env.no_proxy ?? process.env.NO_PROXY ?? ''
  if (!proxiesInEnvironment(settings) || exempt === '*') return false
  const { hostname, port, protocol } = new URL(settings.origin)
  const ownPort = port || (protocol === 'https:' ? '443' : '80')
  return !exempt.split(/[,\s]/).some((entry) => {
    const [, host, onlyPort = ownPort] = /^(?:\*?\.)?(.+?)(?::(\d+))?$/.exec(entry.toLowerCase()) ?? []
    return host !== undefined && onlyPort === ownPort && `.${hostname}`.endsWith(`.${host}`)
  })
}

/** The client's `tls` option, as Node takes it. */
export function tlsOptions(settings: Settings): ConnectionOptions {
  const { verify, ...certificates } = settings.tls ?? {}
  return { ...certificates, ...(verify !== undefined && { rejectUnauthorized: verify }) } as ConnectionOptions
}

/**
 * Importing only the pool takes a third of the time of all of undici. Its path is not public API, hence the
 * fallback.
 */
async function importPool(): Promise<typeof Undici.Pool> {
  try {
    // @ts-expect-error undici has types for its main module only.
    return ((await import('undici/lib/dispatcher/pool.js')) as { default: typeof Undici.Pool }).default
  } catch {
    return (await importUndici()).Pool
  }
}

/**
 * Creates the client's connection pool. undici is loaded on first use, since it takes longer to import than
 * all of core.
 */
export async function createDispatcher(settings: Settings): Promise<Undici.Dispatcher> {
  const connect = {
    ...tlsOptions(settings),
    timeout: Number.isFinite(settings.timeouts.connect) ? settings.timeouts.connect : 0,
  }
  const pool = { connections: settings.poolSize, connect }
  // Many proxies allow CONNECT only to port 443, so plain HTTP is forwarded instead.
  const proxied = { ...pool, requestTls: connect, proxyTunnel: false }

  if (settings.proxy) return new (await load(importUndici)).ProxyAgent({ ...proxied, uri: settings.proxy })
  const proxies = proxiesInEnvironment(settings)
  if (proxies) return new (await load(importUndici)).EnvHttpProxyAgent({ ...proxied, ...proxies })
  return new (await load(importPool))(settings.origin, pool)
}
