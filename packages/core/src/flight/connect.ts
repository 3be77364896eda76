import { connect as connectHttp2, type ClientHttp2Session } from 'node:http2'
import { connect as connectTcp, isIP, type Socket } from 'node:net'
import { connect as connectTls } from 'node:tls'
import type { Settings } from '../config/settings.js'
import { tlsOptions } from '../http/dispatcher.js'
import { MAX_DELAY } from '../time/duration.js'

/** The most that a server may send of one response before it is read. */
const STREAM_WINDOW = 2 * 1024 * 1024
const CONNECTION_WINDOW = 16 * STREAM_WINDOW
/** Node's default of 10 MB would reset streams once a few readers are slow. The windows bound the memory. */
const SESSION_MEGABYTES = 4096
/** How long `auto` waits for a silent server to show that it speaks HTTP/2. */
const MAX_GREETING_WAIT = 2000

/** The server took the connection, but did not speak HTTP/2 on it. */
export class NoHttp2 extends Error {
  constructor(
    /** False if it only hung up or kept silent, as a server in trouble does too. */
    readonly isCertain: boolean,
  ) {
    super(isCertain ? 'it does not speak HTTP/2' : 'it did not complete the HTTP/2 handshake')
  }
}

function openSocket(settings: Settings, { hostname, port, protocol }: URL): Socket {
  const host = hostname.replace(/^\[|\]$/g, '')
  if (protocol === 'http:') return connectTcp({ host, port: Number(port || 80) })
  const tls = tlsOptions(settings)
  return connectTls({
    ...tls,
    host,
    port: Number(port || 443),
    servername: tls.servername ?? (isIP(host) ? undefined : host),
    // With h2 alone, a server without it would fail the handshake as it does for a wrong certificate.
    ALPNProtocols: ['h2', 'http/1.1'],
  })
}

/** Opens a connection. `session` resolves once the server has sent its HTTP/2 settings. */
export function connect(settings: Settings): { socket: Socket; session: Promise<ClientHttp2Session> } {
  const url = new URL(settings.origin)
  const isTls = url.protocol === 'https:'
  const socket = openSocket(settings, url).setNoDelay()
  const limit = Math.min(settings.timeouts.connect || MAX_DELAY, MAX_DELAY)
  const timers: NodeJS.Timeout[] = []

  const session = new Promise<ClientHttp2Session>((resolve, reject) => {
    // As with undici's pool, a call whose own limit is longer connects again on this code.
    const timedOut = (): Error => Object.assign(new Error('timed out'), { code: 'UND_ERR_CONNECT_TIMEOUT' })
    timers.push(setTimeout(() => reject(timedOut()), limit))
    const closed = (): void => reject(new Error('the connection was closed'))
    socket.on('error', reject).once('close', closed)
    socket.once(isTls ? 'secureConnect' : 'connect', () => {
      if (isTls && (socket as { alpnProtocol?: unknown }).alpnProtocol !== 'h2')
        return reject(new NoHttp2(true))
      const opened = connectHttp2(url, {
        createConnection: () => socket,
        settings: { enablePush: false, initialWindowSize: STREAM_WINDOW },
        maxSessionMemory: SESSION_MEGABYTES,
      })
      opened.once('remoteSettings', () => {
        if (!opened.destroyed) opened.setLocalWindowSize(CONNECTION_WINDOW)
        resolve(opened)
      })
      if (isTls) return void opened.on('error', reject)
      // Without TLS nothing is negotiated, so only the reply to the first bytes tells.
      socket.off('error', reject).off('close', closed)
      opened.on('error', ({ code }: { code?: string }) => reject(new NoHttp2(code === 'ERR_HTTP2_ERROR')))
      opened.once('close', () => reject(new NoHttp2(false)))
      if (settings.sqlTransport !== 'flight')
        timers.push(setTimeout(() => reject(new NoHttp2(false)), Math.min(MAX_GREETING_WAIT, limit / 2)))
    })
  })
  const stopTimers = (): void => timers.forEach(clearTimeout)
  session.then(stopTimers, () => {
    stopTimers()
    socket.destroy()
  })
  return { socket, session }
}
