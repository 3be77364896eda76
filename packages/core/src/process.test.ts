import { Readable } from 'node:stream'
import { describe, expect, it } from 'vitest'
import { runScript } from './test-support/child.js'
import { reply, serve } from './test-support/server.js'

const client = (url: string) =>
  `const client = new core.InfluxClient({ url: '${url}', bucket: 'b', proxy: false, retry: { interval: 1 } })\n`
const SMALL_HEAP = ['--max-old-space-size=64']

describe('a process that ends without close()', () => {
  it('still delivers its buffered points, through a retry, and then exits', async () => {
    const server = await serve((_, response, index) => reply(response, index === 0 ? 503 : 204))
    server.server.keepAliveTimeout = 600_000
    const script = `client.writer(); client.writer({ flushInterval: '1h' }).push('m v=1 1')`
    const { stderr } = await runScript(client(server.url) + script, [
      '--disallow-code-generation-from-strings',
    ])
    expect(stderr).toBe('')
    expect(server.lines()).toEqual(['m v=1 1', 'm v=1 1'])
  })

  it('warns of dropped points that were never reported, and has no unhandled rejection', async () => {
    const server = await serve((_, response) => reply(response, 401))
    const { stderr } = await runScript(`${client(server.url)}
      client.writer().write('m v=1 1')
      const closed = client.writer()
      await closed.close()
      closed.push(['m v=1 1', 'm v=1 2'])`)
    expect(stderr).toMatch(/influx-orm lost 1 point: .* gave 401/)
    expect(stderr).toContain('influx-orm lost 2 points: The writer is closed.')
  })
})

it('loads undici only for the first request', async () => {
  const server = await serve()
  const { stdout } = await runScript(`${client(server.url)}
    import { createRequire } from 'node:module'
    const isLoaded = () => Object.keys(createRequire(process.cwd() + '/').cache).some((path) => path.includes('undici'))
    const before = isLoaded()
    await client.write('m v=1 1')
    console.log(JSON.stringify([before, isLoaded()]))`)
  expect(stdout.trim()).toBe('[false,true]')
})

describe('a heap of 64 MB', () => {
  const ROWS = 5_000_000
  const CHUNK = 10_000
  const numbers = Array.from({ length: CHUNK }, (_, n) => n)
  const RESPONSES = {
    flux: {
      head: '#datatype,string,long,dateTime:RFC3339,double,string\r\n,result,table,_time,v,site\r\n',
      chunk: numbers.map((n) => `,,0,2024-03-10T12:00:00Z,${n},site-${n}\r\n`).join(''),
    },
    influxql: {
      head: '',
      chunk: `{"results":[{"series":[{"name":"m","columns":["time","v","site"],"values":[${numbers.map((n) => `[1710072000000000000,${n},"site-${n}"]`).join()}]}]}]}\n`,
    },
  }

  it.each(Object.entries(RESPONSES))('streams five million rows of %s', async (language, { head, chunk }) => {
    const bytes = Buffer.from(chunk)
    const server = await serve((_, response) =>
      Readable.from([head, ...Array.from({ length: ROWS / CHUNK }, () => bytes)]).pipe(response),
    )
    const script = `let count = 0, sum = 0
      for await (const row of client.${language}('q')) { count++; sum += row.v }
      console.log(JSON.stringify([count, sum]))`
    const { stdout } = await runScript(client(server.url) + script, SMALL_HEAP)
    expect(JSON.parse(stdout)).toEqual([ROWS, (ROWS * (CHUNK - 1)) / 2])
  })

  it('survives a million points from a producer that never awaits, while the server is silent', async () => {
    const server = await serve(() => {})
    const script = `const writer = client.writer({ maxBuffered: 10_000 })
      for (let v = 0; v < 1e6; v++) writer.write({ measurement: 'm', fields: { v } })
      await writer.close({ signal: AbortSignal.abort() }).catch((error) => console.log(String(error.failed)))`
    expect((await runScript(client(server.url) + script, SMALL_HEAP)).stdout.trim()).toBe('1000000')
  })
})
