import { once } from 'node:events'
import { setTimeout as delay } from 'node:timers/promises'
import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'
import { runScript } from '../../test-support/child.js'
import { reply, serve, serveStore } from '../../test-support/server.js'
import { filesIn, tempDirectory } from '../../test-support/spool.js'
import { line, times } from '../../test-support/values.js'

const KILLS = Number(process.env.SPOOL_KILLS ?? 8)
const SEED = Number(process.env.SPOOL_SEED ?? 19)
/** Each process writes its own range of numbers. */
const RANGE = 10_000_000

const connect = (url: string) =>
  `const client = new core.InfluxClient({ url: '${url}', org: 'acme', bucket: 'plant', proxy: false, retry: { interval: 1, maxDelay: 4 } })\n`

const life = fc.record({
  // Either while the spool is being opened, or this long after the first write has resolved.
  milliseconds: fc.oneof(fc.constant(undefined), { arbitrary: fc.noBias(fc.nat(100)), weight: 5 }),
  // What the server does with each request, in turn.
  responses: fc.oneof(
    fc.constant(['ok']),
    fc.constant(['503']),
    fc.array(fc.constantFrom('ok', 'ok', '503', '401', 'reset', 'stored, then reset', 'stall'), {
      minLength: 1,
    }),
  ),
  pointsPerWrite: fc.constantFrom(1, 7, 300, 12_000),
  options: fc.record({ batchSize: fc.constantFrom(50, 5000), concurrency: fc.integer({ min: 1, max: 3 }) }),
  spool: fc.record({
    maxBytes: fc.constantFrom(2 ** 17, 2 ** 21, 2 ** 30, 2 ** 30),
    sync: fc.constantFrom('always', 10, 1000),
  }),
})

it(
  `delivers every point whose write had resolved, through ${KILLS} SIGKILLs among outages`,
  { timeout: 60_000 + KILLS * 10_000 },
  async () => {
    const directory = tempDirectory()
    const stored = new Set<number>()
    const wrong: string[] = []
    let responses = ['ok']
    const server = await serve(({ path, lines }, response, index) => {
      if (path === '/ping') return reply(response, 204, '', { 'x-influxdb-version': '2.9.1' })
      const kind = responses[index % responses.length]!
      for (const each of kind === 'ok' || kind.startsWith('stored') ? lines : []) {
        const n = parseInt(each.slice(4))
        if (each === line(n)) stored.add(n)
        else wrong.push(each)
      }
      Object.assign(server.requests[index]!, { body: '', lines: [] })
      if (kind.endsWith('reset')) return response.destroy()
      return kind === 'stall' || reply(response, kind === 'ok' ? 204 : Number(kind))
    })

    const resolved: number[] = []
    let killsWithBacklog = 0
    for (const [run, plan] of fc.sample(life, { seed: SEED, numRuns: KILLS }).entries()) {
      responses = [...plan.responses]
      const options = JSON.stringify({
        ...plan.options,
        flushInterval: 5,
        spool: { ...plan.spool, directory },
      })
      const running = runScript(`${connect(server.url)}
      import { writeSync } from 'node:fs'
      await client.ping()
      writeSync(1, '0\\n')
      const writer = client.writer({ ...${options}, onRetry() {}, onDrop: ({ error }) => writeSync(2, error.message) })
      for (let count = 0; ; ) {
        const numbers = Array.from({ length: ${plan.pointsPerWrite} }, () => ${run * RANGE} + count++)
        await writer.write(numbers.map((v) => ({ measurement: 'm', fields: { v }, time: BigInt(v) })))
        process.stdout.write(count + '\\n')
      }`)
      onTestFinished(() => void running.child.kill('SIGKILL'))
      const ended = running.catch((error: unknown) => error as any)
      await Promise.race([once(running.child.stdout!, 'data'), ended])
      // A spool that is full during an outage resolves no write.
      if (plan.milliseconds !== undefined)
        await Promise.race([once(running.child.stdout!, 'data'), delay(500)])
      await delay(plan.milliseconds ?? run % 4)
      running.child.kill('SIGKILL')
      const { signal, stdout, stderr } = await ended
      expect({ signal, stderr }).toEqual({ signal: 'SIGKILL', stderr: '' })
      const count = Number(stdout.split('\n').at(-2))
      resolved.push(count)
      if (count > 0 && !stored.has(run * RANGE + count - 1)) killsWithBacklog++
    }

    responses = ['ok']
    await server.client().writer({ spool: { directory } }).close()
    const missing = resolved.flatMap((count, run) =>
      times(count, (n) => run * RANGE + n).filter((n) => !stored.has(n)),
    )
    expect({ missing, wrong, files: filesIn(directory) }).toEqual({ missing: [], wrong: [], files: [] })
    expect(killsWithBacklog).toBeGreaterThan(KILLS / 10)
    console.log(
      `${KILLS} kills, ${killsWithBacklog} with a backlog; ${resolved.reduce((a, b) => a + b)} points resolved`,
    )
  },
)

it('lets a process end during an outage, but not while it awaits a flush, and keeps others out meanwhile', async () => {
  const [server, directory] = [await serveStore(503), tempDirectory()]
  const open = `${connect(server.url)} const writer = client.writer({ spool: ${JSON.stringify({ directory })}, onRetry() {} })\n`
  expect((await runScript(`${open} writer.push('${line(1)}')`)).stderr).toBe('')

  const running = runScript(`${open} console.log('open'); await writer.flush(); console.log('flushed')`)
  await once(running.child.stdout!, 'data')
  expect(() => server.client().writer({ spool: { directory } })).toThrow(
    `in use by process ${running.child.pid}`,
  )
  const before = server.requests.length
  await expect.poll(() => server.requests.length, { timeout: 30_000 }).toBeGreaterThan(before + 3)
  server.status = 204
  expect((await running).stdout).toBe('open\nflushed\n')
  expect(server.stored).toEqual([line(1)])
})

it('does not let a process end with points that its disk did not take', async () => {
  const server = await serve((_, response, index) => reply(response, index < 3 ? 503 : 204))
  const directory = JSON.stringify(tempDirectory())
  const { stderr } = await runScript(`${connect(server.url)}
    import { rmSync } from 'node:fs'
    const writer = client.writer({ spool: { directory: ${directory} }, retry: { interval: 50, maxDelay: 50 }, onRetry() {} })
    rmSync(${directory}, { recursive: true })
    writer.push('${line(1)}')`)
  expect(stderr).toMatch(/cannot use its spool: .* cannot be written: ENOENT/)
  expect(server.lines()).toEqual(times(4, () => line(1)))
})
