import { connect as connectHttp2, type ClientHttp2Session } from 'node:http2'
import { connect as connectTcp, isIP, type Socket } from 'node:net'
import { connect as connectTls } from 'node:tls'
import type { Settings } from '../config/settings.js'
import { tlsOptions } from '../http/dispatcher.js'
import { MAX_DELAY } from '../time/duration.js'

/** The flow-control window of one response: how many unread bytes the server may send. */
const STREAM_WINDOW = 2 * 1024 * 1024
const CONNECTION_WINDOW = 16 * STREAM_WINDOW
/** Node's default of 10 MB would reset streams once a few readers are slow. The windows bound the memory. */
const SESSION_MEGABYTES = 4096
/** How long `auto` waits for the server's HTTP/2 settings before it falls back. */
const MAX_HANDSHAKE_WAIT = 2000

/** The server accepted the connection, but did not speak HTTP/2 on it. */
export class NoHttp2 extends Error {
  constructor(
    /** False if it only closed the connection or stayed silent, which an overloaded server does too. */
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
    // If only h2 were offered, a server without it would fail the handshake, which looks like a certificate
    // error.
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
    // The same code as undici's pool uses, so that a call with a longer connect timeout connects again.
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
      // Without TLS there is no ALPN, so only the reply to the HTTP/2 preface shows whether the server speaks
      // it.
      socket.off('error', reject).off('close', closed)
      opened.on('error', ({ code }: { code?: string }) => reject(new NoHttp2(code === 'ERR_HTTP2_ERROR')))
      opened.once('close', () => reject(new NoHttp2(false)))
      if (settings.sqlTransport !== 'flight')
        timers.push(setTimeout(() => reject(new NoHttp2(false)), Math.min(MAX_HANDSHAKE_WAIT, limit / 2)))
    })
  })
  const stopTimers = (): void => timers.forEach(clearTimeout)
  session.then(stopTimers, () => {
    stopTimers()
    socket.destroy()
  })
  return { socket, session }
}
