import { expect, it, vi } from 'vitest'
import { connect, deadUrl } from '../test-support/server.js'
import { failure, point } from '../test-support/values.js'

// A mock of what an ESM bundle does to undici. The install check runs a real bundle.
const { broken } = vi.hoisted(() => ({
  broken: (name: string) => () =>
    Object.defineProperty({}, name, {
      get() {
        throw new Error('Dynamic require of "node:assert" is not supported')
      },
    }),
}))
vi.mock('undici', broken('Pool'))
vi.mock('undici/lib/dispatcher/pool.js', broken('default'))

it('explains the fix when undici does not load, and does not retry', async () => {
  const onRetry = vi.fn()
  const client = connect({ url: await deadUrl(), bucket: 'b', proxy: false })
  const expected = { code: 'unsupported', message: expect.stringContaining('--banner:js=') }
  expect(await failure(client.write(point(1), { onRetry }))).toMatchObject(expected)
  expect(await failure(client.ping())).toMatchObject(expected)
  expect(onRetry).not.toHaveBeenCalled()
})
