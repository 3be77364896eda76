import { Pool, type Dispatcher } from 'undici'
import { expect, it, onTestFinished } from 'vitest'
import { reply, serve } from '../../test-support/server.js'
import { times } from '../../test-support/values.js'
import { BufferPool } from './buffer-pool.js'

const INFLUXDB = { 'x-influxdb-version': 'v2.9.1' }
/** Each is large enough for its memory to be reused. */
const lines = times(24, (n) => `m s="${String(n % 10).repeat(70_000)}" ${n}`)

it('overwrites bytes only after their last user has released them', () => {
  const pool = new BufferPool()
  const first = pool.copyOf(Buffer.alloc(70_000, 1))
  first.lease!.retain()
  first.lease!.release()
  const second = pool.copyOf(Buffer.alloc(70_000, 2))
  expect(first.bytes.equals(Buffer.alloc(70_000, 1))).toBe(true)
  first.lease!.release()
  expect(pool.copyOf(Buffer.alloc(71_000, 3)).bytes.buffer).toBe(first.bytes.buffer)
  expect(second.bytes.equals(Buffer.alloc(70_000, 2))).toBe(true)
})

it('sends each large batch whole, through retries and with several under way', async () => {
  const stored: string[] = []
  const server = await serve((request, response, index) => {
    if (index % 5 !== 2) stored.push(...request.lines)
    reply(response, index % 5 === 2 ? 503 : 204, '', INFLUXDB)
  })
  await server.client().write(lines.values(), { batchSize: 1, concurrency: 3, retry: { maxRetries: 20 } })
  expect(stored.sort()).toEqual(lines.toSorted())
})

it("leaves the bodies alone that a user's dispatcher has kept", async () => {
  const server = await serve((_, response) => reply(response, 204, '', INFLUXDB))
  const pool = new Pool(server.url)
  onTestFinished(() => pool.destroy())
  const bodies: Buffer[] = []
  const dispatch: Dispatcher['dispatch'] = (request, handler) => {
    bodies.push(request.body as Buffer)
    return pool.dispatch(request, handler)
  }
  await server.client({ dispatcher: { dispatch } }).write(lines.values(), { batchSize: 1 })
  expect(bodies.map((body) => body.toString().trim())).toEqual(lines)
})
