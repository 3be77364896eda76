import { createServer as createHttpServer, request as httpRequest } from 'node:http'
import { createServer, type ServerOptions } from 'node:https'
import { connect as connectSocket, type Socket } from 'node:net'
import { inspect } from 'node:util'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { ValidationError, type ClientOptions } from '../index.js'
import { issue } from '../test-support/certificates.js'
import { connect, deadUrl, listen, reply, serve } from '../test-support/server.js'
import { failure, line, point } from '../test-support/values.js'

const authority = issue('Test authority')
const ca = authority.cert

async function serveTls(host = '127.0.0.1', options: ServerOptions = {}) {
  const { cert, key } = issue(host, authority)
  const server = createServer({ cert, key, ...options }, (request, response) => {
    request.resume().on('end', () => reply(response, 204))
  })
  return `https://127.0.0.1:${await listen(server)}`
}

/** A proxy to loopback that forwards plain requests, tunnels the others, and notes both. */
async function serveProxy() {
  const seen: string[] = []
  const server = createHttpServer((request, response) => {
    const { method, headers } = request
    const { port, pathname, search } = new URL(request.url!)
    seen.push(`${method} ${headers['proxy-authorization'] ?? ''}`.trim())
    const forward = httpRequest(
      { host: '127.0.0.1', port, path: pathname + search, method, headers },
      (upstream) => upstream.pipe(response.writeHead(upstream.statusCode!, upstream.headers)),
    )
    request.pipe(forward)
  })
  server.on('connect', (request, socket: Socket) => {
    seen.push(`CONNECT ${request.headers.authorization ?? ''}`.trim())
    const target = connectSocket(Number(request.url!.split(':')[1]), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n')
      socket.pipe(target).pipe(socket)
    })
    socket.on('close', () => target.destroy())
    for (const side of [socket, target]) side.on('error', () => socket.destroy())
  })
  return { seen, host: `127.0.0.1:${await listen(server)}` }
}

async function write(url: string, options: Partial<ClientOptions> = {}, onRetry = () => {}) {
  await connect({ url, bucket: 'b', retry: { interval: 1 }, ...options }).write(point(1), { onRetry })
}

describe('TLS', () => {
  it('rejects an unknown authority at once, and names the fix', async () => {
    const onRetry = vi.fn()
    const error = await failure(write(await serveTls(), {}, onRetry))
    expect(error).toMatchObject({ code: 'connection_failed', message: expect.stringContaining('tls.ca') })
    expect(onRetry).not.toHaveBeenCalled()
  })

  it.each([{ ca }, { ca: [Buffer.from(ca)] }, { verify: false }])(
    'connects with a private authority, or unverified (%#)',
    async (tls) => {
      await expect(write(await serveTls(), { tls })).resolves.toBeUndefined()
    },
  )

  it("checks the certificate's name against the host or servername", async () => {
    const url = await serveTls('influx.test')
    expect((await failure(write(url, { tls: { ca } }))).message).toContain('does not match')
    await write(url, { tls: { ca, servername: 'influx.test' } })
  })

  it('presents a client certificate', async () => {
    const url = await serveTls('127.0.0.1', { ca, requestCert: true, rejectUnauthorized: true })
    const { cert, key } = issue('client.test', authority)
    expect((await failure(write(url, { tls: { ca } }))).code).toBe('connection_failed')
    await write(url, { tls: { ca, cert, key } })
  })

  it('reports a key that does not fit, without showing it', async () => {
    const { key } = issue('other.test', authority)
    const onRetry = vi.fn()
    const error = await failure(write(await serveTls(), { tls: { ca, cert: ca, key } }, onRetry))
    expect(error.code).toBe('connection_failed')
    expect(inspect(error, { depth: 9 })).not.toContain('PRIVATE KEY')
    expect(onRetry).not.toHaveBeenCalled()
  })

  it('says when the server does not speak it', async () => {
    const { url } = await serve()
    expect((await failure(write(url.replace('http', 'https')))).message).toContain('Try http://')
  })

  it.each([{ ca: '/etc/ca.pem' }, { verify: 'false' }, { cert: ca }, { rejectUnauthorized: false }])(
    'rejects wrong options (%#)',
    (tls: any) => {
      expect(() => connect({ url: 'https://localhost', tls })).toThrow(ValidationError)
    },
  )
})

describe('a proxy', () => {
  beforeEach(() => {
    for (const name of ['HTTP_PROXY', 'HTTPS_PROXY', 'NO_PROXY'])
      vi.stubEnv(name, undefined).stubEnv(name.toLowerCase(), undefined)
  })
  afterEach(() => vi.unstubAllEnvs())

  it('forwards plain HTTP, with its own credentials', async () => {
    const [server, proxy] = [await serve(), await serveProxy()]
    await write(server.url, { proxy: `http://u:p@${proxy.host}` })
    expect(proxy.seen).toEqual(['POST Basic dTpw'])
    expect(server.lines()).toEqual([line(1)])
  })

  it('tunnels HTTPS, still verified, and does not see the token', async () => {
    const [url, proxy] = [await serveTls(), await serveProxy()]
    const options = { proxy: `http://${proxy.host}`, token: 'secret' }
    await write(url, { ...options, tls: { ca } })
    expect(proxy.seen).toEqual(['CONNECT'])
    expect((await failure(write(url, options))).message).toContain('tls.ca')
  })

  it('comes from the usual variables, unless NO_PROXY or the option says otherwise', async () => {
    const [server, secure, proxy] = [await serve(), await serveTls(), await serveProxy()]
    vi.stubEnv('HTTPS_PROXY', `http://${proxy.host}`)
    await write(server.url, { proxy: undefined })
    await write(secure, { proxy: undefined, tls: { ca } })
    vi.stubEnv('http_proxy', proxy.host)
    await write(server.url, { proxy: undefined })
    await write(server.url, { proxy: false })
    vi.stubEnv('NO_PROXY', 'influx.test,127.0.0.1')
    await write(server.url, { proxy: undefined })
    await write(secure, { proxy: undefined, tls: { ca } })
    expect(proxy.seen).toEqual(['CONNECT', 'POST'])
  })

  it('is named when it is down', async () => {
    const proxy = await deadUrl()
    expect((await failure(write((await serve()).url, { proxy }))).message).toContain(
      `through the proxy at ${new URL(proxy).host}`,
    )
  })

  it('is rejected without showing its password, when its variable is no URL', async () => {
    vi.stubEnv('HTTP_PROXY', 'http://user:hunter22@[bad')
    const client = connect({ url: (await serve()).url, proxy: undefined })
    const error = await failure(client.ping())
    expect(error).toBeInstanceOf(ValidationError)
    expect(error.message).toContain('HTTP_PROXY')
    expect(inspect(error)).not.toContain('hunter22')
    await client.close()
  })
})
